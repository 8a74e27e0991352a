#include "method/search/starts.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/assumptions.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

static const double *mode_of(const Spectrum *modes, const Solver *solver, int k)
{
    return modes->vectors + (size_t)k * solver->size;
}

/* Keeps the modes nearest zero, where branches meet, and then the most unstable ones. */
Pushable pushable_create(Solver *solver, const Solution *solution)
{
    solver_load(solver, solution->values);
    solver->holds_phase = solution->traits.rotates && !levels_are_round(solver->levels);
    Spectrum all = spectrum_compute(solver, &(SpectrumRequest){.stable = PUSHED_MODES / 2,
                                                               .tolerance = MODE_TOLERANCE,
                                                               .vectors = true});
    const int count = all.count < PUSHED_MODES ? all.count : PUSHED_MODES;
    Pushable known = {.solution = solution,
                      .modes = {.converged = all.converged,
                                .count = count,
                                .real = NEW(double, count),
                                .vectors = NEW(double, ((size_t)count * solver->size))}};
    for (int k = 0; k < all.count; k++)
        known.index += all.real[k] < 0;
    for (int k = 0; k < count; k++) {
        const bool by_nearness = k <= PUSHED_MODES / 2;
        int best = 0;
        for (int j = 1; j < all.count; j++)
            if (by_nearness ? fabs(all.real[j]) < fabs(all.real[best])
                            : all.real[j] < all.real[best])
                best = j;
        known.modes.real[k] = all.real[best];
        vector_copy(solver->size, mode_of(&all, solver, best),
                    known.modes.vectors + (size_t)k * solver->size);
        all.real[best] = INFINITY;
    }
    spectrum_free(&all);
    return known;
}

/* Chance. */

static double log_uniform(Start *start, double low, double high)
{
    return exp(random_between(&start->random, log(low), log(high)));
}

static bool one_in(Start *start, int count)
{
    return random_below(&start->random, count) == 0;
}

static double random_sign(Start *start)
{
    return one_in(start, 2) ? -1 : 1;
}

/* Low numbers more often than high ones. */
static int random_low(Start *start, int count)
{
    const double uniform = random_between(&start->random, 0, 1);
    return (int)(count * uniform * sqrt(uniform));
}

static const Pushable *random_known(Start *start)
{
    const Ingredients *from = start->from;
    return from->count > 0 ? &from->known[random_below(&start->random, from->count)] : NULL;
}

/* NULL if there is none. */
static const Solution *random_solution(Start *start)
{
    const SolutionSet *crowd = start->from->crowd;
    if (crowd)
        return crowd->items[random_below(&start->random, crowd->count)];
    const Pushable *known = random_known(start);
    return known ? known->solution : NULL;
}

static double any_amplitude(Start *start)
{
    const double smallest =
        fmin(LOW_AMPLITUDE, fmax(start->solver->levels->scales.smallest, LOWEST_AMPLITUDE));
    return start->from->height *
           log_uniform(start, one_in(start, SELDOM) ? smallest : LOW_AMPLITUDE, OVERSHOOT);
}

/* Rays. The base of each is in the solver's step, and its direction w has height 1. */

static void set_base(Start *start, const Solution *solution)
{
    Solver *solver = start->solver;
    if (solution)
        operator_restrict(solver->op, solution->values, solver->step);
    else
        vector_copy(solver->op->size, start->from->plain, solver->step);
}

static void place(Start *start, double a, const double *w, Origin origin)
{
    Solver *solver = start->solver;
    vector_copy(solver->op->size, solver->step, solver->x);
    vector_add(solver->op->size, a, w, solver->x);
    start->run->origin = origin;
}

/* w . F(base + a w) / a */
static double along_ray(Start *start, double a, const double *w)
{
    place(start, a, w, ORIGIN_SMOOTH);
    solver_evaluate(start->solver);
    return vector_dot(start->solver->op->free_count, w, start->solver->at->residual) / a;
}

/* The companion step with a mode in place of a node's basis function: an amplitude below `farthest`
 * at which the equation holds along w, the outermost or the innermost; or 0. Between two amplitudes
 * the equation is taken as linear in their square, as a cubic's is. */
static double ray_root(Start *start, const double *w, double farthest, bool outermost)
{
    const Solver *solver = start->solver;
    const double nearest = fmax(LOW_AMPLITUDE * solver->levels->scales.smallest,
                                NEAR * operator_height(solver->op, solver->step));
    double root = 0;
    double outer = along_ray(start, farthest, w);
    for (int k = 1; k <= RAY_POINTS || ldexp(fabs(farthest), -k) > nearest; k++) {
        const double a = ldexp(farthest, -k);
        const double inner = along_ray(start, a, w);
        if (inner * outer < 0) {
            root = a * sqrt(1 + 3 * inner / (inner - outer));
            if (outermost)
                break;
        }
        outer = inner;
    }
    return root;
}

