#include "plot/fields.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

/* More points than this would not show. */
enum { CURVE_POINTS = 1500, SMOOTH_POINTS = 256 };

typedef struct {
    double x, y, abscissa;
} Sample;

static int sample_compare(const void *a, const void *b)
{
    const double left = ((const Sample *)a)->x, right = ((const Sample *)b)->x;
    return (left > right) - (left < right);
}

/* The part of a cell that lies in the window, as shares of the cell. */
static Range part_in_window(const Space *space, int cell, Range window)
{
    const int *nodes = simplex_nodes(&space->cells, cell);
    const Range ends = {space->points[nodes[0]], space->points[nodes[1]]};
    const double a = range_fraction(ends, window.low), b = range_fraction(ends, window.high);
    return (Range){fmax(0, fmin(a, b)), fmin(1, fmax(a, b))};
}

static double between_steps(const double *values, int steps, double t)
{
    const int k = (int)fmin(steps - 1, t * steps);
    return values[k] + (t * steps - k) * (values[k + 1] - values[k]);
}

/* The graph from left to right, with enough points in each cell to show its polynomial. */
static Sample *sample_graph(const Space *space, const Exhibit *exhibit, int panel, Range window,
                            int *count)
{
    const Simplices *cells = &space->cells;
    const double *values = exhibit->values[panel], *in_cells = exhibit->in_cells[panel];
    int seen = 0;
    for (int cell = 0; cell < cells->count; cell++)
        seen += range_width(part_in_window(space, cell, window)) > 0;
    const int pieces = in_cells ? exhibit->per_cell - 1
                       : space->degree == 1
                           ? 1
                           : 2 * (space->degree - 1 + SMOOTH_POINTS / 2 / (seen + !seen));
    Sample *samples = NEW(Sample, seen * (pieces + 1));
    *count = 0;
    for (int cell = 0; cell < cells->count; cell++) {
        const int *nodes = simplex_nodes(cells, cell);
        const Range part = part_in_window(space, cell, window);
        for (int k = 0; k <= pieces && range_width(part) > 0; k++) {
            const double t = part.low + range_width(part) * k / pieces;
            double basis[MAX_ELEMENT_NODES];
            element_values(cells->element, (const double[]){1 - t, t}, basis);
            Sample *sample = &samples[(*count)++];
            sample->x = exhibit->frame.origin[0] +
                        exhibit->frame.stretch[0] *
                            ((1 - t) * space->points[nodes[0]] + t * space->points[nodes[1]]);
            for (int a = 0; a < cells->element->node_count; a++) {
                sample->y += basis[a] * values[nodes[a]];
                sample->abscissa += exhibit->abscissa ? basis[a] * exhibit->abscissa[nodes[a]] : 0;
            }
            if (in_cells)
                sample->y = between_steps(in_cells + (long)cell * exhibit->per_cell, pieces, t);
        }
    }
    qsort(samples, (size_t)*count, sizeof *samples, sample_compare);
    return samples;
}

static void curve_add_new(Curve *curve, Sample sample)
{
    if (curve->count == 0 || sample.x > curve->points[2 * curve->count - 2])
        curve_add_point(curve, sample.x, sample.y);
}

/* Of a long graph, each run of points keeps its lowest and its highest, so no spike is lost. */
static void trace_graph(Curve *curve, const Sample *samples, int count)
{
    const int run = 1 + 2 * count / CURVE_POINTS;
    curve_add_new(curve, samples[0]);
    for (int first = 0; first < count; first += run) {
        int lowest = first, highest = first;
        for (int i = first; i < first + run && i < count; i++) {
            lowest = samples[i].y < samples[lowest].y ? i : lowest;
            highest = samples[i].y > samples[highest].y ? i : highest;
        }
        curve_add_new(curve, samples[lowest < highest ? lowest : highest]);
        curve_add_new(curve, samples[lowest < highest ? highest : lowest]);
    }
    curve_add_new(curve, samples[count - 1]);
}

/* That of a constant is a point. */
static void trace_orbit(Curve *curve, const Sample *samples, int count)
{
    const int run = 1 + count / (2 * CURVE_POINTS);
    Range x = range_empty(), y = range_empty();
    for (int k = 0; k < count; k++) {
        x = range_with(x, samples[k].abscissa);
        y = range_with(y, samples[k].y);
        if (k % run == 0 || k + 1 == count)
            curve_add_point(curve, samples[k].abscissa, samples[k].y);
    }
    if (range_width(x) + range_width(y) <= 1e-7 * (fabs(x.high) + fabs(y.high))) {
        curve->count = 1;
        curve->style.mark = MARK_DOT;
    }
}

static void add_graph(Figure *figure, Panel *panel, const Space *space, const Exhibit *exhibit,
                      Range window)
{
    const Range asked = figure->x.range;
    if (range_width(asked) > 0 && !exhibit->abscissa && !figure->x.is_logarithmic)
        window = (Range){(asked.low - exhibit->frame.origin[0]) / exhibit->frame.stretch[0],
                         (asked.high - exhibit->frame.origin[0]) / exhibit->frame.stretch[0]};
    int count = 0;
    Sample *samples = sample_graph(space, exhibit, (int)(panel - figure->panels), window, &count);
    Curve *curve = panel_add_curve(panel, exhibit->style);
    if (exhibit->has_tile) {
        panel->tiles[panel->tile_count++] = (Tile){.label = exhibit->label, .note = exhibit->note};
        curve->tile = panel->tile_count;
    }
    if (count > 0)
        (exhibit->abscissa ? trace_orbit : trace_graph)(curve, samples, count);
    free(samples);
}

