/* The matrices are assembled where they will be factored. Fields are in their units and entries are
 * at most about 1, to suit the range of a float; formulas are still evaluated in doubles. */
#include "operator/pack_steps.h"

#include "base/memory.h"

#include <float.h>
#include <stdlib.h>

typedef double WidePack
    __attribute__((vector_size(PACK * sizeof(double)), aligned(sizeof(double)), may_alias));

/* So many simplices are integrated together, and their arrays are [point][simplex]. */
enum { GROUP = TILE_HEIGHT, MOST_GIVEN = MAX_DIMENSION + MAX_TABLES };

/* A small matrix by columns, with its rows filled up to whole tiles. */
typedef struct {
    int rows, columns, stride;
    float *entries;
} Table;

typedef struct {
    const Integrand *integrand;
    int groups;
    Table values;   /* of the basis functions at each point */
    Table tests;    /* its transpose */
    Table products; /* of each pair of basis functions, at the points */
    int given;      /* coordinates, and then tables of coefficients */
    /* These are in the order of the work, group by group. */
    int *nodes;
    double *data; /* the weights of the points, and then what is given at them */
    int *places;  /* for each integral; one of a matrix that is not symmetric has two */
} PackedIntegrand;

struct PackedOperator {
    const Operator *op;
    PackLayout layout;
    float *constant; /* the whole system, with the linear part of the matrix and the load */
    float *linear;   /* that part again, on the operator's pattern */
    float *boundary; /* a function with the fixed values */
    int *sides;      /* the place of each free value's equation */
    int count;
    PackedIntegrand *integrands;
};

struct PackStepper {
    const PackedOperator *packed;
    Pack *system, *u, *in, *out;
    WidePack *samples;
};

bool operator_can_be_packed(const Operator *op)
{
    const System *system = op->system;
    const double rounding =
        FLT_EPSILON * scales_offset(op->scales) * op->largest_rate / op->scales->slowest_rate;
    bool can = rounding < SMALL_CHANGE && !op->is_reduced && !op->equations &&
               op->input_count == 0 && !system->has_roots && system->model->point_count == 0;
    for (int k = 0; k < system->nonlinear_count; k++)
        can = can && !(system->nonlinear[k]->sampler.uses & USES_PARTIAL);
    return can;
}

/* Laying it out. */

static Table table_create(int rows, int columns)
{
    const int stride = (rows + TILE_WIDTH - 1) / TILE_WIDTH * TILE_WIDTH;
    return (Table){rows, columns, stride, NEW(float, (stride * columns))};
}

static void tabulate_basis(PackedIntegrand *own)
{
    const Sampler *sampler = &own->integrand->sampler;
    const int n = sampler->simplices->element->node_count, points = sampler->rule.count;
    own->values = table_create(points, n);
    own->tests = table_create(n, points);
    own->products = table_create(n * (n + 1) / 2, points);
    for (int q = 0; q < points; q++) {
        const double *basis = sampler->basis[q].values;
        for (int a = 0, pair = 0; a < n; a++) {
            own->values.entries[a * own->values.stride + q] = (float)basis[a];
            own->tests.entries[q * own->tests.stride + a] = (float)basis[a];
            for (int b = a; b < n; b++)
                own->products.entries[q * own->products.stride + pair++] =
                    (float)(basis[a] * basis[b]);
        }
    }
}

/* The last group is filled up with copies of the last simplex, which have no weight. */
static void tabulate_points(PackedIntegrand *own, double *scratch)
{
    const Integrand *integrand = own->integrand;
    const Sampler *sampler = &integrand->sampler;
    const int count = sampler->simplices->count, points = sampler->rule.count;
    const int n = sampler->simplices->element->node_count,
              axes = own->given - integrand->table_count;
    own->nodes = NEW(int, (own->groups * n * GROUP));
    own->data = NEW(double, (own->groups * (1 + own->given) * points * GROUP));
    Samples samples;
    for (int k = 0; k < own->groups * GROUP; k++) {
        if (k % BLOCK == 0)
            integrand_sample(integrand, NULL, k, count - k < BLOCK ? count - k : BLOCK, scratch,
                             &samples);
        const int s = (k < count ? k : count - 1) - samples.first;
        for (int a = 0; a < n; a++)
            own->nodes[(k / GROUP * n + a) * GROUP + k % GROUP] =
                simplex_nodes(sampler->simplices, samples.first + s)[a];
        double *data = own->data + k / GROUP * (1 + own->given) * points * GROUP + k % GROUP;
        for (int q = 0; q < points; q++) {
            if (k < count)
                data[q * GROUP] = sampler->rule.points[q].weight * samples_volumes(&samples, q)[s];
            for (int j = 0; j < own->given; j++)
                data[((1 + j) * points + q) * GROUP] =
                    (j < axes ? samples.coordinates[j]
                              : integrand_table(integrand, samples.first,
                                                j - axes))[q * samples.count + s];
        }
    }
}

