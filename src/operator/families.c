/* A motion changes only the phases of a function's Fourier coefficients along it. Two functions are
 * compared after the shift that gives their largest coefficients the same phases. */
#include "operator/families.h"

#include "base/memory.h"
#include "fem/locate.h"
#include "model/isotropy.h"
#include "operator/evaluation.h"
#include "operator/functions.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

unsigned continuous_motions(const Model *model, const Mesh *mesh, const Scales *scales)
{
    unsigned motions = 0;
    for (int axis = 0; axis < model->dimension; axis++)
        motions |=
            (unsigned)(model->problem.periodic >> axis & 1 && model_ignores_axis(model, axis))
            << axis;
    for (int patch = 0; patch < mesh->patch_count; patch++)
        if (mesh->patch_radius[patch] == 0)
            return motions;
    return (unsigned)model_is_isotropic(model, mesh->patch_radius[0], scales->unit) << ROTATION;
}

/* A grid of points in the domain, whose axes are those of a box, or the angle and the radius. */
typedef struct {
    const Operator *op;
    bool is_polar;
    int points[MAX_DIMENSION];
    int highest[MAX_DIMENSION]; /* harmonic along each axis; 0 where the motions do not go */
    int point_count, coefficient_count;
    int *cells;
    double (*barycentric)[MAX_VERTICES];
} Chart;

static int coefficients_along(const Chart *chart, int axis)
{
    return chart->highest[axis] > 0 ? 2 * chart->highest[axis] + 1 : chart->points[axis];
}

/* `shares` run from 0 to 1. */
static void chart_position(const Chart *chart, const double *shares, double *point)
{
    const Mesh *mesh = chart->op->system->space->mesh;
    if (chart->is_polar) {
        const double last = mesh->patch_radius[mesh->patch_count - 1];
        const double inner = mesh->patch_count > 1 ? fmin(mesh->patch_radius[0], last) : 0;
        const double radius = inner + (fmax(mesh->patch_radius[0], last) - inner) * shares[1];
        point[0] = radius * cos(2 * M_PI * shares[0]);
        point[1] = radius * sin(2 * M_PI * shares[0]);
    }
    for (int axis = 0; axis < mesh->dimension && !chart->is_polar; axis++) {
        const double *ends = chart->op->system->model->problem.meshed[axis];
        point[axis] = ends[0] + (ends[1] - ends[0]) * shares[axis];
    }
}

static Chart chart_create(const Levels *levels, int level)
{
    const Operator *op = levels->operators[level];
    Chart chart = {.op = op,
                   .is_polar = levels_are_round(levels),
                   .point_count = 1,
                   .coefficient_count = op->function_count};
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        const bool moves = chart.is_polar ? axis == 0 : levels->motions >> axis & 1;
        const int along = chart.is_polar ? POINTS_ON_CIRCLE : POINTS_IN_PERIOD[op->dimension - 1];
        chart.points[axis] = moves ? along : axis < op->dimension ? LINES_ACROSS : 1;
        chart.highest[axis] = !moves ? 0 : chart.is_polar ? HIGHEST_ON_CIRCLE : along / 3 - 1;
        chart.point_count *= chart.points[axis];
        chart.coefficient_count *= coefficients_along(&chart, axis);
    }
    chart.cells = NEW(int, chart.point_count);
    chart.barycentric = memory_allocate((size_t)chart.point_count, sizeof *chart.barycentric);
    for (int k = 0; k < chart.point_count; k++) {
        double shares[MAX_DIMENSION], point[MAX_DIMENSION] = {0};
        for (int axis = 0, rest = k; axis < MAX_DIMENSION; rest /= chart.points[axis++])
            shares[axis] = (rest % chart.points[axis] + (chart.highest[axis] > 0 ? 0 : 0.5)) /
                           chart.points[axis];
        chart_position(&chart, shares, point);
        chart.cells[k] = k > 0 ? chart.cells[k - 1] : 0;
        if (space_depth_in_cell(op->system->space, chart.cells[k], point, chart.barycentric[k]) >=
            0)
            continue;
        chart.cells[k] = space_nearest_cell(op->system->space, point);
        space_depth_in_cell(op->system->space, chart.cells[k], point, chart.barycentric[k]);
    }
    return chart;
}

static void chart_free(Chart *chart)
{
    free(chart->cells);
    free(chart->barycentric);
}

