/* What the syntax of a problem tells before anything is evaluated: its unknowns and axes. */
#ifndef CBM_LANG_WORKSPACE_UNKNOWNS_H
#define CBM_LANG_WORKSPACE_UNKNOWNS_H

#include "lang/workspace/definitions.h"

typedef struct {
    const char *name;
    Place place;
    /* It stands alone under its derivative. The k of lap(k*u) may yet be given a value. */
    bool certain;
    int order; /* of the derivative by which it is known to be one: 2 for any higher, 1 or 0 */
} Unknown;

/* A zeroed survey has seen nothing. */
typedef struct {
    int count; /* one more than MAX_FIELDS means too many */
    Unknown unknowns[MAX_FIELDS + 1];
    bool names_axis[MAX_DIMENSION], differentiates_along[MAX_DIMENSION];
    bool has_prime, has_operator; /* lap, grad or div */
    bool has_number;              /* an unknown one, or an integral */
} Survey;

/* Brackets after something that has no definition: u(0), u'(L), u(x, 0), or a misspelt lapl(u). */
typedef struct {
    const Node *call;
    const char *head; /* the last name with no value before the brackets, or "" */
    int name_count;
    const char *const *names; /* those with no value inside, but for the coordinates below */
    int coordinate_count;     /* of items that are just the coordinate of their position */
    bool in_formula;
} Application;

typedef void ApplicationVisitor(const Application *application, void *context);

void survey_applications(const Definitions *given, const Node *node, const Names *locals,
                         ApplicationVisitor *visitor, void *context);
/* Adds the names that are under a derivative of at least that order, 2, 1 or 0, but for those at a
 * point or in an integral. */
void survey_expression(Survey *survey, const Definitions *given, const Node *node,
                       const Names *locals, int order);
/* Those under its highest derivatives. */
void survey_clause(Survey *survey, const Definitions *given, const Clause *clause);
Survey survey_equations(const Definitions *given);
/* The position of an unknown, or -1. */
int survey_find(const Survey *survey, const char *name);
/* Is it certain that the equations have this unknown? */
bool survey_has_unknown(const Definitions *given, const char *name);
/* Appends "u", "u and v" or "u, v and w". */
void survey_print_unknowns(Text *text, const Survey *survey);

#endif
