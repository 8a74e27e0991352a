/* `plot`: what to draw, and where. */
#include "lang/commands/handlers.h"

#include "base/memory.h"
#include "base/path.h"
#include "lang/plotting/connections.h"
#include "lang/plotting/diagram.h"
#include "lang/plotting/evolution.h"
#include "lang/plotting/exhibits.h"
#include "lang/plotting/style.h"
#include "lang/plotting/subject.h"
#include "lang/problem/prepare.h"
#include "lang/run/operands.h"
#include "plot/gnuplot.h"
#include "plot/lines.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const Option plot_options[] = {
    {"title", OPTION_TEXT, 0, .help = "goes above the picture"},
    {"all", OPTION_FLAG, 0, .help = "every solution; the default in 1D"},
    {"classes", OPTION_FLAG, 0, .help = "one solution of each class; the default in 2D and 3D"},
    {"page", OPTION_WHOLE, INT_MAX, .help = "which part of a long gallery"},
    {"scaled", OPTION_FLAG, 0, .help = "divide each by its largest absolute value"},
    {"slice", OPTION_FORMULA, 0, .help = "in 3D, the coordinate that is fixed: x, y or z"},
    {"at", OPTION_FORMULA, 0, .help = "the value of that coordinate, or a list of values"},
    {"mesh", OPTION_FLAG, 0, .help = "the mesh"},
    {"diagram", OPTION_FLAG, 0, .help = "the bifurcation diagram, of a measure such as max(u)"},
    {"evolution", OPTION_FLAG, 0, "the last evolution, or measures of it over time",
     .yields = true},
    {"times", OPTION_FORMULA, 0, "its snapshots: a list of times, or their number", .yields = true},
    {"connections", OPTION_FLAG, 0, "the graph of which solution flows to which", .yields = true},
    {"candidates", OPTION_FLAG, 0, .help = "the parents and the candidates that the filter kept"},
    {"tiles", OPTION_FLAG, 0, "on an interval, a tile for each; the default for many",
     .yields = true},
    {"overlay", OPTION_FLAG, 0, NULL, .yields = true},
    {"phase", OPTION_FLAG, 0, "the phase plane: u' against u, or v against u", .yields = true},
    {"against", OPTION_FORMULA, 0, NULL, .yields = true},
    {"contours", OPTION_FLAG, 0, "with contour lines", .yields = true},
    {"levels", OPTION_FORMULA, 0, NULL, .yields = true},
    {"surface", OPTION_FLAG, 0, "as a surface", .yields = true},
    {"labels", OPTION_FORMULA, 0, NULL, .yields = true},
    {"xlabel", OPTION_FORMULA, 0, NULL, .yields = true},
    {"ylabel", OPTION_FORMULA, 0, NULL, .yields = true},
    {"zlabel", OPTION_FORMULA, 0, NULL, .yields = true},
    {"xrange", OPTION_FORMULA, 0, NULL, .yields = true},
    {"yrange", OPTION_FORMULA, 0, NULL, .yields = true},
    {"zrange", OPTION_FORMULA, 0, NULL, .yields = true},
    {"logx", OPTION_FLAG, 0, NULL, .yields = true},
    {"logy", OPTION_FLAG, 0, NULL, .yields = true},
    {"width", OPTION_POSITIVE, 0, NULL, .yields = true},
    {"height", OPTION_POSITIVE, 0, NULL, .yields = true},
    {"dpi", OPTION_POSITIVE, 0, NULL, .yields = true},
    {"font", OPTION_POSITIVE, 0, NULL, .yields = true},
    {"columns", OPTION_WHOLE, INT_MAX, NULL, .yields = true},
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
    else if (depends_on_subject(&call->evaluator, value, plot->study) ||
             (has_subject && option_given(call, "against") && !(value.expr->uses & USES_FIELD)))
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

static int count_converged(const Plot *plot)
{
    int count = 0;
    while (count < plot->item_count && plot->items[count].is_converged)
        count++;
    return count;
}

/* ASCII is too coarse for small tiles. */
static bool wants_tiles(const Plot *plot)
{
    enum { MOST_IN_OVERLAY = 10 };
    const Call *call = plot->call;
    const bool is_ascii = plot->is_in_characters && plot->screen.kind == SCREEN_PLAIN;
    return plot->problem->dimension == 1 && !option_given(call, "overlay") &&
           (option_given(call, "tiles") ||
            (count_converged(plot) > MOST_IN_OVERLAY && !is_ascii && !plot->figure.is_parametric));
}

