/* How far from zero the spectrum of -a d_ss - b d_tt + c lies, for a polynomial c. */
#ifndef CBM_PROOF_GAP_H
#define CBM_PROOF_GAP_H

#include "base/progress.h"
#include "proof/rectangle.h"

typedef struct {
    arb_mat_t potential; /* c */
    double gap;          /* a lower bound, which says nothing unless it is positive */
} Gap;

/* `range` holds the values of the potential. */
double gap_enclose(const Rectangle *rectangle, const arb_mat_t potential, const arb_t range,
                   const Progress *progress);
/* From the gap of another potential, of which this is nearly an image. */
double gap_from_image(const Rectangle *rectangle, const arb_mat_t potential, const Gap *known);

/* A lower bound on the least singular value of a square matrix. */
double least_singular_value(int n, const double *matrix);

#endif
