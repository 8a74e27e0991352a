#include "plot/figure.h"

#include "base/memory.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

Panel *figure_add_panel(Figure *figure, const char *label)
{
    assert(figure->panel_count < MAX_PANELS);
    Panel *panel = &figure->panels[figure->panel_count++];
    panel->label = label;
    return panel;
}

void figure_add_key(Figure *figure, Style style, const char *label)
{
    GROW(Key, figure->keys, figure->key_count, figure->key_capacity);
    figure->keys[figure->key_count++] = (Key){style, label};
}

void figure_merge_panels(Figure *figure)
{
    Panel *first = figure->panels;
    const bool is_single = first->curve_count == 1;
    figure->key_count = is_single ? 0 : figure->key_count;
    for (int p = 0; p < figure->panel_count; p++) {
        Panel *panel = &figure->panels[p];
        const Style own = {is_single ? p : INK, p % 2 && !is_single ? LINE_DASHED : LINE_SOLID,
                           MARK_NONE};
        figure_add_key(figure, own, panel->label);
        for (int i = 0; i < panel->curve_count; i++) {
            Curve curve = panel->curves[i];
            curve.style = is_single ? own
                                    : (Style){curve.style.colour,
                                              p % 2 ? LINE_DASHED : curve.style.line, MARK_NONE};
            *(p == 0 ? &first->curves[i] : panel_add_curve(first, own)) = curve;
        }
        if (p > 0)
            free(panel->curves);
    }
    first->label = "";
    figure->panel_count = 1;
}

void figure_free(Figure *figure)
{
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++) {
        for (int i = 0; i < panel->curve_count; i++)
            free(panel->curves[i].points);
        free(panel->curves);
    }
    free(figure->keys);
    space_free(figure->own_space);
    mesh_free(figure->own_mesh);
    arena_free(&figure->arena);
}

Curve *panel_add_curve(Panel *panel, Style style)
{
    GROW(Curve, panel->curves, panel->curve_count, panel->curve_capacity);
    panel->curves[panel->curve_count] = (Curve){.style = style};
    return &panel->curves[panel->curve_count++];
}

void curve_add_point(Curve *curve, double x, double y)
{
    curve->points = memory_grow(curve->points, curve->count, &curve->capacity, 2 * sizeof(double));
    curve->points[2 * curve->count] = x;
    curve->points[2 * curve->count++ + 1] = y;
}

void curve_lift_pen(Curve *curve)
{
    curve_add_point(curve, NAN, NAN);
}

static Range panel_extend(const Panel *panel, int axis, Range range)
{
    for (int i = 0; i < panel->curve_count; i++)
        for (int k = 0; k < panel->curves[i].count; k++)
            range = range_with(range, panel->curves[i].points[2 * k + axis]);
    return range;
}

void figure_ranges(const Figure *figure, const Panel *panel, Range *x, Range *y)
{
    *x = range_width(figure->least_x_range) > 0 ? figure->least_x_range : range_empty();
    for (int i = 0; i < figure->panel_count; i++)
        *x = panel_extend(&figure->panels[i], 0, *x);
    *x = range_or(figure->x.range, range_opened(*x));
    const double strip = range_width(*x) / 30;
    *y =
        range_or(figure->y.range, panel->label ? range_opened(panel_extend(panel, 1, range_empty()))
                                               : (Range){-strip, strip});
}

/* Narrows the shares of a segment to those within a range (Liang and Barsky). */
static void clip_along(Range range, double from, double to, Range *shares)
{
    if (!(range_width(range) > 0))
        return;
    if (from == to) {
        shares->high = from < range.low || from > range.high ? -1 : shares->high;
        return;
    }
    const double a = (range.low - from) / (to - from), b = (range.high - from) / (to - from);
    *shares = (Range){fmax(shares->low, fmin(a, b)), fmin(shares->high, fmax(a, b))};
}

static void clip_curve(const Figure *figure, Curve *curve)
{
    Curve kept = {.style = curve->style, .tile = curve->tile};
    bool pen_is_down = false;
    for (int k = curve->count > 1; k < curve->count; k++) {
        const double *to = curve->points + 2 * k, *from = k > 0 ? to - 2 : to;
        Range shares = {0, isfinite(from[0] + from[1] + to[0] + to[1]) ? 1 : -1};
        clip_along(figure->x.range, from[0], to[0], &shares);
        clip_along(figure->y.range, from[1], to[1], &shares);
        const bool is_seen = shares.low <= shares.high;
        if (is_seen && !pen_is_down && kept.count > 0)
            curve_lift_pen(&kept);
        for (int end = pen_is_down || k == 0; is_seen && end < 2; end++) {
            const double t = end ? shares.high : shares.low;
            curve_add_point(&kept, (1 - t) * from[0] + t * to[0], (1 - t) * from[1] + t * to[1]);
        }
        pen_is_down = shares.high == 1 && is_seen;
    }
    free(curve->points);
    *curve = kept;
}

/* A value this far below the largest is rounding, as where a condition asks for 0. */
static void take_logarithms(Panel *panel, int axis)
{
    const double least = fmax(0, 1e-15 * panel_extend(panel, axis, range_empty()).high);
    for (const Curve *curve = panel->curves; curve < panel->curves + panel->curve_count; curve++)
        for (double *value = curve->points + axis; value < curve->points + 2 * curve->count;
             value += 2)
            *value = *value > least ? log10(*value) : NAN;
}

void figure_apply_axes(Figure *figure)
{
    const Axis *axes[] = {&figure->x, &figure->y};
    const Range least = figure->least_x_range;
    if (figure->x.is_logarithmic)
        figure->least_x_range =
            least.low > 0 ? (Range){log10(least.low), log10(least.high)} : (Range){0};
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++) {
        bool needs_clipping = false;
        for (int axis = 0; axis < 2; axis++) {
            if (axes[axis]->is_logarithmic)
                take_logarithms(panel, axis);
            needs_clipping =
                needs_clipping || axes[axis]->is_logarithmic || range_width(axes[axis]->range) > 0;
        }
        for (int i = 0; needs_clipping && i < panel->curve_count; i++)
            clip_curve(figure, &panel->curves[i]);
    }
}
