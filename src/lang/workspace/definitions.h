/* All that the user has defined, as plain data. The problem stays syntax until it is needed, so
 * that its parts may come in any order and follow their parameters. */
#ifndef CBM_LANG_WORKSPACE_DEFINITIONS_H
#define CBM_LANG_WORKSPACE_DEFINITIONS_H

#include "lang/workspace/mesh_file.h"
#include "lang/workspace/names.h"

/* An equation or a condition, left = right; or a domain or a declaration, which is `left` alone. */
typedef struct {
    const Node *left, *right;
    const char *word; /* that begins a declaration; otherwise NULL */
    const char *part; /* of the boundary; NULL for a condition at a point */
    Place part_place;
    const Node *plane; /* the part, if it is written like x = 0; or NULL */
    Names captured;    /* the arguments of the procedure that stated it */
    bool used;         /* it has been part of a sound problem */
    bool yields;       /* a newer condition has come, so this one goes if it does not fit */
    bool follows;      /* a condition that was stated together with the one before it */
    bool is_algebraic; /* an equation whose unknown has no derivative */
} Clause;

typedef struct {
    int count, capacity;
    Clause *items;
} Clauses;

typedef struct {
    Names names;
    Clause domain;       /* `left` is NULL if none was given */
    MeshFile *mesh_file; /* that the domain names, or NULL */
    int element_degree;
    bool element_is_chosen;        /* by the user, so that no solve changes the degree */
    Clauses equations, conditions; /* oldest first */
    Clauses declarations;          /* one for each operand of `unknown`, `periodic` and `assume` */
} Definitions;

Definitions definitions_empty(void);
Definitions definitions_copy(const Definitions *definitions);
/* Forgets all but the names. */
void definitions_clear_problem(Definitions *definitions);
void definitions_clear(Definitions *definitions);
/* Until there is a domain or an equation, x, y and z are all coordinates. */
bool definitions_fix_dimension(const Definitions *definitions);

bool clause_declares(const Clause *clause, const char *word);
/* The position of that name among the unknown numbers, or -1. */
int definitions_find_number(const Definitions *definitions, const char *name);

/* Takes over the clause. */
void clauses_add(Clauses *clauses, Clause clause);
void clauses_remove(Clauses *clauses, int position);
Place clause_place(const Clause *clause);
/* Appends the clause as it was typed. */
void clause_print(Text *text, const Clause *clause);

#endif
