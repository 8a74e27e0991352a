#include "method/continuation/trace.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/continuation/events.h"
#include "method/continuation/seeds.h"
#include "method/continuation/switching.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* A seed as a point of the tracing level. */
static double *seed_point(const Operator *op, int level, const SeedSet *set,
                          const Solution *solution)
{
    double *u = levels_move(set->levels, solution->values, set->solved.level, level);
    double *x = function_create(op, NULL);
    vector_copy(op->value_count, u, x);
    x[op->value_count] = set->t;
    free(u);
    return x;
}

/* The height that makes the largest seed as long as the range. */
static double height_of_seeds(const Seeds *seeds, const Operator *op, const Diagram *diagram)
{
    double height = 0;
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
        for (int i = 0; i < set->solved.solutions.count; i++) {
            const Solution *solution = set->solved.solutions.items[i];
            double *x = seed_point(op, diagram->trace_level, set, solution);
            height = solution->traits.size <= diagram->bound ? fmax(height, function_height(op, x))
                                                             : height;
            free(x);
        }
    return height > LOWEST_AMPLITUDE * op->scales->smallest ? height : 1;
}

static bool may_go_on(const Tracing *tracing)
{
    return tracing->steps_left > 0 && !tracer_stopped(&tracing->tracer);
}

static void trace_seed(Tracing *tracing, const SeedSet *set, const Solution *solution, int images)
{
    Tracer *tracer = &tracing->tracer;
    const int order = tracer->matcher.group->count;
    double *x = seed_point(tracer->op, tracing->diagram->trace_level, set, solution);
    tracer_keep_symmetries(tracer, x);
    if (images == (solution->traits.rotates ? order : order / tracer->symmetries.count)) {
        if (tracer_correct(tracer, x, NULL)) {
            tracing->roughest =
                fmax(tracing->roughest, COARSE_OVERSHOOT * tracer_roughness(tracer, x));
            branch_trace_through(tracing, x);
        } else if (solution->status == STATUS_CONFIRMED && !convergence_is_soft(solution)) {
            tracing->diagram->incomplete = true;
        }
    }
    free(x);
}

/* The most symmetric seeds go first: the branches that break symmetry then start at their branch
 * points. */
static void trace_all(Tracing *tracing, const Seeds *seeds)
{
    const Diagram *diagram = tracing->diagram;
    const int order = tracing->tracer.matcher.group->count;
    int switched = 0;
    for (int images = 1; images <= order; images++)
        for (const SeedSet *set = seeds->sets;
             order % images == 0 && set < seeds->sets + seeds->count; set++)
            for (int i = 0; i < set->solved.solutions.count && may_go_on(tracing); i++) {
                const Solution *solution = set->solved.solutions.items[i];
                if (solution->status != STATUS_DEGENERATE &&
                    solution->traits.size <= diagram->bound)
                    trace_seed(tracing, set, solution, images);
                for (; switched < diagram->event_count && may_go_on(tracing); switched++)
                    if (diagram->events[switched].kind == EVENT_BRANCH_POINT)
                        switch_branches(tracing, switched);
            }
}

/* A value that cannot be told from zero is zero. */
static double rounded_value(const Diagram *diagram, double t)
{
    const double value = diagram_value_at(diagram, t);
    const bool spans_zero = diagram->from <= 0 && diagram->to >= 0;
    return spans_zero && fabs(value) < EVENT_POLISH * (diagram->to - diagram->from) ? 0 : value;
}

/* The point before the event has the branch's own symmetries; the event may have more. */
static void refine_event(void *context, int position, int worker)
{
    (void)worker;
    const Tracing *tracing = context;
    const Diagram *diagram = tracing->diagram;
    const Tracer *coarse = &tracing->tracer;
    Levels *levels = coarse->solver->levels;
    Event *event = &diagram->events[position];
    const Branch *branch = &diagram->branches[event->branch];
    const BranchPoint *point = &branch->points[event->point];
    event->value = rounded_value(diagram, diagram_t(diagram, point));
    if (event->indices[0] == event->indices[1] || tracer_stopped(coarse))
        return;

    Tracer fine = tracer_open(levels, diagram->level, coarse->height, coarse->solver->progress);
    double *coarse_heading = branch_heading(coarse, branch, event->point);
    double *heading = levels_move(levels, coarse_heading, diagram->trace_level, diagram->level);
    double *before = levels_move(levels, point[event->point > 0 ? -1 : 0].x, diagram->trace_level,
                                 diagram->level);
    double *x = levels_move(levels, point->x, diagram->trace_level, diagram->level);
    tracer_keep_symmetries(&fine, before);
    event->refined =
        polish_crossing(&fine, x, heading, (int)fmin(event->indices[0], event->indices[1]));
    if (event->refined)
        event->value = rounded_value(diagram, x[fine.size]);
    free(coarse_heading);
    free(heading);
    free(before);
    free(x);
    tracer_close(&fine);
}

static void share_event(void *context, int position, int owner)
{
    const Tracing *tracing = context;
    ranks_copy(owner, &tracing->diagram->events[position], sizeof(Event));
}

static bool trace(Diagram *diagram, Levels *levels, const Seeds *seeds, double effort,
                  const Progress *progress, Error *error)
{
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
        if (!levels_reach(set->levels, diagram->trace_level, progress, error))
            return false;
    Levels *along = diagram_levels(levels, diagram, diagram->level, error);
    if (!along)
        return false;
    const Operator *op = along->operators[diagram->trace_level];
    Tracing tracing = {.diagram = diagram,
                       .tracer = tracer_open(along, diagram->trace_level,
                                             height_of_seeds(seeds, op, diagram), progress),
                       .roughest = roughness_limit(op),
                       .steps_left = (int)(effort * TRACING_BUDGET /
                                           fmax(op->value_count, SAFETY * SMALLEST_TRACING))};
    diagram->size = op->value_count;
    trace_all(&tracing, seeds);
    progress_show(progress, "locating %d events on level %d", diagram->event_count, diagram->level);
    ranks_run(diagram->event_count, batch_threads(), refine_event, share_event, &tracing);
    diagram->incomplete = diagram->incomplete || !may_go_on(&tracing);
    tracer_close(&tracing.tracer);
    levels_release(along);
    return true;
}

Diagram *diagram_trace(Levels *levels, const char *parameter, double from, double to,
                       const SolveOptions *options, const Progress *progress, Error *error)
{
    if (options->level != LEVEL_AUTOMATIC && !levels_check_fit(levels, options->level, 1, error))
        return NULL;
    Diagram *diagram = NEW(Diagram, 1);
    *diagram = (Diagram){.references = 1,
                         .parameter = string_copy(parameter),
                         .from = fmin(from, to),
                         .to = fmax(from, to)};
    Seeds seeds = {0};
    const bool traced = seeds_find(&seeds, levels, diagram, options, progress, error) &&
                        trace(diagram, levels, &seeds, options->effort, progress, error);
    seeds_free(&seeds);
    if (traced)
        return diagram;
    diagram_release(diagram);
    return NULL;
}
