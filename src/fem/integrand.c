#include "fem/integrand.h"

#include "base/memory.h"
#include "base/simd.h"
#include "linalg/vector.h"

#include <stdlib.h>

enum {
    MAX_OUTPUTS = MAX_FIELDS + MAX_FIELDS * MAX_FIELDS * (1 + MAX_DIMENSION),
    MAX_TABLES = 64, /* further coefficients are evaluated each time */
    COARSE_MESH = 2048
};

/* Exact where the integrand is a polynomial. Otherwise the rule is of a degree more than order
 * p + 1 needs, and of more still where cells are large or points are cheap. */
static Quadrature fitting_rule(const Space *space, const Simplices *simplices,
                               const IntegrandTerm *terms, int term_count)
{
    const int p = space->degree;
    const int dimension = simplices->element.dimension;
    const int extra = dimension == 1 ? 4 : space->cells.count <= COARSE_MESH ? 2 : 1;
    int degree = 0;
    bool polynomial = true;
    for (int i = 0; i < term_count; i++) {
        const IntegrandTerm *t = &terms[i];
        const bool varies = t->term.coefficient->uses & USES_COORDINATE;
        int needed = p * (t->term.degree + 1) + (varies ? extra : 0);
        if (t->term.degree == NOT_POLYNOMIAL)
            needed = dimension == 3 ? 5 : 2 * p + (dimension == 1 ? 4 : 2);
        if (needed < 2 * p && varies)
            needed = 2 * p;
        degree = needed > degree ? needed : degree;
        polynomial = polynomial && !varies && t->term.degree != NOT_POLYNOMIAL;
    }
    return quadrature_create(dimension, degree, polynomial);
}

static double *block_table(const Integrand *integrand, int first, int table)
{
    const size_t points = (size_t)integrand->sampler.rule.count * BLOCK;
    return integrand->tables + ((size_t)(first / BLOCK) * integrand->table_count + table) * points;
}

typedef struct {
    const Integrand *integrand;
    Sampler coordinates;
    Program *program;
    double *scratch;
} Tabulation;

static void tabulate_block(void *context, int first, int count, int worker)
{
    const Tabulation *job = context;
    Samples samples;
    sampler_fill(&job->coordinates, NULL, first, count,
                 job->scratch + worker * sampler_scratch(&job->coordinates, job->program),
                 &samples);
    const double *values[MAX_TABLES];
    program_run(job->program, &samples.input, samples.point_count, samples.scratch, values);
    for (int table = 0; table < job->integrand->table_count; table++)
        vector_copy(samples.point_count, values[table], block_table(job->integrand, first, table));
}

static void tabulate(Integrand *integrand)
{
    const Expr *coefficients[MAX_TABLES];
    for (IntegrandTerm *t = integrand->terms; t < integrand->terms + integrand->term_count; t++)
        if (t->term.coefficient->uses & USES_COORDINATE && integrand->table_count < MAX_TABLES) {
            t->table = integrand->table_count++;
            coefficients[t->table] = t->term.coefficient;
        }
    if (integrand->table_count == 0)
        return;
    const Simplices *simplices = integrand->sampler.simplices;
    integrand->tables = NEW(double, (size_t)(simplices->count + BLOCK) * integrand->table_count *
                                        integrand->sampler.rule.count);
    Tabulation job = {integrand, integrand->sampler,
                      program_compile(coefficients, integrand->table_count), NULL};
    job.coordinates.field_count = 0;
    job.coordinates.uses = USES_COORDINATE;
    job.scratch =
        NEW(double, sampler_scratch(&job.coordinates, job.program) * simplices_workers(simplices));
    simplices_for_each_block(simplices, tabulate_block, &job);
    free(job.scratch);
    program_free(job.program);
}

/* The part of f_row that these terms make, or of its derivative if `by` is given.
 * Halving keeps the tree shallow. */
static const Expr *sum_of_terms(Arena *arena, const IntegrandTerm *terms, int count, int row,
                                const Dependence *by)
{
    if (count > 1)
        return expr_add(arena, sum_of_terms(arena, terms, count / 2, row, by),
                        sum_of_terms(arena, terms + count / 2, count - count / 2, row, by));
    const Expr *factor = terms->row == row ? terms->term.factor : expr_number(arena, 0);
    if (by)
        factor = expr_derivative(arena, factor, by->column, by->axis);
    if (expr_is_number(factor, 0))
        return factor;
    return expr_multiply(
        arena, terms->table < 0 ? terms->term.coefficient : expr_table(arena, terms->table),
        factor);
}

