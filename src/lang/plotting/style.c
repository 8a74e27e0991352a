#include "lang/plotting/style.h"

#include "base/memory.h"
#include "lang/run/operands.h"

#include <math.h>

static const double POINTS_PER_CENTIMETRE = 72 / 2.54;
static const double AT_END =
    1e-3; /* of the scale, where a contour would follow the boundary or noise */
enum { MOST_LEVELS = 100, USUAL_LEVELS = 11 };

static bool read_range(Call *call, const char *option, Axis *axis)
{
    const Node *node = option_syntax(call, option);
    Value ends;
    if (!node)
        return true;
    if (!evaluate_data(&call->evaluator, node, &ends))
        return false;
    Error *error = call->evaluator.error;
    if (ends.count != 2 || ends.items[0].kind != VALUE_NUMBER || ends.items[1].kind != VALUE_NUMBER)
        return error_at(error, node->place, "a range is two numbers, as in %s [0, 1]", option);
    const double low = ends.items[0].number, high = ends.items[1].number;
    if (!(high - low > 1e-9 * fmax(fabs(low), fabs(high))) || !isfinite(high - low) ||
        high - low < 1e-290)
        return error_at(error, node->place,
                        "the range from %g to %g is empty, or too narrow or wide to draw", low,
                        high);
    if (axis->is_logarithmic && low <= 0)
        return error_at(error, node->place, "a logarithmic axis cannot begin at %g", low);
    axis->range = axis->is_logarithmic ? (Range){log10(low), log10(high)} : (Range){low, high};
    return true;
}

/* Text in quotes stays as it is. Anything else is typeset, and never evaluated. */
static void read_label(const Call *call, const char *option, Figure *figure, Axis *axis)
{
    const Node *node = option_syntax(call, option);
    axis->words = node ? workspace_string(call->workspace, node) : NULL;
    axis->formula = node && !axis->words ? operand_text(&figure->arena, node) : NULL;
}

static bool read_within(const Call *call, const char *option, Range allowed, const char *unit,
                        double *number)
{
    *number = option_number(call, option, 0);
    return !option_given(call, option) || (*number >= allowed.low && *number <= allowed.high) ||
           error_at(call->evaluator.error, option_syntax(call, option)->place,
                    "%s must be from %g to %g%s, not %g", option, allowed.low, allowed.high, unit,
                    *number);
}

bool plot_read_style(Call *call, Figure *figure)
{
    Paper *paper = &figure->paper;
    double columns = 0;
    const char *title = option_text(call, "title");
    figure->title = title && *title ? title : NULL;
    figure->has_surfaces = option_given(call, "surface");
    figure->x.is_logarithmic = option_given(call, "logx");
    figure->y.is_logarithmic = option_given(call, "logy");
    read_label(call, "xlabel", figure, &figure->x);
    read_label(call, "ylabel", figure, &figure->y);
    read_label(call, "zlabel", figure, &figure->z);
    const bool done =
        read_range(call, "xrange", &figure->x) && read_range(call, "yrange", &figure->y) &&
        read_range(call, "zrange", &figure->z) &&
        read_within(call, "width", (Range){2, 120}, " centimetres", &paper->width) &&
        read_within(call, "height", (Range){2, 120}, " centimetres", &paper->height) &&
        read_within(call, "dpi", (Range){30, 2400}, "", &paper->dpi) &&
        read_within(call, "font", (Range){4, 48}, " points", &paper->font) &&
        read_within(call, "columns", (Range){1, 20}, "", &columns);
    paper->width *= POINTS_PER_CENTIMETRE;
    paper->height *= POINTS_PER_CENTIMETRE;
    paper->columns = (int)columns;
    return done;
}

/* So many, evenly spaced inside the scale; or with 0, round numbers. */
static void space_levels(Figure *figure, Panel *panel, int count)
{
    const Range range = panel->scale.range;
    const Ticks round = range_ticks(range, USUAL_LEVELS);
    const int most = count > 0 ? count : round.count;
    double *levels = ARENA_NEW(&figure->arena, double, most);
    panel->level_count = 0;
    for (int k = 0; k < most; k++) {
        const double level =
            count > 0 ? range.low + range_width(range) * (k + 1) / (count + 1) : round.values[k];
        if (fabs(range_fraction(range, level) - 0.5) < 0.5 - AT_END)
            levels[panel->level_count++] = level;
    }
    panel->levels = levels;
}

