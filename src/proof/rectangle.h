/* One equation on the unit square, as -a u_ss - b u_tt + sum of c_j(s, t) u^j = 0, with the value
 * or the normal derivative zero on each side. */
#ifndef CBM_PROOF_RECTANGLE_H
#define CBM_PROOF_RECTANGLE_H

#include "proof/legendre.h"
#include "proof/statement.h"

enum { HIGHEST_POWER = 7 };

typedef struct {
    arb_t diffusion[MOST_AXES]; /* a and b, which are positive */
    arb_mat_t frame;            /* [axis][centre, radius] of the rectangle itself */
    bool is_dirichlet[MOST_AXES][2];
    int degree;
    /* Each c_j is within its error of its series. */
    arb_mat_t series[HIGHEST_POWER + 1];
    mag_t errors[HIGHEST_POWER + 1];
} Rectangle;

/* Either way the caller frees it. */
bool rectangle_create(Rectangle *rectangle, const Statement *statement, Error *why);
void rectangle_free(Rectangle *rectangle);

/* Column k has the series of P_k + p P_k+1 + q P_k+2 that meets the conditions on that axis. The
 * matrix has two more rows than columns. */
void rectangle_basis(const Rectangle *rectangle, int axis, arb_mat_t basis);

#endif
