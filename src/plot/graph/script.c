#include "plot/graph/graph.h"

#include "plot/lines.h"
#include "plot/pixels.h"

#include <math.h>
#include <stdlib.h>

/* In ems. */
static const double TILE = 5.5, BESIDE_TILE = 3.4, BETWEEN_ROWS = 3.6, LEAST_WIDTH = 26,
                    MOST_WIDTH = 90;
static const double BAR = 0.8, RIGHT_OF_BAR = 5, HEAD = 0.5;
static const double ASPECT_OF_CURVES = 0.66;

typedef struct {
    Page page;
    const Figure *figure;
    Box all;              /* the rows */
    double width, height; /* of a tile */
} Layout;

static void lay_out(Layout *layout)
{
    Page *page = &layout->page;
    const Figure *figure = layout->figure;
    const Graph *graph = figure->graph;
    const double em = page->em, right = em * (figure->space ? BAR + RIGHT_OF_BAR : 0.5);
    const double aspect =
        figure->space ? plane_aspect(&figure->panels->tiles->plane) : ASPECT_OF_CURVES;
    Box *all = &layout->all;
    for (int k = 0; k < 2 * graph->row_count; k++)
        if (graph->labels[k / 2].lines[k % 2])
            all->left = fmax(all->left,
                             page_formula_width(page, graph->labels[k / 2].lines[k % 2]) + 2 * em);
    all->top = page_title_height(page, figure);
    layout->width = em * TILE / sqrt(aspect);
    all->width =
        figure->paper.width > 0
            ? figure->paper.width - all->left - right
            : fmax(LEAST_WIDTH * em,
                   fmin(MOST_WIDTH * em, graph->widest * (layout->width + BESIDE_TILE * em)));
    layout->width = fmin(layout->width, all->width / graph->widest - BESIDE_TILE * em / 2);
    const double gaps = (graph->row_count - 1) * BETWEEN_ROWS * em, below = 2 * em;
    all->height = figure->paper.height > 0 ? figure->paper.height - all->top - below
                                           : graph->row_count * aspect * layout->width + gaps;
    layout->height = fmin(aspect * layout->width, (all->height - gaps / 2) / graph->row_count);
    layout->width = layout->height / aspect;
    page->width = all->left + all->width + right;
    page->height = all->top + all->height + below;
}

static Box box_at(const Layout *layout, GraphNode node)
{
    const double pitch =
        (layout->all.height - layout->height) / fmax(1, layout->figure->graph->row_count - 1);
    return (Box){layout->all.left + node.place * layout->all.width - layout->width / 2,
                 layout->all.top + node.row * pitch, layout->width, layout->height};
}

/* From `at`, which moves on to (x, y). */
static void draw_stretch(const Page *page, const Arrow *arrow, double at[2], double x, double y,
                         bool is_last)
{
    text_printf(page->script,
                "set arrow from screen %.5f,%.5f to screen %.5f,%.5f %s filled size screen %.5f,20 "
                "fixed linecolor '#%s' linewidth %g\n",
                at[0] / page->width, 1 - at[1] / page->height, x / page->width,
                1 - y / page->height, is_last ? "head" : "nohead", HEAD * page->em / page->width,
                arrow->is_held ? "e0a050" : "555555", page->em / 14);
    at[0] = x;
    at[1] = y;
}

/* Its ends lean towards each other, so that the arrows of one tile stay apart. */
static void draw_arrow(const Layout *layout, const Arrow *arrow)
{
    const Page *page = &layout->page;
    const Graph *graph = layout->figure->graph;
    const GraphNode from = graph->nodes[arrow->from], to = graph->nodes[arrow->to];
    const Box a = box_at(layout, from), b = box_at(layout, to);
    const int down = (to.row > from.row) - (to.row < from.row);
    const double lean = 0.45 * a.width * tanh(2 * (b.left - a.left) / layout->all.width);
    const double gap = 0.15 * page->em, edge = down * (a.height / 2 + gap);
    const double aside = down ? lean : copysign(a.width / 2 + gap, lean);
    double at[] = {a.left + a.width / 2 + aside, a.top + a.height / 2 + edge};
    for (int row = from.row + down; row != to.row; row += down) {
        const Box passage = box_at(layout, (GraphNode){row, graph_passage(graph, arrow, row)});
        for (int side = -1; side <= 1; side += 2)
            draw_stretch(page, arrow, at, passage.left + a.width / 2,
                         passage.top + a.height / 2 + side * edge, false);
    }
    draw_stretch(page, arrow, at, b.left + b.width / 2 - aside, b.top + b.height / 2 - edge, true);
}