/* Of an array [outer][along the axis][inner]. Frees the values. */
static double complex *transform_along(const Chart *chart, int axis, double complex *values,
                                       int inner, int outer)
{
    const int n = chart->points[axis], count = coefficients_along(chart, axis);
    double complex *turns = NEW(double complex, n);
    double complex *sums = NEW(double complex, ((size_t)outer * count * inner));
    for (int j = 0; j < n; j++)
        turns[j] = cexp(-2 * M_PI * I * j / n) / n;
    for (long o = 0; o < outer; o++)
        for (int k = 0; k < count; k++)
            for (int j = 0; j < n; j++) {
                const double complex turn = turns[(k - chart->highest[axis] + n) * j % n];
                for (int i = 0; i < inner; i++)
                    sums[(o * count + k) * inner + i] += turn * values[(o * n + j) * inner + i];
            }
    free(turns);
    free(values);
    return sums;
}

/* [field][third axis][second][first], in the problem's units. The caller frees them. */
static double complex *harmonics_of(const Chart *chart, const double *u)
{
    const Operator *op = chart->op;
    int outer = chart->point_count * op->function_count, inner = 1;
    double complex *values = NEW(double complex, outer);
    for (int k = 0; k < outer; k++) {
        const int i = k / chart->point_count, point = k % chart->point_count;
        values[k] =
            space_value_in_cell(op->system->space, chart->cells[point], chart->barycentric[point],
                                (Field){u + i, op->field_count, i}) /
            op->scales->unit[i];
    }
    for (int axis = 0; axis < MAX_DIMENSION; inner *= coefficients_along(chart, axis++)) {
        outer /= chart->points[axis];
        if (chart->highest[axis] > 0)
            values = transform_along(chart, axis, values, inner, outer);
    }
    return values;
}

typedef struct {
    int along[MAX_DIMENSION];
} Wave;

static Wave wave_of(const Chart *chart, int coefficient)
{
    Wave wave;
    for (int axis = 0; axis < MAX_DIMENSION; coefficient /= coefficients_along(chart, axis++))
        wave.along[axis] =
            chart->highest[axis] > 0
                ? coefficient % coefficients_along(chart, axis) - chart->highest[axis]
                : 0;
    return wave;
}

static Wave cross(Wave a, Wave b)
{
    Wave product;
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        product.along[axis] = a.along[(axis + 1) % 3] * b.along[(axis + 2) % 3] -
                              a.along[(axis + 2) % 3] * b.along[(axis + 1) % 3];
    return product;
}

static int dot(Wave a, Wave b)
{
    return a.along[0] * b.along[0] + a.along[1] * b.along[1] + a.along[2] * b.along[2];
}

/* Three independent waves, and the differences of phase that a shift must make in them. */
typedef struct {
    int count,
        measured; /* the first are the function's; the others, axes along which it is constant */
    Wave waves[MAX_DIMENSION];
    double phases[MAX_DIMENSION];
} WaveBasis;

static bool is_independent(const WaveBasis *basis, Wave wave)
{
    const Wave rest = basis->count == 0 ? wave : cross(basis->waves[0], wave);
    return basis->count < 2 ? dot(rest, rest) > 0
                            : basis->count == 2 && dot(rest, basis->waves[1]) != 0;
}

static WaveBasis leading_waves(const Chart *chart, const double complex *a, const double complex *b,
                               double least)
{
    WaveBasis basis = {0};
    for (int best = 0; best >= 0;) {
        best = -1;
        double size = least;
        for (int k = 0; k < chart->coefficient_count; k++)
            if (cabs(a[k]) > size && is_independent(&basis, wave_of(chart, k)))
                size = cabs(a[best = k]);
        if (best >= 0) {
            basis.waves[basis.count] = wave_of(chart, best);
            basis.phases[basis.count++] = carg(a[best] * conj(b[best]));
        }
    }
    basis.measured = basis.count;
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        const Wave unit = {{axis == 0, axis == 1, axis == 2}};
        if (is_independent(&basis, unit))
            basis.waves[basis.count++] = unit;
    }
    return basis;
}

/* The phases fix the shift but for whole turns, which give as many shifts as their determinant. */
static bool some_shift_relates(const Chart *chart, const double complex *a, const double complex *b,
                               double slack)
{
    const WaveBasis basis = leading_waves(chart, a, b, slack / SAFETY);
    const Wave duals[] = {cross(basis.waves[1], basis.waves[2]),
                          cross(basis.waves[2], basis.waves[0]),
                          cross(basis.waves[0], basis.waves[1])};
    const int determinant = dot(basis.waves[0], duals[0]), turns = abs(determinant);
    int *large = NEW(int, chart->coefficient_count), large_count = 0;
    for (int k = 0; k < chart->coefficient_count; k++)
        if (cabs(a[k]) + cabs(b[k]) > slack)
            large[large_count++] = k;
    bool relates = false;
    for (int way = 0; way < fmin(pow(turns, basis.measured), MOST_SHIFTS) && !relates; way++) {
        relates = true;
        for (int k = 0; k < large_count && relates; k++) {
            double phase = 0;
            for (int j = 0, rest = way; j < basis.measured; j++, rest /= turns)
                phase += (basis.phases[j] + 2 * M_PI * (rest % turns)) *
                         dot(wave_of(chart, large[k]), duals[j]) / determinant;
            relates = cabs(a[large[k]] - b[large[k]] * cexp(I * phase)) <= slack;
        }
    }
    free(large);
    return relates;
}

