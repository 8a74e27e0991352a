/* The problem that a theorem is about, and its translation into formulas on the unit interval or
 * square. The theorem is printed from the same trees. */
#ifndef CBM_PROOF_STATEMENT_H
#define CBM_PROOF_STATEMENT_H

#include "proof/formula.h"
#include "symbolic/expr.h"

enum {
    MOST_AXES = 2,
    EXACT_DIGITS = 12,  /* a longer number may have come from arithmetic in doubles, */
    TRUSTED_DIGITS = 14 /* and stands for all that differ from it by 10^-14 of it */
};

/* Each number in it is an EXPR_PARAMETER whose name is "pi", "e" or an unsigned decimal. */
typedef struct {
    int dimension, field_count;
    const Expr *ends[MOST_AXES][2];
    const Expr *equations[MAX_UNKNOWNS];                 /* these are zero inside, */
    const Expr *conditions[2 * MOST_AXES][MAX_UNKNOWNS]; /* and these on side 2 axis + end */
} Statement;

/* Of a decimal, up to its exponent. */
int significant_digits(const char *decimal);

/* The variables: the coordinates t, each from 0 to 1, and then the derivatives of each field by
 * them, with i + j <= 2. */
enum { DERIVATIVES = 6 };

static inline int variable_of(int field, int i, int j)
{
    return MOST_AXES + DERIVATIVES * field + (i + j) * (i + j + 1) / 2 + j;
}

typedef struct {
    Formulas graph;
    int origins[MOST_AXES], lengths[MOST_AXES]; /* constants */
    int coordinates[MOST_AXES];
    int equations[MAX_UNKNOWNS], conditions[2 * MOST_AXES][MAX_UNKNOWNS];
} Translation;

/* If it fails, the error says what lies outside the class. Either way the caller frees the graph.
 */
bool statement_translate(const Statement *statement, Translation *translation, Error *why);

#endif
