/* A `plot` command as it is carried out, and the choice of what it draws. */
#ifndef CBM_LANG_COMMANDS_PLOT_ITEMS_H
#define CBM_LANG_COMMANDS_PLOT_ITEMS_H

#include "lang/commands/handlers.h"
#include "method/study/inspect.h"
#include "plot/fields.h"
#include "plot/terminal.h"

/* What a panel shows of a solution: a formula, or else a field. */
typedef struct {
    const Node *formula;
    int field;
} View;

/* Something to draw. It has a formula of its own, or nodal values, or is a candidate. */
typedef struct {
    const char *label;
    const char *key; /* in the legend, or NULL */
    Style style;
    const Node *formula;
    const Solution *solution;
    int candidate;
} Item;

typedef struct {
    Call *call;
    const Study *study;
    const Problem *problem;
    const char *path; /* NULL for the terminal */
    Screen screen;
    Slices slices;
    int view_count, formula_count, item_count, item_capacity;
    View views[MAX_PANELS];
    const Node **formulas; /* those that name no solution's field bare, as sin(x) or u[1] - u[2] */
    Item *items;
    CandidateList candidates;
    Figure figure;
    Text remark;
} Plot;

/* Fills `items` from the solutions, guesses, candidates or formulas that the command names. */
bool plot_choose_items(Plot *plot, Error *error);
/* Takes over the text, and returns a copy that the figure owns. */
const char *plot_keep_text(Plot *plot, Text *text);
/* The node's text as typed, which the figure owns. */
const char *plot_label(Plot *plot, const Node *node);

#endif