static bool are_related(const Chart *chart, const double complex *a, const double complex *b,
                        double slack)
{
    double largest = 0, difference = 0;
    for (int k = 0; k < chart->coefficient_count; k++) {
        const Wave wave = wave_of(chart, k);
        largest = dot(wave, wave) > 0 ? fmax(largest, cabs(b[k])) : largest;
        difference = fmax(difference, fabs(cabs(a[k]) - cabs(b[k])));
    }
    slack = fmin(slack, HARMONICS_ALIKE * largest);
    if (!(difference <= slack))
        return false;
    bool related = some_shift_relates(chart, a, b, slack);
    if (!related && chart->is_polar) {
        double complex *mirrored = NEW(double complex, chart->coefficient_count);
        for (int k = 0; k < chart->coefficient_count; k++)
            mirrored[k] = conj(b[k]);
        related = some_shift_relates(chart, a, mirrored, slack);
        free(mirrored);
    }
    return related;
}

struct Orbit {
    Chart chart;
    const Group *group;
    const double *u;
    int count;
    double complex **images; /* their harmonics, each made when first needed */
};

Orbit *orbit_create(const Levels *levels, int level, const Group *group, const double *u)
{
    int count = group ? group->count : 1;
    while (levels_are_round(levels) && count > 1 && group->symmetries[count - 1].motion > 0)
        count--;
    return COPY(
        Orbit,
        (&(Orbit){chart_create(levels, level), group, u, count, NEW(double complex *, count)}), 1);
}

void orbit_free(Orbit *orbit)
{
    if (!orbit)
        return;
    for (int g = 0; g < orbit->count; g++)
        free(orbit->images[g]);
    free((void *)orbit->images);
    chart_free(&orbit->chart);
    free(orbit);
}

static const double complex *image_of(Orbit *orbit, int g)
{
    if (!orbit->images[g]) {
        double *image = function_create(orbit->chart.op, orbit->u);
        if (g > 0)
            group_apply(orbit->group, orbit->chart.op, g, orbit->u, image);
        orbit->images[g] = harmonics_of(&orbit->chart, image);
        free(image);
    }
    return orbit->images[g];
}

bool orbit_holds(Orbit *orbit, const double *v, double tolerance)
{
    double complex *harmonics = harmonics_of(&orbit->chart, v);
    const double slack = tolerance * function_height(orbit->chart.op, orbit->u);
    bool holds = false;
    for (int g = 0; g < orbit->count && !holds; g++)
        holds = are_related(&orbit->chart, image_of(orbit, g), harmonics, slack);
    free(harmonics);
    return holds;
}

bool orbit_image_is_new(Orbit *orbit, int g)
{
    bool is_new = g < orbit->count;
    for (int earlier = 0; earlier < g && is_new; earlier++)
        is_new =
            !are_related(&orbit->chart, image_of(orbit, g), image_of(orbit, earlier), INFINITY);
    return is_new;
}

bool rotation_moves(const Levels *levels, int level, const double *u)
{
    const Operator *op = levels->operators[level];
    if (op->system->space->mesh->facet_count * op->element_degree < 2 * HIGHEST_ON_CIRCLE)
        return false;
    Chart chart = chart_create(levels, level);
    double complex *harmonics = harmonics_of(&chart, u);
    const double height = scaled_reference(&levels->scales, function_height(op, u));
    bool moves = false;
    for (int k = 0; k < chart.coefficient_count; k++) {
        const int m = wave_of(&chart, k).along[0];
        moves = moves ||
                (m > 0 && cabs(harmonics[k]) >
                              (m % DISK_SECTORS ? HARMONIC_PRESENT : HARMONIC_ABOVE_MESH) * height);
    }
    free(harmonics);
    chart_free(&chart);
    return moves;
}

Subgroup rotation_mirror(const Levels *levels)
{
    const Group *group = levels->group;
    Subgroup mirror = {.group = group, .count = 1};
    for (int g = 1; g < group->count; g++)
        if (!group->symmetries[g].negated &&
            group_mirrored_axes(group, levels->hierarchy->grids[0].mesh,
                                group->symmetries[g].motion) == 1U << 1)
            mirror.members[mirror.count++] = g;
    return mirror;
}
