/* Follows one curve of events both ways from a point, on a mesh that adapts as it goes. */
#ifndef CBM_METHOD_MAPS_CURVE_H
#define CBM_METHOD_MAPS_CURVE_H

#include "method/maps/map.h"
#include "method/maps/station.h"

typedef struct {
    Map *map;
    double bound;  /* on the size of a solution */
    double budget; /* left for the whole map */
} Mapping;

/* Takes over the station, which is near the curve and heads along it, and the tracer's reference to
 * its levels; and closes the tracer. Returns false if there is no curve there, but not if it is a
 * known one. */
bool curve_trace(Mapping *mapping, Tracer *tracer, Station seed);

#endif
