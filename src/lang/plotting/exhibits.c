#include "lang/plotting/exhibits.h"

#include "base/memory.h"
#include "lang/run/operands.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

const char *plot_view_label(Plot *plot, const View *view)
{
    Arena *arena = &plot->figure.arena;
    return arena_printf(
        arena, "%s%s%s",
        view->formula ? operand_text(arena, view->formula) : plot->problem->fields[view->field],
        view->is_slope ? "'" : "", option_given(plot->call, "scaled") ? ", scaled" : "");
}

void plot_add_panels(Plot *plot)
{
    for (const View *view = plot->views; view < plot->views + plot->view_count; view++)
        figure_add_panel(&plot->figure, plot_view_label(plot, view));
    if (plot->view_count == 0)
        figure_add_panel(&plot->figure, option_given(plot->call, "scaled") ? "scaled" : "");
}

static bool slope_at_nodes(Plot *plot, const double *fields, int field, double *values,
                           Error *error)
{
    Arena *arena = &plot->figure.arena;
    const Study *study = plot->study;
    const Field own = {fields + field, study_model(study)->field_count, field};
    const Expr *slope = expr_partial(arena, expr_field(arena, plot->problem->fields[field], 0), 0);
    return quantity_at_nodes(
        &(Quantity){study_space(study), slope, &own, 1, 0, study_system(study)}, values, 1, error);
}

/* What a panel shows of an item, at the nodes; or NULL. */
static const double *item_values(Plot *plot, const Item *item, const View *view, Error *error)
{
    const int count = study_space(plot->study)->node_count;
    double *values = ARENA_NEW(&plot->figure.arena, double, count);
    const Node *formula = item->formula ? item->formula : view->formula;
    if (formula && !formula_at_nodes(plot->call->workspace, formula, item->solution, values, error))
        return NULL;
    if (!formula) {
        double *made =
            item->solution ? NULL : candidate_list_values(&plot->candidates, item->candidate);
        const double *fields = item->solution ? item->solution->values : made;
        for (long node = 0; node < count; node++)
            values[node] = fields[node * study_model(plot->study)->field_count + view->field];
        const bool done =
            !view->is_slope || slope_at_nodes(plot, fields, view->field, values, error);
        free(made);
        if (!done)
            return NULL;
    }
    const Range range = range_of(values, count);
    const double size = option_given(plot->call, "scaled") ? fmax(-range.low, range.high) : 0;
    for (int node = 0; size > 0 && node < count; node++)
        values[node] /= size;
    return values;
}

/* Between nodes, a high degree would make a jump ring. NULL where that cannot be. */
static const double *values_in_cells(Plot *plot, const Item *item, const View *view, int per_cell)
{
    const Space *space = study_space(plot->study);
    const Node *formula = item->formula ? item->formula : view->formula;
    if (!formula || space->dimension > 1 || space->degree == 1 ||
        option_given(plot->call, "scaled"))
        return NULL;
    const int count = per_cell * space->cells.count;
    double *values = ARENA_NEW(&plot->figure.arena, double, count);
    Error ignored;
    Evaluator evaluator = evaluator_start(plot->call->workspace, &ignored);
    Quantity quantity;
    const bool done = formula_quantity(&evaluator, formula, item->solution, &quantity) &&
                      quantity_in_cells(&quantity, per_cell, values, &ignored);
    evaluator_finish(&evaluator);
    return done && vector_is_finite(count, values) ? values : NULL;
}

/* Where the solutions that a formula names put the mesh. */
static Frame formula_frame(const Plot *plot, const Node *formula)
{
    Error ignored;
    Evaluator evaluator = evaluator_start(plot->call->workspace, &ignored);
    Quantity quantity;
    Frame frame = {.stretch = {1, 1, 1}};
    if (model_is_stretched(study_model(plot->study)) &&
        formula_quantity(&evaluator, formula, NULL, &quantity))
        quantity_frame(&quantity, &frame, &ignored);
    evaluator_finish(&evaluator);
    return frame;
}

bool plot_exhibit_item(Plot *plot, const Item *item, const View *abscissa, Exhibit *exhibit,
                       Error *error)
{
    enum { STEPS_IN_GRAPH = 600 };
    const Space *space = study_space(plot->study);
    Figure *figure = &plot->figure;
    *exhibit = (Exhibit){.label = item->label,
                         .note = item->note,
                         .style = item->style,
                         .per_cell = 2 * space->degree + STEPS_IN_GRAPH / space->cells.count,
                         .frame = {.stretch = {1}},
                         .has_tile =
                             plot->has_tiles && (item->is_converged || !plot->items->is_converged)};
    if (item->solution || item->formula)
        exhibit->frame = item->solution ? study_frame(plot->study, item->solution->values)
                                        : formula_frame(plot, item->formula);
    if (item->key && !exhibit->has_tile)
        figure_add_key(figure, item->style, item->key);
    if (figure->is_parametric &&
        !(exhibit->abscissa =
              item_values(plot, &(Item){.solution = item->solution, .candidate = item->candidate},
                          abscissa, error)))
        return false;
    for (int p = 0; p < figure->panel_count; p++) {
        exhibit->in_cells[p] = values_in_cells(plot, item, &plot->views[p], exhibit->per_cell);
        exhibit->values[p] = item_values(plot, item, &plot->views[p], error);
        if (!exhibit->values[p] || !progress_continue(&plot->call->workspace->progress, error))
            return false;
    }
    return true;
}