static void compile(Integrand *integrand)
{
    Arena arena = {0};
    const Expr *outputs[MAX_OUTPUTS];
    const int m = integrand->sampler.field_count;
    for (int row = 0; row < m; row++) {
        const Expr *f = sum_of_terms(&arena, integrand->terms, integrand->term_count, row, NULL);
        if (expr_is_number(f, 0))
            continue;
        integrand->sampler.uses |= f->uses;
        outputs[integrand->row_count] = f;
        integrand->rows[integrand->row_count++] = row;
    }
    const int axes =
        integrand->sampler.uses & USES_PARTIAL ? integrand->sampler.space->dimension : 0;
    for (int r = 0; r < integrand->row_count; r++)
        for (int k = 0; k < m * (axes + 1); k++) {
            const Dependence by = {integrand->rows[r], k % m, k / m - 1};
            const Expr *slope =
                sum_of_terms(&arena, integrand->terms, integrand->term_count, by.row, &by);
            if (expr_is_number(slope, 0))
                continue;
            outputs[integrand->row_count + integrand->dependence_count] = slope;
            integrand->dependences[integrand->dependence_count++] = by;
        }
    integrand->values = program_compile(outputs, integrand->row_count);
    integrand->with_derivatives =
        program_compile(outputs, integrand->row_count + integrand->dependence_count);
    arena_free(&arena);
}

Integrand *integrand_create(const Space *space, const Simplices *simplices, int field_count,
                            const IntegrandTerm *terms, int term_count, bool reused)
{
    Integrand *integrand = NEW(Integrand, 1);
    integrand->sampler = sampler_create(
        space, simplices, fitting_rule(space, simplices, terms, term_count), field_count, 0);
    integrand->term_count = term_count;
    integrand->terms = COPY(IntegrandTerm, terms, term_count);
    for (int t = 0; t < term_count; t++)
        integrand->terms[t].table = -1;
    if (reused)
        tabulate(integrand);
    compile(integrand);
    return integrand;
}

void integrand_free(Integrand *integrand)
{
    if (!integrand)
        return;
    sampler_free(&integrand->sampler);
    program_free(integrand->values);
    program_free(integrand->with_derivatives);
    free(integrand->terms);
    free(integrand->tables);
    free(integrand);
}

bool integrand_tables_finite(const Integrand *integrand)
{
    const int length = integrand->table_count * integrand->sampler.rule.count * BLOCK;
    for (int first = 0; length > 0 && first < integrand->sampler.simplices->count; first += BLOCK)
        if (!vector_is_finite(length, block_table(integrand, first, 0)))
            return false;
    return true;
}

static size_t worker_scratch(const Integrand *integrand)
{
    const size_t values = sampler_scratch(&integrand->sampler, integrand->values);
    const size_t derivatives = sampler_scratch(&integrand->sampler, integrand->with_derivatives);
    return values > derivatives ? values : derivatives;
}

size_t integrand_scratch(const Integrand *integrand)
{
    return worker_scratch(integrand) * simplices_workers(integrand->sampler.simplices);
}

void integrand_sample(const Integrand *integrand, const double *u, int first, int count,
                      double *scratch, Samples *samples)
{
    const int m = integrand->sampler.field_count;
    Field fields[MAX_FIELDS];
    for (int i = 0; i < m; i++)
        fields[i] = (Field){u ? u + i : NULL, m};
    sampler_fill(&integrand->sampler, fields, first, count, scratch, samples);
}

double integrand_coefficient(const Integrand *integrand, const IntegrandTerm *term,
                             const Samples *samples, int point)
{
    if (term->table >= 0)
        return block_table(integrand, samples->first, term->table)[point];
    double x[MAX_DIMENSION] = {0};
    if (term->term.coefficient->uses & USES_COORDINATE)
        for (int axis = 0; axis < integrand->sampler.space->dimension; axis++)
            x[axis] = samples->coordinates[axis][point];
    return expr_evaluate(term->term.coefficient, &(ExprPoint){.coordinates = x});
}

/* The value at point q times its weight and the simplex's volume. */
static inline void weigh(const Sampler *sampler, const Samples *samples, const double *values,
                         int q, double *restrict weighted)
{
    const double weight = sampler->rule.points[q].weight;
    const double *volumes = sampler->simplices->volumes + samples->first;
    for (int s = 0; s < samples->count; s++)
        weighted[s] = weight * volumes[s] * values[q * samples->count + s];
}

