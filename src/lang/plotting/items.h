/* A `plot` command as it is carried out, and the choice of what it draws. */
#ifndef CBM_LANG_PLOTTING_ITEMS_H
#define CBM_LANG_PLOTTING_ITEMS_H

#include "lang/run/call.h"
#include "method/study/inspect.h"
#include "plot/explorer.h"
#include "plot/fields.h"
#include "plot/terminal.h"

/* What a panel shows of a solution: a formula, or else a field. */
typedef struct {
    const Node *formula;
    int field;
    bool is_slope; /* of the field */
} View;

/* Something to draw. It has a formula of its own, or nodal values, or is a candidate. */
typedef struct {
    const char *label;
    const char *note; /* its index and its numbers, or NULL */
    const char *key;  /* in the legend, or NULL */
    Style style;
    const Node *formula;
    const Solution *solution;
    bool is_converged; /* it is one of the study's solutions */
    int candidate;
} Item;

typedef struct {
    Call *call;
    const Study *study;
    const Problem *problem;
    const char *path;      /* NULL for the terminal */
    bool is_in_characters; /* and not for gnuplot */
    bool has_tiles;        /* on an interval */
    Screen screen;
    Slices slices;
    int view_count, formula_count, item_count, item_capacity;
    View views[MAX_PANELS];
    const Node **formulas; /* those that name no solution's field bare, as sin(x) or u[1] - u[2] */
    Item *items;
    CandidateList candidates;
    Figure figure;
    Explorer explorer;
    Text remark;
} Plot;

/* Fills `items` from the solutions, guesses, candidates or formulas that the command names. */
bool plot_choose_items(Plot *plot, Error *error);
/* Gives the solutions among them their notes, styles and keys. */
bool plot_describe_solutions(Plot *plot, Error *error);

#endif
