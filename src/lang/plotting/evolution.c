#include "lang/plotting/evolution.h"

#include "base/memory.h"
#include "lang/eval/dynamics.h"
#include "lang/eval/results.h"
#include "lang/plotting/exhibits.h"
#include "lang/plotting/style.h"
#include "lang/plotting/subject.h"
#include "lang/run/operands.h"
#include "plot/gnuplot.h"
#include "plot/history.h"

#include <math.h>

enum { SNAPSHOTS = 8, POINTS_OF_MEASURE = 600, ROWS_OF_HISTORY = 240 };

/* The times that an axis is to show: those that were asked for, or else up to the horizon. On a
 * logarithmic axis, from when the state begins to move. */
static Range window_of(Plot *plot, const Evolution *evolution, const Axis *axis)
{
    static const double BEYOND_SETTLING = 1.25;
    enum { PARTS_OF_WAY = 100 };
    const double end = evolution_last(evolution)->time, horizon = evolution_horizon(evolution);
    const bool has_settled = evolution->end == FLOW_SETTLED;
    if (range_width(axis->range) > 0) {
        const Range asked = axis->is_logarithmic
                                ? (Range){pow(10, axis->range.low), pow(10, axis->range.high)}
                                : axis->range;
        return (Range){fmax(0, asked.low), has_settled ? asked.high : fmin(end, asked.high)};
    }
    if (horizon < end && !has_settled)
        text_printf(&plot->remark,
                    "The picture ends at t = %.6g, as the state begins to run away.\n", horizon);
    const double last = !has_settled           ? horizon
                        : evolution->steps > 0 ? BEYOND_SETTLING * horizon
                                               : 1;
    double times[PARTS_OF_WAY] = {0};
    if (axis->is_logarithmic)
        evolution_even_times(evolution, PARTS_OF_WAY, times);
    return (Range){axis->is_logarithmic && times[1] <= 0 ? last / PARTS_OF_WAY : times[1], last};
}

static double time_in(Range window, bool is_logarithmic, double share)
{
    return is_logarithmic ? window.low * pow(window.high / window.low, share)
                          : window.low + share * range_width(window);
}

/* Each is taken at even times, and between them at the steps, which are dense where it is fast. */
static bool show_measures(Plot *plot, Replay *replay, const EvolutionOperands *operands,
                          Error *error)
{
    const Evolution *evolution = replay->own->evolution;
    Figure *figure = &plot->figure;
    const Node *against = option_syntax(plot->call, "against");
    const bool is_logarithmic = !against && figure->x.is_logarithmic;
    const Range window = window_of(plot, evolution, against ? &(Axis){0} : &figure->x);
    Times steps;
    if (!read_times(plot->call, evolution, 0, POINTS_OF_MEASURE, &steps))
        return false;
    figure->x_label = against ? operand_text(&figure->arena, against) : "t";
    figure->is_parametric = against != NULL;
    for (int p = 0; p < operands->count; p++)
        panel_add_curve(
            figure_add_panel(figure, operand_text(&figure->arena, operands->formulas[p])),
            (Style){0, LINE_SOLID, MARK_NONE});
    for (int even = 0, step = 0; even <= ROWS_OF_HISTORY;) {
        const double next = time_in(window, is_logarithmic, (double)even / ROWS_OF_HISTORY);
        const bool is_step = step < steps.count && steps.values[step] < next;
        const double time = is_step ? steps.values[step++] : next;
        even += !is_step;
        Value x = value_number(time), y;
        if (time < window.low)
            continue;
        if (against && !replay_measure(replay, plot->call->evaluator.locals, against, time,
                                       &figure->arena, &x, error))
            return false;
        if (against && x.kind != VALUE_NUMBER)
            return evaluator_refuse(&plot->call->evaluator, against, "a number", x);
        for (int p = 0; p < operands->count; p++) {
            if (!replay_measure(replay, plot->call->evaluator.locals, operands->formulas[p], time,
                                &figure->arena, &y, error) ||
                !progress_continue(&replay->workspace->progress, error))
                return false;
            curve_add_point(figure->panels[p].curves, x.number,
                            y.kind == VALUE_NUMBER ? y.number : NAN);
        }
    }
    figure_apply_axes(figure);
    return true;
}

/* NULL on failure. */
static Exhibit *exhibit_states(Plot *plot, Replay *replay, const Times *times, bool are_snapshots,
                               Error *error)
{
    Arena *arena = &plot->figure.arena;
    Exhibit *exhibits = ARENA_NEW(arena, Exhibit, times->count);
    for (int k = 0; k < times->count; k++) {
        const char *label =
            are_snapshots ? arena_printf(arena, "t = %.4g", times->values[k]) : NULL;
        plot->items[0] = (Item){.label = label,
                                .key = k < CURVE_COLOURS ? label : NULL,
                                .style = {plot->has_tiles ? 0 : k, LINE_SOLID, MARK_NONE},
                                .solution = replay_at(replay, times->values[k])};
        if (!plot_exhibit_item(plot, plot->items, &(View){0}, &exhibits[k], error))
            return NULL;
    }
    return exhibits;
}

