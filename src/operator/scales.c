#include "operator/scales.h"

#include "base/memory.h"
#include "base/random.h"
#include "linalg/companion_matrix.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A term with the size of its coefficient, beside a diffusion term of size |u_row|. */
typedef struct {
    int row;
    double size;
    const Term *term;
    const Expr *slopes[MAX_FIELDS]; /* of a factor that is no polynomial */
} Weighed;

typedef struct {
    const Model *model;
    Scales *scales;
    Arena arena;
    int count, capacity;
    Weighed *terms;
    double diffusion[MAX_FIELDS]; /* the size of the diffusion term for a field of size 1 */
    double volume;
    double data[MAX_FIELDS]; /* of the Dirichlet values */
} Balance;

static void spread_samples(Scales *scales, const Space *space)
{
    Random random = random_stream(STREAM_SAMPLES, 0);
    for (int s = 0; s < SAMPLE_COUNT; s++) {
        const int cell = (int)((2L * s + 1) * space->cells.count / (2L * SAMPLE_COUNT));
        double weights[MAX_VERTICES];
        double total = 0;
        for (int v = 0; v <= space->dimension; v++)
            total += weights[v] = random_between(&random, 1, 2);
        for (int v = 0; v <= space->dimension; v++)
            for (int axis = 0; axis < space->dimension; axis++)
                scales->samples[s][axis] +=
                    weights[v] / total *
                    space_point(space, simplex_nodes(&space->cells, cell)[v])[axis];
    }
}

static double mean_size(const Scales *scales, const Expr *expr)
{
    double sum = 0;
    for (int s = 0; s < SAMPLE_COUNT; s++) {
        const double value = expr_evaluate(expr, &(ExprPoint){.coordinates = scales->samples[s]});
        sum += isfinite(value) ? fabs(value) : 0;
    }
    return sum / SAMPLE_COUNT;
}

static void weigh_sum(Balance *balance, int row, const Sum *sum, double factor)
{
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++) {
        Weighed weighed = {row, factor * mean_size(balance->scales, term->coefficient), term, {0}};
        for (int j = 0; term->degree == NOT_POLYNOMIAL && j < balance->model->field_count; j++)
            weighed.slopes[j] = expr_derivative(&balance->arena, term->factor, j, -1);
        GROW(Weighed, balance->terms, balance->count, balance->capacity);
        if (weighed.size > 0)
            balance->terms[balance->count++] = weighed;
    }
}

static void weigh_terms(Balance *balance)
{
    const Model *model = balance->model;
    const double k = balance->scales->wavenumber;
    for (int i = 0; i < model->field_count; i++) {
        balance->scales->diffusion[i] =
            mean_size(balance->scales, model->equations[i].diffusion[0]);
        balance->diffusion[i] = pow(k, model->roles[i].order) * balance->scales->diffusion[i];
        if (model->roles[i].order > 0)
            weigh_sum(balance, i, &model->equations[i].reaction, 1 / balance->diffusion[i]);
    }
    for (int c = 0; c < model->condition_count; c++) {
        const Condition *condition = &model->conditions[c];
        if (condition->value)
            balance->data[condition->field] =
                fmax(balance->data[condition->field], mean_size(balance->scales, condition->value));
        else
            weigh_sum(balance, condition->field, &condition->flux, 1 / k);
    }
}

/* At fields that vary on the scale of the domain. */
static double value_at(const Balance *balance, const Expr *expr, const double *fields)
{
    double gradients[MAX_FIELDS * MAX_DIMENSION];
    for (int k = 0; k < balance->model->field_count * MAX_DIMENSION; k++)
        gradients[k] = fields[k / MAX_DIMENSION] * balance->scales->wavenumber;
    return expr_evaluate(
        expr, &(ExprPoint){balance->scales->samples[SAMPLE_COUNT / 2], fields, gradients, NULL});
}

/* Adds the wish exponents . log(unit) = target to the normal equations. */
static void add_wish(int m, const double *exponents, double target, double *matrix, double *side)
{
    for (int i = 0; i < m; i++) {
        side[i] += exponents[i] * target;
        for (int j = 0; j < m; j++)
            matrix[i * m + j] += exponents[i] * exponents[j];
    }
}

/* Sets the power of each field in a product of them, and returns its value where all are 1. */
static double find_exponents(const Balance *balance, const Term *term, double *exponents)
{
    const int m = balance->model->field_count;
    double fields[MAX_FIELDS] = {0};
    for (int j = 0; j < m; j++)
        fields[j] = 1;
    const double at_one = value_at(balance, term->factor, fields);
    for (int j = 0; j < m && term->degree != NOT_POLYNOMIAL; j++) {
        fields[j] = 2;
        exponents[j] = round(log2(value_at(balance, term->factor, fields) / at_one));
        fields[j] = 1;
    }
    return at_one;
}

