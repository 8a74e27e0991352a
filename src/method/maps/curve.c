#include "method/maps/curve.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/assumptions.h"
#include "operator/functions.h"
#include "operator/refinement.h"

#include <math.h>
#include <stdlib.h>

/* The last three, of which the first ones may be missing; and those from which the second half
 * begins. */
enum { OLDEST, MIDDLE, NEWEST, SEED, BESIDE_SEED, STATIONS };

typedef struct {
    Mapping *mapping;
    Tracer tracer;
    Station stations[STATIONS];
    MapCurve curve;
    double step;
    double highest_frequency;
} Follower;

static MapPoint point_of(const Tracer *tracer, const double *x)
{
    return (MapPoint){{x[tracer->size], x[tracer->size + 1]},
                      .norm = function_l2_norm(tracer->op, x)};
}

static void add_point(Follower *follower, int place, const double *x)
{
    MapCurve *curve = &follower->curve;
    GROW(MapPoint, curve->points, curve->count, curve->capacity);
    for (int k = curve->count++; k > place; k--)
        curve->points[k] = curve->points[k - 1];
    curve->points[place] = point_of(&follower->tracer, x);
}

/* The mesh. */

/* A tracer like that one on other levels, which it takes over, and some stations there. */
static Tracer move_tracer(const Tracer *tracer, Levels *levels, Station *stations, int count)
{
    const Solver *solver = tracer->solver;
    levels_symmetries(levels, solver->level);
    Tracer moved = tracer_open(levels, solver->level, tracer->height, solver->progress);
    tracer_aim_at(&moved, tracer->accuracy);
    if (levels->group->count == solver->levels->group->count) {
        moved.symmetries = tracer->symmetries;
        moved.symmetries.group = levels->group;
    }
    Carrier carrier = carrier_open(solver->levels, solver->level, levels, solver->level);
    for (int k = 0; k < count; k++)
        station_carry(&stations[k], &carrier);
    carrier_close(&carrier);
    return moved;
}

static void close_tracer(Tracer *tracer)
{
    Levels *levels = tracer->solver->levels;
    tracer_close(tracer);
    levels_release(levels);
}

/* An eigenvalue's error is the square of its mode's. Returns whether the mesh holds the newest
 * station. */
static bool fit_mesh(Follower *follower)
{
    Station *newest = &follower->stations[NEWEST];
    const double allowed = sqrt(follower->mapping->map->accuracy) / SAFETY;
    double error = 0;
    for (int round = 0; follower->tracer.solver->levels->uniform && round < MOST_PATH_ROUNDS;
         round++) {
        const Operator *op = follower->tracer.op;
        double *mode = tracer_new_point(&follower->tracer, newest->mode);
        vector_scale(op->value_count, 1 / function_height(op, mode), mode);
        vector_copy(2, newest->x + op->value_count, mode + op->value_count);
        Levels *finer =
            levels_split_for(follower->tracer.solver->levels, (const double *[]){newest->x, mode},
                             2, allowed, LARGEST_ADAPTED_TRACING, &error);
        free(mode);
        if (!finer)
            break;
        const Tracer moved = move_tracer(&follower->tracer, finer, follower->stations, STATIONS);
        close_tracer(&follower->tracer);
        follower->tracer = moved;
        if (!station_settle(&follower->tracer, newest))
            return false;
    }
    return error < fmax(allowed, TRACING_ERROR[1]);
}

/* Cusps. */

/* Three stations close in on it. Fails if the parameters do not turn straight back there. */
static bool locate_cusp(Tracer *tracer, Station *cusp, double spacing)
{
    bool found = true;
    for (int round = 0; round < FEW && found; round++) {
        spacing = fmax(spacing / CUSP_ZOOM, NARROWEST_AT_CUSP);
        Station around[3];
        for (int k = 0; k < 3; k++) {
            around[k] = station_copy(tracer, cusp);
            vector_add(tracer->length, (k - 1) * spacing, cusp->along, around[k].x);
            found = found && station_settle(tracer, &around[k]);
        }
        const Parabola parabola = parabola_through(tracer, around);
        double bluntness = 0;
        const double vertex = parabola_vertex(&parabola, &bluntness);
        found = found && fabs(vertex) < CUSP_ZOOM * spacing &&
                (round + 1 < FEW || bluntness < SHARP_CUSP * spacing);
        if (found) {
            station_free(cusp);
            *cusp = parabola_station(&parabola, vertex);
        }
        for (int k = 0; k < 3; k++)
            station_free(&around[k]);
    }
    return found;
}

