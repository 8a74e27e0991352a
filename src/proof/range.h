/* The range of a formula over a box whose sides may be infinite. A ball would lose the sign of a
 * wide range, so this works with the ends. */
#ifndef CBM_PROOF_RANGE_H
#define CBM_PROOF_RANGE_H

#include "proof/formula.h"

/* Both ends are NAN if the formula may have no value somewhere in the box. */
typedef struct {
    double low, high;
} Range;

Range range_of_ball(const arb_t x);
/* `box` has the range of each variable. */
Range formula_range(const Formulas *graph, int formula, const Range *box);

#endif