/* An equation with no derivative to compare its terms with wishes them all to be like its first. */
static void wish_alike(const Balance *balance, Sum at_point, Sum spread, double volume,
                       double *matrix, double *side)
{
    const int m = balance->model->field_count;
    double first[MAX_FIELDS] = {0};
    double first_size = 0;
    for (int t = 0; t < at_point.count + spread.count; t++) {
        const Term *term =
            t < at_point.count ? &at_point.terms[t] : &spread.terms[t - at_point.count];
        double exponents[MAX_FIELDS] = {0};
        const double size = fabs(find_exponents(balance, term, exponents)) *
                            mean_size(balance->scales, term->coefficient) *
                            (t < at_point.count ? 1 : volume);
        if (isnormal(size) && first_size == 0) {
            first_size = size;
            vector_copy(m, exponents, first);
        } else if (isnormal(size)) {
            vector_add(m, -1, first, exponents);
            add_wish(m, exponents, log(first_size / size), matrix, side);
        }
    }
}

static void wish_constraints(const Balance *balance, double *matrix, double *side)
{
    const Model *model = balance->model;
    for (int i = 0; i < model->field_count; i++) {
        Sum at_point = {0};
        for (int k = 0; k < model->point_count; k++)
            at_point = model->points[k].field == i ? model->points[k].sum : at_point;
        wish_alike(balance, at_point,
                   model->roles[i].order == 0 ? model->equations[i].reaction : (Sum){0},
                   balance->volume, matrix, side);
    }
}

/* The ratios between the fields of a system: those that bring each monomial nearest, in the least
 * squares of the logarithms, to the linear terms of its equation. */
static void balance_fields(Balance *balance)
{
    const int m = balance->model->field_count;
    double matrix[MAX_FIELDS * MAX_FIELDS] = {0};
    double logarithms[MAX_FIELDS] = {0};
    double own[MAX_FIELDS] = {0};
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < balance->count; i++) {
            const Weighed *t = &balance->terms[i];
            if (t->term->degree == NOT_POLYNOMIAL)
                continue;
            double exponents[MAX_FIELDS] = {0};
            const double at_one = find_exponents(balance, t->term, exponents);
            exponents[t->row]--;
            if (pass == 0 && vector_largest(m, exponents, 1) == 0)
                own[t->row] += t->size * at_one;
            /* The size of a function's Laplacian is a matter of definition, and no compromise. */
            const int next = balance->model->roles[t->row].next;
            const bool is_link =
                next && t->term->factor->kind == EXPR_FIELD && t->term->factor->index == next;
            const double weight = is_link ? SAFETY : 1;
            vector_scale(m, weight, exponents);
            if (pass == 1)
                add_wish(m, exponents, weight * log((1 + own[t->row]) / (t->size * at_one)), matrix,
                         logarithms);
        }
    wish_constraints(balance, matrix, logarithms);
    for (int i = 0; i < m; i++) {
        const double weight = balance->data[i] > 0 ? 1 : UNIT_REGULARISATION;
        matrix[i * m + i] += weight;
        logarithms[i] += balance->data[i] > 0 ? log(balance->data[i]) : 0;
    }
    const bool solved = m > 1 && dense_solve(m, matrix, 1, logarithms);
    for (int i = 0; i < m; i++)
        balance->scales->unit[i] = solved ? exp(logarithms[i]) : 1;
}

static double finite_or_zero(double value)
{
    return isfinite(value) ? value : 0;
}

/* The sizes of a term's affine and nonlinear parts at an amplitude, over that of diffusion. The
 * slope tells the second without the cancellation of f(a) - f(0) - a f'(0). */
static double term_size(const Balance *balance, const Weighed *t, double amplitude, double *affine)
{
    static const double zero[MAX_FIELDS] = {0};
    const int m = balance->model->field_count;
    const double weight = t->size / (amplitude * balance->scales->unit[t->row]);
    double fields[2][MAX_FIELDS] = {{0}};
    for (int j = 0; j < m; j++)
        fields[1][j] = -(fields[0][j] = amplitude * balance->scales->unit[j]);
    if (t->term->degree != NOT_POLYNOMIAL) {
        const double size = weight * fabs(value_at(balance, t->term->factor, fields[0]));
        *affine += t->term->degree <= 1 ? size : 0;
        return t->term->degree <= 1 ? 0 : size;
    }
    double size = 0;
    *affine += weight * fabs(finite_or_zero(value_at(balance, t->term->factor, zero)));
    for (int j = 0; j < m; j++) {
        const double at_zero = finite_or_zero(value_at(balance, t->slopes[j], zero));
        *affine += weight * fabs(at_zero) * fields[0][j];
        size += weight * fields[0][j] / 2 *
                fmax(fabs(value_at(balance, t->slopes[j], fields[0]) - at_zero),
                     fabs(value_at(balance, t->slopes[j], fields[1]) - at_zero));
    }
    return isnan(size) ? 0 : size;
}

