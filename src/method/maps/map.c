#include "method/maps/map.h"

#include "base/memory.h"
#include "tuning/tuning.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

Map *map_share(Map *map)
{
    if (map)
        map->references++;
    return map;
}

void map_release(Map *map)
{
    if (!map || --map->references > 0)
        return;
    for (int c = 0; c < map->curve_count; c++)
        free(map->curves[c].points);
    free(map->curves);
    free(map->cusps);
    free(map->regions);
    free(map->parameters[0]);
    free(map->parameters[1]);
    free(map);
}

static void add_cusp(Map *map, Cusp cusp)
{
    for (const Cusp *known = map->cusps; known < map->cusps + map->cusp_count; known++)
        if (hypot(known->at[0] - cusp.at[0], known->at[1] - cusp.at[1]) < SAME_CUSP)
            return;
    GROW(Cusp, map->cusps, map->cusp_count, map->cusp_capacity);
    int place = map->cusp_count++;
    for (; place > 0 && map->cusps[place - 1].at[0] > cusp.at[0]; place--)
        map->cusps[place] = map->cusps[place - 1];
    map->cusps[place] = cusp;
}

double map_distance(const MapPoint *start, MapPoint point)
{
    const double scale = SAFETY * fmax(fmax(start[0].norm, start[1].norm), point.norm) + DBL_MIN;
    const double along[] = {start[1].at[0] - start->at[0], start[1].at[1] - start->at[1],
                            (start[1].norm - start->norm) / scale};
    const double off[] = {point.at[0] - start->at[0], point.at[1] - start->at[1],
                          (point.norm - start->norm) / scale};
    double product = 0, square = DBL_MIN, distance = 0;
    for (int k = 0; k < LENGTH(along); k++) {
        product += along[k] * off[k];
        square += along[k] * along[k];
    }
    for (int k = 0; k < LENGTH(along); k++)
        distance = hypot(distance, off[k] - fmax(0, fmin(1, product / square)) * along[k]);
    return distance;
}

static bool lies_on(const MapPoint *points, int count, const MapPoint *others, int other_count)
{
    for (const MapPoint *point = points; point < points + count; point++) {
        int k = 0;
        while (k + 1 < other_count && !(map_distance(others + k, *point) < SAME_CURVE / FEW))
            k++;
        if (k + 1 >= other_count)
            return false;
    }
    return true;
}

/* Where a curve meets a pitchfork, it passes to the other tine and goes back as its own image. That
 * is no cusp. The symmetry may be none of the mesh, so only the curve itself can tell. On an edge,
 * nothing of it is left to tell by. */
static void drop_images(MapCurve *curve)
{
    for (int k = 1; k + 1 < curve->count; k++) {
        MapPoint *first = curve->points, *turn = first + k;
        const int after = curve->count - k;
        if (fmax(fabs(turn->at[0] - 0.5), fabs(turn->at[1] - 0.5)) > 0.5 - EVENT_ACCURACY)
            continue;
        if (turn->turns && lies_on(turn, after, first, k + 1)) {
            curve->count = k + 1;
            curve->ends[1] = END_JOIN;
        } else if (turn->turns && lies_on(first, k + 1, turn, after)) {
            memmove(first, turn, sizeof *turn * (size_t)after);
            curve->count = after;
            curve->ends[0] = END_JOIN;
            k = 0;
        }
    }
}

void map_add_curve(Map *map, MapCurve curve)
{
    drop_images(&curve);
    for (const MapPoint *point = curve.points + 1; point + 1 < curve.points + curve.count; point++)
        if (point->is_cusp)
            add_cusp(map, (Cusp){{point->at[0], point->at[1]}, point->error, map->curve_count});
    GROW(MapCurve, map->curves, map->curve_count, map->curve_capacity);
    map->curves[map->curve_count++] = curve;
}
