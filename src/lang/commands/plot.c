/* `plot`: what to draw, and where. */
#include "lang/commands/handlers.h"

#include "base/memory.h"
#include "base/path.h"
#include "lang/commands/operands.h"
#include "lang/commands/plot_diagram.h"
#include "lang/commands/plot_items.h"
#include "lang/problem/prepare.h"
#include "plot/gnuplot.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const Option plot_options[] = {
    {"title", OPTION_TEXT, 0, "goes above the picture"},
    {"all", OPTION_FLAG, 0, "every solution; the default in 1D"},
    {"classes", OPTION_FLAG, 0, "one solution of each class; the default in 2D and 3D"},
    {"page", OPTION_WHOLE, INT_MAX, "which part of a long gallery"},
    {"scaled", OPTION_FLAG, 0, "divide each by its largest absolute value"},
    {"slice", OPTION_FORMULA, 0, "in 3D, the coordinate that is fixed: x, y or z"},
    {"at", OPTION_FORMULA, 0, "the value of that coordinate, or a list of values"},
    {"mesh", OPTION_FLAG, 0, "the mesh"},
    {"diagram", OPTION_FLAG, 0, "the bifurcation diagram, of a measure such as max(u)"},
    {"candidates", OPTION_FLAG, 0, "the parents and the candidates that the filter kept"},
    {0}};

/* The position of a bare name in a list, or -1. */
static int name_position(const Node *node, const char *const *names, int count)
{
    for (int i = 0; i < count && node->kind == NODE_NAME; i++)
        if (strcmp(node->text, names[i]) == 0)
            return i;
    return -1;
}

static bool add_view(Plot *plot, const Node *operand, View view, Error *error)
{
    if (plot->view_count == MAX_PANELS)
        return error_at(error, operand->place, "a plot has room for %d fields", MAX_PANELS);
    plot->views[plot->view_count++] = view;
    return true;
}

static void set_subject(Evaluator *evaluator, const Solution *solution, const Node *user)
{
    evaluator->subject = (Subject){
        .given = solution != NULL, .number = solution ? solution->number : 0, .place = user->place};
}

/* An operand's value tells what it is. Those that choose solutions stay in the call. */
static bool sort_operand(Plot *plot, const Node *operand, Error *error)
{
    Call *call = plot->call;
    const SolutionSet *solutions = &plot->study->solutions;
    const int field = name_position(operand, plot->problem->fields, plot->problem->field_count);
    if (field >= 0)
        return add_view(plot, operand, (View){.field = field}, error);
    Value value = value_number(0);
    const bool has_subject = solutions->count > 0 && !option_given(call, "candidates");
    set_subject(&call->evaluator, has_subject ? solutions->items[0] : NULL, operand);
    if (!node_is_condition(operand) && !evaluate(&call->evaluator, operand, &value))
        return false;
    if (value.kind == VALUE_STRING && plot->path)
        return error_at(error, operand->place, "a plot goes to one file") ||
               error_hint(error, "for a title, write title \"...\"");
    if (value.kind == VALUE_STRING)
        plot->path = value.string;
    else if (value.kind != VALUE_FUNCTION)
        call->operands[call->operand_count++] = operand;
    else if (call->evaluator.subject.used)
        return add_view(plot, operand, (View){.formula = operand}, error);
    else
        plot->formulas[plot->formula_count++] = operand;
    return true;
}

static bool read_operands(Plot *plot, Error *error)
{
    Call *call = plot->call;
    const int count = call->operand_count;
    plot->formulas = ARENA_NEW(&plot->figure.arena, const Node *, count);
    call->operand_count = 0;
    for (int i = 0; i < count; i++)
        if (!sort_operand(plot, call->operands[i], error))
            return false;
    return true;
}

static bool read_positions(Plot *plot, const Node *at, Error *error)
{
    Value value;
    if (!evaluate_data(&plot->call->evaluator, at, &value))
        return false;
    const Value *items = value.kind == VALUE_LIST ? value.items : &value;
    const int count = value.kind == VALUE_LIST ? value.count : 1;
    if (count < 1 || count > FILE_TILES)
        return error_at(error, at->place, "give from 1 to %d positions", FILE_TILES);
    const int axis = plot->slices.normal == ANY_AXIS ? 2 : plot->slices.normal;
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
    mesh_bounds(study_space(plot->study)->mesh, low, high);
    double *positions = ARENA_NEW(&plot->figure.arena, double, count);
    for (int i = 0; i < count; i++) {
        if (items[i].kind != VALUE_NUMBER)
            return evaluator_refuse(&plot->call->evaluator, at, "a number", items[i]);
        positions[i] = items[i].number;
        if (positions[i] < low[axis] || positions[i] > high[axis])
            return error_at(error, at->place, "%g is outside the domain, where %s is in [%g, %g]",
                            positions[i], plot->problem->axes[axis], low[axis], high[axis]);
    }
    plot->slices = (Slices){axis, count, positions};
    return true;
}

