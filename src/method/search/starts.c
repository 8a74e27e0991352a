#include "method/search/starts.h"

#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

enum { NEAREST_MODES = 5, SEED_MODES = 8, STABLE_MODES = 4, RAY_POINTS = 10 };

/* Keeps the modes nearest zero, where branches meet, and then the most unstable ones. */
Seed seed_create(Solver *solver, const Solution *solution)
{
    const int size = solver_system(solver)->size;
    Spectrum all =
        spectrum_compute(solver, solution->values, &(SpectrumRequest){STABLE_MODES, 3e-3, true, 0});
    const int count = all.count < SEED_MODES ? all.count : SEED_MODES;
    Seed seed = {solution,
                 {all.converged, count, NEW(double, count), NULL, NEW(double, (size_t)count *size)},
                 0};
    for (int k = 0; k < all.count; k++)
        seed.index += all.real[k] < 0;
    for (int k = 0; k < count; k++) {
        int best = 0;
        for (int j = 1; j < all.count; j++)
            if (k < NEAREST_MODES ? fabs(all.real[j]) < fabs(all.real[best])
                                  : all.real[j] < all.real[best])
                best = j;
        seed.modes.real[k] = all.real[best];
        vector_copy(size, all.vectors + (size_t)best * size, seed.modes.vectors + (size_t)k * size);
        all.real[best] = INFINITY;
    }
    spectrum_free(&all);
    return seed;
}

static double log_uniform(Random *random, double low, double high)
{
    return exp(random_between(random, log(low), log(high)));
}

static double random_sign(Random *random)
{
    return random_below(random, 2) ? 1 : -1;
}

/* Low numbers more often than high ones. */
static int random_low(Random *random, int count)
{
    return (int)(count * pow(random_between(random, 0, 1), 1.5));
}

static const double *mode_of(const Spectrum *modes, const Solver *solver, int k)
{
    return modes->vectors + (size_t)k * solver_system(solver)->size;
}

/* w . F(base + a w) / a, in the problem's units. Leaves that point in u. */
static double along_ray(Solver *solver, const double *base, const double *w, double a, double *u)
{
    const System *system = solver_system(solver);
    const int m = system->field_count;
    vector_copy(system->size, base, u);
    vector_add(system->size, a, w, u);
    solver_evaluate(solver, u);
    for (int k = 0; m > 1 && k < system->size; k++)
        solver->residual[k] /= pow(solver->levels->scales.unit[k % m], 2);
    return vector_dot(system->size, w, solver->residual) / a;
}

/* The companion step with a mode in place of a node's basis function: an amplitude below `farthest`
 * at which the equation holds along w, the outermost or the innermost; or 0. */
static double ray_root(Solver *solver, const double *base, const double *w, double farthest,
                       bool outermost, double *u)
{
    const Scales *scales = &solver->levels->scales;
    const double nearest =
        fmax(scales->smallest / 4, scaled_height(scales, solver_system(solver)->size, base) / 100);
    double root = 0;
    double outer = along_ray(solver, base, w, farthest, u);
    for (int k = 1;
         (k <= RAY_POINTS || ldexp(fabs(farthest), -k) > nearest) && !(outermost && root != 0);
         k++) {
        const double a = ldexp(farthest, -k);
        const double inner = along_ray(solver, base, w, a, u);
        if (inner * outer < 0)
            root = a * sqrt(1 + 3 * inner / (inner - outer));
        outer = inner;
    }
    return root;
}

static void place(const Solver *solver, const double *base, double a, const double *w, Run *run,
                  Origin origin)
{
    vector_copy(solver_system(solver)->size, base, run->values);
    vector_add(solver_system(solver)->size, a, w, run->values);
    run->origin = origin;
}

void start_push(const Stock *stock, const Seed *seed, int mode, double sign, Solver *solver,
                Random *random, Run *run)
{
    const double *w = mode_of(&seed->modes, solver, mode);
    double a =
        ray_root(solver, seed->solution->values, w, sign * 3 * stock->height, false, run->values);
    /* Near a pitchfork, the other branch lies at about the root of the eigenvalue. */
    if (a == 0)
        a = sign * stock->height * random_between(random, 0.7, 1.5) *
            fmin(1, 2 * sqrt(fabs(seed->modes.real[mode]) / seed->solution->traits.rate));
    place(solver, seed->solution->values, a, w, run, ORIGIN_PUSH);
    run->avoid = seed->solution;
}

/* Leaves a sum of up to `most` modes, of height 1, in the solver's last work vector. */
static const double *mix_modes(const Spectrum *modes, int most, Solver *solver, Random *random)
{
    const int size = solver_system(solver)->size;
    double *w = solver->work[2];
    vector_zero(size, w);
    for (int k = random_below(random, most); k >= 0 && modes->count > 0; k--)
        vector_add(size, random_sign(random) * random_between(random, 0.2, 1),
                   mode_of(modes, solver, random_low(random, modes->count)), w);
    const double height = scaled_height(&solver->levels->scales, size, w);
    vector_scale(size, height > 0 ? 1 / height : 0, w);
    return w;
}

