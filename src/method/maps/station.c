#include "method/maps/station.h"

#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

Station station_copy(const Tracer *tracer, const Station *station)
{
    Station copy = *station;
    double **vectors[] = {&copy.x, &copy.along, &copy.across, &copy.mode};
    for (int k = 0; k < LENGTH(vectors) && station->x; k++)
        *vectors[k] = tracer_new_point(tracer, *vectors[k]);
    return copy;
}

void station_carry(Station *station, const Carrier *carrier)
{
    const int before = carrier->from->operators[carrier->from_level]->value_count;
    const int after = carrier->to->operators[carrier->to_level]->value_count;
    double **vectors[] = {&station->x, &station->along, &station->across, &station->mode};
    for (int k = 0; k < LENGTH(vectors) && station->x; k++) {
        double *old = *vectors[k];
        *vectors[k] = carrier_apply(carrier, old, old[before]);
        (*vectors[k])[after + 1] = old[before + 1];
        free(old);
    }
}

void station_free(Station *station)
{
    free(station->x);
    free(station->along);
    free(station->across);
    free(station->mode);
    *station = (Station){0};
}

/* The test functions. */

/* q = J^-1 w, where w is `row` with a weight on each field. Returns row . q. */
static double solve_bordered(Solver *solver, const double *row, const double *weights)
{
    const Operator *op = solver->op;
    double *side = solver_spare(solver, 0);
    vector_zero(solver->size, side);
    for (int k = 0; k < op->free_count; k++)
        side[k] = weights[op->fields[k]] * row[k];
    return solver_solve(solver, side, solver->step, EXACT_SOLVE)
               ? vector_dot(op->free_count, row, solver->step)
               : NAN;
}

/* The border w must not lie in the range of J. So each field is weighted by what its own part
 * gives, which brings w near the left null vector. */
static void choose_weights(Solver *solver, const double *row, double *weights)
{
    const int m = solver->op->field_count;
    for (int i = 0; i < m; i++) {
        double alone[MAX_FIELDS] = {0};
        alone[i] = 1;
        weights[i] = m > 1 ? solve_bordered(solver, row, alone) : 1;
    }
    vector_scale(m, 1 / vector_norm(m, weights), weights);
}

/* The g of J q + g w = 0 with (mode, q) = 1, up to its sign. Weights of zero are chosen anew. */
static double singularity(Tracer *tracer, const Station *station, const double *x, double *weights,
                          double *mode)
{
    Solver *solver = tracer_linearise(tracer, x);
    double *row = solver_spare(solver, 1);
    operator_restrict(tracer->op, station->mode, solver->step);
    evaluation_gram(solver->at, solver->step, row);
    if (vector_largest(MAX_FIELDS, weights, 1) == 0)
        choose_weights(solver, row, weights);
    const double product = solve_bordered(solver, row, weights);
    operator_expand_change(tracer->op, NULL, solver->step, mode);
    vector_scale(tracer->length, copysign(1, product), mode);
    tracer_normalise(tracer, mode);
    return 1 / product;
}

/* The projection of the station's mode on the plane of a complex pair. */
static double *project_on_pair(const Tracer *tracer, const Station *station,
                               const Spectrum *spectrum, int rank)
{
    double *parts[2], *projection = tracer_new_point(tracer, NULL);
    for (int k = 0; k < 2; k++) {
        parts[k] = spectrum_random_sum(spectrum, tracer->op, rank + k, 1, NULL);
        if (k > 0)
            vector_add(tracer->length, -tracer_dot(tracer, parts[0], parts[1]), parts[0], parts[1]);
        tracer_normalise(tracer, parts[k]);
        vector_add(tracer->length, tracer_dot(tracer, parts[k], station->mode), parts[k],
                   projection);
    }
    free(parts[0]);
    free(parts[1]);
    return projection;
}

/* The real part of the pair whose plane holds most of the mode. */
static double damping(Tracer *tracer, Station *station, const double *x, double *mode)
{
    Spectrum spectrum = tracer_spectrum(tracer, x, station->rank, 2 * FEW, true);
    double value = NAN, most = 0.5;
    for (int rank = 0; rank + 1 < spectrum.count; rank++) {
        if (spectrum.imaginary[rank] == 0)
            continue;
        double *projection = project_on_pair(tracer, station, &spectrum, rank);
        const double share = tracer_normalise(tracer, projection);
        if (share > most) {
            most = share;
            value = spectrum.real[rank];
            station->rank = rank;
            station->frequency = fabs(spectrum.imaginary[rank]);
            vector_copy(tracer->length, projection, mode);
        }
        free(projection);
        rank++;
    }
    spectrum_free(&spectrum);
    return value;
}

