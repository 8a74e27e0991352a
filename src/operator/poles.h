/* The denominators of an equation that can vanish, as 1 - u does in 1/(1 - u)^2. No solution passes
 * through a pole, but a discrete function can step over one between two quadrature points. */
#ifndef CBM_OPERATOR_POLES_H
#define CBM_OPERATOR_POLES_H

#include "operator/scales.h"

enum { MOST_POLES = 16 };

typedef struct {
    int count;
    const Expr *denominators[MOST_POLES]; /* the model owns them */
} Poles;

Poles poles_of(const Model *model, const Space *space, const Scales *scales);
/* Does a denominator have both signs among the nodes? */
bool poles_crossed(const Poles *poles, const Space *space, int field_count, const double *u);

#endif
