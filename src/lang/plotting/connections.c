#include "lang/plotting/connections.h"

#include "base/memory.h"
#include "lang/eval/results.h"
#include "lang/plotting/exhibits.h"
#include "plot/graph/graph.h"
#include "results/landscape.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_NODES = 150, MOST_ROWS_BY_ENERGY = 8, STABLE_COLOUR = 2 };

typedef struct {
    Plot *plot;
    Landscape landscape;
    bool by_class, by_energy;
    const Peak **peaks; /* that are drawn, from the top down */
    Graph *graph;
} Drawing;

/* Energies that print alike share a row. */
static bool share_a_row(const Drawing *drawing, const Peak *a, const Peak *b)
{
    return a->index == b->index &&
           (!drawing->by_energy || fabs(a->energy - b->energy) <= 1e-5 * fabs(a->energy));
}

static void arrange_rows(Drawing *drawing)
{
    const Landscape *landscape = &drawing->landscape;
    Arena *arena = &drawing->plot->figure.arena;
    Graph *graph = drawing->graph = ARENA_NEW(arena, Graph, 1);
    drawing->peaks = ARENA_NEW(arena, const Peak *, landscape->peak_count);
    for (const Peak *peak = landscape->peaks; peak < landscape->peaks + landscape->peak_count;
         peak++) {
        if (drawing->by_class && peak->number != peak->first)
            continue;
        int place = graph->node_count++;
        for (; drawing->by_energy && place > 0 && drawing->peaks[place - 1]->energy < peak->energy;
             place--)
            drawing->peaks[place] = drawing->peaks[place - 1];
        drawing->peaks[place] = peak;
    }
    graph->nodes = ARENA_NEW(arena, GraphNode, graph->node_count);
    graph->labels = ARENA_NEW(arena, RowLabel, graph->node_count);
    for (int i = 0, in_row = 0; i < graph->node_count; i++) {
        const Peak *peak = drawing->peaks[i];
        if (i == 0 || !share_a_row(drawing, drawing->peaks[i - 1], peak)) {
            graph->labels[graph->row_count++] = (RowLabel){
                {peak->index == 0  ? "stable"
                 : peak->index < 0 ? "index ?"
                                   : arena_printf(arena, "index %d", peak->index),
                 drawing->by_energy ? arena_printf(arena, "E = %.4g", peak->energy + 0.0) : NULL}};
            in_row = 0;
        }
        graph->nodes[i].row = graph->row_count - 1;
        graph->widest = (int)fmax(graph->widest, ++in_row);
    }
}

/* Unless the user has chosen: by energy while that makes few rows, and by class once a row would be
 * too long. */
static bool choose_rows(Drawing *drawing, Error *error)
{
    const Plot *plot = drawing->plot;
    const Node *against = option_syntax(plot->call, "against");
    drawing->by_energy = against ? node_is_name(against, "energy") : drawing->landscape.has_energy;
    if (against &&
        (drawing->by_energy ? !drawing->landscape.has_energy : !node_is_name(against, "index")))
        return error_at(error, against->place,
                        "the rows go by index, or by energy if the problem has one");
    drawing->by_class = option_given(plot->call, "classes");
    arrange_rows(drawing);
    const int longest = plot->is_in_characters ? plot->screen.columns / 10 : 12;
    drawing->by_energy =
        drawing->by_energy && (against || drawing->graph->row_count <= MOST_ROWS_BY_ENERGY);
    arrange_rows(drawing);
    drawing->by_class =
        drawing->by_class || (!option_given(plot->call, "all") && drawing->graph->widest > longest);
    arrange_rows(drawing);
    const int count = drawing->graph->node_count;
    return (count > 0 || error_set(error, "there is no solution to plot")) &&
           (count <= MOST_NODES ||
            error_set(error, "a graph has room for %d solutions, not %d", MOST_NODES, count) ||
            error_hint(error, "keep fewer, as in: keep index < 3"));
}

static int node_of(const Drawing *drawing, int number)
{
    const Peak *peak = landscape_peak(&drawing->landscape, number);
    for (int i = 0; peak && i < drawing->graph->node_count; i++)
        if (drawing->peaks[i]->number == (drawing->by_class ? peak->first : number))
            return i;
    return -1;
}

