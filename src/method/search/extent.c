/* How large the solutions are that a search looks for. */
#include "method/search/search.h"

#include "base/memory.h"
#include "method/solutions/convergence.h"
#include "operator/assumptions.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

double search_first_height(const Levels *levels, double bound)
{
    const double height = bound / scales_largest_unit(&levels->scales);
    return isfinite(height) && levels->growth.oscillates ? height
                                                         : fmin(levels->scales.span, height);
}

/* The height at which functions oscillate that many times faster than at this one. If they never
 * do, there is no call for a tight bound. */
static double height_with_faster_waves(const Operator *op, double height, double factor)
{
    const double wanted = factor * roughness_up_to(op, height).wavenumber;
    const double highest = SAFETY * SAFETY * height;
    while (height < highest && roughness_up_to(op, height).wavenumber <= wanted)
        height *= 1 + SMALL_CHANGE;
    return height;
}

static double up_to_two_digits(double value)
{
    const double digit = pow(DECIMAL, floor(log10(value)) - 1);
    return digit * ceil(value / digit);
}

/* The count of solutions grows like a power of their wavenumber, and the higher the dimension the
 * faster. An interval that is cut off is many waves long from the start. */
static double automatic_bound(const LevelWork *work, const SolutionSet *set)
{
    const Growth *growth = &work->levels->growth;
    const double unit = scales_largest_unit(&work->levels->scales);
    if (!(growth->unbounded || growth->may_be_endless))
        return INFINITY;
    if (growth->oscillates)
        return up_to_two_digits(2 * unit);
    double smallest = INFINITY;
    for (int i = 0; i < set->count; i++)
        if (set->items[i]->traits.size > unit / HEIGHT_FACTOR &&
            convergence_persists(set->items[i]))
            smallest = fmin(smallest, set->items[i]->traits.size / unit);
    if (isinf(smallest))
        return INFINITY;
    const int d = work->op->dimension;
    const double over_scale =
        d == 1 && work->levels->cut.reach == 0 ? WAVES_OVER_SCALE : WAVES_OVER_SCALE / 2;
    const double over_smallest =
        d < MAX_DIMENSION ? WAVES_OVER_SMALLEST : WAVES_OVER_SMALLEST_IN_SPACE;
    return up_to_two_digits(unit *
                            fmax(height_with_faster_waves(work->op, 1, over_scale),
                                 height_with_faster_waves(work->op, smallest, over_smallest)));
}

double search_bound(const LevelWork *work, double users_bound, const SolutionSet *set)
{
    return isfinite(users_bound)
               ? users_bound
               : fmax(automatic_bound(work, set), assumptions_limit_on_numbers(work->op));
}

static double waviness_of(const Operator *op, const Solution *solution)
{
    return function_h1_seminorm(op, solution->values) / function_amplitude(op, solution->values);
}

double search_bound_on_numbers(const LevelWork *work, double bound)
{
    const SolutionSet *set = &work->found.set;
    if (work->op->typed_count == work->op->function_count || set->count <= SMOOTHEST_KEPT ||
        assumptions_limit_on_numbers(work->op) > 0)
        return bound;
    double *wavenumbers = NEW(double, set->count);
    for (int i = 0; i < set->count; i++)
        wavenumbers[i] = waviness_of(work->op, set->items[i]);
    double largest[2] = {0}; /* of the smoothest, and of the others */
    for (int i = 0; i < set->count; i++) {
        int smoother = 0;
        for (int j = 0; j < set->count; j++)
            smoother += wavenumbers[j] < wavenumbers[i];
        largest[smoother >= SMOOTHEST_KEPT] =
            fmax(largest[smoother >= SMOOTHEST_KEPT], set->items[i]->traits.size);
    }
    free(wavenumbers);
    return 2 * largest[0] < largest[1] ? fmin(bound, up_to_two_digits(largest[0])) : bound;
}
