#include "assembly/integrand.h"

#include "base/memory.h"
#include "base/simd.h"
#include "linalg/vector.h"
#include "symbolic/function.h"
#include "symbolic/soften.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_OUTPUTS = MAX_COMPONENTS * (1 + MAX_COMPONENTS), COARSE_MESH = 2048 };

/* Is it made of arithmetic, whole powers and elementary functions that have no kink? */
static bool is_analytic(const Expr *expr)
{
    if (!expr || !(expr->uses & (USES_FIELD | USES_PARTIAL)))
        return true;
    if (expr->kind == EXPR_CALL && (expr->index < FUNCTION_SIN || expr->index > FUNCTION_LOG))
        return false;
    if (expr->kind == EXPR_POWER && (expr->right->uses || expr->right->varies ||
                                     remainder(expr_evaluate(expr->right, NULL), 1) != 0))
        return false;
    return is_analytic(expr->left) && is_analytic(expr->right);
}

/* Exact where the integrand is a polynomial, up to P2. Otherwise the rule is of a degree more than
 * order p + 1 needs, and of more still where cells are large or points are cheap. */
static Quadrature fitting_rule(const Space *space, const Simplices *simplices,
                               const IntegrandTerm *terms, int term_count)
{
    const int p = space->degree;
    const int dimension = simplices->element->dimension;
    const int extra = dimension == 1 ? 4 : space->cells.count <= COARSE_MESH ? 2 : 1;
    int degree = 0;
    bool polynomial = true, smooth = true;
    for (int i = 0; i < term_count; i++) {
        const IntegrandTerm *t = &terms[i];
        const bool varies = t->term.coefficient->uses & USES_COORDINATE;
        int needed = p * (t->term.degree + 1) + (varies ? extra : 0);
        if (t->test.axis != VALUE) /* a derivative has one degree less */
            needed -= t->term.factor->uses & USES_PARTIAL ? 2 : 1;
        if (t->term.degree == NOT_POLYNOMIAL)
            needed = dimension == 3 ? (p > 2 ? 2 * p + 1 : 5) : 2 * p + (dimension == 1 ? 4 : 2);
        if (needed < 2 * p && varies)
            needed = 2 * p;
        degree = needed > degree ? needed : degree;
        polynomial = polynomial && !varies && t->term.degree != NOT_POLYNOMIAL;
        smooth = smooth && !varies && !(t->term.factor->uses & USES_COORDINATE) &&
                 is_analytic(t->term.factor);
    }
    if (simplices->curved)
        degree += 2;
    if (p > 2 && dimension > 1 && degree > 2 * p + 2)
        degree = 2 * p + 2; /* which keeps the order, at a fraction of the points */
    if (dimension == 2 && smooth && degree > 3 && degree <= HIGHEST_CLASSICAL_RULE)
        return quadrature_create(dimension, degree, RULE_FEWEST);
    return quadrature_create(dimension, degree,
                             p > 2        ? RULE_POSITIVE
                             : polynomial ? RULE_FEWEST
                                          : RULE_MODERATE);
}

double *integrand_table(const Integrand *integrand, int first, int table)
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
        vector_copy(samples.point_count, values[table],
                    integrand_table(job->integrand, first, table));
}

/* Gives a table to each largest part that depends on the position and on no input. */
static const Expr *with_tables(Integrand *integrand, const Expr *expr, const Expr **parts)
{
    if (!expr || !(expr->uses & USES_COORDINATE) || integrand->table_count == MAX_TABLES)
        return expr;
    if (!expr->varies) {
        parts[integrand->table_count] = expr;
        return expr_table(&integrand->arena, integrand->table_count++);
    }
    const Expr *left = with_tables(integrand, expr->left, parts);
    return expr_rebuild(&integrand->arena, expr, left, with_tables(integrand, expr->right, parts));
}

