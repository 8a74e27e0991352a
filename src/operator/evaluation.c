#include "operator/evaluation.h"

#include "base/batch.h"
#include "base/memory.h"
#include "fem/forms.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The products of the basis functions with the change of a function under a motion. */
typedef struct MotionForm {
    Arena arena;
    Integrand *integrand;
    double *scratch;
} MotionForm;

Evaluation *evaluation_create(const Operator *op)
{
    const int length = op->value_count + op->input_count;
    Evaluation *at = NEW(Evaluation, 1);
    *at = (Evaluation){.op = op,
                       .u = NEW(double, length),
                       .softness = op->softness,
                       .residual = NEW(double, op->size + MAX_PHASES),
                       .nodal_matrix = NEW(double, pattern_entries(&op->system->pattern)),
                       .nodal = {NEW(double, length), NULL},
                       .scratch = system_scratch(op->system),
                       .gauge_scratch = roughness_scratch(op->gauge)};
    at->jacobian = op->destinations ? NEW(double, pattern_entries(&op->pattern)) : at->nodal_matrix;
    for (int input = 0; input < op->input_count; input++)
        at->slopes[input] = NEW(double, op->free_count);
    return at;
}

void evaluation_free(Evaluation *at)
{
    if (!at)
        return;
    for (int input = 0; input < MAX_INPUTS; input++)
        free(at->slopes[input]);
    free(at->u);
    free(at->residual);
    for (int motion = 0; motion < MOTION_KINDS; motion++) {
        MotionForm *form = at->motions[motion];
        if (!form)
            continue;
        integrand_free(form->integrand);
        arena_free(&form->arena);
        free(form->scratch);
        free(form);
    }
    if (at->jacobian != at->nodal_matrix)
        free(at->jacobian);
    free(at->nodal_matrix);
    free(at->own_mass);
    free(at->nodal[0]);
    free(at->nodal[1]);
    free(at->scratch);
    free(at->gauge_scratch);
    free(at);
}

void evaluation_move(Evaluation *at, const double *x)
{
    operator_expand(at->op, x, at->u);
}

/* Adds up the rows that go to each position. `shared` may be NULL unless values are shared. */
static void gather(const Operator *op, const int *shared, const double *nodal, double *x)
{
    if (!op->equations) {
        PARALLEL_FOR(k, op->free_count, x[k] = nodal[op->rows[k]]);
        return;
    }
    vector_zero(op->free_count, x);
    for (int row = 0; row < op->value_count; row++)
        if (shared[row] >= 0)
            x[shared[row]] += nodal[row];
}

/* The free rows of a nodal residual, in units. */
static void gather_equations(const Operator *op, const double *nodal, double *equations)
{
    double inverses[MAX_FIELDS];
    for (int i = 0; i < op->field_count; i++)
        inverses[i] = 1 / op->scales->unit[i];
    if (!op->equations) {
        PARALLEL_FOR(k, op->free_count,
                     equations[k] = nodal[op->rows[k]] * inverses[op->fields[k]]);
        return;
    }
    vector_zero(op->free_count, equations);
    for (int row = 0; row < op->value_count; row++)
        if (op->equations[row] >= 0)
            equations[op->equations[row]] += nodal[row] * inverses[row % op->field_count];
}

void evaluation_residual(Evaluation *at)
{
    system_evaluate(at->op->system, at->u, at->softness, at->nodal[0], NULL, at->scratch);
    gather_equations(at->op, at->nodal[0], at->residual);
}

static double *second_nodal(Evaluation *at)
{
    return at->nodal[1] = at->nodal[1] ? at->nodal[1] : function_create(at->op, NULL);
}

/* The boundary values may move with the input: dF/dp = F_p + F' dg/dp. */
static void find_slope(Evaluation *at, int input)
{
    const System *system = at->op->system;
    vector_zero(system->size, second_nodal(at));
    system_add_fixed_slopes(system, at->u, input, 1, at->nodal[1]);
    sparse_multiply(&system->pattern, at->nodal_matrix, at->nodal[1], at->nodal[0]);
    system_add_slope(system, at->u, at->softness, input, at->nodal[0], at->scratch);
    gather_equations(at->op, at->nodal[0], at->slopes[input]);
}

static double inertia_at(const Evaluation *at, int i, int j)
{
    return model_inertia(at->op->system->model, i, j, at->u + at->op->value_count);
}

