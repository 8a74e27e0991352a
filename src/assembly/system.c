#include "assembly/system.h"

#include "assembly/points.h"
#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

double *system_scratch(const System *system)
{
    size_t size = 0;
    for (int i = 0; i < system->nonlinear_count; i++)
        if (integrand_scratch(system->nonlinear[i]) > size)
            size = integrand_scratch(system->nonlinear[i]);
    return NEW(double, size);
}

static double at_fixed_row(const System *system, const Expr *formula, int i, const double *u)
{
    const double *point = space_point(system->space, system->fixed_rows[i] / system->field_count);
    return expr_evaluate(formula, &(ExprPoint){.coordinates = point, .inputs = u + system->size});
}

void system_impose(const System *system, double *u)
{
    for (int i = 0; i < system->fixed_count; i++) {
        const Expr *formula = system->fixed_formulas[i];
        u[system->fixed_rows[i]] =
            formula->varies ? at_fixed_row(system, formula, i, u) : system->fixed_values[i];
    }
    for (int row = 0; system->sources && row < system->size; row++)
        u[row] = u[system->sources[row]];
}

void system_add_fixed_slopes(const System *system, const double *u, int input, double change,
                             double *du)
{
    Arena arena = {0};
    const Expr *formula = NULL;
    const Expr *slope = NULL;
    for (int i = 0; i < system->fixed_count; i++) {
        if (!system->fixed_formulas[i]->varies)
            continue;
        if (system->fixed_formulas[i] != formula) {
            formula = system->fixed_formulas[i];
            slope = expr_input_derivative(&arena, formula, input);
        }
        du[system->fixed_rows[i]] += change * at_fixed_row(system, slope, i, u);
    }
    arena_free(&arena);
}

void system_clear_fixed(const System *system, double *du)
{
    for (int i = 0; i < system->fixed_count; i++)
        du[system->fixed_rows[i]] = 0;
    for (int row = 0; system->sources && row < system->size; row++)
        du[row] = du[system->sources[row]];
}

/* A row holds all the fields of each neighbour in turn. */
__attribute__((always_inline)) static inline double
row_times_differences(int m, const System *system, int row, const double *u)
{
    const Pattern *pattern = &system->pattern;
    const int end = pattern->start[row + 1];
    double sum = 0;
    for (int j = 0; j < m; j++) {
        const double own = u[row - row % m + j];
        double others = 0; /* two sums halve the chain of dependent additions */
        sum += system->on_constants[(long)row * m + j] * own;
        int k = pattern->start[row] + j;
        for (; k + m < end; k += 2 * m) {
            sum += system->linear[k] * (u[pattern->columns[k]] - own);
            others += system->linear[k + m] * (u[pattern->columns[k + m]] - own);
        }
        sum += others + (k < end ? system->linear[k] * (u[pattern->columns[k]] - own) : 0);
    }
    return sum;
}

/* L u + load */
static void apply_linear_part(const System *system, const double *u, double *residual)
{
    if (system->on_constants)
        PARALLEL_FOR(row, system->size,
                     residual[row] =
                         system->load[row] +
                         (system->field_count == 1
                              ? row_times_differences(1, system, row, u)
                              : row_times_differences(system->field_count, system, row, u)));
    else
        PARALLEL_FOR(row, system->size,
                     residual[row] = system->load[row] +
                                     sparse_row_times(&system->pattern, system->linear, row, u, 1));
}

void system_inputs(const System *system, const double *u, double softness,
                   double inputs[INPUTS_WITH_WIDTHS])
{
    const int m = system->field_count;
    for (int k = 0; k < system->model->input_count; k++)
        inputs[k] = u[system->size + k];
    for (int i = 0; i < m && system->has_roots; i++)
        inputs[FIRST_WIDTH + i] = softness * vector_largest(system->space->node_count, u + i, m);
}

static void add_nonlinear_part(const System *system, const double *u, double softness,
                               double *residual, double *jacobian, double *scratch)
{
    const Pattern *pattern = &system->pattern;
    double inputs[INPUTS_WITH_WIDTHS] = {0};
    system_inputs(system, u, softness, inputs);
    for (int i = 0; i < system->nonlinear_count; i++)
        integrand_add(system->nonlinear[i], u, inputs, residual, pattern, jacobian, scratch);
    points_add(system, u, residual, jacobian);
}

