#include "operator/roughness.h"

#include "base/batch.h"
#include "base/memory.h"
#include "base/simd.h"
#include "linalg/vector.h"
#include "operator/functions.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

/* For each equation, its derivative by each field is followed by these. */
enum { DRIFT, CONDUCTIVITY, CYCLES, OTHER_OUTPUTS };
enum { MAX_OUTPUTS = MAX_FIELDS * (MAX_FIELDS + OTHER_OUTPUTS) };

struct RoughnessGauge {
    const System *system;
    const Scales *scales;
    Program *program;
};

/* Like u/r^2, whose k h next to r = 0 is the same on every level. */
static bool is_barrier(const System *system, int field, const Term *term)
{
    const Space *space = system->space;
    while (space->coarser)
        space = space->coarser;
    if (term->factor->kind != EXPR_FIELD || term->factor->index != field ||
        !(term->coefficient->uses & USES_COORDINATE) || term->coefficient->varies)
        return false;
    for (int f = 0; f < space->mesh->facet_count * space->dimension; f++) {
        const ExprPoint at = {.coordinates = mesh_point(space->mesh, space->mesh->facets[f])};
        if (system->signs[field] * expr_evaluate(term->coefficient, &at) == INFINITY)
            return true;
    }
    return false;
}

/* A barrier, and a linear drift such as u'/r, shape every function alike and tell nothing of u. */
static const Expr *derivative_of_reaction(Arena *arena, const System *system, int equation,
                                          int field, int axis)
{
    const Sum *sum = &system->model->equations[equation].reaction;
    const Expr *total = expr_number(arena, 0);
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++) {
        const Expr *slope = expr_derivative(arena, expr_soften(arena, term->factor), field, axis);
        if (!expr_is_number(slope, 0) &&
            (axis < 0 ? !is_barrier(system, equation, term) : term->degree != 1))
            total = expr_add(arena, total, expr_multiply(arena, term->coefficient, slope));
    }
    return total;
}

/* In a reduced problem, a wave passes from field to field and back. If the couplings on its way
 * have the product P, and the derivatives the net order n, its wavenumber is P^(1/n). */
typedef struct {
    Arena *arena;
    const System *system;
    int first, steps_left;
    const Expr *squares; /* their sum, over the cycles that go through no earlier field */
} Cycles;

static void follow_cycles(Cycles *cycles, int field, unsigned visited, const Expr *product,
                          int order)
{
    Arena *arena = cycles->arena;
    const Model *model = cycles->system->model;
    const int own = model->roles[field].order;
    const Expr *leading =
        own > 0 ? model->equations[field].diffusion[0] : model->equations[field].own_slope;
    for (int k = 2 * cycles->first; k < 2 * model->field_count && cycles->steps_left > 0; k++) {
        const int next = k / 2, slope = k % 2, net = order + own - slope;
        const bool closes = next == cycles->first;
        if (model->roles[next].is_number || (next == field && own != 1) ||
            (visited >> next & 1 && !closes))
            continue;
        const Expr *coupling =
            derivative_of_reaction(arena, cycles->system, field, next, slope ? 0 : VALUE);
        if (expr_is_number(coupling, 0))
            continue;
        const Expr *longer = expr_multiply(arena, product, expr_divide(arena, coupling, leading));
        cycles->steps_left--;
        if (!closes)
            follow_cycles(cycles, next, visited | 1U << next, longer, net);
        else if (net > 0)
            cycles->squares =
                expr_add(arena, cycles->squares,
                         expr_power(arena, expr_call(arena, function_find("abs"), longer, NULL),
                                    expr_number(arena, 2.0 / net)));
    }
}

static const Expr *square_of_cycles(Arena *arena, const System *system, int field)
{
    Cycles cycles = {arena, system, field, MOST_CYCLE_STEPS, expr_number(arena, 0)};
    if (system->model->is_reduced && !system->model->roles[field].is_number)
        follow_cycles(&cycles, field, 1U << field, expr_number(arena, 1), 0);
    return cycles.squares;
}