static const double *mass_matrix(Evaluation *at)
{
    const Space *space = at->op->system->space;
    if (!space->mass && !at->own_mass) {
        at->own_mass = NEW(double, pattern_entries(&space->neighbours));
        assemble_mass_and_stiffness(space, at->own_mass, NULL);
    }
    return space->mass ? space->mass : at->own_mass;
}

/* Keeps the entries between free values, in place. Units change the matrix by a similarity, which
 * keeps its eigenvalues; with one field they cancel. */
static void gather_matrix(const Operator *op, double *matrix)
{
    const Pattern *nodal = &op->system->pattern;
    const Pattern *own = &op->pattern;
    for (int k = 0; k < op->free_count;) {
        /* Rows that lose no entry move together. */
        const int offset = nodal->start[op->rows[k]] - own->start[k];
        int end = k;
        while (end < op->free_count &&
               nodal->start[op->rows[end] + 1] - own->start[end + 1] == offset)
            end++;
        if (offset > 0)
            memmove(matrix + own->start[k], matrix + own->start[k] + offset,
                    (size_t)(own->start[end] - own->start[k]) * sizeof *matrix);
        for (int to = own->start[k], from = to + offset; end == k && to < own->start[k + 1]; from++)
            if (op->positions[nodal->columns[from]] >= 0)
                matrix[to++] = matrix[from];
        k = end > k ? end : k + 1;
    }
    if (op->field_count == 1)
        return;
    double ratios[MAX_FIELDS][MAX_FIELDS];
    for (int i = 0; i < op->field_count; i++)
        for (int j = 0; j < op->field_count; j++)
            ratios[i][j] = op->scales->unit[j] / op->scales->unit[i];
    for (int k = 0; k < op->free_count; k++) {
        const double *ratio = ratios[op->fields[k]];
        for (int entry = own->start[k]; entry < own->start[k + 1]; entry++)
            matrix[entry] *= ratio[op->fields[own->columns[entry]]];
    }
}

static void merge_matrix(const Operator *op, const double *nodal, double *matrix)
{
    const Pattern *pattern = &op->system->pattern;
    const int m = op->field_count;
    vector_zero(pattern_entries(&op->pattern), matrix);
    for (int row = 0; row < op->value_count; row++) {
        const double inverse = 1 / op->scales->unit[row % m];
        for (int k = pattern->start[row]; k < pattern->start[row + 1]; k += m)
            for (int j = 0; j < m; j++)
                if (op->destinations[k + j] >= 0)
                    matrix[op->destinations[k + j]] += nodal[k + j] * inverse * op->scales->unit[j];
    }
}

void evaluation_linearise(Evaluation *at, double shift)
{
    const Operator *op = at->op;
    system_evaluate(op->system, at->u, at->softness, at->nodal[0], at->nodal_matrix, at->scratch);
    gather_equations(op, at->nodal[0], at->residual);
    for (int input = 0; input < op->input_count; input++)
        find_slope(at, input);
    for (int i = 0; shift != 0 && i < op->field_count; i++)
        for (int j = 0; j < op->field_count; j++)
            if (inertia_at(at, i, j) != 0)
                system_add_block(op->system, i, j, shift * inertia_at(at, i, j), mass_matrix(at),
                                 at->nodal_matrix);
    if (op->destinations)
        merge_matrix(op, at->nodal_matrix, at->jacobian);
    else
        gather_matrix(op, at->jacobian);
}

void evaluation_hold_numbers(Evaluation *at)
{
    const Pattern *pattern = &at->op->pattern;
    for (int row = 0; row < pattern->size; row++)
        for (int k = pattern->start[row];
             k < pattern->start[row + 1] &&
             at->op->system->model->roles[at->op->fields[row]].is_number;
             k++)
            at->jacobian[k] = pattern->columns[k] == row;
}

void evaluation_settle_numbers(Evaluation *at, double *x)
{
    const Operator *op = at->op;
    for (int i = op->typed_count; i < op->field_count; i++) {
        if (!op->system->model->roles[i].is_defined)
            continue;
        evaluation_move(at, x);
        evaluation_residual(at);
        const double excess = at->residual[op->positions[i]];
        x[op->positions[i]] -= isfinite(excess) ? excess : 0;
    }
}

