#include "plot/graph/graph.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_COLUMNS = 120,
    WIDEST_TILE = 12,
    TALLEST_TILE = 4,
    BETWEEN_ROWS = 3,
    BESIDE_TILE = 4,
    HELD_COLOUR = 1
};

typedef struct {
    int left, width;   /* of the rows */
    int columns, rows; /* of a tile */
} Layout;

static Layout lay_out(const Figure *figure, const Screen *screen)
{
    const Graph *graph = figure->graph;
    Layout layout = {0};
    for (int k = 0; k < 2 * graph->row_count; k++)
        if (graph->labels[k / 2].lines[k % 2])
            layout.left =
                (int)fmax(layout.left, string_width(graph->labels[k / 2].lines[k % 2]) + 1);
    layout.width = (int)fmax(2, fmin(screen->columns, MOST_COLUMNS) - layout.left);
    layout.columns =
        (int)fmax(2, fmin(WIDEST_TILE, floor((double)layout.width / graph->widest) - BESIDE_TILE));
    layout.rows = (int)fmax(2, fmin(TALLEST_TILE, layout.columns / 3.0));
    if (figure->space) {
        const Size size =
            plane_fit(&figure->panels->tiles->plane, (Size){layout.columns, 2 * TALLEST_TILE});
        layout.columns = size.width;
        layout.rows = (size.height + 1) / 2;
    }
    return layout;
}

static Area area_at(const Layout *layout, GraphNode node)
{
    return (Area){layout->left + (int)lround(node.place * layout->width - layout->columns / 2.0),
                  node.row * (layout->rows + BETWEEN_ROWS), layout->columns, layout->rows};
}

/* Just below the area if `side` is 1, and above it if -1. */
static void add_edge_point(Curve *curve, const Canvas *canvas, Area area, double lean, double side)
{
    const double row = area.top + area.rows / 2.0 + side * (area.rows / 2.0 + 0.25);
    curve_add_point(curve, area.left + area.columns / 2.0 + lean,
                    -fmax(0, fmin(canvas->rows, row)));
}

/* Only an arrow that does not lead downward gets a head. */
static void draw_arrows(Canvas *canvas, const Figure *figure, const Screen *screen,
                        const Layout *layout)
{
    const Graph *graph = figure->graph;
    Figure lines = {0};
    Panel *panel = figure_add_panel(&lines, "");
    for (const Arrow *arrow = graph->arrows; arrow < graph->arrows + graph->arrow_count; arrow++) {
        const Area ends[] = {area_at(layout, graph->nodes[arrow->from]),
                             area_at(layout, graph->nodes[arrow->to])};
        const double down = ends[1].top > ends[0].top ? 1 : -1;
        const double lean =
            0.4 * layout->columns * tanh(2.0 * (ends[1].left - ends[0].left) / layout->width);
        Curve *curve = panel_add_curve(
            panel, (Style){arrow->is_held ? HELD_COLOUR : INK, LINE_SOLID, MARK_NONE});
        const int first = graph->nodes[arrow->from].row, last = graph->nodes[arrow->to].row;
        add_edge_point(curve, canvas, ends[0], lean, down);
        for (int row = first + 1; row < last; row++)
            for (int side = -1; side <= 1; side += 2)
                add_edge_point(curve, canvas,
                               area_at(layout, (GraphNode){row, graph_passage(graph, arrow, row)}),
                               0, side);
        add_edge_point(curve, canvas, ends[1], -lean, -down);
        if (down < 0) {
            const double head[] = {curve->points[2], curve->points[3]};
            curve_add_point(panel_add_curve(panel, (Style){INK, LINE_NONE, MARK_DOT}), head[0],
                            head[1]);
        }
    }
    terminal_put_curves(canvas, screen, (Area){0, 0, canvas->columns, canvas->rows}, panel, 0,
                        (Range[]){{0, canvas->columns}, {-canvas->rows, 0}});
    figure_free(&lines);
}

void terminal_draw_graph(Text *text, const Figure *figure, const Screen *screen)
{
    const Graph *graph = figure->graph;
    const Panel *panel = figure->panels;
    const Layout layout = lay_out(figure, screen);
    Canvas canvas = canvas_create(layout.left + layout.width + BESIDE_TILE,
                                  graph->row_count * (layout.rows + BETWEEN_ROWS) - BETWEEN_ROWS +
                                      1 + (figure->space ? 2 : 0));
    draw_arrows(&canvas, figure, screen, &layout);
    for (int k = 0; k < 2 * graph->row_count; k++)
        if (graph->labels[k / 2].lines[k % 2])
            canvas_write(&canvas, 0, area_at(&layout, (GraphNode){k / 2, 0}).top + k % 2,
                         graph->labels[k / 2].lines[k % 2], INK);
    Range ranges[2];
    figure_ranges(figure, panel, &ranges[0], &ranges[1]);
    for (int i = 0; i < graph->node_count; i++) {
        const Tile *tile = &panel->tiles[i];
        const Area area = area_at(&layout, graph->nodes[i]);
        for (int k = 0; k < area.columns * area.rows; k++)
            canvas_put(&canvas, area.left + k % area.columns, area.top + k / area.columns, "", INK,
                       INK);
        if (figure->space)
            terminal_put_tile(&canvas, screen, area, figure->space, tile, &panel->scale);
        else
            terminal_put_curves(&canvas, screen, area, panel, i + 1, ranges);
        canvas_write(&canvas, area.left - string_width(tile->label) - 1, area.top, tile->label,
                     INK);
        if (tile->note)
            canvas_write(&canvas, area.left + area.columns + 1, area.top + area.rows - 1,
                         tile->note, INK);
    }
    if (figure->space)
        terminal_put_scale(&canvas, screen, canvas.rows - 2, panel);
    canvas.rows -= !figure->space;
    canvas_finish(&canvas, screen, text);
}
