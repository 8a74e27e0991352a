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

void figure_free(Figure *figure)
{
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++) {
        for (int i = 0; i < panel->curve_count; i++)
            free(panel->curves[i].points);
        free(panel->curves);
    }
    free(figure->keys);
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
    *x = range_opened(*x);
    const double strip = range_width(*x) / 30;
    *y =
        panel->label ? range_opened(panel_extend(panel, 1, range_empty())) : (Range){-strip, strip};
}