Roughness evaluation_roughness(Evaluation *at)
{
    return roughness_in(at->op->gauge, at->u, at->gauge_scratch);
}

bool evaluation_residual_is_below(const Evaluation *at, double height, double share)
{
    return vector_largest(at->op->free_count, at->residual, 1) <=
           share * at->op->largest_entry * height;
}

/* The fields of a reduced problem vanish together, numbers aside. */
static bool round_all_to_zero(Evaluation *at, double small, double *x)
{
    const Operator *op = at->op;
    double *rounded = COPY(double, x, op->size);
    for (int k = 0; k < op->free_count; k++)
        rounded[k] = fabs(x[k]) <= small ? 0 : x[k];
    bool solves = operator_amplitude(op, rounded) == 0;
    if (solves) {
        evaluation_move(at, rounded);
        evaluation_residual(at);
        solves = evaluation_residual_is_below(at, 0, 0);
    }
    if (solves)
        vector_copy(op->size, rounded, x);
    free(rounded);
    return solves;
}

bool evaluation_round_to_zero(Evaluation *at, double small, double *x)
{
    const Operator *op = at->op;
    const int m = op->field_count;
    if (op->is_reduced && round_all_to_zero(at, small, x))
        return true;
    bool rounded = false;
    evaluation_move(at, x);
    for (int i = 0; i < m && !op->is_reduced; i++) {
        const double size = vector_largest(op->node_count, at->u + i, m);
        if (size == 0 || size > small * op->scales->unit[i])
            continue;
        for (int k = 0; k < op->free_count; k++)
            if (op->fields[k] == i)
                at->u[op->rows[k]] = 0;
        system_impose(op->system, at->u);
        evaluation_residual(at);
        bool solves = true;
        for (int k = 0; k < op->free_count; k++)
            solves = solves && (op->fields[k] != i || at->residual[k] == 0);
        if (solves)
            operator_restrict(op, at->u, x);
        else
            evaluation_move(at, x);
        rounded = rounded || solves;
    }
    return rounded;
}

/* Puts the free values in their places, as they are, with zeros between. */
static void scatter(const Operator *op, const double *x, double *nodal)
{
    PARALLEL_FOR(k, op->free_count, nodal[op->rows[k]] = x[k]);
    system_clear_fixed(op->system, nodal);
}

/* Gathers the product of the inertia with each node's fields, which are in units. */
static void gather_with_inertia(const Evaluation *at, const double *nodal, double *y)
{
    const Operator *op = at->op;
    const int m = op->field_count;
    double inertia[MAX_FIELDS][MAX_FIELDS];
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++)
            inertia[i][j] = inertia_at(at, i, j) * op->scales->unit[j] / op->scales->unit[i];
    vector_zero(op->free_count, y);
    for (int first = 0; first < op->value_count; first += m)
        for (int i = 0; i < m; i++) {
            const int k = (op->equations ? op->equations : op->positions)[first + i];
            for (int j = 0; j < m && k >= 0; j++)
                y[k] += inertia[i][j] * nodal[first + j];
        }
}

static const double *mass_matrix_times(Evaluation *at, const double *x)
{
    const Space *space = at->op->system->space;
    scatter(at->op, x, at->nodal[0]);
    sparse_multiply_fields(&space->neighbours, mass_matrix(at), at->op->field_count, at->nodal[0],
                           second_nodal(at));
    return at->nodal[1];
}

void evaluation_mass(Evaluation *at, const double *x, double *y)
{
    gather_with_inertia(at, mass_matrix_times(at, x), y);
}

void evaluation_gram(Evaluation *at, const double *x, double *y)
{
    gather(at->op, at->op->positions, mass_matrix_times(at, x), y);
}

/* A rotation by a unit angle changes u by x u_y - y u_x; a translation goes by as much of the
 * longest wave. */
