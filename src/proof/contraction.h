/* Existence on a rectangle: Newton's map about a polynomial contracts a ball of continuous
 * functions.
 */
#ifndef CBM_PROOF_CONTRACTION_H
#define CBM_PROOF_CONTRACTION_H

#include "proof/gap.h"

/* A polynomial that meets the conditions, and what has been shown of it. */
typedef struct {
    arb_mat_t series;
    mag_t size, residual; /* its largest value, and its residual in L2 */
    Gap linear;           /* the gap is 0 until it is known */
    arb_t range;          /* of that potential */
    mag_t potential_error;
} Centre;

/* From the coefficients of rectangle_basis, by columns: any are sound. */
void centre_open(Centre *centre, const Rectangle *rectangle, int n, const double *coefficients);
void centre_close(Centre *centre);
/* Given its gap: a solution is nowhere farther from it than this, or else it is INFINITY. */
double centre_radius(const Centre *centre, const Rectangle *rectangle);

#endif
