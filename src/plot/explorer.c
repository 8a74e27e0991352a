/* The page is explorer.html, with the data in place of its mark. Solutions are written as digits of
 * base 64: two for each coordinate of a graph's point, and one for a pixel. */
#include "plot/explorer.h"

#include "base/file.h"
#include "base/memory.h"
#include "output/branches.h"
#include "output/typeset.h"
#include "plot/fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

extern const char explorer_page[];

static const char DATA_MARK[] = "/*DATA*/";
static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";
enum { BASE = 64, RASTER_SIDE = 56 };

/* Nothing in it can end the script that it stands in. */
static void append_string(Text *json, const char *string)
{
    text_append(json, "\"");
    for (const unsigned char *c = (const unsigned char *)string; *c; c++)
        if (*c < ' ' || strchr("\"\\<>&", *c))
            text_printf(json, "\\u%04x", *c);
        else
            text_append_bytes(json, (const char *)c, 1);
    text_append(json, "\"");
}

static void append_markup(Text *json, const char *formula)
{
    Text set = {0};
    typeset_formula(&set, formula, MARKUP_HTML);
    append_string(json, text_string(&set));
    text_free(&set);
}

static void append_share(Text *json, double share)
{
    const long steps = lround(fmax(0, fmin(1, share)) * (BASE * BASE - 1));
    text_printf(json, "%c%c", DIGITS[steps / BASE], DIGITS[steps % BASE]);
}

/* Points that a screen could not tell from the last are left out. */
static void append_graph(Text *json, const Figure *figure, const Panel *panel)
{
    static const double LEAST_STEP = 0.008;
    const Curve *curve = panel->curves;
    Range x, y;
    figure_ranges(figure, panel, &x, &y);
    text_printf(json, "{\"x\":[%.5g,%.5g],\"y\":[%.8g,%.8g],\"graph\":\"", x.low, x.high, y.low,
                y.high);
    double last[2] = {-1, -1};
    for (long k = 0; k < curve->count; k++) {
        const double own[2] = {range_fraction(x, curve->points[2 * k]),
                               range_fraction(y, curve->points[2 * k + 1])};
        if (hypot(own[0] - last[0], own[1] - last[1]) < LEAST_STEP && k + 1 < curve->count)
            continue;
        for (int axis = 0; axis < 2; axis++)
            append_share(json, last[axis] = own[axis]);
    }
    text_append(json, "\"}");
}

static void append_pixels(Text *json, const Figure *figure, const Panel *panel)
{
    const Tile *tile = panel->tiles;
    const Size size = plane_fit(&tile->plane, (Size){RASTER_SIDE, RASTER_SIDE});
    double *pixels = raster_sample(figure->space, tile->values, &tile->plane, size);
    const Range range = panel->scale.range;
    text_printf(json, "{\"z\":[%.8g,%.8g],\"diverging\":%d,\"width\":%d,\"cut\":", range.low,
                range.high, panel->scale.diverging, size.width);
    append_markup(json, tile->note ? tile->note : "");
    text_append(json, ",\"pixels\":\"");
    for (int k = 0; k < size.width * size.height; k++)
        text_append_bytes(
            json,
            isnan(pixels[k])
                ? " "
                : &DIGITS[lround(fmax(0, fmin(1, range_fraction(range, pixels[k]))) * (BASE - 2))],
            1);
    text_append(json, "\"}");
    free(pixels);
}

static void append_solution(Text *json, const Study *points, const Solution *solution)
{
    const Problem *problem = &study_model(points)->problem;
    const Space *space = study_space(points);
    Figure figure = {.crops_tails = problem->unbounded};
    Exhibit exhibit = {.label = "", .frame = study_frame(points, solution->values)};
    for (int i = 0; i < problem->field_count; i++) {
        double *values = ARENA_NEW(&figure.arena, double, space->node_count);
        for (long node = 0; node < space->node_count; node++)
            values[node] = solution->values[node * study_model(points)->field_count + i];
        exhibit.values[i] = values;
        figure_add_panel(&figure, problem->fields[i]);
    }
    figure_show_fields(&figure, space, problem->axes, &exhibit, 1, &(Slices){.normal = ANY_AXIS});
    for (int i = 0; i < figure.panel_count; i++) {
        text_append(json, i ? "," : "[");
        (figure.space ? append_pixels : append_graph)(json, &figure, &figure.panels[i]);
    }
    text_append(json, "]");
    figure_free(&figure);
}

