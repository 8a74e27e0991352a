/* Takes the solutions of a uniform level to a given accuracy, on one mesh that suits them all.
 *
 * Each round solves with two neighbouring degrees on one mesh. Their difference estimates the
 * error, and the part of a solution that the lower degree cannot hold says which cells to split. */
#ifndef CBM_METHOD_ACCURACY_ADAPT_H
#define CBM_METHOD_ACCURACY_ADAPT_H

#include "method/accuracy/homotopy.h"
#include "method/solutions/reports.h"

/* The relative error that is aimed at. */
double adapt_target(const SolveOptions *options, int dimension);
/* The most that the error of the higher degree can be, over its change from the lower. */
double adapt_singular_share(const Operator *higher);
/* The higher of the two. */
int adapt_degree(const Levels *uniform, const SolveOptions *options);
/* Opens `result` on adapted levels, with a descendant of each class in `found` and of each arrival,
 * as accurate as could be had. It keeps images apart if `found` does. The caller discards it. An
 * undecided one that cannot be followed is left out; if another cannot, `result` stays zeroed.
 * Fails only if it is stopped. */
bool adapt(Levels *uniform, const Catalogue *found, const Arrivals *arrivals,
           const SolveOptions *options, const Progress *progress, LevelWork *result, Error *error);
/* Closes such work, and releases its levels. */
void adapted_discard(LevelWork *work);

#endif
