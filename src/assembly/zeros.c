#include "assembly/zeros.h"

#include "assembly/gauge.h"
#include "base/memory.h"
#include "fem/locate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Four points for each zero that a cell's polynomial can have; and on a coarse mesh, enough for the
 * waves of a formula. */
enum { POINTS_FOR_DEGREE = 4, FEWEST_POINTS = 4096 };
static const double ROUNDING = 1e-13; /* of the largest value */

typedef struct {
    double x, value;
} Sample;

static int compare_samples(const void *a, const void *b)
{
    const double left = ((const Sample *)a)->x, right = ((const Sample *)b)->x;
    return (left > right) - (left < right);
}

static bool sample_everywhere(const Quantity *quantity, int per_cell, Sample *samples, Error *error)
{
    const Space *space = quantity->space;
    Quadrature rule = {0};
    quadrature_add_lattice(&rule, 1, per_cell - 1, 0.5, 0);
    Gauge gauge;
    bool done = gauge_open(&gauge, quantity, rule, false, error);
    for (int cell = 0; done && cell < space->cells.count; cell++) {
        gauge_read(&gauge, cell, 1);
        for (int q = 0; done && q < per_cell; q++, samples++) {
            space_position(space, cell, gauge.sampler.rule.points[q].barycentric, &samples->x);
            samples->value = gauge.outputs[0][q];
            done = gauge_require_finite(quantity, samples->value, error);
        }
    }
    gauge_close(&gauge);
    return done;
}

/* By bisection, to the last bit. NAN at a pole. */
static double zero_between(const Quantity *quantity, Sample left, Sample right)
{
    const double outer = fmax(fabs(left.value), fabs(right.value));
    const double resolution = ROUNDING * ROUNDING * (right.x - left.x);
    for (;;) {
        Sample middle = {(left.x + right.x) / 2, 0};
        Error pole;
        if (!gauge_at_point(quantity, &middle.x, &middle.value, &pole))
            return NAN;
        if (middle.value == 0 || middle.x <= left.x || middle.x >= right.x ||
            right.x - left.x < resolution)
            return fabs(middle.value) <= outer ? middle.x : NAN;
        *((middle.value > 0) == (left.value > 0) ? &left : &right) = middle;
    }
}

/* Between the last sample of a period and the first. One at the seam itself is listed at its start.
 */
static void add_zero_at_seam(const Quantity *quantity, Sample first, Sample last, double least,
                             double *zeros, int *count)
{
    Sample ends[2] = {0};
    Error ignored;
    double bounds[2][MAX_DIMENSION];
    mesh_bounds(quantity->space->mesh, bounds[0], bounds[1]);
    for (int k = 0; k < 2; k++) {
        ends[k].x = *bounds[k];
        gauge_at_point(quantity, &ends[k].x, &ends[k].value, &ignored);
    }
    const bool is_at_seam = fmax(fabs(ends[0].value), fabs(ends[1].value)) <= least;
    const bool is_early = is_at_seam || (ends[0].value > 0) != (first.value > 0);
    if (!is_early && (ends[1].value > 0) == (last.value > 0))
        return; /* the formula is not periodic */
    const double zero = is_at_seam ? ends[0].x
                        : is_early ? zero_between(quantity, ends[0], first)
                                   : zero_between(quantity, last, ends[1]);
    if (isnan(zero))
        return;
    memmove(zeros + is_early, zeros, (size_t)*count * sizeof *zeros);
    zeros[is_early ? 0 : *count] = zero;
    ++*count;
}

static int find_zeros(const Quantity *quantity, const Sample *samples, int total, double *zeros)
{
    double size = 0;
    for (int k = 0; k < total; k++)
        size = fmax(size, fabs(samples[k].value));
    const double least = size * fmax(ROUNDING, quantity->field_count > 0 ? quantity->ripple : 0);
    const Sample *last = NULL, *first = NULL; /* that had a clear sign */
    int count = 0;
    for (const Sample *sample = samples; sample < samples + total; sample++) {
        if (fabs(sample->value) <= least)
            continue;
        if (last && (last->value > 0) != (sample->value > 0)) {
            zeros[count] = zero_between(quantity, *last, *sample);
            count += !isnan(zeros[count]);
        }
        last = sample;
        first = first ? first : sample;
    }
    if (first && (first->value > 0) != (last->value > 0) && quantity->system &&
        quantity->system->model->problem.periodic && quantity->field_count > 0)
        add_zero_at_seam(quantity, *first, *last, least, zeros, &count);
    return count;
}

double *quantity_zeros(const Quantity *quantity, int *count, Error *error)
{
    const Space *space = quantity->space;
    const int per_cell = POINTS_FOR_DEGREE * space->degree + FEWEST_POINTS / space->cells.count;
    const int total = per_cell * space->cells.count;
    Sample *samples = NEW(Sample, total);
    double *zeros = NULL;
    Arena arena = {0};
    Quantity fitted;
    Frame frame;
    if (quantity_fit(quantity, &arena, &fitted, &frame, error) &&
        sample_everywhere(&fitted, per_cell, samples, error)) {
        qsort(samples, (size_t)total, sizeof *samples, compare_samples);
        zeros = NEW(double, total);
        *count = find_zeros(&fitted, samples, total, zeros);
        for (int k = 0; k < *count; k++)
            zeros[k] = frame.origin[0] + frame.stretch[0] * zeros[k];
    }
    arena_free(&arena);
    free(samples);
    return zeros;
}
