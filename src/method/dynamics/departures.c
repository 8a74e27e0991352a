#include "method/dynamics/departures.h"

#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "method/dynamics/evolve.h"
#include "method/dynamics/held.h"
#include "method/solutions/catalogue.h"
#include "method/stability/spectrum.h"
#include "operator/assumptions.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

static const Operator *operator_of(const Departures *departures)
{
    return departures->levels->operators[departures->level];
}

static double push_height(const Operator *op, const Solution *source, const SolutionSet *others)
{
    double nearest = fmax(op->scales->smallest, function_amplitude(op, source->values));
    double *difference = function_create(op, NULL);
    for (int i = 0; i < others->count; i++) {
        vector_combine(op->value_count, 2, (double[]){1, -1},
                       (const double *[]){others->items[i]->values, source->values}, difference);
        if (others->items[i] != source && function_amplitude(op, difference) > 0)
            nearest = fmin(nearest, function_amplitude(op, difference));
    }
    free(difference);
    return NEAR * nearest;
}

static bool is_known(const Departures *departures, const Subgroup *symmetries, const double *push)
{
    for (int i = 0; i < departures->count; i++)
        for (int k = 0; k < symmetries->count; k++)
            if (group_relates(symmetries->group, operator_of(departures), symmetries->members[k],
                              push, departures->items[i].push,
                              NEAR * function_height(operator_of(departures), push)))
                return true;
    return false;
}

/* As a negative push from u = 0 is by `assume u >= 0`. */
static bool is_ruled_out(const Departures *departures, const double *push)
{
    const Operator *op = operator_of(departures);
    double *u = function_create(op, departures->source->values);
    vector_add(op->value_count, 1, push, u);
    const bool is = !assumptions_hold(op, u, NEAR * NEAR, false);
    free(u);
    return is;
}

static void add_both_ways(Departures *departures, const Subgroup *symmetries, double *direction,
                          int held)
{
    const Operator *op = operator_of(departures);
    for (int way = 0; way < 2; way++) {
        vector_scale(op->value_count,
                     (way ? -1 : 1) * departures->height / function_amplitude(op, direction),
                     direction);
        if (!vector_is_finite(op->value_count, direction) ||
            is_known(departures, symmetries, direction) || is_ruled_out(departures, direction))
            continue;
        GROW(Departure, departures->items, departures->count, departures->capacity);
        departures->items[departures->count++] =
            (Departure){function_create(op, direction), held, NULL};
    }
}

/* The ranks from `first` to `end` have one real part. The directions that keep a symmetry come
 * first, and then others at random: more of them if there are few symmetries. A symmetry may keep a
 * whole plane, so only so many are kept. Where solutions come in families, a multiple eigenvalue
 * leads to one whose index is no higher than `first`. */
static void add_eigenspace(Departures *departures, const Subgroup *symmetries,
                           const Spectrum *spectrum, int first, int end)
{
    const Operator *op = operator_of(departures);
    const int dimension = end - first;
    const int held = spectrum->imaginary[first] != 0                ? 0
                     : dimension > 1 && departures->levels->motions ? first
                                                                    : departures->index - 1;
    const int most = departures->count + RANDOM_DIRECTIONS_FOR_EACH * dimension;
    const int tries =
        dimension == 1 ? 1 : symmetries->count + (symmetries->count > 2 ? 0 : dimension);
    Random random = random_stream(STREAM_KERNEL, 0);
    for (int k = 1; k <= tries && departures->count < most; k++) {
        double *direction = spectrum_random_sum(spectrum, op, first, dimension, &random);
        const double before = function_height(op, direction);
        if (k < symmetries->count && dimension > 1)
            group_sum_over_powers(symmetries->group, op, symmetries->members[k], direction);
        if (function_height(op, direction) > NEAR * before)
            add_both_ways(departures, symmetries, direction, held);
        free(direction);
    }
}

/* A mode may keep a symmetry that the saddles below lack. A sum of two breaks it. */
static void add_mixtures(Departures *departures, const Subgroup *symmetries,
                         const Spectrum *spectrum, int rank)
{
    const Operator *op = operator_of(departures);
    double *mode = spectrum_random_sum(spectrum, op, rank, 1, NULL);
    for (int sign = -1; sign <= 1; sign += 2) {
        double *mixture = spectrum_random_sum(spectrum, op, rank - 1, 1, NULL);
        vector_scale(op->value_count,
                     sign * GOLDEN * function_amplitude(op, mode) / function_amplitude(op, mixture),
                     mixture);
        vector_add(op->value_count, 1, mode, mixture);
        add_both_ways(departures, symmetries, mixture, rank);
        free(mixture);
    }
    free(mode);
}