/* Newton's method across the curve. The test function is taken on either side of the guess, since
 * on the curve itself the Jacobian is singular. Returns the length of the step, or NAN. */
static double step_across(Tracer *tracer, Station *station)
{
    const int n = tracer->length;
    double *sides[2] = {0}, values[2] = {NAN, NAN}, weights[MAX_FIELDS] = {0};
    double *mode = tracer_new_point(tracer, NULL);
    for (int k = 0; k < 2 && (k == 0 || isfinite(values[0])); k++) {
        sides[k] = tracer_new_point(tracer, k ? sides[0] : station->x);
        vector_add(n, k ? 2 * BESIDE_CURVE : -BESIDE_CURVE, station->across, sides[k]);
        if (tracer_correct_in(tracer, sides[k],
                              (const double *[]){station->along, station->across}))
            values[k] = station->kind == EVENT_HOPF
                            ? damping(tracer, station, sides[k], mode)
                            : singularity(tracer, station, sides[k], weights, mode);
    }
    const double share = values[0] / (values[0] - values[1]);
    double length = NAN;
    if (isfinite(share) && sides[1]) {
        vector_combine(n, 2, (double[]){1 - share, share}, (const double *const *)sides,
                       station->x);
        vector_combine(n, 2, (double[]){-1, 1}, (const double *const *)sides, station->across);
        vector_copy(n, mode, station->mode);
        length = fabs(share - 0.5) * tracer_normalise(tracer, station->across);
    }
    free(sides[0]);
    free(sides[1]);
    free(mode);
    return length;
}

bool station_settle(Tracer *tracer, Station *station)
{
    tracer_normalise(tracer, station->along);
    tracer_normalise(tracer, station->mode);
    vector_add(tracer->length, -tracer_dot(tracer, station->along, station->across), station->along,
               station->across);
    double longest = tracer_normalise(tracer, station->across) > 0 ? TRUST_RADIUS : 0;
    for (int k = 0; k < HARD_CORRECTIONS && longest > 0; k++) {
        const double length = step_across(tracer, station);
        if (length * length < tracer->accuracy * (tracer->op->dimension > 1 ? SAFETY * SAFETY : 1))
            return true;
        longest = length < longest ? length : 0;
    }
    return false;
}

/* Parabolas. */

Parabola parabola_through(const Tracer *tracer, const Station *stations)
{
    return (Parabola){tracer,
                      stations,
                      {-tracer_distance(tracer, stations[0].x, stations[1].x), 0,
                       tracer_distance(tracer, stations[1].x, stations[2].x)}};
}

/* Lagrange's weights, for the value or a derivative. */
static void find_weights(const Parabola *parabola, double distance, int order, double weights[3])
{
    const double *at = parabola->distances;
    for (int i = 0; i < 3; i++) {
        const double a = at[(i + 1) % 3], b = at[(i + 2) % 3];
        const double terms[] = {(distance - a) * (distance - b), 2 * distance - a - b, 2};
        weights[i] = terms[order] / ((at[i] - a) * (at[i] - b));
    }
}

Station parabola_station(const Parabola *parabola, double distance)
{
    const Station *given = parabola->stations;
    const double *points[] = {given[0].x, given[1].x, given[2].x};
    Station station = station_copy(parabola->tracer, &given[2]);
    for (int order = 0; order < 2; order++) {
        double weights[3];
        find_weights(parabola, distance, order, weights);
        vector_combine(parabola->tracer->length, 3, weights, points,
                       order ? station.along : station.x);
    }
    tracer_normalise(parabola->tracer, station.along);
    return station;
}

/* The first or the second derivative of the parameters, at the middle station. */
static void find_derivative(const Parabola *parabola, int order, double derivative[2])
{
    const int n = parabola->tracer->size;
    const double *places[] = {parabola->stations[0].x + n, parabola->stations[1].x + n,
                              parabola->stations[2].x + n};
    double weights[3];
    find_weights(parabola, 0, order, weights);
    vector_combine(2, 3, weights, places, derivative);
}

double parabola_bend(const Parabola *parabola)
{
    double bend[2];
    find_derivative(parabola, 2, bend);
    return vector_norm(2, bend);
}

double parabola_vertex(const Parabola *parabola, double *bluntness)
{
    double speed[2], bend[2];
    find_derivative(parabola, 1, speed);
    find_derivative(parabola, 2, bend);
    const double square = vector_dot(2, bend, bend);
    *bluntness = fabs(speed[0] * bend[1] - speed[1] * bend[0]) / square;
    return -vector_dot(2, speed, bend) / square;
}