/* Near a pitchfork, the other branch lies at about this share of the height. */
static double softness(const Pushable *known, int mode)
{
    return sqrt(fabs(known->modes.real[mode]) / known->solution->traits.rate);
}

void start_push(Start *start, const Pushable *known, int mode, double sign)
{
    const double *w = mode_of(&known->modes, start->solver, mode);
    const double height = sign * start->from->height;
    set_base(start, known->solution);
    double a = ray_root(start, w, 2 * OVERSHOOT * height, false);
    if (a == 0)
        a = height * random_between(&start->random, 1 / OVERSHOOT, OVERSHOOT) *
            fmin(1, 2 * softness(known, mode));
    place(start, a, w, ORIGIN_PUSH);
    start->run->avoid = known->solution;
}

/* A sum of a few modes, in a spare vector. */
static const double *mix_modes(Start *start, const Spectrum *modes)
{
    const int size = start->solver->op->size;
    double *w = solver_spare(start->solver, 0);
    vector_zero(size, w);
    for (int k = random_below(&start->random, FEW); k >= 0 && modes->count > 0; k--) {
        const double sign = random_sign(start);
        const double weight = sign * random_between(&start->random, LOW_AMPLITUDE, 1);
        vector_add(size, weight, mode_of(modes, start->solver, random_low(start, modes->count)), w);
    }
    const double height = operator_amplitude(start->solver->op, w);
    vector_scale(size, height > 0 ? 1 / height : 0, w);
    return w;
}

void start_random_push(Start *start)
{
    const Pushable *known = random_known(start);
    const double least = known->modes.count > 0 ? fmax(NEAR, softness(known, 0)) : 1;
    const double a =
        start->from->height * log_uniform(start, fmin(LOW_AMPLITUDE, least), OVERSHOOT);
    set_base(start, known->solution);
    place(start, a, mix_modes(start, &known->modes), ORIGIN_PUSH);
    start->run->avoid = known->solution;
}

/* Plateaus, with a front of the solutions' own width at each zero of the mode. */
static const double *sharpened(Start *start, const double *mode)
{
    const Operator *op = start->solver->op;
    double *function = function_create(op, NULL);
    operator_expand_change(op, NULL, mode, function);
    const double wavenumber = fmax(op->scales->wavenumber, function_h1_seminorm(op, function) /
                                                               function_l2_norm(op, function));
    free(function);
    const double steepness = fmax(2, 1 / (2 * start->from->width * wavenumber));
    double *w = solver_spare(start->solver, 0);
    for (int k = 0; k < op->size; k++)
        w[k] = tanh(steepness * mode[k]);
    return w;
}

/* The position in x of the first unknown number, or -1. */
static int first_number(const Operator *op)
{
    for (int k = 0; k < op->free_count && op->typed_count > op->function_count; k++)
        if (operator_is_number(op, k))
            return k;
    return -1;
}

static double condition_along_ray(Start *start, double a, const double *w, int number)
{
    place(start, a, w, ORIGIN_SMOOTH);
    evaluation_settle_numbers(start->solver->at, start->solver->x);
    solver_evaluate(start->solver);
    return start->solver->at->residual[number];
}

/* As for an eigenvalue: the number's condition gives the amplitude, and the equation along the mode
 * gives the number, by Rayleigh's quotient. False if the condition does not depend on the
 * amplitude. */
static bool place_by_number(Start *start, const double *w, double farthest)
{
    Solver *solver = start->solver;
    const int number = first_number(solver->op);
    double a = farthest, outer = number < 0 ? NAN : condition_along_ray(start, a, w, number),
           inner = outer;
    for (int k = 0; k < RAY_POINTS && inner * outer > 0; k++) {
        outer = inner;
        inner = condition_along_ray(start, a /= 2, w, number);
    }
    if (!(inner * outer < 0))
        return false;
    a *= 1 + inner / (inner - outer);
    const double before = along_ray(start, a, w);
    solver->step[number] += 1;
    const double change = before / (before - along_ray(start, a, w));
    solver->step[number] += isfinite(change) ? change - 1 : -1;
    place(start, a, w, ORIGIN_SMOOTH);
    return true;
}

void start_mode(Start *start, int mode, bool sharp, double sign)
{
    const double *w = mode_of(&start->from->smooth, start->solver, mode);
    w = sharp ? sharpened(start, w) : w;
    set_base(start, NULL);
    start->run->evenly_spaced = true;
    if (!sharp && place_by_number(start, w, sign * MODE_REACH * start->from->height))
        return;
    const double a = ray_root(start, w, sign * MODE_REACH * start->from->height, true);
    place(start, a != 0 ? a : sign * any_amplitude(start), w, ORIGIN_SMOOTH);
}

static void set_random_base(Start *start, int plain_one_in)
{
    const Solution *known = random_solution(start);
    set_base(start, known && !one_in(start, plain_one_in) ? known : NULL);
}