/* Its change from one degree less. */
static double cusp_error(const Tracer *tracer, const Station *cusp, double spacing)
{
    const Levels *own = tracer->solver->levels;
    Error unfit;
    Levels *lower = own->uniform ? levels_adapt(own->uniform, own->adapted_level, &own->bisection,
                                                tracer->op->element_degree - 1, &unfit)
                                 : NULL;
    if (!lower)
        return NAN;
    Station again = station_copy(tracer, cusp);
    Tracer moved = move_tracer(tracer, lower, &again, 1);
    const double *at = cusp->x + tracer->size;
    const double error = locate_cusp(&moved, &again, spacing)
                             ? hypot(again.x[moved.size] - at[0], again.x[moved.size + 1] - at[1])
                             : NAN;
    station_free(&again);
    close_tracer(&moved);
    return isnan(error) ? NAN : fmax(error, tracer->accuracy);
}

/* The sizes of the eigenvalues nearest zero, rising. */
static void smallest_eigenvalues(Tracer *tracer, const Station *station, double sizes[FEW])
{
    Spectrum spectrum = tracer_spectrum(tracer, station->x, station->rank, 2 * FEW, false);
    for (int k = 0; k < FEW; k++)
        sizes[k] = INFINITY;
    for (int rank = 0; rank < spectrum.count; rank++) {
        double size = hypot(spectrum.real[rank], spectrum.imaginary[rank]);
        for (int k = 0; k < FEW; k++) {
            const double larger = fmax(size, sizes[k]);
            sizes[k] = fmin(size, sizes[k]);
            size = larger;
        }
    }
    spectrum_free(&spectrum);
}

/* Does one more eigenvalue vanish at the turn? There curves of several kinds meet, and the test
 * function cannot tell which goes on. */
static bool modes_interact(Follower *follower, const Station *turn)
{
    Tracer *tracer = &follower->tracer;
    double at_turn[FEW], before[FEW], after[FEW], at_seed[FEW];
    smallest_eigenvalues(tracer, &follower->stations[SEED], at_seed);
    smallest_eigenvalues(tracer, turn, at_turn);
    smallest_eigenvalues(tracer, &follower->stations[OLDEST], before);
    smallest_eigenvalues(tracer, &follower->stations[NEWEST], after);
    const double least = NEGLIGIBLE_RATE * solver_rate(tracer->solver);
    bool do_so = false;
    for (int k = 1; k < FEW; k++) {
        const double beside = fmax(before[k], after[k]);
        do_so = do_so || (at_turn[k] < least && at_seed[k] > least) ||
                (beside > least && isfinite(beside) && SAFETY * at_turn[k] < beside);
    }
    return do_so;
}

/* Adds the point at which the parameters turn back, if they have done so in the last two steps.
 * Returns whether the curve ends there. */
static bool examine_turn(Follower *follower)
{
    Tracer *tracer = &follower->tracer;
    MapCurve *curve = &follower->curve;
    const Parabola parabola = parabola_through(tracer, follower->stations);
    const double spacing = fmax(-parabola.distances[0], parabola.distances[2]);
    double bluntness = 0;
    const double vertex = parabola_vertex(&parabola, &bluntness);
    bool is_new = vertex > parabola.distances[0] && vertex < parabola.distances[2] &&
                  bluntness < spacing / FEW;
    for (int k = curve->count - 1; k >= 0 && k >= curve->count - 1 - FEW; k--)
        is_new = is_new && !curve->points[k].turns;
    if (!is_new)
        return false;
    Station turn = parabola_station(&parabola, vertex);
    const bool is_cusp = curve->kind == EVENT_FOLD && locate_cusp(tracer, &turn, spacing);
    const int place = curve->count - 1 - (vertex < 0);
    const bool ends = curve->kind != EVENT_HOPF && modes_interact(follower, &turn);
    if (ends) {
        curve->count = place;
        add_point(follower, place, turn.x);
    } else if (is_cusp || bluntness < spacing / SAFETY) {
        add_point(follower, place, turn.x);
        MapPoint *point = &curve->points[place];
        point->turns = true;
        point->is_cusp = is_cusp;
        point->error = is_cusp ? cusp_error(tracer, &turn, spacing) : NAN;
    }
    station_free(&turn);
    return ends;
}

/* Steps. */

