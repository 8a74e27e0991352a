/* The denominators of an equation that can vanish, as 1 - u does in 1/(1 - u)^2. No solution passes
 * through a pole, but a discrete function can step over one between two quadrature points.
 * Likewise it can go below the zero of a root, which is softened. */
#ifndef CBM_OPERATOR_POLES_H
#define CBM_OPERATOR_POLES_H

#include "operator/operator.h"

typedef struct {
    int count;
    const Expr *denominators[MAX_POLES]; /* the model owns them */
    int base_count;
    const Expr
        *bases[MAX_POLES]; /* what no solution makes negative: roots' bases, and conductivities */
    bool may_degenerate;   /* some of them are conductivities */
} Poles;

Poles poles_of(const Model *model, const Space *space, const Scales *scales);
/* Does a denominator have both signs among the nodes? */
bool poles_crossed(const Poles *poles, const Operator *op, const double *u);
/* The negative part of a root's base over the whole of it: at the node where it is largest, and in
 * L2. */
typedef struct {
    double largest, mean;
} Trespass;

Trespass poles_trespass(const Poles *poles, const Operator *op, const double *u);
/* To rounding, at a field's peak, as exp(u) can. The equation then holds there whatever u is. */
bool diffusion_vanishes(const Operator *op, const double *u);
/* The least value at a free node of a diffusion that depends on the fields and not on their slopes,
 * over its largest size; or 1. The fields are also moved both ways by that share of their height.
 */
double diffusion_at_least(const Operator *op, const double *u, double share);
/* Is u a constant at which f has no root, but falls below the rounding of the diffusion, as exp(u)
 * does? */
bool reaction_only_fades(const Operator *op, const double *u);

#endif
