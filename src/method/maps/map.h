/* A diagram over two parameters: the curves on which events lie, and the regions between them.
 * A place is given as shares of the two ranges. */
#ifndef CBM_METHOD_MAPS_MAP_H
#define CBM_METHOD_MAPS_MAP_H

#include "method/continuation/diagram.h"
#include "tuning/tuning.h"

#include <math.h>

typedef struct {
    double at[2];
    double norm; /* of the solution there */
    /* While it is traced: do the parameters turn back there; and is it a cusp, with that error? */
    bool turns, is_cusp;
    double error;
} MapPoint;

/* It stands for its images under the problem's symmetries. */
typedef struct {
    EventKind kind;
    int count, capacity;
    MapPoint *points;
    Ending ends[2];
} MapCurve;

typedef struct {
    double at[2];
    double error; /* as a share of the ranges; NAN if it is not known */
    int curve;
} Cusp;

typedef struct {
    double at[2]; /* where it is widest, and where its solutions were counted */
    int solutions, stable;
    bool is_doubtful; /* that `solve` was unsure, or a diagram through it counts otherwise */
} Region;

/* Shared by counting references; it never changes once it is a study's. */
typedef struct Map {
    int references;
    char *parameters[2];
    double from[2], to[2];
    int level;       /* that was asked for, or LEVEL_AUTOMATIC */
    double accuracy; /* likewise, or 0 */
    double bound;    /* likewise, or INFINITY */
    int line_count;  /* of the diagrams in one parameter that gave the seeds */
    int lost;        /* events on those through which no curve could be followed */
    int uncounted;   /* regions that are too narrow, or beyond the budget */
    bool incomplete; /* one of those diagrams is, or the work was cut short */
    bool is_crowded; /* so that it has chosen a bound itself */
    bool lacks_dynamics;
    int curve_count, curve_capacity;
    MapCurve *curves;
    int cusp_count, cusp_capacity;
    Cusp *cusps; /* by rising first parameter */
    int region_count, region_capacity;
    Region *regions;
} Map;

Map *map_share(Map *map);
void map_release(Map *map);

/* What rounding leaves of a zero is dropped. */
static inline double map_value(const Map *map, int axis, double share)
{
    const double value = (1 - share) * map->from[axis] + share * map->to[axis];
    const bool is_inside = map->from[axis] <= 0 && map->to[axis] >= 0;
    return is_inside && fabs(value) < ZERO_ON_MAP * (map->to[axis] - map->from[axis]) ? 0 : value;
}

/* Takes over the curve's points, less any that only repeat others, and enters its cusps. */
void map_add_curve(Map *map, MapCurve curve);
/* The distance of a point from the segment that begins at `start`. A change of the norm counts too.
 */
double map_distance(const MapPoint *start, MapPoint point);

#endif