static int position_of(const Operator *op, int node, Component component)
{
    return op->positions[node * op->field_count + component.field];
}

/* Returns the end of the places. A symmetric matrix holds just one of two mirror images. */
static int *place_products(const PackedOperator *packed, const int *nodes, int n, Dependence by,
                           int *place)
{
    const Operator *op = packed->op;
    const PackLayout *layout = &packed->layout;
    for (int a = 0; a < n * GROUP; a += GROUP)
        for (int b = a; b < n * GROUP; b += GROUP)
            for (int s = 0; s < GROUP; s++) {
                const int entry = pack_entry(layout, position_of(op, nodes[a + s], by.test),
                                             position_of(op, nodes[b + s], by.trial));
                const int image = a == b
                                      ? layout->nowhere
                                      : pack_entry(layout, position_of(op, nodes[b + s], by.test),
                                                   position_of(op, nodes[a + s], by.trial));
                if (!op->symmetric)
                    *place++ = image;
                *place++ = op->symmetric && image < entry ? image : entry;
            }
    return place;
}

static void find_places(const PackedOperator *packed, PackedIntegrand *own)
{
    const Integrand *integrand = own->integrand;
    const int n = own->tests.rows;
    int *place = own->places = NEW(
        int, (own->groups * GROUP *
              (integrand->test_count * n + 2 * integrand->dependence_count * own->products.rows)));
    for (int group = 0; group < own->groups; group++) {
        const int *nodes = own->nodes + group * n * GROUP;
        for (int t = 0; t < integrand->test_count; t++)
            for (int k = 0; k < n * GROUP; k++)
                *place++ = pack_side(&packed->layout,
                                     position_of(packed->op, nodes[k], integrand->tests[t]));
        for (int k = 0; k < integrand->dependence_count; k++)
            place = place_products(packed, nodes, n, integrand->dependences[k], place);
    }
}

static void pack_integrands(PackedOperator *packed)
{
    const System *system = packed->op->system;
    double *scratch = system_scratch(system);
    packed->count = system->nonlinear_count;
    packed->integrands = NEW(PackedIntegrand, packed->count);
    for (int k = 0; k < packed->count; k++) {
        const Integrand *integrand = system->nonlinear[k];
        PackedIntegrand *own = &packed->integrands[k];
        *own = (PackedIntegrand){
            .integrand = integrand,
            .groups = (integrand->sampler.simplices->count + GROUP - 1) / GROUP,
            .given = integrand->table_count +
                     (integrand->sampler.uses & USES_COORDINATE ? packed->op->dimension : 0)};
        tabulate_basis(own);
        tabulate_points(own, scratch);
        find_places(packed, own);
    }
    free(scratch);
}

/* The fixed values are a part of the load. */
static void pack_linear_part(PackedOperator *packed)
{
    const Operator *op = packed->op;
    const System *system = op->system;
    double *fixed = NEW(double, op->value_count);
    system_impose(system, fixed);
    for (int row = 0; row < op->value_count; row++)
        packed->boundary[row] = (float)(fixed[row] / op->scales->unit[row % op->field_count]);
    for (int k = 0, entry = 0; k < op->free_count; k++) {
        const int row = op->rows[k];
        const double scale = 1 / (operator_unit(op, k) * op->largest_entry);
        packed->sides[k] = pack_side(&packed->layout, k);
        packed->constant[packed->sides[k]] =
            (float)(scale * (system->load[row] +
                             sparse_row_times(&system->pattern, system->linear, row, fixed, 1)));
        for (int i = system->pattern.start[row]; i < system->pattern.start[row + 1]; i++) {
            const int column = op->positions[system->pattern.columns[i]];
            if (column >= 0)
                packed->constant[pack_entry(&packed->layout, k, column)] = packed->linear[entry++] =
                    (float)(scale * system->linear[i] * operator_unit(op, column));
        }
    }
    free(fixed);
}

