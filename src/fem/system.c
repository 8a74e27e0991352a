#include "fem/system.h"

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

void system_impose(const System *system, double *u)
{
    for (int i = 0; i < system->fixed_count; i++)
        u[system->fixed_rows[i]] = system->fixed_values[i];
}

void system_clear_fixed(const System *system, double *x)
{
    for (int i = 0; i < system->fixed_count; i++)
        x[system->fixed_rows[i]] = 0;
}

/* With no regard to fixed values. The Jacobian may be NULL. */
static void evaluate(const System *system, const double *u, double *residual, double *jacobian,
                     double *scratch)
{
    const Pattern *pattern = &system->pattern;
    PARALLEL_FOR(row, system->size,
                 residual[row] =
                     system->load[row] + sparse_row_times(pattern, system->linear, row, u, 1));
    if (jacobian)
        vector_copy(pattern_entries(pattern), system->linear, jacobian);
    for (int i = 0; i < system->nonlinear_count; i++)
        integrand_add(system->nonlinear[i], u, residual, pattern, jacobian, scratch);
}

void system_residual(const System *system, const double *u, double *residual, double *scratch)
{
    evaluate(system, u, residual, NULL, scratch);
    system_clear_fixed(system, residual);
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

void system_linearise(const System *system, const double *u, double shift, double *residual,
                      double *jacobian, double *scratch)
{
    evaluate(system, u, residual, jacobian, scratch);
    system_clear_fixed(system, residual);
    for (int i = 0; shift != 0 && i < system->field_count; i++)
        for (int j = 0; j < system->field_count; j++)
            if (system->model->inertia[i][j] != 0)
                system_add_block(system, i, j, shift * system->model->inertia[i][j],
                                 system->space->mass, jacobian);
    for (int k = 0; k < system->fixed_entry_count; k++)
        jacobian[system->fixed_entries[k]] = 0;
    for (int i = 0; i < system->fixed_count; i++)
        jacobian[pattern_find(&system->pattern, system->fixed_rows[i], system->fixed_rows[i])] = 1;
}

void system_inertia_times(const System *system, const double *x, double *y)
{
    const int m = system->field_count;
    sparse_multiply_fields(&system->space->neighbours, system->space->mass, m, x, y);
    for (double *node = y; node < y + system->size; node += m) {
        double mixed[MAX_FIELDS] = {0};
        for (int i = 0; i < m; i++)
            for (int j = 0; j < m; j++)
                mixed[i] += system->model->inertia[i][j] * node[j];
        for (int i = 0; i < m; i++)
            node[i] = mixed[i];
    }
    system_clear_fixed(system, y);
}

/* E(u) is the integral of F(t u) . u over 0 < t < 1. */
double system_energy(const System *system, const double *u)
{
    enum { SMOOTH_DEGREE = 23 };
    if (!system->symmetric)
        return NAN;
    const int degree = system->model->degree;
    Quadrature rule = quadrature_create(1, degree == NOT_POLYNOMIAL ? SMOOTH_DEGREE : degree, true);
    double *scaled = NEW(double, system->size);
    double *gradient = NEW(double, system->size);
    double *scratch = system_scratch(system);
    double energy = 0;
    for (const QuadraturePoint *point = rule.points; point < rule.points + rule.count; point++) {
        PARALLEL_FOR(i, system->size, scaled[i] = point->barycentric[0] * u[i]);
        evaluate(system, scaled, gradient, NULL, scratch);
        energy += point->weight * vector_dot(system->size, gradient, u);
    }
    free(scaled);
    free(gradient);
    free(scratch);
    quadrature_free(&rule);
    return energy / system->model->inertia[0][0];
}
