/* How an expression grows as one field runs to plus or minus infinity. */
#ifndef CBM_SYMBOLIC_ASYMPTOTE_H
#define CBM_SYMBOLIC_ASYMPTOTE_H

#include "symbolic/interval.h"

/* In the end, f / |u|^order stays as near as one likes to `limit`. An exponential has an infinite
 * order, and then only the sign of the limit counts. A limit that is the whole line says nothing.
 */
typedef struct {
    double order;
    Interval limit;
} Asymptote;

/* The coordinates and the other fields stay in the box. `side` is 1 or -1. */
Asymptote asymptote_of(const Expr *expr, const ExprBox *box, int field, double side);
Asymptote asymptote_add(Asymptote a, Asymptote b);

#endif
