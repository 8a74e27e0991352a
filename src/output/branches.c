#include "output/branches.h"

#include "output/wording.h"

#include <math.h>

const char *event_name(EventKind kind)
{
    static const char *const names[] = {
        [EVENT_FOLD] = "fold", [EVENT_BRANCH_POINT] = "branch point", [EVENT_HOPF] = "Hopf point"};
    return names[kind];
}

const char *ending_name(Ending ending)
{
    static const char *const names[] = {
        [END_RANGE] = "range",     [END_BOUND] = "bound",          [END_LOOP] = "closed loop",
        [END_JOIN] = "joins",      [END_MESH] = "mesh too coarse", [END_FAILURE] = "no convergence",
        [END_STOPPED] = "stopped", [END_ASSUMPTION] = "assumption"};
    return names[ending];
}

bool event_is_rough(const Diagram *diagram, const Event *event)
{
    return !event->refined && (diagram->accuracy > 0 || diagram->level != diagram->trace_level);
}

/* More than usual if they were asked for, and none that its error puts in doubt. */
static int event_digits(const Diagram *diagram, const Event *event)
{
    enum { FEWEST = 3, USUAL = 7, MOST = 12 };
    if (event->error == 0)
        return USUAL;
    const double wanted = fmax(USUAL, floor(-log10(diagram->accuracy) - 0.5));
    return (int)fmax(FEWEST, fmin(fmin(wanted, MOST), floor(-log10(event->error))));
}

static void print_event(Text *text, const Diagram *diagram, const Event *event)
{
    const int low = event->indices[event->indices[1] < event->indices[0]];
    const int high = event->indices[0] + event->indices[1] - low;
    text_printf(text, "%13.*g%c %22s  %s on branch %d", event_digits(diagram, event), event->value,
                event_is_rough(diagram, event) ? '~' : ' ', "", event_name(event->kind),
                event->branch + 1);
    if (low != high && !diagram->lacks_dynamics)
        text_printf(text, ", index %d | %d", low, high);
    text_append(text, "\n");
}

/* Where the work was cut short, what was traced is a lower bound. */
static void print_counts(Text *text, const Diagram *diagram, const Stretch *stretch)
{
    if (diagram->lacks_dynamics)
        text_printf(text, "%13s  %*d%s %6s %5s\n", "", 9 - diagram->incomplete, stretch->solutions,
                    diagram->incomplete ? "+" : "", "-", "-");
    else if (!diagram->incomplete)
        text_printf(text, "%13s  %9d %6d %5d\n", "", stretch->solutions, stretch->stable,
                    stretch->index_sum);
    else if (stretch->solutions > 0)
        text_printf(text, "%13s  %8d+ %5d+ %5s\n", "", stretch->solutions, stretch->stable, "?");
    else
        text_printf(text, "%13s  %9s %6s %5s\n", "", "?", "?", "?");
}

static void print_events_and_counts(Text *text, const DiagramTable *table)
{
    const Diagram *diagram = table->diagram;
    const int event_count = table->event_count, stretch_count = table->stretch_count;
    const int *order = table->event_order;
    const Stretch *stretches = table->stretches;
    text_printf(text, "%13s  %9s %6s %5s  event\n", diagram->parameter, "solutions", "stable",
                "sum");
    for (int s = 0, e = 0; s <= stretch_count; s++) {
        const double value = s < stretch_count ? stretches[s].from : diagram->to;
        const int first = e;
        for (; e < event_count &&
               (diagram->events[order[e]].value <= value ||
                diagram_same_value(diagram, diagram->events[order[e]].value, value));
             e++)
            print_event(text, diagram, &diagram->events[order[e]]);
        if (e == first)
            text_printf(text,
                        s == 0 || s == stretch_count ? "%13.7g\n" : "%13.4g  %22s  a branch ends\n",
                        value, "");
        if (s < stretch_count)
            print_counts(text, diagram, &stretches[s]);
    }
}

static void print_end(Text *text, const Diagram *diagram, const Branch *branch, int end)
{
    const BranchPoint *point = &branch->points[end ? branch->count - 1 : 0];
    const bool at_event = branch->ends[end] == END_JOIN && point->event != NO_EVENT;
    text_printf(text, " %11.5g %-*s",
                at_event ? diagram->events[point->event].value : diagram_value(diagram, point),
                end ? 0 : 18,
                at_event ? event_name(diagram->events[point->event].kind)
                         : ending_name(branch->ends[end]));
}

void branches_print(Text *text, const DiagramTable *table)
{
    const Diagram *diagram = table->diagram;
    text_printf(text, "%d branch%s up to symmetry, traced on ", diagram->branch_count,
                diagram->branch_count == 1 ? "" : "es");
    if (diagram->trace_degree > 0)
        text_append(text, "an adapted mesh");
    else
        text_printf(text, "level %d", diagram->trace_level);
    if (diagram->accuracy > 0)
        text_printf(text, ", with events located to %g\n", diagram->accuracy);
    else
        text_printf(text, ", with events located on level %d\n", diagram->level);
    if (diagram->branch_count > 0)
        text_printf(text, "%7s %7s %11s %18s %11s\n", "branch", "copies", "from", "", "to");
    for (int b = 0; b < diagram->branch_count; b++) {
        text_printf(text, "%7d %7d", b + 1, diagram->branches[b].images);
        print_end(text, diagram, &diagram->branches[b], 0);
        print_end(text, diagram, &diagram->branches[b], 1);
        text_append(text, "\n");
    }
    text_append(text, "\n");
    print_events_and_counts(text, table);
}

static int count_endings(const Diagram *diagram, Ending ending)
{
    int count = 0;
    for (int b = 0; b < diagram->branch_count; b++)
        count += diagram->branches[b].ends[0] == ending || diagram->branches[b].ends[1] == ending;
    return count;
}

void branches_print_doubts(Text *text, const Diagram *diagram)
{
    if (diagram->incomplete)
        text_append(
            text,
            "The diagram is not complete: the search for seeds, or the tracing, was cut short. "
            "A larger effort, a smaller bound or a shorter range may help.\n");
    const int unfinished = count_endings(diagram, END_FAILURE) + count_endings(diagram, END_MESH);
    if (unfinished > 0)
        text_printf(
            text,
            "%d branch%s could not be followed to the end, so the counts beyond are too low.\n",
            unfinished, unfinished == 1 ? "" : "es");
    if (diagram->bound_is_automatic && count_endings(diagram, END_BOUND) > 0)
        text_printf(text,
                    "Solutions above %.3g in size are left out; a larger bound follows them.\n",
                    diagram->bound);
    if (diagram->cut_matters)
        text_printf(text,
                    "The interval is cut off at a distance of %g, which the accuracy leaves out; "
                    "take moves the cut further.\n",
                    ldexp(diagram->cut.reach, diagram->cut.doublings));
    int rough = 0;
    double error = 0;
    for (int e = 0; e < diagram->event_count; e++) {
        rough += event_is_rough(diagram, &diagram->events[e]);
        error = fmax(error, diagram->events[e].error);
    }
    if (rough > 0)
        text_printf(text,
                    "%d value%s marked ~ could be located on level %d only, and may be an artefact "
                    "of it.\n",
                    rough, plural(rough), diagram->trace_level);
    if (error > diagram->accuracy)
        text_printf(text, "An accuracy of %g is out of reach: the events' error is about %.0e.\n",
                    diagram->accuracy, error);
}
