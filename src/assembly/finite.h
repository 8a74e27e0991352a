/* Errors for coefficients and data that are not finite, with the term and the point. */
#ifndef CBM_ASSEMBLY_FINITE_H
#define CBM_ASSEMBLY_FINITE_H

#include "assembly/integrand.h"

/* Says that `expr`, which is a `what`, is not finite at the point. Returns false. */
bool blame_point(const Model *model, const Expr *expr, const char *what, const double *point,
                 Error *error);
/* Looks at every coefficient at every quadrature point. This is slow: call it once something has
 * turned out not to be finite. */
bool check_quadrature_points(const Model *model, const Integrand *integrand, Error *error);
/* Quadrature steps over a pole at a node, as that of 1/(x - 0.5), and returns a number that means
 * nothing. This fails on poles inside the domain that cannot be integrated. */
bool check_poles(const Model *model, const Space *space, Error *error);

#endif
