#include "assembly/local.h"

#include "base/memory.h"
#include "linalg/chebyshev.h"
#include "linalg/vector.h"

#include <stdlib.h>

double *affine_residual(const System *system, const double *u)
{
    double *residual = NEW(double, system->size);
    sparse_multiply(&system->pattern, system->linear, u, residual);
    vector_add(system->size, 1, system->load, residual);
    return residual;
}

double local_coupling(const System *system, int node, int i, int j)
{
    const int m = system->field_count;
    return system->linear[pattern_find(&system->pattern, node * m + i, node * m + j)];
}

/* The fields and their gradients at one quadrature point, each as start + t slope. */
typedef struct {
    double fields[2][MAX_FIELDS];
    double gradients[2][MAX_FIELDS * MAX_DIMENSION];
    double coordinates[MAX_DIMENSION];
    double test[1 + MAX_DIMENSION]; /* the node's basis function there, and its gradient */
} Motion;

/* Multiplies c[0..degree] by a product of powers of fields and gradients; returns the new degree.
 */
static int multiply_by(const Expr *factor, const Motion *motion, double *c, int degree)
{
    if (factor->kind == EXPR_MULTIPLY)
        return multiply_by(factor->right, motion, c, multiply_by(factor->left, motion, c, degree));
    if (factor->kind == EXPR_POWER) {
        for (int k = (int)expr_evaluate(factor->right, NULL); k > 0; k--)
            degree = multiply_by(factor->left, motion, c, degree);
        return degree;
    }
    const double start =
        expr_evaluate(factor, &(ExprPoint){NULL, motion->fields[0], motion->gradients[0], NULL});
    const double slope =
        expr_evaluate(factor, &(ExprPoint){NULL, motion->fields[1], motion->gradients[1], NULL});
    c[degree + 1] = 0;
    for (int k = degree + 1; k > 0; k--)
        c[k] = start * c[k] + slope * c[k - 1];
    c[0] *= start;
    return degree + 1;
}

typedef struct {
    const Integrand *integrand;
    const double *u;
    const Line *lines;
    int length; /* of each node's result */
    bool sampled;
    double *results;
    double *scratch;
} LocalJob;

/* At point q of simplex s, as its node a moves along its line. */
static Motion motion_at(const LocalJob *job, const Samples *samples, int s, int q, int a)
{
    const Sampler *sampler = &job->integrand->sampler;
    const int node = simplex_nodes(sampler->simplices, samples->first + s)[a];
    const Line *line = &job->lines[node];
    const int point = q * samples->count + s;
    const Basis *basis = &sampler->basis[q];
    Motion motion = {.test = {basis->values[a]}};
    for (int axis = 0; sampler->uses & USES_COORDINATE && axis < sampler->space->dimension; axis++)
        motion.coordinates[axis] = samples->coordinates[axis][point];
    for (int i = 0; i < sampler->field_count; i++) {
        const double offset = line->base[i] - job->u[node * sampler->field_count + i];
        motion.fields[0][i] = samples->fields[i][point] + basis->values[a] * offset;
        motion.fields[1][i] = basis->values[a] * line->direction[i];
        for (int axis = 0; sampler->uses & USES_PARTIAL && axis < sampler->space->dimension;
             axis++) {
            const int k = MAX_DIMENSION * i + axis;
            double slope = 0;
            for (int v = 0; v <= sampler->space->dimension; v++)
                slope += basis->slopes[a][v] *
                         samples->vertex_gradients[v][axis][q * samples->stride + s];
            motion.test[1 + axis] = slope;
            motion.gradients[0][k] = samples->gradients[k][point] + slope * offset;
            motion.gradients[1][k] = slope * line->direction[i];
        }
    }
    return motion;
}

static double sample_point(const Line *line, int k, int count)
{
    return (line->low + line->high + (line->high - line->low) * chebyshev_point(k, count)) / 2;
}

