/* What can be read off a diagram. */
#include "method/continuation/diagram.h"

#include "base/memory.h"
#include "method/continuation/seeds.h"
#include "method/solutions/classes.h"

#include <math.h>
#include <stdlib.h>

/* Values nearer than this share of the range cannot be told apart on the tracing level. */
static const double SAME_VALUE = 2e-6;

Diagram *diagram_share(Diagram *diagram)
{
    if (diagram)
        diagram->references++;
    return diagram;
}

void diagram_release(Diagram *diagram)
{
    if (!diagram || --diagram->references > 0)
        return;
    for (int b = 0; b < diagram->branch_count; b++) {
        for (int k = 0; k < diagram->branches[b].count; k++)
            free(diagram->branches[b].points[k].x);
        free(diagram->branches[b].points);
    }
    free(diagram->branches);
    free(diagram->events);
    free(diagram->parameter);
    free(diagram);
}

double diagram_value(const Diagram *diagram, const BranchPoint *point)
{
    const double t = diagram_t(diagram, point);
    return (1 - t) * diagram->from + t * diagram->to;
}

bool diagram_same_value(const Diagram *diagram, double a, double b)
{
    return fabs(a - b) <= SAME_VALUE * (diagram->to - diagram->from);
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
        count_at(diagram, 0.382 * marks[k].traced + 0.618 * marks[k + 1].traced, stretch);
        begin = k + 1;
    }
    free(marks);
    return stretches;
}

static bool repeats_an_image(const Catalogue *matcher, const double *u, const double *image, int g,
                             double radius)
{
    for (int earlier = 0; earlier < g; earlier++)
        if (catalogue_matches(matcher, image, u, earlier, radius))
            return true;
    return false;
}

static void fill_with_image(Study *points, const Diagram *diagram, const Branch *branch, int g)
{
    set_clear(&points->solutions);
    for (int k = 0; k < branch->count; k++) {
        Solution *solution =
            solution_create(NEW(double, diagram->size), ORIGIN_BRANCH, points->level);
        group_apply(points->levels->group, points->level, g, diagram->size, branch->points[k].x,
                    solution->values);
        solution->number = k + 1;
        solution->index = branch->points[k].index;
        solution_add_stage(solution, &(Stage){.level = points->level, .index = solution->index});
        set_add(&points->solutions, solution);
    }
}

bool study_visit_branch(const Study *study, int branch, BranchVisitor *visit, void *context,
                        Error *error)
{
    const Diagram *diagram = study->diagram;
    const Branch *own = &diagram->branches[branch];
    Levels *base = levels_for_diagram(study->levels, diagram, diagram->trace_level, error);
    if (!base)
        return false;
    Study *points = COPY(Study, (&(Study){.levels = base, .level = diagram->trace_level}), 1);
    const Catalogue matcher = {.levels = base, .level = points->level, .group = base->group};
    const double *middle = own->points[own->count / 2].x;
    const double radius =
        10 * catalogue_tolerance(base, scaled_height(&base->scales, diagram->size, middle));
    bool going = true;
    for (int g = 0; g < (own->rotates ? 1 : base->group->count) && going; g++) {
        fill_with_image(points, diagram, own, g);
        going = repeats_an_image(&matcher, middle, points->solutions.items[own->count / 2]->values,
                                 g, radius) ||
                visit(context, points, error);
    }
    study_free(points);
    return going;
}