/* An empty plot, which all that follows covers. */
static void draw_arrows_and_labels(const Layout *layout)
{
    const Page *page = &layout->page;
    const Graph *graph = layout->figure->graph;
    for (int k = 0; k < graph->arrow_count; k++)
        draw_arrow(layout, &graph->arrows[k]);
    for (int row = 0; row < graph->row_count; row++) {
        const char *const *lines = graph->labels[row].lines;
        const Box box = box_at(layout, (GraphNode){row, 0});
        for (int k = 0; k < 2 && lines[k]; k++)
            page_formula(page, page->em / 2,
                         box.top + box.height / 2 + (lines[1] ? 1.35 * (k - 0.5) * page->em : 0),
                         ALIGN_LEFT, lines[k], INK);
    }
    page_frame(page, (Box){0, 0, page->width, page->height}, (Range){0, 1}, (Range){0, 1});
    text_append(page->script, "unset tics; unset border\nplot NaN");
    page_clear(page);
    text_append(
        page->script,
        "set border 15 linewidth 0.5\nset object 1 rectangle from graph 0,0 to graph 1,1 back "
        "fillcolor 'white' fillstyle solid noborder\n");
}

static void draw_field(const Layout *layout, const Tile *tile, Box box)
{
    const Page *page = &layout->page;
    const Figure *figure = layout->figure;
    const Range *ranges = tile->plane.ranges;
    Curve outline = outline_of(figure->space, &tile->plane);
    page_frame(page, box, ranges[0], ranges[1]);
    page_curve_data(page, "lines", 1, &outline, ranges[0], ranges[1]);
    page_plot_tile(page, figure->space, &figure->panels->scale, tile, ranges, box);
    if (outline.count > 0)
        page_plot_curve(page, "lines", 1, outline.style, page->em / 18);
    free(outline.points);
}

static void draw_graph_of(const Layout *layout, int tile, Box box)
{
    const Page *page = &layout->page;
    const Panel *panel = layout->figure->panels;
    Range x, y;
    figure_ranges(layout->figure, panel, &x, &y);
    y = range_padded(y, 0.1);
    page_frame(page, box, x, y);
    page_curve_data(page, "curve", 1, &panel->curves[tile], x, y);
    text_append(page->script, "plot NaN");
    if (panel->curves[tile].count > 0)
        page_plot_curve(page, "curve", 1, panel->curves[tile].style, page->em / 9);
}

static void set_bar(const Layout *layout)
{
    const Page *page = &layout->page;
    const Panel *panel = layout->figure->panels;
    const double height = fmin(layout->all.height, 3 * TILE * page->em);
    const Box bar = {layout->all.left + layout->all.width,
                     layout->all.top + (layout->all.height - height) / 2, BAR * page->em, height};
    page_palette(page, &panel->scale);
    page_colour_bar(page, &panel->scale,
                    page_fitting_ticks(page, panel->scale.range, false, height, true), bar);
    page_axis_label(page, page->width - page->em, bar.top + height / 2, true, &layout->figure->z,
                    panel->label);
}

bool script_write_graph(Text *script, const Figure *figure, Format format, const char *output,
                        Error *error)
{
    Layout layout = {page_create(script, figure, format), .figure = figure};
    lay_out(&layout);
    const Page *page = &layout.page;
    if (!grid_check(page, &(Grid){.width = layout.width, .height = layout.height}, error) ||
        !page_begin(page, figure, output, error))
        return false;
    draw_arrows_and_labels(&layout);
    if (figure->space)
        set_bar(&layout);
    for (int i = 0; i < figure->graph->node_count; i++) {
        const Tile *tile = &figure->panels->tiles[i];
        const Box box = box_at(&layout, figure->graph->nodes[i]);
        page_formula(page, box.left - 0.3 * page->em, box.top + box.height / 2, ALIGN_RIGHT,
                     tile->label, INK);
        if (tile->note)
            page_formula(page, box.left + box.width + 0.4 * page->em, box.top + box.height / 2,
                         ALIGN_LEFT, tile->note, INK);
        if (figure->space)
            draw_field(&layout, tile, box);
        else
            draw_graph_of(&layout, i, box);
        page_clear(page);
    }
    return true;
}