static Station predict(const Follower *follower)
{
    const Tracer *tracer = &follower->tracer;
    const Station *stations = follower->stations;
    if (stations[OLDEST].x) {
        const Parabola parabola = parabola_through(tracer, stations);
        return parabola_station(&parabola, parabola.distances[2] + follower->step);
    }
    Station next = station_copy(tracer, &stations[NEWEST]);
    if (stations[MIDDLE].x) {
        vector_combine(tracer->length, 2, (double[]){1, -1},
                       (const double *[]){stations[NEWEST].x, stations[MIDDLE].x}, next.along);
        tracer_normalise(tracer, next.along);
    }
    vector_add(tracer->length, follower->step, next.along, next.x);
    return next;
}

/* Draws a station that lies beyond the rectangle back to its edge, and makes it stay there. Returns
 * the share of the step that is left. */
static double land(const Tracer *tracer, const double *from, Station *station)
{
    double share = 1;
    int edge = -1;
    for (int k = tracer->size; k < tracer->length; k++) {
        const double own = (fmax(0, fmin(1, station->x[k])) - from[k]) / (station->x[k] - from[k]);
        if (fabs(station->x[k] - 0.5) > 0.5 + EVENT_ACCURACY && own < share) {
            share = own;
            edge = k;
        }
    }
    if (edge < 0)
        return 1;
    const bool is_upper = station->x[edge] > 1;
    vector_combine(tracer->length, 2, (double[]){1 - share, share},
                   (const double *[]){from, station->x}, station->x);
    vector_zero(tracer->length, station->along);
    station->x[edge] = is_upper;
    station->along[edge] = is_upper ? 1 : -1;
    return share;
}

/* Returns whether the step holds. `ending` is why it does not, or END_RANGE if it is the last. */
static bool try_step(Follower *follower, Station *next, Ending *ending)
{
    Tracer *tracer = &follower->tracer;
    const double *from = follower->stations[NEWEST].x;
    *next = predict(follower);
    double share = land(tracer, from, next);
    double *predicted = tracer_new_point(tracer, next->x);
    bool holds = share > 0 && station_settle(tracer, next);
    const double miss = holds ? tracer_distance(tracer, predicted, next->x) / follower->step : 0;
    free(predicted);
    const double left = holds ? land(tracer, from, next) : 1;
    share *= left;
    holds =
        holds &&
        (follower->stations[MIDDLE].x ? miss < BULGE : miss * follower->step < LONGEST_STEP_IN_T) &&
        (left == 1 || (left > 0 && station_settle(tracer, next)));
    *ending = share <= 0                                                      ? END_RANGE
              : !holds                                                        ? END_FAILURE
              : function_size(tracer->op, next->x) > follower->mapping->bound ? END_BOUND
              : !assumptions_hold(tracer->op, next->x, NEAR * NEAR, false)    ? END_ASSUMPTION
              : share < 1                                                     ? END_RANGE
                                                                              : END_STOPPED;
    holds = holds && (*ending == END_RANGE || *ending == END_STOPPED);
    follower->step *= !holds ? 0.5 : miss < SMALL_CHANGE ? STEP_GROWTH : 1;
    return holds;
}

/* A chord stays within a small part of SAME_CURVE from its arc. */
static double longest_step(const Follower *follower)
{
    const Tracer *tracer = &follower->tracer;
    const Station *newest = &follower->stations[NEWEST];
    const double in_plane = vector_norm(2, newest->along + tracer->size);
    const double norm = sqrt(fmax(0, tracer_dot(tracer, newest->x, newest->x) -
                                         pow(vector_norm(2, newest->x + tracer->size), 2)));
    const double longest = fmin(LONGEST_STEP_IN_T / in_plane, FEW * LONGEST_STEP_IN_T * (norm + 1));
    if (!follower->stations[OLDEST].x)
        return longest;
    const Parabola parabola = parabola_through(tracer, follower->stations);
    return fmin(longest, fmax(FEW * SHORTEST_ARC, sqrt(SAME_CURVE / 2 / parabola_bend(&parabola))));
}

static bool has_come_round(const MapCurve *curve)
{
    const MapPoint *first = curve->points, *last = first + curve->count - 2;
    return curve->count > 2 * FEW && map_distance(last, *first) < SAME_CURVE &&
           (last[1].at[0] - last->at[0]) * (first[1].at[0] - first->at[0]) +
                   (last[1].at[1] - last->at[1]) * (first[1].at[1] - first->at[1]) >
               0;
}

static void accept(Follower *follower, Station next)
{
    Station *stations = follower->stations;
    station_free(&stations[OLDEST]);
    stations[OLDEST] = stations[MIDDLE];
    stations[MIDDLE] = stations[NEWEST];
    stations[NEWEST] = next;
    if (!stations[BESIDE_SEED].x)
        stations[BESIDE_SEED] = station_copy(&follower->tracer, &next);
    follower->highest_frequency = fmax(follower->highest_frequency, next.frequency);
}