/* The nonlinear terms over the affine ones, and the degree of the largest term. */
static double nonlinear_share(const Balance *balance, double amplitude, int *leader)
{
    double affine = 1;
    double nonlinear = 0;
    double largest = 0;
    for (int t = 0; t < balance->count; t++) {
        const double size = term_size(balance, &balance->terms[t], amplitude, &affine);
        nonlinear += size;
        if (size > largest) {
            largest = size;
            *leader = balance->terms[t].term->degree;
        }
    }
    if (affine > largest)
        *leader = 1;
    return nonlinear / affine;
}

static double amplitude_at(int step)
{
    return exp2((double)step / STEPS_PER_OCTAVE);
}

/* The amplitude at which the nonlinear terms begin, or cease, to matter; 0 if there is none. */
static double first_balance(const Balance *balance)
{
    int leader = 0;
    double peak = 0;
    for (int octave = -OCTAVES; octave <= OCTAVES; octave += 2)
        peak = fmax(peak, nonlinear_share(balance, exp2(octave), &leader));
    const double threshold = fmin(1, peak / 2);
    const bool at_first = nonlinear_share(balance, exp2(-OCTAVES), &leader) > threshold;
    for (int octave = -OCTAVES; octave < OCTAVES; octave += 2) {
        if ((nonlinear_share(balance, exp2(octave + 2), &leader) > threshold) == at_first)
            continue;
        double low = octave;
        for (int halvings = 0; halvings < FLT_MANT_DIG; halvings++)
            if ((nonlinear_share(balance, exp2(low + ldexp(1, -halvings)), &leader) > threshold) ==
                at_first)
                low += ldexp(1, -halvings);
        return exp2(low);
    }
    return 0;
}

/* The amplitude above which the terms of highest degree lead. */
static double last_balance(const Balance *balance, double first)
{
    double last = first;
    int highest = 1;
    for (int step = 0; step <= OCTAVES_ABOVE_FIRST * STEPS_PER_OCTAVE; step++) {
        int leader = 0;
        nonlinear_share(balance, first * amplitude_at(step), &leader);
        if (leader > highest) {
            highest = leader;
            last = first * amplitude_at(step);
        }
    }
    return last;
}

/* Does the reaction of a single equation outweigh the diffusion of a hump of that height? Where
 * they overflow, nothing changes from `before`. */
static bool hump_grows(const Balance *balance, double height, bool before)
{
    const double slope = height * balance->scales->wavenumber;
    const ExprPoint at = {balance->scales->samples[SAMPLE_COUNT / 2], &height,
                          (double[MAX_DIMENSION]){slope, slope, slope}, NULL};
    const double f = sum_evaluate(&balance->model->equations[0].reaction, &at);
    const Equation *equation = &balance->model->equations[0];
    const double stiffening = expr_evaluate(equation->conductivities[0][0], &at) /
                              expr_evaluate(equation->diffusion[0], &at);
    const double excess =
        -f / height - balance->diffusion[0] * (equation->is_general ? stiffening : 1);
    return isnan(excess) ? before : excess > 0;
}

/* What is no polynomial has no leading term, and may balance diffusion again far above the first
 * amplitude, as exp(u/(1 + u/10)) does. If it does so for ever, the first few times count. */
static double last_crossing(const Balance *balance, double first)
{
    double last = first;
    for (int sign = -1; sign <= 1; sign += 2) {
        int crossings = 0;
        bool grows = hump_grows(balance, sign * first, false);
        for (int step = 1;
             step <= 2 * OCTAVES_ABOVE_FIRST * STEPS_PER_OCTAVE && crossings < MOST_CROSSINGS;
             step++)
            if (hump_grows(balance, sign * first * amplitude_at(step), grows) != grows) {
                grows = !grows;
                last = fmax(last, first * amplitude_at(step));
                crossings++;
            }
    }
    return last;
}

/* The size of what the sources and the boundary values alone would make. */
static double response(const Balance *balance)
{
    double sources = 0;
    double linear = 1;
    for (int i = 0; i < balance->count; i++) {
        const Weighed *t = &balance->terms[i];
        if (t->term->degree == 0 || t->term->degree == 1)
            term_size(balance, t, 1, t->term->degree == 0 ? &sources : &linear);
    }
    return sources / linear;
}