/* It is the typical one at least, since a true conductivity may vanish where nothing bends. */
static const Expr *conductivity_of(Arena *arena, const Equation *equation, int field)
{
    const Expr *typical = equation->diffusion[0], *own = equation->conductivities[field][0];
    if (!own || !(own->uses & USES_FIELD) || own->uses & USES_PARTIAL)
        return typical;
    const Expr *ratio = expr_divide(arena, expr_soften(arena, own), typical);
    return expr_multiply(arena, typical,
                         expr_call(arena, function_find("max"), ratio, expr_number(arena, 1)));
}

RoughnessGauge *roughness_gauge_create(const System *system, const Scales *scales)
{
    const Space *space = system->space;
    Arena arena = {0};
    const Expr *outputs[MAX_OUTPUTS];
    int count = 0;
    for (int i = 0; i < system->field_count; i++) {
        const Equation *equation = &system->model->equations[i];
        const bool diffuses = system->model->roles[i].order == 2;
        for (int j = 0; j < system->field_count; j++)
            outputs[count++] = diffuses && (j == i || !system->model->is_reduced)
                                   ? derivative_of_reaction(&arena, system, i, j, -1)
                                   : expr_number(&arena, 0);
        const Expr *drift = derivative_of_reaction(&arena, system, i, i, 0);
        for (int axis = 1; axis < space->dimension; axis++)
            drift = expr_call(&arena, function_find("hypot"), drift,
                              derivative_of_reaction(&arena, system, i, i, axis));
        outputs[count++] = diffuses ? drift : expr_number(&arena, 0);
        outputs[count++] = conductivity_of(&arena, equation, i);
        outputs[count++] = square_of_cycles(&arena, system, i);
    }
    const RoughnessGauge gauge = {system, scales, program_compile(outputs, count)};
    arena_free(&arena);
    return COPY(RoughnessGauge, &gauge, 1);
}

void roughness_gauge_free(RoughnessGauge *gauge)
{
    if (!gauge)
        return;
    program_free(gauge->program);
    free(gauge);
}

static void raise_to(double *largest, double value)
{
    if (value > *largest && isfinite(value))
        *largest = value;
}

/* None of the values is negative. */
static void raise_to_largest(double *largest, int count, const double *values)
{
    const double of_all = vector_largest(count, values, 1);
    raise_to(largest, of_all);
    for (int s = 0; s < count && !isfinite(of_all); s++)
        raise_to(largest, values[s]);
}

/* The Laplacians of a function that are fields of their own. */
static int links_after(const Model *model, int field)
{
    return model->roles[field].next ? 1 + links_after(model, model->roles[field].next) : 0;
}

static inline double square_of_spacing(const Space *space, int node)
{
    const double share = space->volume * space->weights[node];
    return space->dimension == 1   ? share * share
           : space->dimension == 2 ? share
                                   : cbrt(share * share);
}

/* Collects squares, except for the rate. For a system, sqrt|f_ij f_ji| measures a coupling in a way
 * that no rescaling of the fields changes. */
VECTORISED static void take_in(Roughness *squares, const RoughnessGauge *gauge,
                               const double *const *outputs, const double *inputs, int first,
                               int count, double *by_node)
{
    const int m = gauge->system->field_count;
    double areas[NODES_AT_ONCE];
    for (int s = 0; s < count; s++)
        areas[s] = square_of_spacing(gauge->system->space, first + s);
    for (int i = 0; i < m; i++) {
        const double *const *row = outputs + i * (m + OTHER_OUTPUTS);
        const double own_inertia = fabs(model_inertia(gauge->system->model, i, i, inputs));
        const double inertia = own_inertia > 0 ? own_inertia : gauge->scales->inertia[i];
        const double *cycles =
            outputs[gauge->system->model->roles[i].unknown * (m + OTHER_OUTPUTS) + m + CYCLES];
        const Model *model = gauge->system->model;
        const double chain_inertia = fabs(model_inertia(model, i, model->roles[i].unknown, inputs));
        const int links = chain_inertia > 0 ? links_after(model, model->roles[i].unknown) : 0;
        double couplings[NODES_AT_ONCE], all[NODES_AT_ONCE], oscillating[NODES_AT_ONCE],
            wavenumbers[NODES_AT_ONCE], rates[NODES_AT_ONCE];
        for (int s = 0; s < count; s++)
            couplings[s] = cycles[s] * fabs(row[m + CONDUCTIVITY][s]);
        for (int j = 0; j < m; j++)
            for (int s = 0; s < count && j != i; s++)
                couplings[s] += sqrt(fabs(row[j][s] * outputs[j * (m + OTHER_OUTPUTS) + i][s]));
        for (int s = 0; s < count; s++) {
            const double inverse_k = 1 / row[m + CONDUCTIVITY][s];
            const double shared =
                couplings[s] * fabs(inverse_k) + pow(row[m + DRIFT][s] * inverse_k / 2, 2);
            const double own = row[i][s] * inverse_k;
            wavenumbers[s] = fabs(own) + shared;
            all[s] = wavenumbers[s] * areas[s];
            oscillating[s] = ((own < 0 ? -own : 0) + shared) * areas[s];
            rates[s] = (fabs(row[i][s]) + couplings[s]) / inertia;
        }
        for (int s = 0; by_node && s < count; s++)
            raise_to(&by_node[first + s], sqrt(oscillating[s]));
        raise_to_largest(&squares->all, count, all);
        raise_to_largest(&squares->oscillating, count, oscillating);
        raise_to_largest(&squares->wavenumber, count, wavenumbers);
        raise_to_largest(&squares->rate, count, rates);
        for (int s = 0; s < count && links > 0; s++) /* a wave of order n has the rate k^n */
            raise_to(&squares->rate, couplings[s] * pow(cycles[s], links) / chain_inertia);
    }
}