static int page_capacity(const Plot *plot)
{
    enum { PAGE_CURVES = 1000, PAGE_CANDIDATES = 64 };
    const int panels = plot->figure.panel_count;
    if (plot->has_tiles)
        return plot->is_in_characters ? terminal_curve_tile_capacity(&plot->screen, panels)
                                      : FILE_TILES_OF_CURVES / (panels > 1 ? 2 : 1);
    if (plot->problem->dimension == 1)
        return option_given(plot->call, "candidates") ? PAGE_CANDIDATES : PAGE_CURVES;
    const int tiles = plot->is_in_characters
                          ? terminal_tile_capacity(&plot->screen, study_space(plot->study),
                                                   plot->slices.normal, panels)
                          : FILE_TILES;
    return (int)fmax(1, tiles / fmax(1, plot->slices.count));
}

/* Drops the items of the other pages. Formulas that are drawn in every tile stay. */
static bool turn_to_page(Plot *plot, Error *error)
{
    const int capacity = page_capacity(plot), total = plot->has_tiles && count_converged(plot) > 0
                                                          ? count_converged(plot)
                                                          : plot->item_count;
    const int shared = plot->item_count - total;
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
    memmove(plot->items + plot->item_count, plot->items + total, (size_t)shared * sizeof(Item));
    plot->item_count += shared;
    if (page < pages)
        text_printf(&plot->remark, " Add `page %d` for the next.", page + 1);
    text_append(&plot->remark, pages > 1 ? "\n" : "");
    return true;
}

/* `phase` or `against`: what stands in place of the coordinate. */
static bool read_abscissa(Plot *plot, View *abscissa, Error *error)
{
    const bool is_phase = option_given(plot->call, "phase");
    *abscissa = (View){.formula = option_syntax(plot->call, "against")};
    plot->figure.is_parametric = (is_phase || abscissa->formula) && plot->problem->dimension == 1;
    if (is_phase && (abscissa->formula || plot->view_count > 0 || plot->formula_count > 0))
        return error_set(error, "'phase' chooses both axes") ||
               error_hint(error, "for others, write plot x against u");
    if (plot->figure.is_parametric)
        plot->figure.x_label = plot_view_label(plot, abscissa);
    if (is_phase && plot->figure.is_parametric)
        plot->views[plot->view_count++] =
            plot->problem->field_count > 1 ? (View){.field = 1} : (View){.is_slope = true};
    return true;
}

static bool show_items(Plot *plot, Error *error)
{
    View abscissa;
    if (!read_abscissa(plot, &abscissa, error) || !plot_choose_items(plot, error))
        return false;
    plot_add_panels(plot);
    plot->has_tiles = wants_tiles(plot);
    if (!turn_to_page(plot, error) || !plot_describe_solutions(plot, error))
        return false;
    Figure *figure = &plot->figure;
    Exhibit *exhibits = ARENA_NEW(&figure->arena, Exhibit, plot->item_count);
    for (int i = 0; i < plot->item_count; i++)
        if (!plot_exhibit_item(plot, &plot->items[i], &abscissa, &exhibits[i], error))
            return false;
    figure->crops_tails = plot->problem->unbounded;
    figure_show_fields(figure, study_space(plot->study), plot->problem->axes, exhibits,
                       plot->item_count, &plot->slices);
    if (option_given(plot->call, "overlay") && !figure->space && figure->panel_count > 1)
        figure_merge_panels(figure);
    if (figure_has_faint_tile(figure))
        text_append(&plot->remark, "Some are too small to show on this scale: add `scaled`.\n");
    return !figure->space || plot_read_levels(plot->call, figure);
}

