#include "output/dynamics.h"

#include "output/wording.h"

#include <math.h>

static void print_rest(Text *text, const EvolutionReport *report)
{
    const Evolution *evolution = report->evolution;
    text_append(text, evolution->steps == 0 ? "It is at rest" : "It settled");
    if (evolution->rest == REST_EXCLUDED)
        text_append(text, " in a steady state that an assumption rules out");
    else if (evolution->rest == REST_UNKNOWN)
        text_append(text, " in a state that could not be confirmed as a solution");
    else if (evolution->rest == REST_ON_CONTINUUM)
        text_printf(text, " on the continuum for which solution %d stands", evolution->reached);
    else
        text_printf(text, " in solution %d", evolution->reached);
    if (evolution->steps > 0)
        text_printf(text, ", and changed little after t = %.3g", report->horizon);
    text_append(text, ".\n");
    if (evolution->rest == REST_NEW && report->joined > 1)
        text_printf(text, "That solution is new, and has joined the list with its image%s.\n",
                    plural(report->joined - 1));
    else if (evolution->rest == REST_NEW)
        text_append(text, "That solution is new, and has joined the list.\n");
    if (report->index > 0)
        text_printf(
            text,
            "It is unstable, with index %d: a start that is a little different would go on.\n",
            report->index);
}

void evolution_print(Text *text, const EvolutionReport *report)
{
    const Evolution *evolution = report->evolution;
    switch (evolution->end) {
    case FLOW_SETTLED:
        print_rest(text, report);
        break;
    case FLOW_BLEW_UP:
        text_printf(text,
                    "It blew up at t = %.6g: its rate of change grew without bound, and its size "
                    "reached %.3g.\n",
                    report->time, report->size);
        break;
    case FLOW_GROWS:
        text_printf(text, "It grows without bound: its size was %.3g at t = %.4g.\n", report->size,
                    report->time);
        break;
    case FLOW_PERIODIC:
        text_printf(text,
                    "It keeps moving: by t = %.4g it repeats itself, with a period of %.5g.\n",
                    report->time, evolution->period);
        break;
    case FLOW_AT_END:
        text_printf(text, "It is still moving at t = %g, with a size of %.6g.\n", report->time,
                    report->size);
        break;
    case FLOW_GOES_ON:
        text_printf(text,
                    "It keeps moving: by t = %.4g it had neither settled nor repeated itself.\n",
                    report->time);
        break;
    case FLOW_FAILED:
    case FLOW_STOPPED:
        text_printf(text, "It was followed to t = %.6g, where its size is %.3g.\n", report->time,
                    report->size);
        break;
    }
}

void evolution_print_doubts(Text *text, const EvolutionReport *report)
{
    const Evolution *evolution = report->evolution;
    if (evolution->end == FLOW_GOES_ON)
        text_printf(
            text,
            "The budget ended the evolution at t = %.4g; a larger effort follows it further.\n",
            report->time);
    if (evolution->end == FLOW_FAILED)
        text_printf(text,
                    "No step could be taken beyond t = %.6g. The state may have reached a pole, "
                    "the edge of a "
                    "function's domain, or a diffusion that is not positive.\n",
                    report->time);
    if (evolution->is_sensitive)
        text_append(text, "This path magnifies errors so much that the exact one may go elsewhere, "
                          "as when rounding breaks a symmetry of the start, or in chaos.\n");
    if (evolution->error > 0)
        text_printf(text,
                    "No affordable mesh held the whole path: its error was about %.0e at times.\n",
                    evolution->error);
}

const char *flow_end_name(FlowEnd end)
{
    static const char *const names[] = {[FLOW_GOES_ON] = "undecided",
                                        [FLOW_SETTLED] = "an unlisted state",
                                        [FLOW_BLEW_UP] = "blow-up",
                                        [FLOW_GROWS] = "endless growth",
                                        [FLOW_PERIODIC] = "an oscillation",
                                        [FLOW_AT_END] = "undecided",
                                        [FLOW_FAILED] = "lost",
                                        [FLOW_STOPPED] = "undecided"};
    return names[end];
}

