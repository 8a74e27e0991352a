/* What the syntax of a problem tells before anything is evaluated: its unknowns and dimension. */
#ifndef CBM_LANG_SURVEY_H
#define CBM_LANG_SURVEY_H

#include "lang/definitions.h"

typedef struct {
    const char *name;
    Place place;
    /* It stands alone under its derivative. The k of lap(k*u) may yet be given a value. */
    bool certain;
} Unknown;

/* A zeroed survey has seen nothing. */
typedef struct {
    int count; /* one more than MAX_FIELDS means too many */
    Unknown unknowns[MAX_FIELDS + 1];
    bool names_axis[MAX_DIMENSION], differentiates_along[MAX_DIMENSION];
    bool has_prime, has_operator; /* lap, grad or div */
    const Node *point;            /* something like u(0) or u'(1), or NULL */
} Survey;

void survey_expression(Survey *survey, const Definitions *given, const Node *node,
                       const Names *locals);
void survey_clause(Survey *survey, const Definitions *given, const Clause *clause);
Survey survey_equations(const Definitions *given);
/* The position of an unknown, or -1. */
int survey_find(const Survey *survey, const char *name);
/* Appends "u", "u and v" or "u, v and w". */
void survey_print_unknowns(Text *text, const Survey *survey);
/* The dimension that the equations and conditions use. */
int survey_dimension(const Definitions *given);

#endif