void start_smooth(Start *start)
{
    set_random_base(start, 2);
    const double *w = mix_modes(start, &start->from->smooth);
    const double a =
        one_in(start, FEW) ? ray_root(start, w, MODE_REACH * start->from->height, true) : 0;
    place(start, a != 0 ? a : any_amplitude(start), w, ORIGIN_SMOOTH);
}

/* Spots, splices and constants. */

/* The fields' values at the centre of a spot: those at a peak or a trough of a known solution, the
 * more often the more are known; or any. Concentrations are positive, so a system's mostly are. */
static void choose_state(Start *start, double *state)
{
    const Operator *op = start->solver->op;
    const Pushable *known = random_known(start);
    if (known && random_below(&start->random, start->from->count + 2) > 1 &&
        !one_in(start, SELDOM)) {
        const double sign = random_sign(start);
        function_peak(op, known->solution->values, random_below(&start->random, op->function_count),
                      sign, state);
        return;
    }
    const double lowest = op->function_count > 1 && !one_in(start, FEW) ? 0 : -1;
    for (int i = 0; i < op->field_count; i++)
        state[i] = op->scales->middle +
                   OVERSHOOT * start->from->height * random_between(&start->random, lowest, 1);
}

/* Each spot comes with its images under one symmetry, so that symmetric patterns are tried too. */
void start_spots(Start *start)
{
    Solver *solver = start->solver;
    const Operator *op = solver->op;
    const Group *group = start->from->group;
    const int g = one_in(start, 2) ? 0 : random_below(&start->random, group->count);
    const int *images = group_sources(group, op, g);
    set_random_base(start, 2 * SELDOM);
    vector_copy(op->size, solver->step, solver->x);
    start->run->origin = ORIGIN_SMOOTH;
    for (int spot = random_low(start, FEW + 1); spot >= 0; spot--) {
        double state[MAX_FIELDS] = {0};
        choose_state(start, state);
        const double width = start->from->width * log_uniform(start, 1, WIDEST_SPOT);
        const int first = random_below(&start->random, op->node_count);
        int centre = first;
        do {
            operator_blend_spot(op, centre, width, state, solver->x);
            for (int i = 0; i < op->field_count; i++)
                state[i] *= group_sign(group, g, i);
            centre = images[centre];
        } while (centre != first);
    }
}

/* A symmetry that has a motion and changes u, or 0 if it meets none. */
static int random_broken_symmetry(Start *start, const double *u)
{
    const Group *group = start->from->group;
    for (int tries = 1; tries < group->count; tries++) {
        const int g = random_below(&start->random, group->count);
        if (group->symmetries[g].motion > 0 &&
            !group_relates(group, start->solver->op, g, u, u, NEAR * start->from->height))
            return g;
    }
    return 0;
}

/* Where solutions are many, they are made of spots or fronts that hardly feel each other. So parts
 * of them fit together, and Newton's method has only the seam to mend. */
void start_splice(Start *start, bool folds)
{
    const Operator *op = start->solver->op;
    const Group *group = start->from->group;
    const double *u = random_solution(start)->values;
    const int fold = folds ? random_broken_symmetry(start, u) : 0;
    const int g = fold ? fold : random_below(&start->random, group->count);
    double *spliced = function_create(op, NULL);
    group_apply(group, op, g, fold ? u : random_solution(start)->values, spliced);
    Seam seam = {.node = random_below(&start->random, op->node_count),
                 .opposites = fold ? group_sources(group, op, fold) : NULL};
    for (int axis = 0; axis < op->dimension; axis++)
        seam.normal[axis] = random_between(&start->random, -1, 1);
    function_splice(op, &seam, u, spliced);
    solver_load(start->solver, spliced);
    free(spliced);
    start->run->origin = ORIGIN_SMOOTH;
    start->run->stays_symmetric = fold > 0;
}

void start_constant(Start *start)
{
    const Operator *op = start->solver->op;
    const double smallest = fmax(op->scales->smallest / SAFETY, LOWEST_AMPLITUDE);
    double state[MAX_FIELDS];
    for (int i = 0; i < op->field_count; i++) {
        const double size = log_uniform(start, smallest, HEIGHT_FACTOR);
        state[i] = one_in(start, 2 * SELDOM) ? 0 : one_in(start, FEW) ? -size : size;
        state[i] = op->scales->middle + op->scales->span * state[i];
    }
    operator_set_constant(op, state, start->solver->x);
    start->run->origin = ORIGIN_CONSTANT;
}

void start_numbers(Start *start)
{
    const Operator *op = start->solver->op;
    for (int k = 0; k < op->free_count && op->typed_count > op->function_count; k++)
        if (operator_is_number(op, k) && one_in(start, 2))
            start->solver->x[k] = random_sign(start) * log_uniform(start, 1 / SAFETY, SAFETY);
}

void start_complete(Solver *solver)
{
    assumptions_confine(solver->op, solver->x);
    evaluation_settle_numbers(solver->at, solver->x);
}