void system_evaluate(const System *system, const double *u, double softness, double *residual,
                     double *jacobian, double *scratch)
{
    apply_linear_part(system, u, residual);
    if (jacobian)
        vector_copy(pattern_entries(&system->pattern), system->linear, jacobian);
    add_nonlinear_part(system, u, softness, residual, jacobian, scratch);
}

void system_add_slope(const System *system, const double *u, double softness, int input,
                      double *slope, double *scratch)
{
    double inputs[INPUTS_WITH_WIDTHS] = {0};
    system_inputs(system, u, softness, inputs);
    for (int i = 0; i < system->nonlinear_count; i++)
        integrand_add_slope(system->nonlinear[i], u, inputs, input, slope, scratch);
    points_add_slope(system, u, input, slope);
}

void system_add_block(const System *system, int i, int j, double factor, const double *block,
                      double *matrix)
{
    const Pattern *neighbours = &system->space->neighbours;
    const int m = system->field_count;
    PARALLEL_FOR(n, neighbours->size, {
        double *row = matrix + system->pattern.start[n * m + i] + j;
        for (int k = neighbours->start[n]; k < neighbours->start[n + 1]; k++)
            row[(k - neighbours->start[n]) * m] += factor * block[k];
    });
}

/* E(u) is the integral of F(t u) . u over 0 < t < 1. A root of t is smoother in s, for t = s^4. */
static double energy_by_rule(const System *system, const double *u, int degree)
{
    Quadrature rule = quadrature_create(1, degree, RULE_FEWEST);
    double *scaled = COPY(double, u, system->size + system->model->input_count);
    double *gradient = NEW(double, system->size);
    double *scratch = system_scratch(system);
    const int power = system->has_roots ? 4 : 1;
    double energy = 0;
    for (const QuadraturePoint *point = rule.points; point < rule.points + rule.count; point++) {
        const double t = pow(point->barycentric[0], power);
        PARALLEL_FOR(i, system->size, scaled[i] = t * u[i]);
        system_evaluate(system, scaled, 0, gradient, NULL, scratch);
        energy += point->weight * power * t / point->barycentric[0] *
                  vector_dot(system->size, gradient, u);
    }
    free(scaled);
    free(gradient);
    free(scratch);
    quadrature_free(&rule);
    return energy / model_inertia(system->model, 0, 0, u + system->size);
}

static bool is_homogeneous(const System *system)
{
    bool is = system->model->point_count == 0;
    for (int i = 0; i < system->nonlinear_count; i++)
        for (int t = 0; t < system->nonlinear[i]->term_count; t++)
            is = is && system->nonlinear[i]->terms[t].term.degree == system->model->degree;
    return is;
}

/* By Euler's theorem, a term of degree d adds its product with u over d + 1. */
static double homogeneous_energy(const System *system, const double *u)
{
    double *gradient = NEW(double, system->size);
    double *scratch = system_scratch(system);
    const double share = 1.0 / (system->model->degree + 1);
    add_nonlinear_part(system, u, 0, gradient, NULL, scratch);
    double energy = share * vector_dot(system->size, gradient, u);
    apply_linear_part(system, u, gradient);
    energy +=
        (vector_dot(system->size, gradient, u) + vector_dot(system->size, system->load, u)) / 2;
    free(gradient);
    free(scratch);
    return energy / model_inertia(system->model, 0, 0, u + system->size);
}

/* The rule grows until two agree. They never do if f has a pole between 0 and u. */
double system_energy(const System *system, const double *u)
{
    enum { FIRST_DEGREE = 11, LAST_DEGREE = 383 };
    static const double SETTLED = 1e-7, PRINTABLE = 1e-4; /* a kink in f gets no further */
    if (!system->symmetric)
        return NAN;
    if (system->model->degree != NOT_POLYNOMIAL)
        return is_homogeneous(system) ? homogeneous_energy(system, u)
                                      : energy_by_rule(system, u, system->model->degree);
    double energy = energy_by_rule(system, u, FIRST_DEGREE), change = INFINITY;
    for (int degree = FIRST_DEGREE; degree < LAST_DEGREE && change > SETTLED * fabs(energy);) {
        const double rougher = energy;
        energy = energy_by_rule(system, u, degree = 2 * degree + 1);
        change = fabs(energy - rougher);
    }
    return change <= PRINTABLE * fabs(energy) ? energy : NAN;
}