static MotionForm *motion_form(const Operator *op, int motion)
{
    const Space *space = op->system->space;
    MotionForm *form = NEW(MotionForm, 1);
    Arena *arena = &form->arena;
    IntegrandTerm terms[2 * MAX_FIELDS];
    int count = 0;
    for (int i = 0; i < op->field_count; i++)
        for (int axis = 0; axis < op->dimension && !op->system->model->roles[i].is_number; axis++) {
            if (motion != ROTATION && axis != motion)
                continue;
            const Expr *speed = motion == ROTATION ? expr_coordinate(arena, "", !axis)
                                                   : expr_number(arena, 1 / op->scales->wavenumber);
            const Expr *weight = expr_number(arena, (axis ? 1 : -1) / op->scales->unit[i]);
            const Term term = {expr_multiply(arena, weight, speed),
                               expr_partial(arena, expr_field(arena, "", i), axis), 1};
            terms[count++] = (IntegrandTerm){.test = {i, VALUE}, .term = term};
        }
    form->integrand = integrand_create(space, &space->cells, op->field_count, terms, count, false);
    form->scratch = NEW(double, integrand_scratch(form->integrand));
    return form;
}

static void apply_motion(Evaluation *at, int motion, double *gram, double *mass)
{
    const Operator *op = at->op;
    if (!at->motions[motion])
        at->motions[motion] = motion_form(op, motion);
    vector_zero(op->value_count, at->nodal[0]);
    integrand_add(at->motions[motion]->integrand, at->u, NULL, at->nodal[0], NULL, NULL,
                  at->motions[motion]->scratch);
    gather(op, op->positions, at->nodal[0], gram);
    gather_with_inertia(at, at->nodal[0], mass);
}

/* The mean product of two changes, given W times each. */
static double mean_product(const Operator *op, const double *a, const double *b)
{
    const Space *space = op->system->space;
    double sum = 0;
    for (int k = 0; k < op->free_count; k++)
        sum += a[k] * b[k] / space->weights[op->rows[k] / op->field_count];
    return sum / (space->volume * space->volume);
}

/* Gram and Schmidt's process. Across stripes, what is left is the mesh's own
 * pattern, which is small beside the change along the other axis. */
int evaluation_motions(Evaluation *at, unsigned motions, double *const *grams,
                       double *const *masses)
{
    const Operator *op = at->op;
    const int n = op->free_count;
    if (motions >> ROTATION & 1) {
        apply_motion(at, ROTATION, grams[0], masses[0]);
        return 1;
    }
    double least =
        pow(HARMONIC_PRESENT * scaled_reference(op->scales, function_height(op, at->u)), 2);
    int count = 0;
    for (int axis = 0; axis < op->dimension; axis++) {
        apply_motion(at, axis, grams[count], masses[count]);
        least = fmax(least, NEAR * NEAR * mean_product(op, grams[count], grams[count]));
        count += motions >> axis & 1;
    }
    int kept = 0;
    for (int k = 0; k < count; k++) {
        for (int j = 0; j < kept; j++) {
            const double share =
                mean_product(op, grams[j], grams[k]) / mean_product(op, grams[j], grams[j]);
            vector_add(n, -share, grams[j], grams[k]);
            vector_add(n, -share, masses[j], masses[k]);
        }
        if (!(mean_product(op, grams[k], grams[k]) > least))
            continue;
        if (k > kept) {
            vector_copy(n, grams[k], grams[kept]);
            vector_copy(n, masses[k], masses[kept]);
        }
        kept++;
    }
    return kept;
}

void evaluation_inject(const Transfer *transfer, const Evaluation *fine, Evaluation *coarse)
{
    coarse->softness = fine->softness;
    transfer_inject(transfer, fine->op->field_count, fine->u, coarse->u);
    vector_copy(fine->op->input_count, fine->u + fine->op->value_count,
                coarse->u + coarse->op->value_count);
}

void evaluation_restrict_residual(const Transfer *transfer, Evaluation *fine,
                                  const double *residual, Evaluation *coarse, double *restricted)
{
    vector_zero(fine->op->value_count, fine->nodal[0]);
    PARALLEL_FOR(k, fine->op->free_count, fine->nodal[0][fine->op->rows[k]] = residual[k]);
    transfer_restrict(transfer, fine->op->field_count, fine->nodal[0], coarse->nodal[0]);
    gather(coarse->op, coarse->op->equations, coarse->nodal[0], restricted);
}

void evaluation_add_correction(const Transfer *transfer, Evaluation *coarse,
                               const double *correction, Evaluation *fine, double *x)
{
    const Operator *op = fine->op;
    scatter(coarse->op, correction, coarse->nodal[0]);
    transfer_interpolate(transfer, op->field_count, coarse->nodal[0], fine->nodal[0]);
    PARALLEL_FOR(k, op->free_count, x[k] += fine->nodal[0][op->rows[k]]);
}