static void add_samples(const LocalJob *job, const Line *line, const Expr *factor,
                        const Motion *motion, double weight, double *result)
{
    const int m = job->integrand->sampler.field_count;
    for (int k = 0; k < job->length; k++) {
        const double t = sample_point(line, k, job->length);
        double fields[MAX_FIELDS];
        double gradients[MAX_FIELDS * MAX_DIMENSION];
        for (int i = 0; i < m; i++)
            fields[i] = motion->fields[0][i] + t * motion->fields[1][i];
        for (int i = 0; i < m * MAX_DIMENSION; i++)
            gradients[i] = motion->gradients[0][i] + t * motion->gradients[1][i];
        result[k] += weight * expr_evaluate(factor, &(ExprPoint){motion->coordinates, fields,
                                                                 gradients, NULL});
    }
}

static void add_coefficients(const Expr *factor, const Motion *motion, double weight,
                             double *result)
{
    double c[MAX_DEGREE + 2];
    c[0] = weight;
    const int degree = multiply_by(factor, motion, c, 0);
    for (int k = 0; k <= degree; k++)
        result[k] += c[k];
}

static void add_node_of_simplex(const LocalJob *job, const Samples *samples, int s, int a)
{
    const Integrand *integrand = job->integrand;
    const Sampler *sampler = &integrand->sampler;
    const int node = simplex_nodes(sampler->simplices, samples->first + s)[a];
    double *result = job->results + (size_t)node * job->length;
    for (int q = 0; job->lines[node].equation >= 0 && q < sampler->rule.count; q++) {
        const Motion motion = motion_at(job, samples, s, q, a);
        const double weight = sampler->rule.points[q].weight * samples_volumes(samples, q)[s];
        for (int t = 0; t < integrand->term_count; t++) {
            const IntegrandTerm *term = &integrand->terms[t];
            if (term->test.field != job->lines[node].equation)
                continue;
            const double scale =
                weight * motion.test[1 + term->test.axis] *
                integrand_coefficient(integrand, term, samples, q * samples->count + s);
            if (job->sampled)
                add_samples(job, &job->lines[node], term->term.factor, &motion, scale, result);
            else
                add_coefficients(term->term.factor, &motion, scale, result);
        }
    }
}

static void add_block(void *context, int first, int count, int worker)
{
    const LocalJob *job = context;
    const Sampler *sampler = &job->integrand->sampler;
    Samples samples;
    integrand_sample(job->integrand, job->u, first, count,
                     job->scratch + worker * sampler_scratch(sampler, NULL), &samples);
    for (int s = 0; s < count; s++)
        for (int a = 0; a < sampler->simplices->element->node_count; a++)
            add_node_of_simplex(job, &samples, s, a);
}

static void set_affine_part(const System *system, const LocalJob *job, const double *affine,
                            int node)
{
    const int m = system->field_count;
    const Line *line = &job->lines[node];
    double c[2] = {affine[node * m + line->equation], 0};
    for (int j = 0; j < m; j++) {
        const double coupling = local_coupling(system, node, line->equation, j);
        c[0] += coupling * (line->base[j] - job->u[node * m + j]);
        c[1] += coupling * line->direction[j];
    }
    double *result = job->results + (size_t)node * job->length;
    for (int k = 0; k < (job->sampled ? job->length : 2); k++)
        result[k] = job->sampled ? c[0] + c[1] * sample_point(line, k, job->length) : c[k];
}

static double *local_equations(const System *system, const double *u, const Line *lines, int length,
                               bool sampled)
{
    LocalJob job = {NULL,
                    u,
                    lines,
                    length,
                    sampled,
                    NEW(double, (size_t)system->space->node_count *length),
                    system_scratch(system)};
    double *affine = affine_residual(system, u);
    for (int node = 0; node < system->space->node_count; node++)
        if (lines[node].equation >= 0)
            set_affine_part(system, &job, affine, node);
    for (int i = 0; i < system->nonlinear_count; i++) {
        job.integrand = system->nonlinear[i];
        simplices_for_each_block(job.integrand->sampler.simplices, add_block, &job);
    }
    free(affine);
    free(job.scratch);
    return job.results;
}

double *local_polynomials(const System *system, const double *u, const Line *lines)
{
    return local_equations(system, u, lines, system->model->degree + 1, false);
}

double *local_samples(const System *system, const double *u, const Line *lines, int count)
{
    return local_equations(system, u, lines, count, true);
}
