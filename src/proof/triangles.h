/* The largest distance between a polynomial on a rectangle and a picture on triangles. */
#ifndef CBM_PROOF_TRIANGLES_H
#define CBM_PROOF_TRIANGLES_H

#include "base/progress.h"
#include "proof/legendre.h"
#include "proof/picture.h"

/* The frame is that of a Rectangle. An upper bound, which may have some times the tolerance to
 * spare; INFINITY if it is stopped. */
double distance_on_triangles(const arb_mat_t series, const arb_mat_t frame, const Picture *picture,
                             double tolerance, const Progress *progress);

#endif
