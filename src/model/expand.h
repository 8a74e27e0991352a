/* From an expression as typed to a polynomial in atoms, and from there to the terms of a model. */
#ifndef CBM_MODEL_EXPAND_H
#define CBM_MODEL_EXPAND_H

#include "model/polynomial.h"

/* The expression must have passed algebra_admit. */
Polynomial expand(Algebra *algebra, const Expr *expr);
/* The same for an operand of a product, where a sum without fields stays whole. */
Polynomial expand_factor(Algebra *algebra, const Expr *expr);
/* Multiplies out a coefficient such as p*(1 + x), so that it can be compared with p + p*x. */
Polynomial expand_spatial_sums(Algebra *algebra, Polynomial polynomial);

/* Both return false. */
bool refuse_fully_nonlinear(Algebra *algebra, Place place);
bool refuse_jump(Algebra *algebra, Place place);

/* Fails at the first monomial with a constant in it that is infinite or undefined. */
bool polynomial_require_finite(Algebra *algebra, Polynomial polynomial);
/* The terms by falling degree, and otherwise as typed. */
Sum polynomial_terms(Algebra *algebra, Polynomial polynomial);

#endif