bool plot_read_levels(Call *call, Figure *figure)
{
    const Node *node = option_syntax(call, "levels");
    Value chosen = value_number(0);
    if (!node && !option_given(call, "contours"))
        return true;
    if (node && !evaluate_data(&call->evaluator, node, &chosen))
        return false;
    const double count = chosen.kind == VALUE_LIST     ? chosen.count
                         : chosen.kind == VALUE_NUMBER ? chosen.number
                                                       : NAN;
    bool fits = count >= 1 && count <= MOST_LEVELS && count == floor(count);
    double *levels = ARENA_NEW(&figure->arena, double, chosen.count);
    for (int k = 0; k < chosen.count; k++)
        fits = fits && value_constant(chosen.items[k], &levels[k]);
    if (node && !fits)
        return error_at(call->evaluator.error, node->place,
                        "levels takes a count up to %d, or a list of as many numbers", MOST_LEVELS);
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++) {
        panel->level_count = chosen.count;
        panel->levels = levels;
        if (chosen.kind != VALUE_LIST)
            space_levels(figure, panel, (int)count);
    }
    return true;
}

bool plot_read_labels(Call *call, Figure *figure)
{
    const Node *node = option_syntax(call, "labels");
    Value list = {0};
    if (!node || !evaluate_data(&call->evaluator, node, &list))
        return !node;
    const int tiles = figure->panels->tile_count, count = tiles > 0 ? tiles : figure->key_count;
    const Value *labels = list.kind == VALUE_LIST ? list.items : &list;
    const int given = list.kind == VALUE_LIST ? list.count : 1;
    if (given > 0 && given != count)
        return error_at(call->evaluator.error, node->place, "this picture has %d label%s, not %d",
                        count, plural(count), given) ||
               error_hint(call->evaluator.error, "labels [] leaves them out");
    for (int i = 0; i < count; i++) {
        Text text = {0};
        if (given > 0)
            value_print(&text, labels[i]);
        const char *label = arena_string(&figure->arena, text_string(&text));
        text_free(&text);
        for (int p = 0; p < figure->panel_count && tiles > 0; p++) {
            figure->panels[p].tiles[i].label = label;
            figure->panels[p].tiles[i].note = NULL;
        }
        if (tiles == 0)
            figure->keys[i].label = label;
    }
    figure->key_count = given > 0 ? figure->key_count : 0;
    return true;
}

static bool refuse_any(const Call *call, const char *const *options, const char *reason)
{
    for (; *options; options++)
        if (option_given(call, *options))
            return error_set(call->evaluator.error, "'%s' %s", *options, reason);
    return true;
}

bool plot_check_options(const Call *call, const Figure *figure, Latest subject)
{
    static const char *const of_tiles[] = {"contours", "levels", "surface",
                                           "zrange",   "zlabel", NULL};
    static const char *const of_graphs[] = {"tiles", "overlay", "phase", "against", NULL};
    static const char *const of_curves[] = {"logx", "logy", NULL}, *const flat[] = {"contours",
                                                                                    "levels", NULL};
    static const char *const of_axes[] = {"logx",  "logy",    "contours", "levels", "surface",
                                          "tiles", "overlay", "phase",    NULL};
    if (subject == LATEST_CONNECTIONS)
        return refuse_any(call, of_axes, "means nothing for a graph");
    if (figure->own_space) /* of space and time */
        return refuse_any(call, (const char *[]){"logx", NULL}, "needs snapshots") &&
               (!figure->has_surfaces || refuse_any(call, flat, "cannot be drawn on a surface"));
    const bool is_diagram = subject == LATEST_DIAGRAM;
    const bool has_graphs = !figure->space && !is_diagram && !figure->to_scale;
    return (figure->space ||
            refuse_any(call, of_tiles, "needs a function of two or three coordinates")) &&
           (has_graphs || refuse_any(call, of_graphs, "needs functions on an interval")) &&
           (has_graphs || is_diagram ||
            refuse_any(call, of_curves, "needs a diagram, or functions on an interval")) &&
           (!figure->has_surfaces || refuse_any(call, flat, "cannot be drawn on a surface"));
}