PackedOperator *packed_operator_create(const Operator *op, const Analysis *analysis)
{
    PackedOperator *packed = NEW(PackedOperator, 1);
    *packed = (PackedOperator){.op = op, .layout = pack_layout_create(analysis, op->symmetric)};
    if (!packed->layout.nodes) {
        packed_operator_free(packed);
        return NULL;
    }
    packed->constant = NEW(float, packed->layout.length);
    packed->linear = NEW(float, pattern_entries(&op->pattern));
    packed->boundary = NEW(float, op->value_count);
    packed->sides = NEW(int, op->free_count);
    pack_linear_part(packed);
    pack_integrands(packed);
    return packed;
}

void packed_operator_free(PackedOperator *packed)
{
    if (!packed)
        return;
    for (int k = 0; k < packed->count; k++) {
        const PackedIntegrand *own = &packed->integrands[k];
        free(own->values.entries);
        free(own->tests.entries);
        free(own->products.entries);
        free(own->nodes);
        free(own->data);
        free(own->places);
    }
    pack_layout_free(&packed->layout);
    free(packed->integrands);
    free(packed->constant);
    free(packed->linear);
    free(packed->boundary);
    free(packed->sides);
    free(packed);
}

/* The steps. */

PackStepper *pack_stepper_create(const PackedOperator *packed)
{
    const Operator *op = packed->op;
    int longest = 0, samples = 0;
    for (int k = 0; k < packed->count; k++) {
        const PackedIntegrand *own = &packed->integrands[k];
        const int length = own->values.stride + own->products.stride;
        const int count = own->values.rows * (op->field_count + own->given +
                                              program_registers(own->integrand->with_derivatives));
        longest = length > longest ? length : longest;
        samples = count > samples ? count : samples;
    }
    PackStepper *stepper = NEW(PackStepper, 1);
    *stepper = (PackStepper){packed,
                             packs_create(packed->layout.length),
                             packs_create(op->value_count + op->free_count),
                             packs_create((long)longest * GROUP),
                             packs_create((long)longest * GROUP),
                             (WidePack *)packs_create(2L * samples * GROUP)};
    for (int row = 0; row < op->value_count; row++)
        stepper->u[row] += packed->boundary[row];
    return stepper;
}

void pack_stepper_free(PackStepper *stepper)
{
    if (!stepper)
        return;
    free(stepper->system);
    free(stepper->u);
    free(stepper->in);
    free(stepper->out);
    free(stepper->samples);
    free(stepper);
}

/* out = table in, for each simplex of a group. */
FUSED static void apply_table(const Table *table, const Pack *in, Pack *out)
{
    for (int row = 0; row < table->rows; row += TILE_WIDTH) {
        PackTile tile;
        MULTIPLY_TILE(tile, table->columns, in, GROUP, table->entries + row, table->stride);
        for (int j = 0; j < TILE_WIDTH; j++)
            for (int s = 0; s < GROUP; s++)
                out[(row + j) * GROUP + s] = tile[j][s];
    }
}