/* A link that a chain of others implies is left out. */
static void add_arrows(Drawing *drawing)
{
    const Connections *connections = drawing->landscape.connections;
    Graph *graph = drawing->graph;
    Connections among = {.last_number = graph->node_count};
    for (const Link *link = connections->links; link < connections->links + connections->count;
         link++) {
        const int from = node_of(drawing, link->from), to = node_of(drawing, link->to);
        if (from >= 0 && to >= 0 && from != to)
            connections_add(&among, (Link){from + 1, to + 1, link->end, link->is_held});
    }
    graph->arrows = ARENA_NEW(&drawing->plot->figure.arena, Arrow, among.count);
    bool has_held = false;
    for (const Link *link = among.links; link < among.links + among.count; link++)
        if (graph->nodes[link->to - 1].row <= graph->nodes[link->from - 1].row + 1 ||
            !connections_imply(&among, link)) {
            graph->arrows[graph->arrow_count++] =
                (Arrow){link->from - 1, link->to - 1, link->is_held};
            has_held = has_held || link->is_held;
        }
    const bool is_plain =
        drawing->plot->is_in_characters && drawing->plot->screen.kind == SCREEN_PLAIN;
    if (has_held)
        text_printf(&drawing->plot->remark,
                    "The paths drawn %s were found only with directions held.\n",
                    is_plain ? "with o" : "in orange");
    free(among.links);
}

static const char *other_end(const Connections *connections, int number)
{
    for (const Link *link = connections->links; link < connections->links + connections->count;
         link++)
        if (link->from == number && link->to == 0 && link->end != FLOW_FAILED)
            return flow_end_name(link->end);
    return NULL;
}

static bool add_tiles(Drawing *drawing, Error *error)
{
    Plot *plot = drawing->plot;
    Figure *figure = &plot->figure;
    const int count = drawing->graph->node_count;
    Exhibit *exhibits = ARENA_NEW(&figure->arena, Exhibit, count);
    plot->view_count = 1;
    plot->has_tiles = plot->problem->dimension == 1;
    plot_add_panels(plot);
    for (int i = 0; i < count; i++) {
        const Peak *peak = drawing->peaks[i];
        const Item item = {.label = arena_printf(&figure->arena, "%d", peak->number),
                           .style = {peak->index == 0 ? STABLE_COLOUR : 0, LINE_SOLID, MARK_NONE},
                           .solution = set_find(&plot->study->solutions, peak->number),
                           .is_converged = true};
        if (!plot_exhibit_item(plot, &item, &(View){0}, &exhibits[i], error))
            return false;
    }
    figure_show_fields(figure, study_space(plot->study), plot->problem->axes, exhibits, count,
                       &plot->slices);
    for (int i = 0; i < count; i++) {
        const char *end = other_end(drawing->landscape.connections, drawing->peaks[i]->number);
        figure->panels->tiles[i].note = end ? arena_printf(&figure->arena, "to %s", end) : NULL;
    }
    figure_apply_axes(figure);
    return true;
}

bool plot_connections(Plot *plot, Error *error)
{
    if (!require_connections(plot->study, error))
        return false;
    if (plot->view_count > 1 || plot->formula_count > 0 || plot->call->operand_count > 0 ||
        plot->slices.count > 1)
        return error_set(error, "a graph shows one picture of one function for every solution") ||
               error_hint(error, "as in: plot connections, u; `keep` leaves solutions out");
    Drawing drawing = {.plot = plot};
    const bool is_unchosen = plot->view_count == 0;
    const bool done = gather_landscape(plot->study, &plot->call->workspace->progress,
                                       &drawing.landscape, error) &&
                      choose_rows(&drawing, error) && add_tiles(&drawing, error);
    if (done) {
        add_arrows(&drawing);
        graph_arrange(drawing.graph);
        plot->figure.graph = drawing.graph;
    }
    if (done && drawing.graph->node_count < drawing.landscape.peak_count)
        text_append(&plot->remark,
                    "Each picture stands for its class; `all` draws every solution.\n");
    if (done && is_unchosen && plot->problem->field_count > 1)
        text_printf(&plot->remark,
                    "The pictures show %s; `plot connections, %s` shows the next unknown.\n",
                    plot->problem->fields[0], plot->problem->fields[1]);
    landscape_free(&drawing.landscape);
    return done;
}