/* A curve of Hopf points ends on another where its frequency vanishes. */
static Ending follow(Follower *follower)
{
    Mapping *mapping = follower->mapping;
    MapCurve *curve = &follower->curve;
    const Station *newest = &follower->stations[NEWEST];
    Ending ending = END_STOPPED;
    for (follower->step = FIRST_ARC; follower->step > SHORTEST_ARC && ending != END_RANGE;) {
        Solver *solver = follower->tracer.solver;
        mapping->budget -= solver->cost + COST_OF_TIME_STEP * solver->size;
        solver->cost = 0;
        if (mapping->budget <= 0 || tracer_stopped(&follower->tracer))
            return END_STOPPED;
        progress_show(solver->progress, "curve %d: point %d", mapping->map->curve_count + 1,
                      curve->count);
        follower->step = fmin(follower->step, longest_step(follower));
        Station next;
        if (!try_step(follower, &next, &ending)) {
            station_free(&next);
            continue;
        }
        accept(follower, next);
        if (!fit_mesh(follower))
            return END_MESH;
        add_point(follower, curve->count, newest->x);
        if (follower->stations[OLDEST].x && examine_turn(follower))
            return END_JOIN;
        if (has_come_round(curve)) {
            curve->points[curve->count - 1] = curve->points[0];
            return END_LOOP;
        }
    }
    return ending == END_FAILURE && newest->frequency < follower->highest_frequency / HEADROOM
               ? END_JOIN
               : ending;
}

static void turn_round(Follower *follower)
{
    MapCurve *curve = &follower->curve;
    Station *stations = follower->stations;
    for (int k = 0; k < curve->count / 2; k++) {
        const MapPoint point = curve->points[k];
        curve->points[k] = curve->points[curve->count - 1 - k];
        curve->points[curve->count - 1 - k] = point;
    }
    for (int k = OLDEST; k <= NEWEST; k++)
        station_free(&stations[k]);
    stations[MIDDLE] = station_copy(&follower->tracer, &stations[BESIDE_SEED]);
    stations[NEWEST] = station_copy(&follower->tracer, &stations[SEED]);
    vector_scale(follower->tracer.length, -1, stations[NEWEST].along);
}

/* Where a symmetry holds on one line only, a cusp shows on that line as a branch point. */
static bool is_known(const Map *map, EventKind kind, MapPoint point)
{
    for (int c = 0; c < map->curve_count; c++)
        for (int k = 0; map->curves[c].kind == kind && k + 1 < map->curves[c].count; k++)
            if (map_distance(&map->curves[c].points[k], point) < SAME_CURVE)
                return true;
    for (const Cusp *cusp = map->cusps; cusp < map->cusps + map->cusp_count; cusp++)
        if (kind == EVENT_BRANCH_POINT &&
            hypot(cusp->at[0] - point.at[0], cusp->at[1] - point.at[1]) < SAME_CURVE)
            return true;
    return false;
}

bool curve_trace(Mapping *mapping, Tracer *tracer, Station seed)
{
    Map *map = mapping->map;
    Follower follower = {mapping, *tracer, .curve = {.kind = seed.kind}};
    Station *stations = follower.stations;
    stations[NEWEST] = seed;
    bool found = is_known(map, seed.kind, point_of(tracer, seed.x));
    if (!found && station_settle(&follower.tracer, &stations[NEWEST]) && fit_mesh(&follower)) {
        const MapPoint point = point_of(&follower.tracer, stations[NEWEST].x);
        found = is_known(map, seed.kind, point) ||
                fmax(fabs(point.at[0] - 0.5), fabs(point.at[1] - 0.5)) > 0.5 + EVENT_ACCURACY;
        if (!found)
            add_point(&follower, 0, stations[NEWEST].x);
    }
    if (follower.curve.count > 0) {
        stations[SEED] = station_copy(&follower.tracer, &stations[NEWEST]);
        const Ending first = follower.curve.ends[0] = follow(&follower);
        turn_round(&follower);
        follower.curve.ends[1] = first == END_LOOP ? END_LOOP : follow(&follower);
        found =
            follower.curve.count > 1 || (first == END_RANGE && follower.curve.ends[1] == END_RANGE);
    }
    if (follower.curve.count > 1)
        map_add_curve(map, follower.curve);
    else
        free(follower.curve.points);
    for (int k = 0; k < STATIONS; k++)
        station_free(&stations[k]);
    close_tracer(&follower.tracer);
    return found;
}