static bool read_slices(Plot *plot, Error *error)
{
    const Node *slice = option_syntax(plot->call, "slice"), *at = option_syntax(plot->call, "at");
    if ((slice || at) && plot->problem->dimension < 3)
        return error_at(error, (slice ? slice : at)->place, "only a 3D domain has slices");
    plot->slices.normal = slice ? name_position(slice, plot->problem->axes, 3) : ANY_AXIS;
    if (slice && plot->slices.normal < 0)
        return error_at(error, slice->place, "a slice fixes x, y or z") ||
               error_hint(error, "write plot slice x, at 0.3");
    return !at || read_positions(plot, at, error);
}

static void add_panels(Plot *plot)
{
    const bool is_scaled = option_given(plot->call, "scaled");
    for (const View *view = plot->views; view < plot->views + plot->view_count; view++) {
        Text label = {0};
        text_printf(&label, "%s%s",
                    view->formula ? plot_label(plot, view->formula)
                                  : plot->problem->fields[view->field],
                    is_scaled ? ", scaled" : "");
        figure_add_panel(&plot->figure, plot_keep_text(plot, &label));
    }
    if (plot->view_count == 0)
        figure_add_panel(&plot->figure, is_scaled ? "scaled" : "");
}

static int page_capacity(const Plot *plot)
{
    enum { PAGE_CURVES = 1000, PAGE_CANDIDATES = 64 };
    if (plot->problem->dimension == 1)
        return option_given(plot->call, "candidates") ? PAGE_CANDIDATES : PAGE_CURVES;
    const int tiles = plot->path
                          ? FILE_TILES
                          : terminal_tile_capacity(&plot->screen, study_space(plot->study),
                                                   plot->slices.normal, plot->figure.panel_count);
    return (int)fmax(1, tiles / fmax(1, plot->slices.count));
}

/* Drops the items of the other pages. */
static bool turn_to_page(Plot *plot, Error *error)
{
    const int capacity = page_capacity(plot), total = plot->item_count;
    const int pages = (total + capacity - 1) / capacity;
    const int page = (int)option_number(plot->call, "page", 1);
    if (page < 1 || page > pages)
        return error_at(error, option_syntax(plot->call, "page")->place,
                        "this plot has %d page%s, numbered from 1", pages, plural(pages));
    const int first = (page - 1) * capacity;
    plot->item_count = total - first < capacity ? total - first : capacity;
    memmove(plot->items, plot->items + first, (size_t)plot->item_count * sizeof(Item));
    if (pages > 1)
        text_printf(&plot->remark, "Page %d of %d shows %d of the %d.", page, pages,
                    plot->item_count, total);
    if (page < pages)
        text_printf(&plot->remark, " Add `page %d` for the next.", page + 1);
    text_append(&plot->remark, pages > 1 ? "\n" : "");
    return true;
}

static bool formula_at_nodes(Plot *plot, const Node *formula, const Solution *subject,
                             double *values, Error *error)
{
    Evaluator evaluator = evaluator_start(plot->call->workspace, error);
    set_subject(&evaluator, subject, formula);
    const Expr *expr = NULL;
    Quantity quantity;
    const bool done = evaluate_function(&evaluator, formula, &expr) &&
                      evaluator_quantity(&evaluator, formula, expr, &quantity) &&
                      quantity_at_nodes(&quantity, values, 1, error);
    evaluator_finish(&evaluator);
    return done || error_blame(error, formula->place);
}

/* What a panel shows of an item, at the nodes; or NULL. */
static const double *item_values(Plot *plot, const Item *item, const View *view, Error *error)
{
    const int count = study_space(plot->study)->node_count;
    double *values = ARENA_NEW(&plot->figure.arena, double, count);
    const Node *formula = item->formula ? item->formula : view->formula;
    if (formula && !formula_at_nodes(plot, formula, item->solution, values, error))
        return NULL;
    if (!formula) {
        double *made =
            item->solution ? NULL : candidate_list_values(&plot->candidates, item->candidate);
        const double *fields = item->solution ? item->solution->values : made;
        for (long node = 0; node < count; node++)
            values[node] = fields[node * study_model(plot->study)->field_count + view->field];
        free(made);
    }
    const Range range = range_of(values, count);
    const double size = option_given(plot->call, "scaled") ? fmax(-range.low, range.high) : 0;
    for (int node = 0; size > 0 && node < count; node++)
        values[node] /= size;
    return values;
}

