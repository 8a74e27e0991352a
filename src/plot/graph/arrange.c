#include "plot/graph/graph.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static double squared_length(const Graph *graph)
{
    double sum = 0;
    for (const Arrow *arrow = graph->arrows; arrow < graph->arrows + graph->arrow_count; arrow++)
        sum += pow(graph->nodes[arrow->from].place - graph->nodes[arrow->to].place, 2);
    return sum;
}

static void exchange(GraphNode *a, GraphNode *b)
{
    const double place = a->place;
    a->place = b->place;
    b->place = place;
}

/* Returns whether some exchange within a row has shortened the arrows. */
static bool shorten(Graph *graph)
{
    static const double ROUNDING = 1e-9;
    double length = squared_length(graph);
    bool gains = false;
    for (GraphNode *a = graph->nodes; a < graph->nodes + graph->node_count; a++)
        for (GraphNode *b = graph->nodes; b < a; b++) {
            if (a->row != b->row)
                continue;
            exchange(a, b);
            const double other = squared_length(graph);
            if (other < length - ROUNDING) {
                length = other;
                gains = true;
            } else {
                exchange(a, b);
            }
        }
    return gains;
}

void graph_arrange(Graph *graph)
{
    int *counts = NEW(int, graph->row_count);
    for (GraphNode *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        node->place = counts[node->row]++;
    for (GraphNode *node = graph->nodes; node < graph->nodes + graph->node_count; node++) {
        node->place = (node->place + 0.5) / counts[node->row];
        graph->widest = (int)fmax(graph->widest, counts[node->row]);
    }
    free(counts);
    while (shorten(graph))
        continue;
}

double graph_passage(const Graph *graph, const Arrow *arrow, int row)
{
    static const double WIDEST_CLEARANCE = 0.22; /* of a tile's middle, where rows are short */
    const GraphNode from = graph->nodes[arrow->from], to = graph->nodes[arrow->to];
    const double place =
        from.place + (to.place - from.place) * (row - from.row) / (to.row - from.row);
    const double clearance = fmin(WIDEST_CLEARANCE, 0.5 / graph->widest);
    for (const GraphNode *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        if (node->row == row && fabs(place - node->place) < clearance)
            return node->place + (place > node->place ? clearance : -clearance);
    return place;
}
