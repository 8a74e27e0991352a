#include "plot/scale.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>

Range range_empty(void)
{
    return (Range){INFINITY, -INFINITY};
}

Range range_with(Range range, double value)
{
    return (Range){fmin(range.low, value), fmax(range.high, value)};
}

Range range_of(const double *values, int count)
{
    Range range = range_empty();
    for (int i = 0; i < count; i++)
        range = range_with(range, values[i]);
    return range;
}

static double range_size(Range range)
{
    return fmax(fabs(range.low), fabs(range.high));
}

Range range_opened(Range range)
{
    const double size = range_size(range);
    if (range.low > range.high || size < 1e-290)
        return (Range){-1, 1};
    if (range_width(range) > 1e-9 * size)
        return range;
    return (Range){range.low - size / 10, range.high + size / 10};
}

Range range_or(Range chosen, Range otherwise)
{
    return range_width(chosen) > 0 ? chosen : otherwise;
}

Range range_padded(Range range, double share)
{
    return (Range){range.low - share * range_width(range), range.high + share * range_width(range)};
}

double range_width(Range range)
{
    return range.high - range.low;
}

double range_fraction(Range range, double value)
{
    /* Halves cannot overflow. */
    return (value / 2 - range.low / 2) / (range.high / 2 - range.low / 2);
}

Ticks range_ticks_every(Range range, double step)
{
    Ticks ticks = {.step = step};
    const double first = ceil(range.low / step - 1e-6), last = floor(range.high / step + 1e-6);
    for (; ticks.count < MAX_TICKS && first + ticks.count <= last; ticks.count++) {
        const double value = (first + ticks.count) * step + 0.0; /* never -0 */
        const int digits = range_size(range) > 1e4 * step ? 12 : 6;
        ticks.values[ticks.count] = value;
        (void)snprintf(ticks.labels[ticks.count], TICK_LENGTH, "%.*g", digits, value);
    }
    return ticks;
}

Ticks range_ticks(Range range, int most)
{
    static const double steps[] = {10, 5, 2, 1, 0.5, 0.2, 0.1};
    const double decade = pow(10, floor(log10(range.high / 2 - range.low / 2)));
    Ticks ticks = {0};
    for (int i = 0; i < LENGTH(steps); i++) {
        const Ticks finer = range_ticks_every(range, steps[i] * decade);
        if (ticks.count >= 2 && (finer.count > most || finer.count == MAX_TICKS))
            break;
        ticks = finer;
    }
    return ticks;
}

/* At 1, 2 and 5 times the powers of ten. */
static Ticks ticks_within_decades(Range range)
{
    static const double factors[] = {1, 2, 5};
    Ticks ticks = {0};
    for (int k = 0; k < MAX_TICKS; k++) {
        const int decade = (int)floor(range.low) + k / LENGTH(factors);
        const double value = factors[k % LENGTH(factors)] * pow(10, decade);
        if (log10(value) < range.low - 1e-9 || log10(value) > range.high + 1e-9)
            continue;
        ticks.values[ticks.count] = log10(value);
        (void)snprintf(ticks.labels[ticks.count++], TICK_LENGTH, "%g", value);
    }
    return ticks;
}

Ticks axis_ticks(Range range, bool is_logarithmic, int most)
{
    if (!is_logarithmic)
        return range_ticks(range, most);
    Ticks ticks = ticks_within_decades(range);
    if (ticks.count < 3) {
        ticks = range_ticks((Range){pow(10, range.low), pow(10, range.high)}, most);
        for (int i = 0; i < ticks.count; i++)
            ticks.values[i] = log10(ticks.values[i]);
    } else if (floor(range.high) > ceil(range.low) &&
               (ticks.count > most || range_width(range) > 2.5)) {
        ticks = range_ticks_every(
            range, fmax(1, ceil(range_width(range) / fmin(fmax(most, 2), MAX_TICKS - 1))));
        for (int i = 0; i < ticks.count; i++)
            (void)snprintf(ticks.labels[i], TICK_LENGTH, "10^%g", ticks.values[i]);
    }
    ticks.step = 0;
    return ticks;
}

Scale scale_for(Range values)
{
    /* A slight undershoot is no change of sign. */
    const double size = range_size(values), slight = 0.01 * size;
    if (values.low < -slight && values.high > slight)
        return (Scale){range_opened((Range){-size, size}), true};
    return (Scale){range_opened(values), false};
}

int scale_colour(const Scale *scale, double fraction)
{
    /* Viridis, by Smith and van der Walt, and Brewer's RdBu. */
    static const int maps[2][SCALE_STOPS] = {
        {0x440154, 0x482475, 0x414487, 0x355f8d, 0x2a788e, 0x21918c, 0x22a884, 0x44bf70, 0x7ad151,
         0xbddf26, 0xfde725},
        {0x053061, 0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d,
         0xb2182b, 0x67001f}};
    const double position = fmin(fmax(fraction, 0), 1) * (SCALE_STOPS - 1);
    const int stop = (int)fmin(position, SCALE_STOPS - 2);
    const int *pair = maps[scale->diverging] + stop;
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const int from = pair[0] >> shift & 255, to = pair[1] >> shift & 255;
        colour |= (int)lround(from + (position - stop) * (to - from)) << shift;
    }
    return colour;
}

int scale_coarse_colour(const Scale *scale, double fraction)
{
    static const int rising[] = {0x5f005f, 0x5f0087, 0x5f5f87, 0x5f5faf, 0x5f87af,
                                 0x0087af, 0x00afaf, 0x00af87, 0x5faf5f, 0x5fd75f,
                                 0x87d75f, 0xafd75f, 0xd7d700, 0xffff00};
    static const int diverging[] = {0x00005f, 0x000087, 0x005faf, 0x005fd7, 0x0087d7, 0x5f87d7,
                                    0x5fafff, 0x87d7ff, 0xafd7ff, 0xd7ffff, 0xffffff, 0xffd7d7,
                                    0xffafaf, 0xffaf87, 0xff875f, 0xff5f5f, 0xd75f5f, 0xd70000,
                                    0xaf0000, 0x870000, 0x5f0000};
    const int count = scale->diverging ? LENGTH(diverging) : LENGTH(rising);
    return (scale->diverging ? diverging
                             : rising)[lround(fmin(fmax(fraction, 0), 1) * (count - 1))];
}

int curve_colour(int number)
{
    static const int colours[CURVE_COLOURS] = {0x1f77b4, 0xff7f0e, 0x2ca02c, 0xd62728, 0x9467bd,
                                               0x9c6644, 0xe377c2, 0x7f7f7f, 0xbcbd22, 0x17becf,
                                               0x5254e3, 0xe7b416, 0x00876c, 0xc2188b, 0x86b4e8,
                                               0xff9896, 0x7fd06b, 0x6b7a1e, 0xc5a0e5, 0xc49c94};
    return number == INK ? INK : colours[number % CURVE_COLOURS];
}