/* Widens the range by the roots of a polynomial in u, complex ones too. False unless it is one that
 * pushes back on both sides. */
static bool include_roots(const Sum *sum, const double *point, double *range)
{
    const int degree = sum_degree(*sum);
    double coefficients[MAX_DEGREE + 1] = {0}, real[MAX_DEGREE], imaginary[MAX_DEGREE];
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++) {
        if (term->degree == NOT_POLYNOMIAL || term->factor->uses & USES_PARTIAL)
            continue;
        coefficients[term->degree] +=
            sum_evaluate(&(Sum){1, term}, &(ExprPoint){point, (double[]){1}, NULL, NULL});
    }
    if (degree < 1 || degree % 2 == 0 || !(coefficients[degree] > 0) ||
        polynomial_roots(coefficients, degree, real, imaginary) != degree)
        return false;
    for (int k = 0; k < degree; k++) {
        range[0] = fmin(range[0], real[k] - fabs(imaginary[k]));
        range[1] = fmax(range[1], real[k] + fabs(imaginary[k]));
    }
    return true;
}

/* By the maximum principle. */
static void find_middle(const Model *model, Scales *scales)
{
    double range[2] = {INFINITY, -INFINITY};
    bool is_confined = model->field_count == 1 && !model->is_reduced && model->degree > 1 &&
                       !model->problem.unbounded;
    for (int s = 0; s < SAMPLE_COUNT && is_confined; s++) {
        const double *point = scales->samples[s];
        is_confined =
            include_roots(&model->equations[0].reaction, point, range) &&
            expr_evaluate(model->equations[0].diffusion[0], &(ExprPoint){.coordinates = point}) > 0;
        for (const Condition *c = model->conditions; c < model->conditions + model->condition_count;
             c++) {
            const double value =
                c->value ? expr_evaluate(c->value, &(ExprPoint){.coordinates = point}) : NAN;
            range[0] = fmin(range[0], value);
            range[1] = fmax(range[1], value);
            is_confined =
                is_confined && (c->flux.count == 0 || include_roots(&c->flux, point, range));
        }
    }
    const double middle = (range[0] + range[1]) / 2 / scales->unit[0],
                 span = (range[1] - range[0]) / 2 / scales->unit[0];
    const bool is_off_centre =
        is_confined && fabs(middle) > OFF_CENTRE * span && span > SAME_ROOT && span < 1;
    scales->middle = is_off_centre ? middle : 0;
    scales->span = is_off_centre ? span : 1;
}

static void find_rates(const Model *model, Scales *scales)
{
    for (int i = 0; i < model->field_count; i++) {
        scales->inertia[i] = fabs(model->inertia[i][i]);
        for (int j = 0; j < model->field_count && scales->inertia[i] == 0; j++)
            scales->inertia[i] = fabs(model->inertia[i][j]) * scales->unit[j] / scales->unit[i];
        scales->slowest_rate =
            fmin(scales->slowest_rate, scales->wavenumber * scales->wavenumber *
                                           scales->diffusion[i] / scales->inertia[i]);
    }
}

Scales scales_of(const Model *model, const Space *space)
{
    Scales scales = {.field_count = model->field_count,
                     .typed_count = model->typed_count,
                     .wavenumber = M_PI * space->dimension / mesh_diameter(space->mesh),
                     .slowest_rate = INFINITY};
    spread_samples(&scales, space);
    Balance balance = {.model = model, .scales = &scales, .volume = space->volume};
    weigh_terms(&balance);
    balance_fields(&balance);
    double data = 0;
    for (int i = 0; i < model->field_count; i++)
        data = fmax(data, balance.data[i] / scales.unit[i]);
    const double forced = fmax(data, response(&balance));
    const double first = first_balance(&balance);
    const bool crossings = first > 0 &&
                           (model->degree == NOT_POLYNOMIAL || model_is_quasilinear(model)) &&
                           model->field_count == 1 && !model->is_reduced;
    const double least = fmax(data, crossings ? last_crossing(&balance, first) : 0);
    const double largest = first > 0    ? fmax(least, last_balance(&balance, first))
                           : forced > 0 ? forced
                                        : 1;
    scales.smallest = fmin(first > 0 ? first : largest, forced > 0 ? forced : largest) / largest;
    vector_scale(model->field_count, largest, scales.unit);
    find_middle(model, &scales);
    find_rates(model, &scales);
    free(balance.terms);
    arena_free(&balance.arena);
    return scales;
}

double scales_largest_unit(const Scales *scales)
{
    return vector_largest(scales->typed_count, scales->unit, 1);
}
