/* Newton's steps at several points at once, each in one lane of a pack, and good to a few digits.
 * They cost a fraction of exact ones, and serve a run as well while it is far from a solution. */
#ifndef CBM_OPERATOR_PACK_STEPS_H
#define CBM_OPERATOR_PACK_STEPS_H

#include "linalg/pack.h"
#include "operator/operator.h"

/* An operator laid out for packs. Threads share it, and each has its own stepper. */
typedef struct PackedOperator PackedOperator;
typedef struct PackStepper PackStepper;

/* Has each value an equation of its own, whose nonlinear terms hold no derivative or root? And do
 * its terms cancel so little that a float keeps some digits of a step? */
bool operator_can_be_packed(const Operator *op);
/* NULL if memory runs out. */
PackedOperator *packed_operator_create(const Operator *op, const Analysis *analysis);
void packed_operator_free(PackedOperator *packed);

PackStepper *pack_stepper_create(const PackedOperator *packed);
void pack_stepper_free(PackStepper *stepper);
/* Sets each step to F'(x)^-1 F(x) for its point x, unless that is NULL. A step need not be finite.
 */
void pack_steps(PackStepper *stepper, const double *const points[PACK], double *const steps[PACK]);

#endif
