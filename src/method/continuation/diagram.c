/* What can be read off a diagram. */
#include "method/continuation/diagram.h"

#include "base/memory.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

Diagram *diagram_share(Diagram *diagram)
{
    if (diagram)
        diagram->references++;
    return diagram;
}

void diagram_clear(Diagram *diagram)
{
    for (int b = 0; b < diagram->branch_count; b++) {
        for (int k = 0; k < diagram->branches[b].count; k++)
            free(diagram->branches[b].points[k].x);
        free(diagram->branches[b].points);
    }
    free(diagram->branches);
    free(diagram->events);
    diagram->branches = NULL;
    diagram->events = NULL;
    diagram->branch_count = diagram->branch_capacity = 0;
    diagram->event_count = diagram->event_capacity = 0;
}

void diagram_release(Diagram *diagram)
{
    if (!diagram || --diagram->references > 0)
        return;
    diagram_clear(diagram);
    free(diagram->midpoint_ends);
    free(diagram->parameter);
    free(diagram);
}

double diagram_value_at(const Diagram *diagram, double t)
{
    return (1 - t) * diagram->from + t * diagram->to;
}

double diagram_value(const Diagram *diagram, const BranchPoint *point)
{
    return diagram_value_at(diagram, diagram_t(diagram, point));
}

bool diagram_same_value(const Diagram *diagram, double a, double b)
{
    return fabs(a - b) <= 2 * EVENT_ACCURACY * (diagram->to - diagram->from);
}

int *diagram_sorted_events(const Diagram *diagram, int *count)
{
    int *order = NEW(int, diagram->event_count);
    *count = 0;
    for (int e = 0; e < diagram->event_count; e++) {
        const double value = diagram->events[e].value;
        if (value < diagram->from || value > diagram->to)
            continue;
        int place = (*count)++;
        for (; place > 0 && diagram->events[order[place - 1]].value > value; place--)
            order[place] = order[place - 1];
        order[place] = e;
    }
    return order;
}

/* Where the count can change: on the tracing level, and as reported. */
typedef struct {
    double traced, value;
} Mark;

static int compare_marks(const void *a, const void *b)
{
    return (((const Mark *)a)->traced > ((const Mark *)b)->traced) -
           (((const Mark *)a)->traced < ((const Mark *)b)->traced);
}

static Mark *sorted_marks(const Diagram *diagram, int *count)
{
    Mark *marks = NEW(Mark, 2 + diagram->event_count + 2 * diagram->branch_count);
    marks[0] = (Mark){diagram->from, diagram->from};
    marks[1] = (Mark){diagram->to, diagram->to};
    *count = 2;
    for (int e = 0; e < diagram->event_count; e++) {
        const Event *event = &diagram->events[e];
        marks[(*count)++] =
            (Mark){diagram_value(diagram, &diagram->branches[event->branch].points[event->point]),
                   fmax(diagram->from, fmin(diagram->to, event->value))};
    }
    for (int b = 0; b < diagram->branch_count; b++) {
        const Branch *branch = &diagram->branches[b];
        for (int end = 0; end < 2; end++) {
            const double value =
                diagram_value(diagram, &branch->points[end ? branch->count - 1 : 0]);
            if (branch->ends[end] != END_RANGE && branch->ends[end] != END_LOOP &&
                branch->ends[end] != END_JOIN)
                marks[(*count)++] = (Mark){value, value};
        }
    }
    qsort(marks, (size_t)*count, sizeof *marks, compare_marks);
    return marks;
}

static void count_at(const Diagram *diagram, double value, Stretch *stretch)
{
    for (int b = 0; b < diagram->branch_count; b++) {
        const Branch *branch = &diagram->branches[b];
        for (const BranchPoint *point = branch->points; point + 1 < branch->points + branch->count;
             point++)
            if ((diagram_value(diagram, point) < value) !=
                (diagram_value(diagram, point + 1) < value)) {
                stretch->solutions += branch->images;
                stretch->stable += point->index == 0 ? branch->images : 0;
                stretch->index_sum += branch->rotates    ? 0
                                      : point->index % 2 ? -branch->images
                                                         : branch->images;
            }
    }
}

Stretch *diagram_stretches(const Diagram *diagram, int *count)
{
    int mark_count = 0;
    Mark *marks = sorted_marks(diagram, &mark_count);
    Stretch *stretches = NEW(Stretch, mark_count);
    *count = 0;
    for (int k = 0, begin = 0; k + 1 < mark_count; k++) {
        if (diagram_same_value(diagram, marks[k].traced, marks[k + 1].traced) ||
            marks[k + 1].value <= marks[begin].value ||
            diagram_same_value(diagram, marks[begin].value, marks[k + 1].value))
            continue;
        Stretch *stretch = &stretches[(*count)++];
        *stretch = (Stretch){.from = marks[begin].value, .to = marks[k + 1].value};
        count_at(diagram, (1 - GOLDEN) * marks[k].traced + GOLDEN * marks[k + 1].traced, stretch);
        begin = k + 1;
    }
    free(marks);
    return stretches;
}

bool diagram_is_unfinished(const Diagram *diagram)
{
    bool is = diagram->incomplete;
    for (int k = 0; k < 2 * diagram->branch_count; k++) {
        const Ending ending = diagram->branches[k / 2].ends[k % 2];
        is = is || ending == END_MESH || ending == END_FAILURE;
    }
    return is;
}

bool diagram_allows_more(const Diagram *diagram, double value, int solutions)
{
    bool more = diagram_is_unfinished(diagram);
    int count = 0;
    Stretch *stretches = diagram_stretches(diagram, &count);
    for (const Stretch *stretch = stretches; stretch < stretches + count; stretch++)
        more = more ||
               (stretch->from < value && value < stretch->to && stretch->solutions > solutions);
    free(stretches);
    return more;
}
