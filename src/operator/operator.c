#include "operator/operator.h"

#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/roughness.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

static void number_free_values(Operator *op)
{
    op->rows = NEW(int, op->free_count);
    op->fields = NEW(uint8_t, op->free_count);
    op->positions = NEW(int, op->value_count);
    for (int node = 0, row = 0, count = 0; node < op->node_count; node++)
        for (int i = 0; i < op->field_count; i++, row++) {
            op->positions[row] = op->system->fixed[row] ? -1 : count;
            if (!op->system->fixed[row]) {
                op->rows[count] = row;
                op->fields[count++] = (uint8_t)i;
            }
        }
}

static double largest_diagonal(const Pattern *pattern, const double *values, int first, int stride)
{
    double largest = 0;
    for (int row = first; row < pattern->size; row += stride) {
        const double entry = fabs(values[pattern_find(pattern, row, row)]);
        largest = entry > largest ? entry : largest;
    }
    return largest;
}

/* A row's entries add up to about twice its diagonal one. A diffusion that holds an input or a
 * field is not in L, and its mean stands in. */
static void measure_sizes(Operator *op)
{
    const System *system = op->system;
    const Space *space = system->space;
    for (int i = 0; i < op->field_count; i++) {
        double entry = 2 * largest_diagonal(&system->pattern, system->linear, i, op->field_count);
        if (op->input_count > 0 || system->model->equations[i].is_general)
            entry = fmax(entry, 2 * op->scales->diffusion[i] *
                                    largest_diagonal(&space->neighbours, space->stiffness, 0, 1));
        const double mass = fabs(system->model->inertia[i][i]) * space->volume / space->node_count;
        op->largest_entry = fmax(op->largest_entry, entry);
        op->largest_rate = mass > 0 ? fmax(op->largest_rate, entry / mass) : op->largest_rate;
    }
    for (int k = 0; k < system->fixed_count; k++)
        op->boundary_height = fmax(op->boundary_height,
                                   fabs(system->fixed_values[k]) /
                                       op->scales->unit[system->fixed_rows[k] % op->field_count]);
}

Operator *operator_create(System *system, const Scales *scales)
{
    Operator *op = NEW(Operator, 1);
    const int free_count = system->size - system->fixed_count;
    *op = (Operator){.free_count = free_count,
                     .input_count = system->model->input_count,
                     .size = free_count + system->model->input_count,
                     .value_count = system->size,
                     .field_count = system->field_count,
                     .node_count = system->space->node_count,
                     .dimension = system->space->dimension,
                     .element_degree = system->space->degree,
                     .has_free_boundary = system->fixed_count <
                                          system->space->mesh->facet_count * system->field_count,
                     .symmetric = system->symmetric,
                     .has_roots = system->has_roots,
                     .system = system,
                     .scales = scales,
                     .gauge = roughness_gauge_create(system)};
    number_free_values(op);
    op->pattern = pattern_restrict(&system->pattern, op->positions, free_count);
    measure_sizes(op);
    op->softness = fmax(NEWTON_ACCURACY,
                        NEAR * pow(op->node_count, -(op->element_degree + 1.0) / op->dimension));
    op->cost = 1 + COST_OF_ASSEMBLY * pattern_entries(&op->pattern);
    for (int k = 0; k < system->nonlinear_count; k++)
        op->cost += COST_OF_OPERATION * integrand_operations(system->nonlinear[k]);
    return op;
}

void operator_free(Operator *op)
{
    if (!op)
        return;
    roughness_gauge_free(op->gauge);
    pattern_free(&op->pattern);
    system_free(op->system);
    free(op->rows);
    free(op->positions);
    free(op->fields);
    free(op);
}

void operator_restrict(const Operator *op, const double *u, double *x)
{
    const double *units = op->scales->unit;
    PARALLEL_FOR(k, op->free_count, x[k] = u[op->rows[k]] / units[op->fields[k]]);
    vector_copy(op->input_count, u + op->value_count, x + op->free_count);
}

static void expand_free_values(const Operator *op, const double *x, double *u)
{
    const double *units = op->scales->unit;
    PARALLEL_FOR(k, op->free_count, u[op->rows[k]] = x[k] * units[op->fields[k]]);
    vector_copy(op->input_count, x + op->free_count, u + op->value_count);
}

void operator_expand(const Operator *op, const double *x, double *u)
{
    expand_free_values(op, x, u);
    system_impose(op->system, u);
}

void operator_expand_change(const Operator *op, const double *u, const double *dx, double *du)
{
    expand_free_values(op, dx, du);
    system_clear_fixed(op->system, du);
    for (int input = 0; u && input < op->input_count; input++)
        system_add_fixed_slopes(op->system, u, input, dx[op->free_count + input], du);
}

double operator_height(const Operator *op, const double *x)
{
    const double height = vector_largest(op->free_count, x, 1);
    return height < op->boundary_height ? op->boundary_height : height; /* a NaN stays */
}

double operator_mesh_size(const Operator *op)
{
    return mesh_longest_edge(op->system->space->mesh);
}

void operator_set_constant(const Operator *op, const double *state, double *x)
{
    for (int k = 0; k < op->free_count; k++)
        x[k] = state[op->fields[k]];
}

void operator_blend_spot(const Operator *op, int node, double width, const double *state, double *x)
{
    const Space *space = op->system->space;
    for (int k = 0; k < op->free_count; k++) {
        const double *point = space_point(space, op->rows[k] / op->field_count);
        const double r =
            point_distance(op->dimension, point, space_point(space, node)) / (2 * width);
        const double bell = r < 1 ? 1 - r * r : 0;
        x[k] += bell * bell * bell * (state[op->fields[k]] - x[k]);
    }
}