void explorer_add(Explorer *explorer, const Diagram *diagram, int branch, const Study *points,
                  int panel_count, const double *heights)
{
    Text *json = &explorer->curves;
    const Branch *own = &diagram->branches[branch];
    text_printf(json, "%s{\"branch\":%d,\"colour\":\"#%06x\",\"points\":[",
                json->length ? ",\n" : "", branch + 1, (unsigned)curve_colour(branch));
    for (int k = 0; k < own->count; k++) {
        const BranchPoint *point = &own->points[k];
        const Event *event = point->event == NO_EVENT ? NULL : &diagram->events[point->event];
        text_printf(json, "%s{\"value\":%.10g,\"index\":%d,", k ? ",\n" : "",
                    diagram_value(diagram, point),
                    diagram->lacks_dynamics ? INDEX_UNKNOWN : point->index);
        if (event)
            text_printf(json, "\"event\":\"%s\",\"located\":%.7g,", event_name(event->kind),
                        event->value);
        for (int p = 0; p < panel_count; p++)
            text_printf(json, "%s%.8g", p ? "," : "\"heights\":[",
                        heights[(long)p * own->count + k]);
        text_append(json, "],\"fields\":");
        append_solution(json, points, points->solutions.items[k]);
        text_append(json, "}");
    }
    text_append(json, "]}");
}

static void append_axis(Text *json, const Axis *axis, Range range, const char *label)
{
    const Ticks ticks = axis_ticks(range, axis->is_logarithmic, 7);
    text_printf(json, "{\"range\":[%.12g,%.12g],\"log\":%d,\"words\":", range.low, range.high,
                axis->is_logarithmic);
    append_string(json, axis->words ? axis->words : "");
    text_append(json, ",\"name\":");
    append_markup(json, label);
    text_append(json, ",\"label\":");
    append_markup(json, axis->formula ? axis->formula : label);
    text_append(json, ",\"ticks\":[");
    for (int i = 0; i < ticks.count; i++) {
        text_printf(json, "%s[%.12g,", i ? "," : "", ticks.values[i]);
        append_markup(json, ticks.labels[i]);
        text_append(json, "]");
    }
    text_append(json, "]}");
}

static void append_panel(Text *json, const Figure *figure, const Panel *panel)
{
    Range x, y;
    figure_ranges(figure, panel, &x, &y);
    text_append(json, "{\"x\":");
    append_axis(json, &figure->x, x, figure->x_label);
    text_append(json, ",\"y\":");
    append_axis(json, &figure->y, range_or(figure->y.range, range_padded(y, 0.04)), panel->label);
    text_append(json, ",\"tags\":[");
    for (const Tag *tag = panel->tags; tag < panel->tags + panel->tag_count; tag++)
        text_printf(json, "%s[%.12g,%.12g,%d]", tag > panel->tags ? "," : "", tag->x, tag->y,
                    tag->colour + 1);
    text_append(json, "]}");
}

static void append_heading(Text *json, const Figure *figure, const Model *model)
{
    text_append(json, "\"title\":");
    append_string(json, figure->title ? figure->title : "Bifurcation diagram");
    for (int i = 0; i < model->problem.field_count; i++) {
        Text equation = {0};
        model_print_equation(&equation, model, i);
        text_append(json, i ? "," : ",\"equations\":[");
        append_markup(json, text_string(&equation));
        text_free(&equation);
    }
    for (int i = 0; i < model->problem.field_count; i++) {
        text_append(json, i ? "," : "],\"fields\":[");
        append_markup(json, model->problem.fields[i]);
    }
    text_append(json, "],\"coordinate\":");
    append_markup(json, model->problem.axes[0]);
    for (int k = 0; k < 2 * (BASE - 1); k++)
        text_printf(
            json, "%s%d",
            k == 0          ? ",\"shades\":[["
            : k == BASE - 1 ? "],["
                            : ",",
            scale_colour(&(Scale){.diverging = k >= BASE - 1}, k % (BASE - 1) / (BASE - 2.0)));
    text_append(json, "]]");
}

bool explorer_save(const Explorer *explorer, const Figure *figure, const Study *study,
                   const char *path, Error *error)
{
    const char *mark = strstr(explorer_page, DATA_MARK);
    Text page = {0};
    text_printf(&page, "%.*s{", (int)(mark - explorer_page), explorer_page);
    append_heading(&page, figure, study_model(study));
    for (int p = 0; p < figure->panel_count; p++) {
        text_append(&page, p ? "," : ",\"panels\":[");
        append_panel(&page, figure, &figure->panels[p]);
    }
    text_printf(&page, "],\"curves\":[\n%s]}%s", text_string(&explorer->curves),
                mark + strlen(DATA_MARK));
    const bool done = file_write_bytes(path, FILE_PAGE, page.bytes, (size_t)page.length, error);
    text_free(&page);
    return done;
}
