/* The denominators of an equation that can vanish, as 1 - u does in 1/(1 - u)^2. No solution passes
 * through a pole, but a discrete function can step over one between two quadrature points. */
#ifndef CBM_OPERATOR_POLES_H
#define CBM_OPERATOR_POLES_H

#include "operator/operator.h"

typedef struct {
    int count;
    const Expr *denominators[MAX_POLES]; /* the model owns them */
} Poles;

Poles poles_of(const Model *model, const Space *space, const Scales *scales);
/* Does a denominator have both signs among the nodes? */
bool poles_crossed(const Poles *poles, const Operator *op, const double *u);

#endif
