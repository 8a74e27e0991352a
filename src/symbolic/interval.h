/* Interval arithmetic: bounds on all the values that an expression takes on a box. They may be too
 * wide, but never too narrow except by rounding, which is not directed. */
#ifndef CBM_SYMBOLIC_INTERVAL_H
#define CBM_SYMBOLIC_INTERVAL_H

#include "symbolic/expr.h"

typedef struct {
    double low, high;
    /* As a function of the fields it may have a pole or a jump here, or leave its domain. */
    bool singular;
} Interval;

/* Gradients may have any value. */
typedef struct {
    Interval coordinates[MAX_DIMENSION];
    Interval fields[MAX_FIELDS];
} ExprBox;

Interval interval_between(double a, double b);
Interval interval_whole_line(void);
/* All places, with any fields. */
ExprBox box_of_everything(void);
Interval interval_hull(Interval a, Interval b);
Interval interval_add(Interval a, Interval b);
Interval interval_multiply(Interval a, Interval b);
Interval interval_scale(double factor, Interval a);
Interval interval_power(Interval base, double exponent);
/* The largest absolute value. */
double interval_magnitude(Interval a);
bool interval_holds_zero(Interval a);

/* Of an operation or a call, given those of its operands. */
Interval interval_of_operation(const Expr *operation, Interval left, Interval right);
Interval interval_of_expr(const Expr *expr, const ExprBox *box);

#endif
