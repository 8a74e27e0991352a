/* Tables of the user's names. Shared meanings never change, so a table is cheap to copy. */
#ifndef CBM_LANG_WORKSPACE_NAMES_H
#define CBM_LANG_WORKSPACE_NAMES_H

#include "lang/syntax/tree.h"
#include "lang/workspace/value.h"

/* A zeroed table is empty and ready. */
typedef struct {
    int count, capacity;
    struct Meaning **items; /* oldest first */
    int *slots;             /* of a long table: a hash index of positions, counted from 1 */
} Names;

typedef enum { MEANING_VALUE, MEANING_FORMULA, MEANING_PROCEDURE } MeaningKind;

typedef struct Meaning {
    MeaningKind kind;
    const char *name; /* lies in a syntax tree */
    Value value;
    const Node *body; /* an expression or a block */
    int argument_count;
    const Node *const *arguments; /* their names */
    Place text;                   /* the definition as it was typed */
    Names captured;               /* the arguments of the procedure that defined it */
    Arena arena;                  /* holds the value */
    int references;
    bool was_looked_up;

    /* Of a list that has been appended to. */
    Value *items;
    int capacity, size; /* the second by value_size */
} Meaning;

/* Copies the value, which must be data. */
Meaning *meaning_of_value(const char *name, Value value);
/* Of a `def` statement. */
Meaning *meaning_of_definition(const Node *definition, const Names *locals);
/* A formula that stands for an argument of a procedure. */
Meaning *meaning_of_expression(const char *name, const Node *expression, const Names *locals);
/* Accepts NULL, as does meaning_release. */
Meaning *meaning_share(Meaning *meaning);
void meaning_release(Meaning *meaning);
/* Appends a copy of the item to a list, in constant time on average. Does nothing and returns false
 * if the meaning is shared, or the list would be too large. */
bool meaning_append(Meaning *meaning, Value item);
/* Appends a line that would define it; of a procedure, the heading only. */
void meaning_print(Text *text, const Meaning *meaning);
/* Fails unless `call` has as many items as the formula or procedure has arguments. */
bool meaning_accepts(const Meaning *meaning, const Node *call, Error *error);

Meaning *names_find(const Names *names, const char *name);
/* Takes over the caller's reference, and replaces any meaning of the same name. */
void names_set(Names *names, Meaning *meaning);
void names_remove(Names *names, const char *name);
Names names_copy(const Names *names);
void names_clear(Names *names);

/* Could it be typed as one? */
bool text_is_name(const char *text);

#endif