/* More periods than these would blur into each other. */
static Range last_periods(Plot *plot, const Evolution *evolution, Range window)
{
    enum { MOST_PERIODS = 10 };
    const double low = window.high - MOST_PERIODS * evolution->period;
    if (evolution->period == 0 || low <= window.low)
        return window;
    text_printf(&plot->remark,
                "The picture shows the last %d periods; yrange chooses other times.\n",
                MOST_PERIODS);
    return (Range){low, window.high};
}

static bool show_history(Plot *plot, Replay *replay, Error *error)
{
    Figure *figure = &plot->figure;
    const bool is_logarithmic = figure->y.is_logarithmic;
    Range window = window_of(plot, replay->own->evolution, &figure->y);
    if (!is_logarithmic && !(range_width(figure->y.range) > 0))
        window = last_periods(plot, replay->own->evolution, window);
    if (!(range_width(window) > 0))
        return error_set(error, "the evolution has no state within these times");
    Times times = {ROWS_OF_HISTORY, ARENA_NEW(&figure->arena, double, ROWS_OF_HISTORY)};
    for (int k = 0; k < times.count; k++)
        times.values[k] = time_in(window, is_logarithmic, (double)k / (times.count - 1));
    const Exhibit *exhibits = exhibit_states(plot, replay, &times, false, error);
    const char **axes = ARENA_NEW(&figure->arena, const char *, 2);
    axes[0] = plot->problem->axes[0];
    axes[1] = is_logarithmic ? "log10(t)" : "t";
    figure->y.is_logarithmic = false;
    if (plot->is_in_characters)
        text_printf(&plot->remark, "%s runs across, and t upward from %.3g to %.3g%s.\n", axes[0],
                    window.low, window.high, is_logarithmic ? ", by equal factors" : "");
    if (exhibits)
        figure_show_history(figure, study_space(plot->study), axes, exhibits, times.count,
                            is_logarithmic ? (Range){log10(window.low), log10(window.high)}
                                           : window);
    return exhibits != NULL;
}

static bool show_functions(Plot *plot, Replay *replay, const EvolutionOperands *operands,
                           Error *error)
{
    Call *call = plot->call;
    plot->view_count = operands->count > 0 ? operands->count : plot->problem->field_count;
    for (int p = 0; p < plot->view_count; p++)
        plot->views[p] =
            (View){.formula = operands->count > 0 ? operands->formulas[p] : NULL, .field = p};
    plot_add_panels(plot);
    plot->items = NEW(Item, 1);
    plot->has_tiles = plot->problem->dimension == 1 && option_given(call, "tiles");
    if (plot->problem->dimension == 1 && !option_given(call, "times") && !plot->has_tiles &&
        !option_given(call, "overlay"))
        return show_history(plot, replay, error);
    Times times;
    const Exhibit *exhibits =
        read_times(call, replay->own->evolution, SNAPSHOTS, FILE_TILES, &times)
            ? exhibit_states(plot, replay, &times, true, error)
            : NULL;
    if (!exhibits)
        return false;
    figure_show_fields(&plot->figure, study_space(plot->study), plot->problem->axes, exhibits,
                       times.count, &plot->slices);
    figure_apply_axes(&plot->figure);
    return true;
}

bool plot_evolution(Plot *plot, Error *error)
{
    const Evolution *evolution = require_evolution(plot->study, error);
    EvolutionOperands operands;
    if (!evolution || !read_evolution_operands(plot->call, evolution, &operands))
        return false;
    if (operands.count > MAX_PANELS)
        return error_at(error, operands.formulas[MAX_PANELS]->place,
                        "a plot has room for %d panels", MAX_PANELS);
    if (option_given(plot->call, "phase") ||
        (option_given(plot->call, "against") && !operands.are_measures))
        return error_set(error, "an evolution has a phase plane only of two measures") ||
               error_hint(error, "as in: plot evolution, max(u) against u(0.5)");
    plot->path = operands.path;
    Replay replay = replay_begin(plot->call->workspace);
    plot->study = replay.moments;
    const bool done =
        (operands.are_measures ? show_measures : show_functions)(plot, &replay, &operands, error);
    plot->study = replay.own;
    replay_end(&replay);
    return done && (!plot->figure.space || plot_read_levels(plot->call, &plot->figure));
}