void start_random_push(const Stock *stock, Solver *solver, Random *random, Run *run)
{
    const Seed *seed = &stock->seeds[random_below(random, stock->seed_count)];
    const double softness =
        seed->modes.count > 0 ? sqrt(fabs(seed->modes.real[0]) / seed->solution->traits.rate) : 1;
    const double a = stock->height * log_uniform(random, fmin(0.2, fmax(0.01, softness)), 1.5);
    place(solver, seed->solution->values, a, mix_modes(&seed->modes, 3, solver, random), run,
          ORIGIN_PUSH);
    run->avoid = seed->solution;
}

static double any_amplitude(const Stock *stock, const Solver *solver, Random *random)
{
    const double smallest = fmin(0.3, fmax(solver->levels->scales.smallest, 1e-4));
    return stock->height * log_uniform(random, random_below(random, 4) ? 0.3 : smallest, 1.5);
}

/* Plateaus, with a front of the solutions' own width at each zero of the mode. */
static const double *sharpened(const Stock *stock, const double *mode, Solver *solver)
{
    const System *system = solver_system(solver);
    const int m = system->field_count;
    const double wavenumber =
        space_h1_seminorm(system->space, m, mode) / space_l2_norm(system->space, m, mode);
    const double steepness =
        0.5 / (stock->width * fmax(wavenumber, solver->levels->scales.wavenumber));
    double *w = solver->work[2];
    for (int k = 0; k < system->size; k++) {
        const double unit = solver->levels->scales.unit[k % m];
        w[k] = unit * tanh(fmax(2, steepness) * mode[k] / unit);
    }
    return w;
}

void start_mode(const Stock *stock, int mode, bool sharp, double sign, Solver *solver,
                Random *random, Run *run)
{
    const double *w = mode_of(&stock->smooth, solver, mode);
    w = sharp ? sharpened(stock, w, solver) : w;
    const double a = ray_root(solver, stock->plain, w, sign * 8 * stock->height, true, run->values);
    place(solver, stock->plain, a != 0 ? a : sign * any_amplitude(stock, solver, random), w, run,
          ORIGIN_SMOOTH);
    run->evenly_spaced = true;
}

static const Solution *random_solution(const Stock *stock, Random *random)
{
    return stock->seed_count > 0 ? stock->seeds[random_below(random, stock->seed_count)].solution
                                 : NULL;
}

static const double *random_base(const Stock *stock, Random *random, int plain_in)
{
    const Solution *solution = random_solution(stock, random);
    return solution && random_below(random, plain_in) ? solution->values : stock->plain;
}

void start_smooth(const Stock *stock, Solver *solver, Random *random, Run *run)
{
    const double *base = random_base(stock, random, 2);
    const double *w = mix_modes(&stock->smooth, 4, solver, random);
    const double a = random_below(random, 3)
                         ? 0
                         : ray_root(solver, base, w, 8 * stock->height, true, run->values);
    place(solver, base, a != 0 ? a : any_amplitude(stock, solver, random), w, run, ORIGIN_SMOOTH);
}

/* The fields' values at the centre of a spot: those at a peak or a trough of a known solution, or
 * any. */
static void choose_state(const Stock *stock, const Solver *solver, Random *random, double *state)
{
    const System *system = solver_system(solver);
    const int m = system->field_count;
    const Solution *solution = random_solution(stock, random);
    if (solution && random_below(random, stock->seed_count + 2) > 1 && random_below(random, 5)) {
        const double sign = random_sign(random);
        int peak = random_below(random, m);
        for (int k = peak; k < system->size; k += m)
            peak = sign * solution->values[k] > sign * solution->values[peak] ? k : peak;
        vector_copy(m, solution->values + peak - peak % m, state);
        return;
    }
    const double lowest =
        m > 1 && random_below(random, 3) ? 0 : -1.5; /* concentrations are positive */
    for (int i = 0; i < m; i++)
        state[i] =
            stock->height * solver->levels->scales.unit[i] * random_between(random, lowest, 1.5);
}

static void blend_spot(const System *system, int centre, double width, const double *state,
                       double *u)
{
    const Space *space = system->space;
    for (int n = 0; n < space->node_count; n++) {
        const double r =
            point_distance(space->dimension, space_point(space, n), space_point(space, centre)) /
            width;
        const double share = r < 2 ? pow(1 - r * r / 4, 3) : 0;
        for (int i = 0; i < system->field_count; i++)
            u[n * system->field_count + i] += share * (state[i] - u[n * system->field_count + i]);
    }
}

/* Each spot comes with its images under one symmetry, so that symmetric patterns are tried too. */
void start_bumps(const Stock *stock, Solver *solver, Random *random, Run *run)
{
    const System *system = solver_system(solver);
    const Group *group = stock->found->group;
    const int g = random_below(random, 2) ? random_below(random, group->count) : 0;
    const int *images = group_sources(group, solver->level, g);
    vector_copy(system->size, random_base(stock, random, 8), run->values);
    run->origin = ORIGIN_SMOOTH;
    for (int spot = random_low(random, 4); spot >= 0; spot--) {
        double state[MAX_FIELDS];
        choose_state(stock, solver, random, state);
        const double width = stock->width * log_uniform(random, 1, 4);
        const int first = random_below(random, system->space->node_count);
        int centre = first;
        do {
            blend_spot(system, centre, width, state, run->values);
            for (int i = 0; i < system->field_count; i++)
                state[i] *= group_sign(group, g, i);
            centre = images[centre];
        } while (centre != first);
    }
}