static inline void accumulate(bool first, int count, double a, const double *x, double *y)
{
    if (first)
        block_set(count, a, x, y);
    else
        block_add(count, a, x, y);
}

/* The integrals of f phi_a. */
VECTORISED static void test_values(const Sampler *sampler, const Samples *samples, const double *f,
                                   ElementVectors vectors)
{
    for (int q = 0; q < sampler->rule.count; q++) {
        double weighted[BLOCK];
        weigh(sampler, samples, f, q, weighted);
        for (int a = 0; a < sampler->simplices->element.node_count; a++)
            accumulate(q == 0, samples->count, sampler->basis[q].values[a], weighted, vectors[a]);
    }
}

/* The integrals of c phi_a phi_b, for a <= b. */
VECTORISED static void test_products(const Sampler *sampler, const Samples *samples,
                                     const double *c, ElementMatrices matrices)
{
    const int n = sampler->simplices->element.node_count;
    for (int q = 0; q < sampler->rule.count; q++) {
        const double *phi = sampler->basis[q].values;
        double weighted[BLOCK];
        weigh(sampler, samples, c, q, weighted);
        for (int a = 0; a < n; a++)
            for (int b = a; b < n; b++)
                accumulate(q == 0, samples->count, phi[a] * phi[b], weighted, matrices[a][b]);
    }
}

/* The integrals of c phi_a d_axis phi_b. */
VECTORISED static void test_gradients(const Sampler *sampler, const Samples *samples,
                                      const double *c, int axis, ElementMatrices matrices)
{
    const int n = sampler->simplices->element.node_count;
    for (int q = 0; q < sampler->rule.count; q++) {
        double weighted[BLOCK];
        ElementVectors gradients;
        weigh(sampler, samples, c, q, weighted);
        sampler_basis_gradients(sampler, samples, q, axis, gradients);
        for (int b = 0; b < n; b++) {
            for (int s = 0; s < samples->count; s++)
                gradients[b][s] *= weighted[s];
            for (int a = 0; a < n; a++)
                accumulate(q == 0, samples->count, sampler->basis[q].values[a], gradients[b],
                           matrices[a][b]);
        }
    }
}

typedef struct {
    const Integrand *integrand;
    const double *u;
    const Pattern *pattern;
    double *residual, *jacobian, *scratch;
} Integration;

static void add_derivatives(const Integration *job, const Samples *samples,
                            const double *const *slopes)
{
    const Sampler *sampler = &job->integrand->sampler;
    for (int k = 0; k < job->integrand->dependence_count; k++) {
        const Dependence *by = &job->integrand->dependences[k];
        ElementMatrices matrices;
        if (by->axis < 0)
            test_products(sampler, samples, slopes[k], matrices);
        else
            test_gradients(sampler, samples, slopes[k], by->axis, matrices);
        const Coupling coupling = {job->pattern, sampler->field_count, by->row, by->column};
        scatter_matrices(sampler->simplices, samples->first, samples->count, matrices, by->axis < 0,
                         &coupling, job->jacobian);
    }
}

static void integrate_block(void *context, int first, int count, int worker)
{
    const Integration *job = context;
    const Integrand *integrand = job->integrand;
    Samples samples;
    integrand_sample(integrand, job->u, first, count,
                     job->scratch + (worker ? worker * worker_scratch(integrand) : 0), &samples);
    const double *tables[MAX_TABLES];
    for (int table = 0; table < integrand->table_count; table++)
        tables[table] = block_table(integrand, first, table);
    samples.input.tables = tables;
    const double *outputs[MAX_OUTPUTS];
    program_run(job->jacobian ? integrand->with_derivatives : integrand->values, &samples.input,
                samples.point_count, samples.scratch, outputs);
    for (int r = 0; r < integrand->row_count; r++) {
        ElementVectors vectors;
        test_values(&integrand->sampler, &samples, outputs[r], vectors);
        const Coupling coupling = {NULL, integrand->sampler.field_count, integrand->rows[r], 0};
        scatter_vectors(integrand->sampler.simplices, first, count, vectors, &coupling,
                        job->residual);
    }
    if (job->jacobian)
        add_derivatives(job, &samples, outputs + integrand->row_count);
}

void integrand_add(const Integrand *integrand, const double *u, double *residual,
                   const Pattern *pattern, double *jacobian, double *scratch)
{
    Integration job = {.integrand = integrand, .u = u, .pattern = pattern};
    job.residual = residual;
    job.jacobian = jacobian;
    job.scratch = scratch;
    simplices_for_each_block(integrand->sampler.simplices, integrate_block, &job);
}