/* The part of an unbounded interval beyond which every graph is level, and half as much again. */
static Range window_of(const Figure *figure, const Space *space, const Exhibit *exhibits, int count)
{
    static const double LEVEL = 0.01, MARGIN = 0.5; /* of a graph's range, and of the part */
    Range active = range_empty();
    for (int k = 0; k < count * figure->panel_count && figure->crops_tails; k++) {
        const double *values = exhibits[k / figure->panel_count].values[k % figure->panel_count];
        const double slack = LEVEL * range_width(range_of(values, space->node_count));
        for (int node = 0; node < space->node_count; node++) {
            const double x = space->points[node];
            if (!(figure->crops_tails & 1) ||
                fabs(values[node] - values[space->facet_nodes[0]]) > slack)
                active.low = fmin(active.low, x);
            if (!(figure->crops_tails & 2) ||
                fabs(values[node] - values[space->facet_nodes[1]]) > slack)
                active.high = fmax(active.high, x);
        }
    }
    const double margin = MARGIN * (active.high - active.low) / (figure->crops_tails == 3 ? 2 : 1);
    return margin > 0 ? (Range){active.low - margin, active.high + margin}
                      : (Range){-INFINITY, INFINITY};
}

const char *describe_cut(Figure *figure, const char *const *axes, const Plane *plane)
{
    return arena_printf(&figure->arena, "%s = %.4g", axes[plane->normal], plane->at);
}

static void add_tiles(Figure *figure, const Exhibit *exhibit, Plane plane)
{
    const char *note = exhibit->note;
    if (figure->space->dimension == 3)
        note = arena_printf(&figure->arena, "%s%s%s", describe_cut(figure, figure->axes, &plane),
                            note ? ", " : "", note ? note : "");
    plane.aspect = figure->aspect;
    plane.ranges[0] = range_or(figure->x.range, plane.ranges[0]);
    plane.ranges[1] = range_or(figure->y.range, plane.ranges[1]);
    for (int p = 0; p < figure->panel_count; p++) {
        Panel *panel = &figure->panels[p];
        panel->tiles[panel->tile_count++] = (Tile){exhibit->label, note, plane, exhibit->values[p]};
    }
}

static void show_tiles(Figure *figure, const Exhibit *exhibits, int count, const Slices *slices)
{
    const Space *space = figure->space;
    for (int p = 0; p < figure->panel_count; p++) {
        Range range = range_empty();
        for (int i = 0; i < count; i++) {
            const Range own = range_of(exhibits[i].values[p], space->node_count);
            range = range_with(range_with(range, own.low), own.high);
        }
        Scale *scale = &figure->panels[p].scale;
        *scale = scale_for(range_or(figure->z.range, range));
        if (range_width(figure->z.range) > 0) /* white is zero only if that is the middle */
            *scale = (Scale){figure->z.range, figure->z.range.low == -figure->z.range.high};
        figure->panels[p].tiles = ARENA_NEW(&figure->arena, Tile, count * (slices->count + 1));
    }
    for (const Exhibit *exhibit = exhibits; exhibit < exhibits + count; exhibit++) {
        if (slices->count == 0)
            add_tiles(figure, exhibit, plane_revealing(space, exhibit->values[0], slices->normal));
        for (int k = 0; k < slices->count; k++)
            add_tiles(figure, exhibit, plane_create(space, slices->normal, slices->positions[k]));
    }
}

void figure_show_fields(Figure *figure, const Space *space, const char *const *axes,
                        const Exhibit *exhibits, int count, const Slices *slices)
{
    if (space->dimension > 1) {
        figure->space = space;
        figure->axes = axes;
        show_tiles(figure, exhibits, count, slices);
        return;
    }
    figure->x_label = figure->x_label ? figure->x_label : axes[0];
    const Range window = exhibits->abscissa || figure->x.is_logarithmic || figure->y.is_logarithmic
                             ? (Range){-INFINITY, INFINITY}
                             : window_of(figure, space, exhibits, count);
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++) {
        panel->tiles = ARENA_NEW(&figure->arena, Tile, count);
        for (int i = 0; i < count; i++)
            add_graph(figure, panel, space, &exhibits[i], window);
    }
}

bool figure_has_faint_tile(const Figure *figure)
{
    for (const Panel *panel = figure->panels; panel < figure->panels + figure->panel_count;
         panel++) {
        const double width = range_width(panel->scale.range);
        for (int i = 0; i < panel->tile_count && figure->space; i++) {
            const Range own = range_of(panel->tiles[i].values, figure->space->node_count);
            const double size = fmax(-own.low, own.high);
            if (size > 1e-6 * width && size < 0.05 * width)
                return true;
        }
    }
    return false;
}
