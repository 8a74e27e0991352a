#include "plot/diagrams/bifurcation.h"

#include "output/branches.h"
#include "plot/diagrams/dashes.h"
#include "plot/diagrams/tags.h"

#include <string.h>

static Style event_style(EventKind kind)
{
    static const Mark marks[] = {
        [EVENT_FOLD] = MARK_DOT, [EVENT_BRANCH_POINT] = MARK_SQUARE, [EVENT_HOPF] = MARK_TRIANGLE};
    return (Style){INK, LINE_NONE, marks[kind]};
}

static Style branch_style(int branch, bool stable)
{
    return (Style){branch, stable ? LINE_SOLID : LINE_DASHED, MARK_NONE};
}

static bool is_solid(const Diagram *diagram, const BranchPoint *point)
{
    return point->index == 0 || diagram->lacks_dynamics;
}

void figure_show_branch(Panel *panel, const Diagram *diagram, int branch, const double *heights)
{
    const Branch *own = &diagram->branches[branch];
    for (int first = 0, last = 0; last + 1 < own->count; first = last) {
        const bool stable = is_solid(diagram, &own->points[first]);
        Curve *curve = panel_add_curve(panel, branch_style(branch, stable));
        while (last + 1 < own->count && is_solid(diagram, &own->points[last]) == stable)
            last++;
        for (int k = first; k <= last; k++)
            curve_add_point(curve, diagram_value(diagram, &own->points[k]), heights[k]);
    }
    for (int k = 0; k < own->count; k++)
        if (own->points[k].event != NO_EVENT)
            curve_add_point(
                panel_add_curve(panel, event_style(diagram->events[own->points[k].event].kind)),
                diagram_value(diagram, &own->points[k]), heights[k]);
}

static void raise_marks(Panel *panel)
{
    for (int k = 0, left = panel->curve_count; left > 0; left--) {
        const Curve curve = panel->curves[k];
        if (curve.style.line != LINE_NONE) {
            k++;
            continue;
        }
        memmove(panel->curves + k, panel->curves + k + 1,
                (size_t)(panel->curve_count - k - 1) * sizeof curve);
        panel->curves[panel->curve_count - 1] = curve;
    }
}

static bool is_drawn(const Figure *figure, Style style)
{
    for (const Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++)
        for (const Curve *curve = panel->curves; curve < panel->curves + panel->curve_count;
             curve++)
            if (curve->count > 0 && curve->style.line == style.line &&
                curve->style.mark == style.mark)
                return true;
    return false;
}

void figure_finish_diagram(Figure *figure, const Diagram *diagram)
{
    figure->x_label = diagram->parameter;
    figure->least_x_range = (Range){diagram->from, diagram->to};
    figure->keys_ignore_colour = true;
    figure_apply_axes(figure);
    if (diagram->branch_count > 1)
        figure_tag_colours(figure, diagram->branch_count);
    figure_drop_repeated_dashes(figure);
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++)
        raise_marks(panel);
    for (int stable = 1; stable >= 0 && !diagram->lacks_dynamics; stable--)
        if (is_drawn(figure, branch_style(INK, stable)))
            figure_add_key(figure, branch_style(INK, stable), stable ? "stable" : "unstable");
    for (int kind = EVENT_FOLD; kind <= EVENT_HOPF; kind++)
        if (is_drawn(figure, event_style((EventKind)kind)))
            figure_add_key(figure, event_style((EventKind)kind), event_name((EventKind)kind));
}