double *roughness_scratch(const RoughnessGauge *gauge)
{
    const System *system = gauge->system;
    return NEW(double, (NODES_AT_ONCE * (system->space->dimension + system->field_count +
                                         program_registers(gauge->program))));
}

/* Of some pieces of the nodes. */
typedef struct {
    const RoughnessGauge *gauge;
    const double *u, *slopes;
    double *scratch; /* for the first */
    double *by_node; /* gets the oscillating roughness at each; or NULL */
    int pieces;
    Roughness squares[ROUGHNESS_PIECES];
} Survey;

static void survey_piece(void *context, int piece, int worker)
{
    (void)worker;
    Survey *survey = context;
    const RoughnessGauge *gauge = survey->gauge;
    const double *u = survey->u, *slopes = survey->slopes;
    double *scratch = piece ? roughness_scratch(gauge) : survey->scratch;
    double flat[MAX_FIELDS][NODES_AT_ONCE];
    const Space *space = gauge->system->space;
    const int m = gauge->system->field_count;
    const int d = space->dimension;
    const double *variables[MAX_DIMENSION + MAX_FIELDS];
    const double *gradients[MAX_DIMENSION * MAX_FIELDS];
    for (int k = 0; k < d + m; k++)
        variables[k] = scratch + k * NODES_AT_ONCE;
    for (int k = 0; k < MAX_DIMENSION * m; k++)
        gradients[k] = flat[k / MAX_DIMENSION];
    for (int i = 0; i < m; i++)
        for (int s = 0; s < NODES_AT_ONCE && s < space->node_count; s++)
            flat[i][s] = slopes[i];
    double inputs[INPUTS_WITH_WIDTHS] = {0};
    system_inputs(gauge->system, u, SOFTEST, inputs); /* a slope where u is tiny bends nothing */
    const ProgramInput input = {variables, variables + d, gradients, NULL, inputs};
    Roughness squares = {0};
    for (int first = piece * NODES_AT_ONCE; first < space->node_count;
         first += survey->pieces * NODES_AT_ONCE) {
        const int left = space->node_count - first;
        const int count = left < NODES_AT_ONCE ? left : NODES_AT_ONCE;
        for (int k = 0; k < d + m; k++)
            for (int s = 0; s < count; s++)
                scratch[k * NODES_AT_ONCE + s] =
                    k < d ? space_point(space, first + s)[k] : u[(first + s) * m + k - d];
        const double *outputs[MAX_OUTPUTS];
        program_run(gauge->program, &input, count, scratch + (d + m) * NODES_AT_ONCE, outputs);
        take_in(&squares, gauge, outputs, input.inputs, first, count, survey->by_node);
    }
    survey->squares[piece] = squares;
    if (piece)
        free(scratch);
}

