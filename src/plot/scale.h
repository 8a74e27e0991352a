/* From numbers to positions, ticks and colours. */
#ifndef CBM_PLOT_SCALE_H
#define CBM_PLOT_SCALE_H

#include <stdbool.h>

typedef struct {
    double low, high;
} Range;

Range range_empty(void);
/* Passes over NAN. */
Range range_with(Range range, double value);
Range range_of(const double *values, int count);
/* The same, or a wider one if it is empty or its width is lost in rounding. */
Range range_opened(Range range);
/* The first if it has a width, and otherwise the second. */
Range range_or(Range chosen, Range otherwise);
/* Wider at each end by that share. */
Range range_padded(Range range, double share);
double range_width(Range range);
/* 0 at the low end and 1 at the high end. */
double range_fraction(Range range, double value);

enum { MAX_TICKS = 12, TICK_LENGTH = 32 };

typedef struct {
    int count;
    double step, values[MAX_TICKS];
    char labels[MAX_TICKS][TICK_LENGTH];
} Ticks;

Ticks range_ticks_every(Range range, double step);
/* At most `most` round numbers in an open range, but at least two. */
Ticks range_ticks(Range range, int most);

/* The same, where the range may be of logarithms. The labels are formulas, such as 10^-3. */
Ticks axis_ticks(Range range, bool is_logarithmic, int most);

/* Colours are 0xRRGGBB. */
typedef struct {
    Range range;
    bool diverging; /* blue to red, centred on zero; otherwise viridis */
} Scale;

enum { SCALE_STOPS = 11, CURVE_COLOURS = 20, INK = -1 };

Scale scale_for(Range values);
/* The colour at a fraction of the range: linear between SCALE_STOPS evenly spaced ones. */
int scale_colour(const Scale *scale, double fraction);
/* The same for a terminal of 256 colours, in which the nearest ones would stray in hue. */
int scale_coarse_colour(const Scale *scale, double fraction);
/* Numbers from 0 give CURVE_COLOURS colours that show on black and on white, and then repeat. INK,
 * the colour of text, stays INK. */
int curve_colour(int number);

#endif
