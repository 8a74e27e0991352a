/* Finding where, on a step of a branch, an eigenvalue crosses the imaginary axis. */
#ifndef CBM_METHOD_CONTINUATION_EVENTS_H
#define CBM_METHOD_CONTINUATION_EVENTS_H

#include "method/continuation/tracer.h"

/* In place of an eigenvalue's rank: the parameter's share of the tangent is to vanish. */
enum { BY_TANGENT = -1 };

typedef struct {
    double *x;
    int multiplicity; /* how many eigenvalues cross together; a complex pair is two */
    bool oscillates;
} Crossing;

/* Where the index first changes between two points of a branch, on its way to `end_index`. The
 * caller frees the point. */
Crossing locate_crossing(Tracer *tracer, const double *start, const double *end, int index,
                         int end_index);
/* Where t turns back between two points, given the tangents' t there. The caller frees it. */
double *locate_turn(Tracer *tracer, const double *start, const double *end, double start_slope,
                    double end_slope);
/* Moves x, which is near a crossing of eigenvalue number `rank`, counted from 0 by real part, along
 * the branch and onto it. */
bool polish_crossing(Tracer *tracer, double *x, const double *heading, int rank);

#endif