static Roughness roughness_with_slopes(const RoughnessGauge *gauge, const double *u,
                                       const double *slopes, double *scratch)
{
    Survey survey = {.gauge = gauge, .u = u, .slopes = slopes};
    survey.scratch = scratch;
    survey.pieces = batch_worth_sharing(gauge->system->space->node_count) ? ROUGHNESS_PIECES : 1;
    batch_run(survey.pieces, survey.pieces, survey_piece, &survey);
    Roughness squares = {0};
    for (const Roughness *own = survey.squares; own < survey.squares + survey.pieces; own++) {
        raise_to(&squares.all, own->all);
        raise_to(&squares.oscillating, own->oscillating);
        raise_to(&squares.wavenumber, own->wavenumber);
        raise_to(&squares.rate, own->rate);
    }
    return (Roughness){sqrt(squares.all), sqrt(squares.oscillating), sqrt(squares.wavenumber),
                       squares.rate};
}

Roughness roughness_in(const RoughnessGauge *gauge, const double *u, double *scratch)
{
    return roughness_with_slopes(gauge, u, (double[MAX_FIELDS]){0}, scratch);
}

Roughness roughness_of(const Operator *op, const double *u)
{
    double *scratch = roughness_scratch(op->gauge);
    const Roughness roughness = roughness_in(op->gauge, u, scratch);
    free(scratch);
    return roughness;
}

double *roughness_at_nodes(const Operator *op, const double *u)
{
    Survey survey = {op->gauge,
                     u,
                     (double[MAX_FIELDS]){0},
                     roughness_scratch(op->gauge),
                     NEW(double, op->node_count),
                     .pieces = 1};
    survey_piece(&survey, 0, 0);
    free(survey.scratch);
    return survey.by_node;
}

Roughness roughness_up_to(const Operator *op, double height)
{
    const int m = op->field_count;
    double *u = function_create(op, NULL);
    double *scratch = roughness_scratch(op->gauge);
    Roughness roughest = {0};
    if (op->system->has_roots && op->boundary_height > 0) /* a root is steeper lower down */
        height = fmin(height, op->boundary_height);
    if (op->scales->middle != 0)
        height = fmin(height, op->scales->span);
    /* In halves of the height. A system's fields are rarely all at their largest in one place. */
    for (int k = m > 1 ? 0 : -2; k <= (m > 1 ? 1 : 2); k++) {
        for (int row = 0; row < op->value_count; row++)
            u[row] = (op->scales->middle + k * height / 2) * op->scales->unit[row % m];
        double slopes[MAX_FIELDS] = {0};
        for (int i = 0; i < m; i++)
            slopes[i] = k * height / 2 * op->scales->unit[i] * op->scales->wavenumber;
        const Roughness roughness = roughness_with_slopes(op->gauge, u, slopes, scratch);
        roughest = roughness.all >= roughest.all ? roughness : roughest;
    }
    free(scratch);
    free(u);
    return roughest;
}

/* The mean over the domain of |b| / 2k, for a linear drift b. */
static double drift_wavenumber(const System *system)
{
    const Space *space = system->space;
    double largest = 0;
    for (int i = 0; i < system->field_count; i++) {
        const Equation *equation = &system->model->equations[i];
        for (int t = 0; t < equation->reaction.count; t++) {
            const Term *term = &equation->reaction.terms[t];
            if (term->factor->kind != EXPR_PARTIAL || term->factor->left->index != i)
                continue;
            double mean = 0;
            for (int n = 0; n < space->node_count; n++) {
                const ExprPoint at = {.coordinates = space_point(space, n)};
                const double ratio = expr_evaluate(term->coefficient, &at) /
                                     expr_evaluate(equation->diffusion[term->factor->index], &at);
                mean += isfinite(ratio) ? space->weights[n] * fabs(ratio) / 2 : 0;
            }
            largest = fmax(largest, mean);
        }
    }
    return largest;
}

Layer thinnest_layer(const Operator *op, double height)
{
    const Mesh *mesh = op->system->space->mesh;
    const Roughness typical = roughness_up_to(op, height);
    const double drift = drift_wavenumber(op->system);
    const double width = 1 / fmax(typical.wavenumber, drift);
    return (Layer){width, width / mesh_diameter(mesh),
                   fmax(typical.all, drift * mesh_longest_edge(mesh))};
}

double roughness_limit(const Operator *op)
{
    return RESOLVED_PER_AXIS * op->dimension *
           (op->dimension == MAX_DIMENSION && op->element_degree > 1 ? RESOLVED_BY_CURVATURE : 1);
}