/* A mesh that would be a solid blot gives way to the finest that is not. */
static bool show_mesh(Plot *plot, Error *error)
{
    if (plot->call->operand_count || plot->view_count || plot->formula_count ||
        option_given(plot->call, "candidates") || plot->slices.count > 1)
        return error_set(error, "plot mesh draws the mesh alone, and one slice of it in 3D");
    const Space *space = study_space(plot->study);
    const double rows = plot->screen.rows, fine = plot->screen.kind == SCREEN_PLAIN ? 4 : 2;
    const double most_edges = !plot->is_in_characters ? 50
                              : space->dimension == 1 ? 32
                                                      : rows / fine;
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

static bool save(const Plot *plot, const char *path, Error *error)
{
    const Workspace *workspace = plot->call->workspace;
    if (!(plot->explorer.curves.length > 0
              ? explorer_save(&plot->explorer, &plot->figure, plot->study, path, error)
              : figure_save(&plot->figure, path, &workspace->progress, error)))
        return false;
    Text text = {0};
    text_printf(&text, "Wrote '%s'\n", path);
    console_say_of_file(&workspace->console, path, &text);
    text_free(&text);
    return true;
}

static bool hand_over(const Plot *plot, Error *error)
{
    const Workspace *workspace = plot->call->workspace;
    const Sink *sink = &workspace->console.sink;
    Text png = {0};
    const bool done = figure_render(&plot->figure, FORMAT_PNG, &workspace->progress, &png, error);
    if (done)
        sink->show_picture(sink->context, png.bytes, (size_t)png.length);
    text_free(&png);
    return done;
}

/* The remark tells what the picture leaves out, so even a quiet run prints it. */
static bool deliver(const Plot *plot, Error *error)
{
    const Console *console = &plot->call->workspace->console;
    Text text = {0};
    if (plot->path ? !save(plot, path_resolve(&plot->call->evaluator.arena, "", plot->path), error)
                   : console->sink.show_picture && !hand_over(plot, error))
        return false;
    if (!plot->path && !console->sink.show_picture) {
        terminal_draw(&text, &plot->figure, &plot->screen);
        if (plot->figure.has_surfaces || plot->figure.panels->level_count > 0)
            text_append(&text, "Contours and surfaces are drawn in files only: add \"f.png\".\n");
    }
    text_append(&text, text_string(&plot->remark));
    console_print(console, &text);
    text_free(&text);
    return true;
}

static bool has_nothing_in_view(const Figure *figure)
{
    for (const Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++)
        for (int i = 0; i < panel->curve_count; i++)
            if (panel->curves[i].count > 0)
                return false;
    return !figure->space && figure->panels->tag_count == 0;
}

static bool show_solutions(Plot *plot, Latest subject, Error *error)
{
    if (!read_operands(plot, error))
        return false;
    plot->is_in_characters = !plot->path && !plot->call->workspace->console.sink.show_picture;
    if (subject == LATEST_CONNECTIONS)
        return plot_connections(plot, error);
    if (!(option_given(plot->call, "mesh") ? show_mesh(plot, error) : show_items(plot, error)))
        return false;
    figure_apply_axes(&plot->figure);
    return true;
}

static bool show_subject(Plot *plot, Latest subject, Error *error)
{
    if (subject == LATEST_DIAGRAM)
        return plot_diagram(plot->call, plot->study, &plot->figure, &plot->explorer, &plot->path);
    return read_slices(plot, error) &&
           (subject == LATEST_EVOLUTION ? plot_evolution(plot, error)
                                        : show_solutions(plot, subject, error));
}

static bool fill_figure(Plot *plot, Error *error)
{
    Call *call = plot->call;
    const Latest subject = call_subject(call, plot->study);
    if (!plot_read_style(call, &plot->figure) || !show_subject(plot, subject, error) ||
        !plot_check_options(call, &plot->figure, subject) || !plot_read_labels(call, &plot->figure))
        return false;
    return !has_nothing_in_view(&plot->figure) ||
           error_set(error, "nothing lies within these axes") ||
           error_hint(error, "widen the ranges; a logarithmic axis shows only what is positive");
}

bool command_plot(Call *call, Error *error)
{
    const Study *study = workspace_study(call->workspace, error);
    if (!study)
        return false;
    Plot plot = {.call = call,
                 .study = study,
                 .problem = &study_model(study)->problem,
                 .screen = console_screen(&call->workspace->console, CHANNEL_RESULT)};
    const bool done = fill_figure(&plot, error) && deliver(&plot, error);
    candidate_list_free(&plot.candidates);
    figure_free(&plot.figure);
    text_free(&plot.remark);
    text_free(&plot.explorer.curves);
    free(plot.items);
    return done;
}