const Peak *landscape_peak(const Landscape *landscape, int number)
{
    for (const Peak *peak = landscape->peaks; peak < landscape->peaks + landscape->peak_count;
         peak++)
        if (peak->number == number)
            return peak;
    return NULL;
}

static bool is_shown(const Landscape *landscape, const Link *link)
{
    return landscape_peak(landscape, link->from) &&
           (link->to == 0 || landscape_peak(landscape, link->to));
}

static void print_peak(Text *text, const Landscape *landscape, const Peak *peak)
{
    const Connections *connections = landscape->connections;
    const int start = text->length;
    text_printf(text, "%7d %7d ", peak->number, peak->copies);
    text_printf(text, peak->index < 0 ? "     ?" : "%6d", peak->index);
    if (landscape->has_energy)
        text_printf(text, " %11.5g", peak->energy);
    const int indent = text->length - start;
    int shown = 0, line = start;
    for (const Link *link = connections->links; link < connections->links + connections->count;
         link++) {
        if (link->from != peak->number || !is_shown(landscape, link))
            continue;
        text_append(text, shown++ > 0 ? "," : " ");
        if (text->length - line > LINE_WIDTH - (link->to > 0 ? 8 : 20)) {
            line = text->length + 1;
            text_printf(text, "\n%*s ", indent, "");
        }
        if (link->to > 0)
            text_printf(text, " %d%s", link->to, link->is_held ? "~" : "");
        else
            text_printf(text, " %s", flow_end_name(link->end));
    }
    text_append(text, shown > 0 || peak->index == 0 ? "\n" : "  ?\n");
}

static void print_barriers(Text *text, const Landscape *landscape)
{
    enum { MOST_SHOWN = 30 };
    if (landscape->barrier_count > 0)
        text_printf(text, "\n%7s %7s %6s %11s\n", "from", "to", "over", "barrier");
    for (int k = 0; k < landscape->barrier_count && k < MOST_SHOWN; k++) {
        const Barrier *barrier = &landscape->barriers[k];
        text_printf(text, "%7d %7d %6d %11.5g\n", barrier->from, barrier->to, barrier->over,
                    barrier->height);
    }
    if (landscape->barrier_count > MOST_SHOWN)
        text_printf(text, "barrier(a, b) gives the %d others.\n",
                    landscape->barrier_count - MOST_SHOWN);
}

void landscape_print(Text *text, const Landscape *landscape)
{
    const Connections *connections = landscape->connections;
    int count = 0, held = 0;
    for (const Link *link = connections->links; link < connections->links + connections->count;
         link++) {
        count += link->to > 0 && is_shown(landscape, link);
        held += link->is_held && is_shown(landscape, link);
    }
    text_append_counted(text, count, "connection");
    text_append(text, " among ");
    text_append_counted(text, landscape->peak_count, "solution");
    text_append(text, landscape->class_count < landscape->peak_count
                          ? "; each row stands for its copies under symmetry\n"
                          : "\n");
    text_printf(text, "%7s %7s %6s%s  flows to\n", "k", "copies", "index",
                landscape->has_energy ? "      energy" : "");
    for (const Peak *peak = landscape->peaks; peak < landscape->peaks + landscape->peak_count;
         peak++)
        if (peak->number == peak->first)
            print_peak(text, landscape, peak);
    print_barriers(text, landscape);
    if (held > 0)
        text_append(text,
                    "A path marked ~ was found only with the other unstable directions held.\n");
    if (connections->joined > 0)
        text_printf(text, "%d solution%s met on the way, and joined the list.\n",
                    connections->joined, connections->joined == 1 ? " was" : "s were");
    landscape_print_doubts(text, connections);
    text_printf(text, "A path that was not found may still exist%s.\n",
                landscape->barrier_count > 0 ? ", and so may a lower barrier" : "");
}

void landscape_print_doubts(Text *text, const Connections *connections)
{
    if (connections->unexplored > 0)
        text_printf(text, "No path was followed from %d class%s; a larger effort may reach %s.\n",
                    connections->unexplored, connections->unexplored == 1 ? "" : "es",
                    connections->unexplored == 1 ? "it" : "them");
    if (connections->is_rough)
        text_append(text,
                    "No affordable mesh held some of the paths, so they may end elsewhere.\n");
}