static void tabulate(Integrand *integrand)
{
    const Expr *coefficients[MAX_TABLES];
    for (IntegrandTerm *t = integrand->terms; t < integrand->terms + integrand->term_count; t++)
        t->tabulated = with_tables(integrand, t->term.coefficient, coefficients);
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

static bool same_component(Component a, Component b)
{
    return a.field == b.field && a.axis == b.axis;
}

/* What these terms put before a test function, or its derivative if `by` is given. Long sums are
 * halved, to keep the tree shallow. */
static const Expr *sum_of_terms(Arena *arena, const IntegrandTerm *terms, int count, Component test,
                                const Component *by)
{
    if (count > 1)
        return expr_add(arena, sum_of_terms(arena, terms, count / 2, test, by),
                        sum_of_terms(arena, terms + count / 2, count - count / 2, test, by));
    const Expr *factor = same_component(terms->test, test) ? expr_soften(arena, terms->term.factor)
                                                           : expr_number(arena, 0);
    if (by)
        factor = expr_derivative(arena, factor, by->field, by->axis);
    if (expr_is_number(factor, 0))
        return factor;
    return expr_multiply(arena, terms->tabulated, factor);
}

/* The values of all fields come first. */
static Component component_at(const Integrand *integrand, int position)
{
    const int m = integrand->sampler.field_count;
    return (Component){position % m, position / m + VALUE};
}

static void compile_input_slopes(Integrand *integrand, Arena *arena, const Expr *const *values)
{
    for (int input = 0; input < MAX_INPUTS; input++) {
        const Expr *slopes[MAX_COMPONENTS];
        bool any = false;
        for (int t = 0; t < integrand->test_count; t++) {
            slopes[t] = expr_input_derivative(arena, values[t], input);
            any = any || !expr_is_number(slopes[t], 0);
        }
        if (any)
            integrand->by_input[input] = program_compile(slopes, integrand->test_count);
    }
}

static void compile(Integrand *integrand)
{
    Arena arena = {0};
    const Expr *outputs[MAX_OUTPUTS];
    const int components =
        integrand->sampler.field_count * (1 + integrand->sampler.space->dimension);
    int count = 0;
    for (int c = 0; c < components; c++) {
        const Component test = component_at(integrand, c);
        const Expr *f = sum_of_terms(&arena, integrand->terms, integrand->term_count, test, NULL);
        if (expr_is_number(f, 0))
            continue;
        sampler_use(&integrand->sampler, f->uses | (test.axis == VALUE ? 0 : USES_PARTIAL));
        integrand->tests[count] = test;
        outputs[count++] = f;
    }
    integrand->test_count = count;
    integrand->dependences = NEW(Dependence, (count * components));
    const int trials =
        integrand->sampler.uses & USES_PARTIAL ? components : integrand->sampler.field_count;
    for (int t = 0; t < integrand->test_count; t++)
        for (int c = 0; c < trials; c++) {
            const Dependence by = {integrand->tests[t], component_at(integrand, c)};
            const Expr *slope =
                sum_of_terms(&arena, integrand->terms, integrand->term_count, by.test, &by.trial);
            if (expr_is_number(slope, 0))
                continue;
            integrand->dependences[integrand->dependence_count++] = by;
            outputs[count++] = slope;
        }
    integrand->values = program_compile(outputs, integrand->test_count);
    integrand->with_derivatives = program_compile(outputs, count);
    compile_input_slopes(integrand, &arena, outputs);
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
        integrand->terms[t].tabulated = terms[t].term.coefficient;
    if (reused)
        tabulate(integrand);
    compile(integrand);
    if (reused)
        sampler_keep_volumes(&integrand->sampler);
    return integrand;
}

void integrand_free(Integrand *integrand)
{
    if (!integrand)
        return;
    sampler_free(&integrand->sampler);
    program_free(integrand->values);
    program_free(integrand->with_derivatives);
    for (int input = 0; input < MAX_INPUTS; input++)
        program_free(integrand->by_input[input]);
    arena_free(&integrand->arena);
    free(integrand->dependences);
    free(integrand->terms);
    free(integrand->tables);
    free(integrand);
}

bool integrand_tables_finite(const Integrand *integrand)
{
    const int length = integrand->table_count * integrand->sampler.rule.count * BLOCK;
    for (int first = 0; length > 0 && first < integrand->sampler.simplices->count; first += BLOCK)
        if (!vector_is_finite(length, integrand_table(integrand, first, 0)))
            return false;
    return true;
}

double integrand_operations(const Integrand *integrand)
{
    const Sampler *sampler = &integrand->sampler;
    return (double)sampler->simplices->count * sampler->rule.count *
           (program_operations(integrand->with_derivatives) +
            integrand->dependence_count * sampler->simplices->element->node_count);
}

static size_t worker_scratch(const Integrand *integrand)
{
    const Program *programs[2 + MAX_INPUTS] = {integrand->values, integrand->with_derivatives};
    for (int input = 0; input < MAX_INPUTS; input++)
        programs[2 + input] = integrand->by_input[input];
    size_t most = 0;
    for (int k = 0; k < LENGTH(programs); k++)
        if (sampler_scratch(&integrand->sampler, programs[k]) > most)
            most = sampler_scratch(&integrand->sampler, programs[k]);
    return most;
}

size_t integrand_scratch(const Integrand *integrand)
{
    return worker_scratch(integrand) * simplices_workers(integrand->sampler.simplices);
}

void integrand_sample(const Integrand *integrand, const double *u, int first, int count,
                      double *scratch, Samples *samples)
{
    const int m = integrand->sampler.field_count;
    Field fields[MAX_FIELDS] = {0};
    for (int i = 0; i < m; i++)
        fields[i] = (Field){u ? u + i : NULL, m, i};
    sampler_fill(&integrand->sampler, fields, first, count, scratch, samples);
    samples->input.inputs = u ? u + (size_t)m * integrand->sampler.space->node_count : NULL;
}

double integrand_coefficient(const Integrand *integrand, const IntegrandTerm *term,
                             const Samples *samples, int point)
{
    if (term->tabulated->kind == EXPR_TABLE)
        return integrand_table(integrand, samples->first, term->tabulated->index)[point];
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
    const double *volumes = samples_volumes(samples, q);
    for (int s = 0; s < samples->count; s++)
        weighted[s] = weight * volumes[s] * values[q * samples->count + s];
}

/* In the samples' spare room, which it returns the rest of. */
static inline double *weigh_all(const Sampler *sampler, const Samples *samples,
                                const double *values)
{
    for (int q = 0; q < sampler->rule.count; q++)
        weigh(sampler, samples, values, q, samples->spare + (long)q * samples->count);
    return samples->spare + samples->point_count;
}

/* The integrals of f phi_a. */
VECTORISED static void test_values(const Sampler *sampler, const Samples *samples, const double *f,
                                   ElementVectors vectors)
{
    const int points = sampler->rule.count;
    weigh_all(sampler, samples, f);
    for (int a = 0; a < sampler->simplices->element->node_count; a++)
        block_combine(samples->count, points, sampler->by_function + (long)a * points,
                      samples->spare, samples->count, vectors[a]);
}

/* The integrals of c phi_a phi_b, for a <= b. */
VECTORISED static void test_products(const Sampler *sampler, const Samples *samples,
                                     const double *c, ElementMatrices matrices)
{
    const int n = sampler->simplices->element->node_count;
    const long points = sampler->rule.count;
    double *restrict products = weigh_all(sampler, samples, c);
    for (int a = 0; a < n; a++)
        for (int b = a; b < n; b++) {
            for (int q = 0; q < points; q++)
                products[q] =
                    sampler->by_function[a * points + q] * sampler->by_function[b * points + q];
            block_combine(samples->count, (int)points, products, samples->spare, samples->count,
                          matrices[a][b]);
        }
}

/* The basis functions, or their derivatives along an axis, at point q. */
static inline void basis_component(const Sampler *sampler, const Samples *samples, int q, int axis,
                                   ElementVectors basis)
{
    if (axis != VALUE) {
        sampler_basis_gradients(sampler, samples, q, axis, basis);
        return;
    }
    for (int a = 0; a < sampler->simplices->element->node_count; a++)
        for (int s = 0; s < samples->count; s++)
            basis[a][s] = sampler->basis[q].values[a];
}

/* The integrals of f d_axis phi_a. */
VECTORISED static void test_gradients(const Sampler *sampler, const Samples *samples,
                                      const double *f, int axis, ElementVectors vectors)
{
    for (int q = 0; q < sampler->rule.count; q++) {
        double weighted[BLOCK];
        ElementVectors tests;
        weigh(sampler, samples, f, q, weighted);
        sampler_basis_gradients(sampler, samples, q, axis, tests);
        for (int a = 0; a < sampler->simplices->element->node_count; a++)
            for (int s = 0; s < samples->count; s++)
                vectors[a][s] = (q > 0 ? vectors[a][s] : 0) + weighted[s] * tests[a][s];
    }
}

/* The integrals of c times a component of phi_a and one of phi_b. */
VECTORISED static void test_components(const Sampler *sampler, const Samples *samples,
                                       const double *c, const Dependence *by,
                                       ElementMatrices matrices)
{
    const int n = sampler->simplices->element->node_count;
    for (int q = 0; q < sampler->rule.count; q++) {
        double weighted[BLOCK];
        ElementVectors tests;
        ElementVectors trials;
        weigh(sampler, samples, c, q, weighted);
        basis_component(sampler, samples, q, by->test.axis, tests);
        basis_component(sampler, samples, q, by->trial.axis, trials);
        for (int a = 0; a < n; a++)
            for (int b = 0; b < n; b++)
                for (int s = 0; s < samples->count; s++)
                    matrices[a][b][s] = (q > 0 ? matrices[a][b][s] : 0) +
                                        weighted[s] * (tests[a][s] * trials[b][s]);
    }
}

typedef struct {
    const Integrand *integrand;
    const Program *program;
    const double *u, *inputs;
    const Pattern *pattern;
    double *residual, *jacobian, *scratch;
} Integration;

static void add_vectors(const Integration *job, const Samples *samples, const double *const *f)
{
    const Sampler *sampler = &job->integrand->sampler;
    for (int t = 0; t < job->integrand->test_count; t++) {
        const Component test = job->integrand->tests[t];
        ElementVectors vectors;
        if (test.axis == VALUE)
            test_values(sampler, samples, f[t], vectors);
        else
            test_gradients(sampler, samples, f[t], test.axis, vectors);
        const Coupling coupling = {NULL, sampler->field_count, test.field, 0};
        scatter_vectors(sampler->simplices, samples->first, samples->count, vectors, &coupling,
                        job->residual);
    }
}

static void add_matrices(const Integration *job, const Samples *samples,
                         const double *const *slopes)
{
    const Sampler *sampler = &job->integrand->sampler;
    ElementMatrices matrices; /* in the loop, ASan would mark all of it on every turn */
    for (int k = 0; k < job->integrand->dependence_count; k++) {
        const Dependence *by = &job->integrand->dependences[k];
        const bool of_values = by->test.axis == VALUE && by->trial.axis == VALUE;
        if (of_values)
            test_products(sampler, samples, slopes[k], matrices);
        else
            test_components(sampler, samples, slopes[k], by, matrices);
        const Coupling coupling = {job->pattern, sampler->field_count, by->test.field,
                                   by->trial.field};
        scatter_matrices(sampler->simplices, samples->first, samples->count, matrices, of_values,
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
        tables[table] = integrand_table(integrand, first, table);
    samples.input.tables = tables;
    samples.input.inputs = job->inputs;
    const double *outputs[MAX_OUTPUTS];
    program_run(job->program, &samples.input, samples.point_count, samples.scratch, outputs);
    add_vectors(job, &samples, outputs);
    if (job->jacobian)
        add_matrices(job, &samples, outputs + integrand->test_count);
}

void integrand_add(const Integrand *integrand, const double *u, const double *inputs,
                   double *residual, const Pattern *pattern, double *jacobian, double *scratch)
{
    Integration job = {.integrand = integrand,
                       .program = jacobian ? integrand->with_derivatives : integrand->values,
                       .u = u,
                       .inputs = inputs,
                       .pattern = pattern};
    job.residual = residual;
    job.jacobian = jacobian;
    job.scratch = scratch;
    simplices_for_each_block(integrand->sampler.simplices, integrate_block, &job);
}

void integrand_add_slope(const Integrand *integrand, const double *u, const double *inputs,
                         int input, double *slope, double *scratch)
{
    Integration job = {
        .integrand = integrand, .program = integrand->by_input[input], .u = u, .inputs = inputs};
    job.residual = slope;
    job.scratch = scratch;
    if (job.program)
        simplices_for_each_block(integrand->sampler.simplices, integrate_block, &job);
}
