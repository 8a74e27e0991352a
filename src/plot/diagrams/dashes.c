#include "plot/diagrams/dashes.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* The squares along each side of a panel. Lines in neighbouring squares touch in a picture. */
enum { SQUARES = 400, ROW = SQUARES + 3 };
/* In squares along a curve: the pen is still beside what it drew within this distance. */
static const double JUST_DRAWN = 6;

typedef struct {
    Range x, y;
    double travelled; /* by the pen, in squares, over all curves */
    double *inked;    /* for each square and a border: `travelled` when first drawn on, or 0 */
} Trace;

static int square_along(Range range, double value)
{
    return 1 + (int)(SQUARES * fmin(fmax(range_fraction(range, value), 0), 1));
}

/* The square at a fraction t of a segment, whose ends are {x, y, x, y}. */
static int square_at(const Trace *trace, const double *ends, double t)
{
    return square_along(trace->x, (1 - t) * ends[0] + t * ends[2]) +
           square_along(trace->y, (1 - t) * ends[1] + t * ends[3]) * ROW;
}

static bool is_beside_older_ink(const Trace *trace, int square)
{
    for (int row = -1; row <= 1; row++)
        for (int column = -1; column <= 1; column++) {
            const double inked = trace->inked[square + row * ROW + column];
            if (inked > 0 && inked < trace->travelled - JUST_DRAWN)
                return true;
        }
    return false;
}

/* Inks the segment's squares, unless older ink lies beside them all. Did it? */
static bool trace_segment(Trace *trace, const double *ends)
{
    const double length =
        SQUARES * hypot(range_fraction(trace->x, ends[2]) - range_fraction(trace->x, ends[0]),
                        range_fraction(trace->y, ends[3]) - range_fraction(trace->y, ends[1]));
    const int steps = 1 + (int)fmin(length, 2 * SQUARES);
    bool is_new = false;
    for (int k = 0; k <= steps && !is_new; k++)
        is_new = !is_beside_older_ink(trace, square_at(trace, ends, (double)k / steps));
    for (int k = 0; k <= steps && is_new; k++) {
        double *inked = &trace->inked[square_at(trace, ends, (double)k / steps)];
        if (*inked == 0)
            *inked = trace->travelled + length * k / steps;
    }
    trace->travelled += length;
    return is_new;
}

static void keep_new_segments(Trace *trace, Curve *curve)
{
    Curve kept = {.style = curve->style};
    bool pen_is_down = false;
    trace->travelled += 2 * JUST_DRAWN;
    for (int k = 0; k + 1 < curve->count; k++) {
        const double *ends = curve->points + 2 * k;
        const bool is_drawn = !isnan(ends[0]) && !isnan(ends[2]) && trace_segment(trace, ends);
        if (is_drawn && !pen_is_down)
            curve_add_point(&kept, ends[0], ends[1]);
        if (is_drawn)
            curve_add_point(&kept, ends[2], ends[3]);
        else if (pen_is_down)
            curve_lift_pen(&kept);
        pen_is_down = is_drawn;
    }
    free(curve->points);
    *curve = kept;
}

void figure_drop_repeated_dashes(Figure *figure)
{
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++) {
        Trace trace = {.inked = NEW(double, (ROW * ROW))};
        figure_ranges(figure, panel, &trace.x, &trace.y);
        int left = 0;
        for (int i = 0; i < panel->curve_count; i++) {
            Curve *curve = &panel->curves[i];
            if (curve->style.line == LINE_DASHED)
                keep_new_segments(&trace, curve);
            if (curve->count > 0)
                panel->curves[left++] = *curve;
        }
        panel->curve_count = left;
        free(trace.inked);
    }
}
