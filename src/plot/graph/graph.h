/* Tiles in rows, with arrows from each to those below it. */
#ifndef CBM_PLOT_GRAPH_GRAPH_H
#define CBM_PLOT_GRAPH_GRAPH_H

#include "plot/script.h"
#include "plot/terminal.h"

typedef struct {
    int row;
    double place; /* of its middle, from 0 at the left to 1 */
} GraphNode;

typedef struct {
    int from, to; /* tiles */
    bool is_held; /* it has a colour of its own */
} Arrow;

typedef struct {
    const char *lines[2]; /* the second may be NULL */
} RowLabel;

typedef struct Graph {
    int node_count, row_count, arrow_count;
    int widest;       /* row */
    GraphNode *nodes; /* one for each tile */
    Arrow *arrows;
    RowLabel *labels;
} Graph;

/* Gives the nodes, which have their rows, places at which few arrows cross. */
void graph_arrange(Graph *graph);
/* The place at which an arrow passes between the tiles of a row that lies between its ends. */
double graph_passage(const Graph *graph, const Arrow *arrow, int row);

ScriptWriter script_write_graph;
void terminal_draw_graph(Text *text, const Figure *figure, const Screen *screen);

#endif
