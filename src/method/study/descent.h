/* A solution on each of the levels below its own, as far down as it can be recognised. */
#ifndef CBM_METHOD_STUDY_DESCENT_H
#define CBM_METHOD_STUDY_DESCENT_H

#include "method/study/study.h"

typedef struct {
    const Space *space;
    double *values;
    double l2_change, h1_change; /* the norms of u_h - u_H; NAN on the coarsest */
} DescentLevel;

typedef struct {
    int coarsest, finest;
    DescentLevel levels[MAX_LEVEL + 1];
} Descent;

/* Its ancestors may have been ghosts, so each level is solved afresh from the one above. The
 * descent must be freed even if this fails. */
bool study_descend(const Study *study, const Solution *solution, const Progress *progress,
                   Descent *descent, Error *error);
void descent_free(Descent *descent);

#endif
