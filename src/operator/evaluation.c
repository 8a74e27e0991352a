#include "operator/evaluation.h"

#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <stdlib.h>
#include <string.h>

/* Pages that are never touched take no memory, so all is allocated at once. */
Evaluation *evaluation_create(const Operator *op)
{
    const int length = op->value_count + op->input_count;
    Evaluation *at = NEW(Evaluation, 1);
    *at = (Evaluation){.op = op,
                       .u = NEW(double, length),
                       .softness = op->softness,
                       .residual = NEW(double, op->size + 1),
                       .jacobian = NEW(double, pattern_entries(&op->system->pattern)),
                       .nodal = {NEW(double, length), NEW(double, length)},
                       .scratch = system_scratch(op->system),
                       .gauge_scratch = roughness_scratch(op->gauge)};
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
    free(at->jacobian);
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

/* The free rows of a nodal residual, in units. */
static void gather_equations(const Operator *op, const double *nodal, double *equations)
{
    double inverses[MAX_FIELDS];
    for (int i = 0; i < op->field_count; i++)
        inverses[i] = 1 / op->scales->unit[i];
    PARALLEL_FOR(k, op->free_count, equations[k] = nodal[op->rows[k]] * inverses[op->fields[k]]);
}

void evaluation_residual(Evaluation *at)
{
    system_evaluate(at->op->system, at->u, at->softness, at->nodal[0], NULL, at->scratch);
    gather_equations(at->op, at->nodal[0], at->residual);
}

/* The boundary values may move with the input: dF/dp = F_p + F' dg/dp. */
static void find_slope(Evaluation *at, int input)
{
    const System *system = at->op->system;
    vector_zero(system->size, at->nodal[1]);
    system_add_fixed_slopes(system, at->u, input, 1, at->nodal[1]);
    sparse_multiply(&system->pattern, at->jacobian, at->nodal[1], at->nodal[0]);
    system_add_slope(system, at->u, at->softness, input, at->nodal[0], at->scratch);
    gather_equations(at->op, at->nodal[0], at->slopes[input]);
}

static double inertia_at(const Evaluation *at, int i, int j)
{
    return model_inertia(at->op->system->model, i, j, at->u + at->op->value_count);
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

void evaluation_linearise(Evaluation *at, double shift)
{
    const Operator *op = at->op;
    system_evaluate(op->system, at->u, at->softness, at->nodal[0], at->jacobian, at->scratch);
    gather_equations(op, at->nodal[0], at->residual);
    for (int input = 0; input < op->input_count; input++)
        find_slope(at, input);
    for (int i = 0; shift != 0 && i < op->field_count; i++)
        for (int j = 0; j < op->field_count; j++)
            if (inertia_at(at, i, j) != 0)
                system_add_block(op->system, i, j, shift * inertia_at(at, i, j),
                                 op->system->space->mass, at->jacobian);
    gather_matrix(op, at->jacobian);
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

bool evaluation_round_to_zero(Evaluation *at, double small, double *x)
{
    const Operator *op = at->op;
    const int m = op->field_count;
    bool rounded = false;
    evaluation_move(at, x);
    for (int i = 0; i < m; i++) {
        const double size = vector_largest(op->node_count, at->u + i, m);
        if (size == 0 || size > small * op->scales->unit[i])
            continue;
        for (int k = 0; k < op->free_count; k++)
            if (op->fields[k] == i)
                at->u[op->rows[k]] = 0;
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

static void gather(const Operator *op, const double *nodal, double *x)
{
    PARALLEL_FOR(k, op->free_count, x[k] = nodal[op->rows[k]]);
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
    for (int k = 0; k < op->free_count; k++) {
        const int i = op->fields[k];
        y[k] = 0;
        for (int j = 0; j < m; j++)
            y[k] += inertia[i][j] * nodal[op->rows[k] - i + j];
    }
}

static const double *mass_matrix_times(Evaluation *at, const double *x)
{
    const Space *space = at->op->system->space;
    scatter(at->op, x, at->nodal[0]);
    sparse_multiply_fields(&space->neighbours, space->mass, at->op->field_count, at->nodal[0],
                           at->nodal[1]);
    return at->nodal[1];
}

void evaluation_mass(Evaluation *at, const double *x, double *y)
{
    gather_with_inertia(at, mass_matrix_times(at, x), y);
}

void evaluation_gram(Evaluation *at, const double *x, double *y)
{
    gather(at->op, mass_matrix_times(at, x), y);
}

/* The change is x u_y - y u_x, and its products with the basis functions are a weak form. */
void evaluation_rotation(Evaluation *at, double *gram, double *mass)
{
    const Operator *op = at->op;
    const Space *space = op->system->space;
    Arena arena = {0};
    IntegrandTerm terms[2 * MAX_FIELDS];
    for (int i = 0; i < op->field_count; i++)
        for (int axis = 0; axis < 2; axis++) {
            const Expr *weight = expr_number(&arena, (axis ? 1 : -1) / op->scales->unit[i]);
            const Term term = {expr_multiply(&arena, weight, expr_coordinate(&arena, "", !axis)),
                               expr_partial(&arena, expr_field(&arena, "", i), axis), 1};
            terms[2 * i + axis] = (IntegrandTerm){.test = {i, VALUE}, .term = term};
        }
    Integrand *form =
        integrand_create(space, &space->cells, op->field_count, terms, 2 * op->field_count, false);
    double *scratch = NEW(double, integrand_scratch(form));
    vector_zero(op->value_count, at->nodal[0]);
    integrand_add(form, at->u, NULL, at->nodal[0], NULL, NULL, scratch);
    gather(op, at->nodal[0], gram);
    gather_with_inertia(at, at->nodal[0], mass);
    free(scratch);
    integrand_free(form);
    arena_free(&arena);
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
    scatter(fine->op, residual, fine->nodal[0]);
    transfer_restrict(transfer, fine->op->field_count, fine->nodal[0], coarse->nodal[0]);
    gather(coarse->op, coarse->nodal[0], restricted);
}

void evaluation_add_correction(const Transfer *transfer, Evaluation *coarse,
                               const double *correction, Evaluation *fine, double *x)
{
    const Operator *op = fine->op;
    scatter(coarse->op, correction, coarse->nodal[0]);
    transfer_interpolate(transfer, op->field_count, coarse->nodal[0], fine->nodal[0]);
    PARALLEL_FOR(k, op->free_count, x[k] += fine->nodal[0][op->rows[k]]);
}
