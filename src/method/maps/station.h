/* Points of a curve of events. With two parameters the solutions form a surface, on which such a
 * curve is where a test function vanishes: at a fold or a branch point the scalar of one bordered
 * solve, and at a Hopf point the real part of an eigenvalue. Both follow their own mode, and so
 * take no notice of other curves that cross. */
#ifndef CBM_METHOD_MAPS_STATION_H
#define CBM_METHOD_MAPS_STATION_H

#include "method/continuation/diagram.h"
#include "method/continuation/seeds.h"
#include "method/continuation/tracer.h"

/* Each vector is a function, followed by the shares of both ranges. */
typedef struct {
    EventKind kind;
    double *x;
    double *along;  /* the curve */
    double *across; /* it, on the surface */
    double *mode;   /* the critical one */
    int rank;       /* of a Hopf point's pair */
    double frequency;
} Station;

/* A zeroed station may be copied, carried and freed. */
Station station_copy(const Tracer *tracer, const Station *station);
void station_carry(Station *station, const Carrier *carrier);
void station_free(Station *station);

/* Moves x onto the curve, within the plane normal to `along`, and updates the rest. */
bool station_settle(Tracer *tracer, Station *station);

/* The parabola through three stations, by the distance from the middle one. */
typedef struct {
    const Tracer *tracer;
    const Station *stations;
    double distances[3];
} Parabola;

Parabola parabola_through(const Tracer *tracer, const Station *stations);
/* A copy of the last station, moved to that distance. */
Station parabola_station(const Parabola *parabola, double distance);
/* The acceleration of the parameters. */
double parabola_bend(const Parabola *parabola);
/* Where the parameters move most slowly. Sets their speed there over their acceleration, which is
 * zero where they turn straight back. */
double parabola_vertex(const Parabola *parabola, double *bluntness);

#endif
