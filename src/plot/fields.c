#include "plot/fields.h"

#include "base/memory.h"
#include "base/text.h"
#include "fem/locate.h"

#include <math.h>
#include <stdlib.h>

/* More points than this would not show. */
enum { CURVE_POINTS = 1500, SMOOTH_POINTS = 256 };

typedef struct {
    double x, y;
} Sample;

static int sample_compare(const void *a, const void *b)
{
    const double left = ((const Sample *)a)->x, right = ((const Sample *)b)->x;
    return (left > right) - (left < right);
}

/* The graph from left to right, with enough points in each cell to show its polynomial. */
static Sample *sample_graph(const Space *space, const double *values, int *count)
{
    const Simplices *cells = &space->cells;
    const int pieces =
        space->degree == 1 ? 1 : 2 * (space->degree - 1 + SMOOTH_POINTS / 2 / cells->count);
    Sample *samples = NEW(Sample, cells->count * (pieces + 1));
    *count = 0;
    for (int cell = 0; cell < cells->count; cell++) {
        const int *nodes = simplex_nodes(cells, cell);
        for (int k = 0; k <= pieces; k++) {
            const double t = (double)k / pieces;
            double basis[MAX_ELEMENT_NODES];
            element_values(cells->element, (const double[]){1 - t, t}, basis);
            Sample *sample = &samples[(*count)++];
            for (int a = 0; a < cells->element->node_count; a++) {
                sample->x += basis[a] * space->points[nodes[a]];
                sample->y += basis[a] * values[nodes[a]];
            }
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
static void add_graph(Panel *panel, const Space *space, const Exhibit *exhibit,
                      const double *values, Range window)
{
    int all = 0, count = 0;
    Sample *samples = sample_graph(space, values, &all);
    for (int i = 0; i < all; i++)
        if (window.low <= samples[i].x && samples[i].x <= window.high)
            samples[count++] = (Sample){
                exhibit->frame.origin[0] + exhibit->frame.stretch[0] * samples[i].x, samples[i].y};
    Curve *curve = panel_add_curve(panel, exhibit->style);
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

static const char *describe_cut(Figure *figure, const char *const *axes, const Plane *plane)
{
    Text text = {0};
    text_printf(&text, "%s = %.4g", axes[plane->normal], plane->at);
    const char *cut = arena_string(&figure->arena, text_string(&text));
    text_free(&text);
    return cut;
}

static void add_tiles(Figure *figure, const Exhibit *exhibit, Plane plane)
{
    const char *cut =
        figure->space->dimension == 3 ? describe_cut(figure, figure->axes, &plane) : NULL;
    for (int p = 0; p < figure->panel_count; p++) {
        Panel *panel = &figure->panels[p];
        panel->tiles[panel->tile_count++] = (Tile){exhibit->label, cut, plane, exhibit->values[p]};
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
        figure->panels[p].scale = scale_for(range);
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
    figure->x_label = axes[0];
    const Range window = window_of(figure, space, exhibits, count);
    for (int p = 0; p < figure->panel_count; p++)
        for (int i = 0; i < count; i++)
            add_graph(&figure->panels[p], space, &exhibits[i], exhibits[i].values[p], window);
}

bool figure_has_faint_tile(const Figure *figure)
{
    for (const Panel *panel = figure->panels; panel < figure->panels + figure->panel_count;
         panel++) {
        const double width = range_width(panel->scale.range);
        for (int i = 0; i < panel->tile_count; i++) {
            const Range own = range_of(panel->tiles[i].values, figure->space->node_count);
            const double size = fmax(-own.low, own.high);
            if (size > 1e-6 * width && size < 0.05 * width)
                return true;
        }
    }
    return false;
}

static void trace_cell(Curve *curve, const Space *space, int cell)
{
    enum { PIECES_OF_ARC = 8 };
    const int d = space->dimension;
    const int pieces = space->cells.curved && space->cells.curved[cell] ? PIECES_OF_ARC : 1;
    for (int k = 0; k <= (d == 2 ? 3 : 1) * pieces; k++) {
        const double along = (double)(k % pieces) / pieces;
        double barycentric[MAX_VERTICES] = {0};
        barycentric[k / pieces % 3] = 1 - along;
        barycentric[(k / pieces + 1) % 3] = along;
        double point[MAX_DIMENSION] = {0};
        space_position(space, cell, barycentric, point);
        curve_add_point(curve, point[0], point[1]);
    }
    curve_lift_pen(curve);
}

/* The segment in which the plane cuts each face of a tetrahedron. A vertex in the plane counts as
 * lying on its outer side, so that a plane in the boundary cuts too. */
static void trace_section(Curve *curve, const Mesh *mesh, const int *vertices, const Plane *plane,
                          double outward)
{
    for (int face = 0; face < 4; face++) {
        const int before = curve->count;
        for (int edge = 0; edge < 3; edge++) {
            const double *a = mesh_point(mesh, vertices[(face + edge) % 4]);
            const double *b = mesh_point(mesh, vertices[(face + (edge + 1) % 3) % 4]);
            const double from = a[plane->normal] - plane->at, to = b[plane->normal] - plane->at;
            if ((outward * from < 0) == (outward * to < 0))
                continue;
            const double t = from / (from - to);
            const int x = plane->axes[0], y = plane->axes[1];
            curve_add_point(curve, a[x] + t * (b[x] - a[x]), a[y] + t * (b[y] - a[y]));
        }
        if (curve->count > before)
            curve_lift_pen(curve);
    }
}

void figure_show_mesh(Figure *figure, const Space *space, const char *const *axes,
                      const Slices *slices)
{
    const Mesh *mesh = space->mesh;
    const int dimension = mesh->dimension;
    const Plane middle = plane_create(space, slices->normal, NAN);
    const Plane plane =
        slices->count ? plane_create(space, slices->normal, slices->positions[0]) : middle;
    figure->x_label = axes[plane.axes[0]];
    figure->to_scale = true;
    if (dimension == 3 && !figure->title)
        figure->title = describe_cut(figure, axes, &plane);
    Panel *panel = figure_add_panel(figure, dimension > 1 ? axes[plane.axes[1]] : NULL);
    Curve *curve =
        panel_add_curve(panel, (Style){INK, LINE_SOLID, dimension > 1 ? MARK_NONE : MARK_DOT});
    for (long cell = 0; cell < mesh->cell_count; cell++) {
        const int *vertices = mesh->cells + cell * (dimension + 1);
        if (dimension == 3)
            trace_section(curve, mesh, vertices, &plane, plane.at < middle.at ? -1 : 1);
        else
            trace_cell(curve, space, (int)cell);
    }
}
