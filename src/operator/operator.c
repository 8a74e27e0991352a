#include "operator/operator.h"

#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/roughness.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

static bool is_unknown(const System *system, int row)
{
    return !system->fixed[row] && (!system->sources || system->sources[row] == row);
}

static int count_unknowns(const System *system)
{
    int count = 0;
    for (int row = 0; row < system->size; row++)
        count += is_unknown(system, row);
    return count;
}

static void number_free_values(Operator *op)
{
    op->rows = NEW(int, op->free_count);
    op->fields = NEW(uint8_t, op->free_count);
    op->positions = NEW(int, op->value_count);
    for (int node = 0, row = 0, count = 0; node < op->node_count; node++)
        for (int i = 0; i < op->field_count; i++, row++) {
            op->positions[row] = is_unknown(op->system, row) ? count : -1;
            if (op->positions[row] >= 0) {
                op->rows[count] = row;
                op->fields[count++] = (uint8_t)i;
            }
        }
}

static void merge_shared_values(Operator *op)
{
    const System *system = op->system;
    op->equations = NEW(int, op->value_count);
    op->destinations = NEW(int, pattern_entries(&system->pattern));
    for (int row = 0; row < op->value_count; row++) {
        op->positions[row] = op->positions[system->sources[row]];
        op->equations[row] =
            system->equations[row] < 0 ? -1 : op->positions[system->equations[row]];
    }
    op->pattern = pattern_merge(&system->pattern, op->equations, op->positions, op->free_count,
                                op->destinations);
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
        const double mass = op->scales->inertia[i] * space->volume / space->node_count;
        op->largest_entry = fmax(op->largest_entry, entry);
        op->largest_rate = mass > 0 ? fmax(op->largest_rate, entry / mass) : op->largest_rate;
    }
    for (int k = 0; k < system->fixed_count; k++)
        op->boundary_height = fmax(op->boundary_height,
                                   fabs(system->fixed_values[k]) /
                                       op->scales->unit[system->fixed_rows[k] % op->field_count]);
}

static bool has_first_order(const Model *model)
{
    for (int i = 0; i < model->field_count; i++)
        if (model->roles[i].order == 1)
            return true;
    return false;
}

Operator *operator_create(System *system, const Scales *scales)
{
    Operator *op = NEW(Operator, 1);
    const int free_count = count_unknowns(system);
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
                     .function_count = system->model->problem.field_count,
                     .typed_count = system->model->typed_count,
                     .is_reduced = system->model->is_reduced,
                     .is_quasilinear = model_is_quasilinear(system->model),
                     .has_first_order = has_first_order(system->model),
                     .has_dynamics = system->model->has_dynamics,
                     .system = system,
                     .scales = scales,
                     .gauge = roughness_gauge_create(system, scales)};
    number_free_values(op);
    if (system->sources)
        merge_shared_values(op);
    else
        op->pattern = pattern_restrict(&system->pattern, op->positions, free_count);
    measure_sizes(op);
    op->softness =
        !system->has_roots
            ? 0
            : fmax(NEWTON_ACCURACY,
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
    free(op->equations);
    free(op->destinations);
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

double operator_amplitude(const Operator *op, const double *x)
{
    if (!op->is_reduced)
        return vector_largest(op->free_count, x, 1);
    double largest = 0;
    for (int k = 0; k < op->free_count; k++)
        largest = op->fields[k] < op->function_count ? fmax(largest, fabs(x[k])) : largest;
    return largest;
}

bool operator_has_rate(const Operator *op, int field)
{
    bool has = false;
    for (int i = 0; i < op->field_count; i++)
        has = has || op->system->model->inertia[i][field] != 0;
    return has;
}

bool operator_is_number(const Operator *op, int k)
{
    return op->function_count <= op->fields[k] && op->fields[k] < op->typed_count;
}

double operator_diameter(const Operator *op)
{
    return mesh_diameter(op->system->space->mesh);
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

static double distance_in_period(const Operator *op, const double *a, const double *b)
{
    const Problem *problem = &op->system->model->problem;
    double square = 0;
    for (int axis = 0; axis < op->dimension; axis++) {
        const double period = problem->meshed[axis][1] - problem->meshed[axis][0];
        const double offset = problem->periodic >> axis & 1 ? remainder(a[axis] - b[axis], period)
                                                            : a[axis] - b[axis];
        square += offset * offset;
    }
    return sqrt(square);
}

void operator_blend_spot(const Operator *op, int node, double width, const double *state, double *x)
{
    const Space *space = op->system->space;
    for (int k = 0; k < op->free_count; k++) {
        const double *point = space_point(space, op->rows[k] / op->field_count);
        const double r = distance_in_period(op, point, space_point(space, node)) / (2 * width);
        const double bell = r < 1 && op->fields[k] < op->function_count ? 1 - r * r : 0;
        x[k] += bell * bell * bell * (state[op->fields[k]] - x[k]);
    }
}