VECTORISED static void evaluate_group(const PackStepper *stepper, const PackedIntegrand *own,
                                      int group, const double **results)
{
    const Operator *op = stepper->packed->op;
    const int m = op->field_count, points = own->values.rows * GROUP, n = own->tests.rows * GROUP;
    const double *fields[MAX_FIELDS], *given[MOST_GIVEN];
    WidePack *samples = stepper->samples;
    for (int i = 0; i < m; i++, samples += points) {
        for (int k = 0; k < n; k++)
            stepper->in[k] = stepper->u[own->nodes[group * n + k] * m + i];
        apply_table(&own->values, stepper->in, stepper->out);
        const double unit = op->scales->unit[i];
        for (int k = 0; k < points; k++)
            samples[k] = unit * __builtin_convertvector(stepper->out[k], WidePack);
        fields[i] = (const double *)samples;
    }
    for (int j = 0; j < own->given; j++, samples += points) {
        const double *data = own->data + (group * (1 + own->given) + 1 + j) * points;
        for (int k = 0; k < points; k++)
            samples[k] = (WidePack){0} + data[k];
        given[j] = (const double *)samples;
    }
    const ProgramInput input = {.coordinates = given,
                                .fields = fields,
                                .tables = given + own->given - own->integrand->table_count};
    program_run(own->integrand->with_derivatives, &input, points * PACK, (double *)samples,
                results);
}

/* Adds the integrals of scale f against each row of a table, to `copies` places each. Returns the
 * places after those. */
VECTORISED static const int *integrate(const PackStepper *stepper, const Table *table,
                                       const double *weights, double scale, const double *f,
                                       int copies, const int *places)
{
    Pack *system = stepper->system, *in = stepper->in, *out = stepper->out;
    const int points = table->columns * GROUP, integrals = table->rows * GROUP;
    for (int k = 0; k < points; k++)
        in[k] = __builtin_convertvector(scale * weights[k] * ((const WidePack *)f)[k], Pack);
    apply_table(table, in, out);
    for (int copy = 0; copy < copies; copy++)
        for (int k = 0; k < integrals; k++)
            system[places[k * copies + copy]] += out[k];
    return places + integrals * copies;
}

static void add_integrand(const PackStepper *stepper, const PackedIntegrand *own)
{
    const Operator *op = stepper->packed->op;
    const Integrand *integrand = own->integrand;
    const double *unit = op->scales->unit;
    const int *places = own->places;
    for (int group = 0; group < own->groups; group++) {
        const double *weights = own->data + group * (1 + own->given) * own->values.rows * GROUP;
        const double *results[MAX_FIELDS * (1 + MAX_FIELDS)], **f = results;
        evaluate_group(stepper, own, group, results);
        for (int t = 0; t < integrand->test_count; t++)
            places = integrate(stepper, &own->tests, weights,
                               1 / (unit[integrand->tests[t].field] * op->largest_entry), *f++, 1,
                               places);
        for (int k = 0; k < integrand->dependence_count; k++) {
            const Dependence *by = &integrand->dependences[k];
            places = integrate(stepper, &own->products, weights,
                               unit[by->trial.field] / (unit[by->test.field] * op->largest_entry),
                               *f++, op->symmetric ? 1 : 2, places);
        }
    }
}

/* An idle lane repeats the last point that it had. */
FUSED static void begin_system(const PackStepper *stepper, const double *const points[PACK])
{
    const PackedOperator *packed = stepper->packed;
    const Operator *op = packed->op;
    const Pattern *pattern = &op->pattern;
    Pack *system = stepper->system, *x = stepper->u + op->value_count;
    for (int lane = 0; lane < PACK; lane++)
        for (int k = 0; points[lane] && k < pattern->size; k++)
            x[k][lane] = (float)points[lane][k];
    for (int k = 0, length = packed->layout.length; k < length; k++)
        system[k] = packed->constant[k] - (Pack){0};
    for (int k = 0; k < pattern->size; k++) {
        Pack sum = {0};
        for (int entry = pattern->start[k]; entry < pattern->start[k + 1]; entry++)
            sum += packed->linear[entry] * x[pattern->columns[entry]];
        system[packed->sides[k]] += sum;
        stepper->u[op->rows[k]] = x[k];
    }
}

void pack_steps(PackStepper *stepper, const double *const points[PACK], double *const steps[PACK])
{
    const PackedOperator *packed = stepper->packed;
    begin_system(stepper, points);
    for (int k = 0; k < packed->count; k++)
        add_integrand(stepper, &packed->integrands[k]);
    pack_solve(&packed->layout, stepper->system);
    for (int lane = 0; lane < PACK; lane++)
        for (int k = 0; points[lane] && k < packed->op->free_count; k++)
            steps[lane][k] = stepper->system[packed->sides[k]][lane];
}
