/* The making of a map. */
#ifndef CBM_METHOD_MAPS_SURVEY_H
#define CBM_METHOD_MAPS_SURVEY_H

#include "method/levels/solve.h"
#include "method/maps/map.h"

/* Diagrams along the edges and a few lines between give the seeds of the curves; then `solve`
 * counts in each region. NULL if it fails. If it is interrupted, it has the curves so far. */
Map *map_survey(Levels *levels, const ParameterRange ranges[2], const SolveOptions *options,
                const Progress *progress, Error *error);

/* The solutions at one place, whose levels these are. If `solve` finds fewer than the region has,
 * they are taken from a diagram through it. */
bool map_take(const Map *map, Levels *levels, const double values[2], const SolveOptions *options,
              const Progress *progress, Solved *solved, Error *error);

#endif