Departures departures_open(Levels *levels, int level, Solution *source, const SolutionSet *others,
                           double effort, const Progress *progress)
{
    levels = levels_conserving(levels, level);
    const Operator *op = levels->operators[level];
    Departures departures = {.levels = levels,
                             .level = level,
                             .source = solution_share(source),
                             .height = push_height(op, source, others),
                             .effort = effort,
                             .progress = progress};
    const Subgroup symmetries =
        subgroup_keeping(levels_symmetries(levels, level), op, source->values,
                         SAFETY * same_within(levels, function_height(op, source->values)));
    Solver *solver = solver_create(levels, level, progress);
    solver_load(solver, source->values);
    solver->holds_phase = source->traits.rotates;
    Spectrum spectrum = spectrum_compute(
        solver, &(SpectrumRequest){.stable = 1, .tolerance = SHOWN_TOLERANCE, .vectors = true});
    while (departures.index < spectrum.count && departures.index < source->index &&
           spectrum.real[departures.index] < 0)
        departures.index++;
    for (int first = 0, end = 1; first < departures.index; first = end++) {
        while (end < departures.index && spectrum_is_multiple(&spectrum, first, end))
            end++;
        add_eigenspace(&departures, &symmetries, &spectrum, first, end);
        if (first > 0 && end == departures.index && spectrum.imaginary[first] == 0 &&
            spectrum.imaginary[first - 1] == 0)
            add_mixtures(&departures, &symmetries, &spectrum, first);
    }
    departures.index = spectrum.count > 0 ? departures.index : INDEX_UNKNOWN;
    departures.cost = solver->cost;
    spectrum_free(&spectrum);
    solver_free(solver);
    return departures;
}

/* One path. */

typedef struct {
    const Departures *departures;
    double *u;
} Pushed;

static Pushed pushed(const Departures *departures, const Departure *departure)
{
    double *u = function_create(operator_of(departures), departures->source->values);
    vector_add(operator_of(departures)->value_count, 1, departure->push, u);
    return (Pushed){departures, u};
}

static bool sample_pushed(const void *context, const Levels *levels, int level, double *u,
                          Error *error)
{
    (void)error;
    const Pushed *start = context;
    const Departures *from = start->departures;
    double *carried = levels == from->levels
                          ? NULL
                          : levels_carry(from->levels, from->level, start->u, levels, level);
    vector_copy(levels->operators[level]->value_count, carried ? carried : start->u, u);
    free(carried);
    return true;
}

/* It is at rest once it is far nearer to a solution than it began. */
static void flow_job(void *context, int position, int worker)
{
    (void)worker;
    const Departures *departures = context;
    const Operator *op = operator_of(departures);
    Departure *departure = &departures->items[position];
    const Pushed start = pushed(departures, departure);
    const double span = fmax(departures->height / NEAR, function_amplitude(op, start.u));
    const EvolveOptions options = {.until = INFINITY,
                                   .accuracy = PATHS_ACCURACY[op->dimension - 1],
                                   .effort = departures->effort / FEW,
                                   .rest = NEAR * NEAR * departures->height / span,
                                   .span = span};
    Error unfit;
    departure->path = evolve(departures->levels, departures->level,
                             &(Start){sample_pushed, &start, NEAR * departures->height}, &options,
                             departures->progress, &unfit);
    free(start.u);
}

static void hold_job(void *context, int position, int worker)
{
    (void)worker;
    const Departures *departures = context;
    const Operator *op = operator_of(departures);
    Departure *departure = &departures->items[position];
    if (departure->held == 0)
        return;
    const Pushed start = pushed(departures, departure);
    const Subgroup symmetries =
        subgroup_keeping(departures->levels->group, op, start.u, NEAR * departures->height);
    Solver *solver = solver_create(departures->levels, departures->level, departures->progress);
    double *push = NEW(double, solver->size), *end = function_create(op, NULL);
    operator_restrict(op, departure->push, push);
    solver_load(solver, departures->source->values);
    const bool rests = held_descent(solver, &symmetries, departure->held, push);
    operator_expand(op, solver->x, end);
    departure->path = NEW(Evolution, 1);
    *departure->path =
        (Evolution){.references = 1,
                    .levels = levels_share(departures->levels),
                    .level = departures->level,
                    .end = rests ? FLOW_SETTLED : FLOW_FAILED,
                    .reference = fmax(function_amplitude(op, end), departures->height / NEAR),
                    .cost = solver->cost};
    evolution_add(departure->path, 0, end);
    solver_free(solver);
    free(push);
    free(start.u);
}

static void forget_paths(Departures *departures)
{
    for (int i = 0; i < departures->count; i++) {
        evolution_release(departures->items[i].path);
        departures->items[i].path = NULL;
    }
}

static void run_all(Departures *departures, BatchJob *job)
{
    forget_paths(departures);
    batch_run(departures->count, batch_threads(), job, departures);
    for (int i = 0; i < departures->count; i++)
        departures->cost += departures->items[i].path ? departures->items[i].path->cost : 0;
}

void departures_flow(Departures *departures)
{
    run_all(departures, flow_job);
}

void departures_hold(Departures *departures)
{
    run_all(departures, hold_job);
}

void departures_close(Departures *departures)
{
    forget_paths(departures);
    for (int i = 0; i < departures->count; i++)
        free(departures->items[i].push);
    free(departures->items);
    solution_release(departures->source);
    levels_release(departures->levels);
}