static bool show_items(Plot *plot, Error *error)
{
    if (!plot_choose_items(plot, error))
        return false;
    add_panels(plot);
    if (!turn_to_page(plot, error))
        return false;
    Figure *figure = &plot->figure;
    Exhibit *exhibits = ARENA_NEW(&figure->arena, Exhibit, plot->item_count);
    for (int i = 0; i < plot->item_count; i++) {
        const Item *item = &plot->items[i];
        exhibits[i] =
            (Exhibit){.label = item->label, .style = item->style, .frame = {.stretch = {1}}};
        if (item->solution)
            exhibits[i].frame = study_frame(plot->study, item->solution->values);
        if (item->key)
            figure_add_key(figure, item->style, item->key);
        for (int p = 0; p < figure->panel_count; p++) {
            exhibits[i].values[p] = item_values(plot, item, &plot->views[p], error);
            if (!exhibits[i].values[p] ||
                !progress_continue(&plot->call->workspace->progress, error))
                return false;
        }
    }
    figure->crops_tails = plot->problem->unbounded;
    figure_show_fields(figure, study_space(plot->study), plot->problem->axes, exhibits,
                       plot->item_count, &plot->slices);
    if (figure_has_faint_tile(figure))
        text_append(&plot->remark, "Some are too small to show on this scale: add `scaled`.\n");
    return true;
}

/* A mesh that would be a solid blot gives way to the finest that is not. */
static bool show_mesh(Plot *plot, Error *error)
{
    if (plot->call->operand_count || plot->view_count || plot->formula_count ||
        option_given(plot->call, "candidates") || plot->slices.count > 1)
        return error_set(error, "plot mesh draws the mesh alone, and one slice of it in 3D");
    const Space *space = study_space(plot->study);
    const double rows = plot->screen.rows, fine = plot->screen.kind == SCREEN_PLAIN ? 4 : 2;
    const double most_edges = plot->path ? 50 : space->dimension == 1 ? 32 : rows / fine;
    int level = plot->study->level;
    for (;
         space->coarser && mesh_diameter(space->mesh) > most_edges * mesh_longest_edge(space->mesh);
         level--)
        space = space->coarser;
    if (level < plot->study->level)
        text_printf(&plot->remark, "This is level %d: level %d is too fine to draw.\n", level,
                    plot->study->level);
    figure_show_mesh(&plot->figure, space, plot->problem->axes, &plot->slices);
    return true;
}

/* The remark tells what the picture leaves out, so even a quiet run prints it. */
static bool deliver(const Plot *plot, Error *error)
{
    const Workspace *workspace = plot->call->workspace;
    const char *path =
        plot->path ? path_resolve(&plot->call->evaluator.arena, "", plot->path) : NULL;
    if (path && !figure_save(&plot->figure, path, &workspace->progress, error))
        return false;
    Text text = {0};
    if (path) {
        text_printf(&text, "Wrote '%s'\n", path);
        console_say_of_file(&workspace->console, path, &text);
        text_free(&text);
    } else {
        terminal_draw(&text, &plot->figure, &plot->screen);
    }
    text_append(&text, text_string(&plot->remark));
    console_print(&workspace->console, &text);
    text_free(&text);
    return true;
}

static bool fill_figure(Plot *plot, Error *error)
{
    if (call_wants_diagram(plot->call, plot->study))
        return plot_diagram(plot->call, plot->study, &plot->figure, &plot->path);
    return read_slices(plot, error) && read_operands(plot, error) &&
           (option_given(plot->call, "mesh") ? show_mesh(plot, error) : show_items(plot, error));
}

bool command_plot(Call *call, Error *error)
{
    const Study *study = workspace_study(call->workspace, error);
    if (!study)
        return false;
    Plot plot = {.call = call,
                 .study = study,
                 .problem = &study_model(study)->problem,
                 .screen = console_screen(&call->workspace->console, CHANNEL_RESULT),
                 .figure.title = option_text(call, "title")};
    const bool done = fill_figure(&plot, error) && deliver(&plot, error);
    candidate_list_free(&plot.candidates);
    figure_free(&plot.figure);
    text_free(&plot.remark);
    free(plot.items);
    return done;
}
