/* The making of a diagram: seeds, then branches, and last the events on a finer level. */
#include "method/continuation/diagram.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/continuation/events.h"
#include "method/continuation/seeds.h"
#include "method/continuation/switching.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"

#include <math.h>
#include <stdlib.h>

/* The budget is of steps times nodal values. */
static const double BUDGET = 3e7, MOST_STEPS = 30000;

/* The height that makes the largest seed as long as the range. */
static double height_of(const Seeds *seeds, const Levels *base, double bound)
{
    double height = 0;
    for (const Sowing *sowing = seeds->sowings; sowing < seeds->sowings + seeds->count; sowing++) {
        const int size = levels_system(sowing->study->levels, sowing->study->level)->size;
        for (int i = 0; i < sowing->study->solutions.count; i++)
            if (sowing->study->solutions.items[i]->traits.size <= bound)
                height = fmax(height, scaled_height(&base->scales, size,
                                                    sowing->study->solutions.items[i]->values));
    }
    return height > 1e-3 * base->scales.smallest ? height : 1;
}

static void follow_branch_points(Mapper *mapper, int *followed)
{
    for (; *followed < mapper->diagram->event_count &&
           !progress_stopped(mapper->tracer.family->progress);
         ++*followed)
        if (mapper->diagram->events[*followed].kind == EVENT_BRANCH_POINT && mapper->steps_left > 0)
            switch_branches(mapper, *followed);
}

static void trace_seed(Mapper *mapper, const Sowing *sowing, const Solution *solution)
{
    Tracer *tracer = &mapper->tracer;
    const Study *study = sowing->study;
    double *u = levels_move(study->levels, solution->values, study->level, tracer->level);
    double *x = tracer_new_point(tracer, NULL);
    vector_copy(tracer->size, u, x);
    x[tracer->size] = sowing->t;
    tracer_keep_symmetries(tracer, x);
    if (tracer_correct(tracer, x, NULL)) {
        mapper->roughest = fmax(mapper->roughest, 1.2 * tracer_roughness(tracer, x));
        branch_trace_through(mapper, x);
    } else if (solution->status == STATUS_CONFIRMED && !convergence_is_soft(solution)) {
        mapper->diagram->incomplete = true;
    }
    free(u);
    free(x);
}

/* The most symmetric seeds go first: the branches that break symmetry then start at their branch
 * points. */
static void trace_all(Mapper *mapper, const Seeds *seeds)
{
    const Group *group = mapper->tracer.matcher.group;
    int followed = 0;
    for (int images = 1; images <= group->count; images++)
        for (const Sowing *sowing = seeds->sowings;
             group->count % images == 0 && sowing < seeds->sowings + seeds->count; sowing++) {
            const Study *study = sowing->study;
            const Catalogue matcher = {
                .levels = study->levels, .level = study->level, .group = group};
            for (int i = 0; i < study->solutions.count && mapper->steps_left > 0 &&
                            !progress_stopped(mapper->tracer.family->progress);
                 i++) {
                const Solution *solution = study->solutions.items[i];
                if (solution->status != STATUS_DEGENERATE &&
                    solution->traits.size <= mapper->diagram->bound &&
                    (solution->traits.rotates ? group->count : class_size(&matcher, solution)) ==
                        images)
                    trace_seed(mapper, sowing, solution);
                follow_branch_points(mapper, &followed);
            }
        }
}

static double *lifted(const Tracer *coarse, const Tracer *fine, const double *x)
{
    double *u = levels_move(coarse->family->base, x, coarse->level, fine->level);
    double *point = tracer_new_point(fine, NULL);
    vector_copy(fine->size, u, point);
    point[fine->size] = x[coarse->size];
    free(u);
    return point;
}

/* A value that cannot be told from zero is zero. */
static double rounded_value(const Family *family, double t)
{
    const double value = family_value(family, t);
    return fabs(value) < 1e-8 * (family->to - family->from) && family->from <= 0 && family->to >= 0
               ? 0
               : value;
}

static void refine_event(void *context, int position, int worker)
{
    (void)worker;
    const Mapper *mapper = context;
    const Tracer *coarse = &mapper->tracer;
    Event *event = &mapper->diagram->events[position];
    const Branch *branch = &mapper->diagram->branches[event->branch];
    const double *x = branch->points[event->point].x;
    event->value = rounded_value(coarse->family, x[coarse->size]);
    if (event->indices[0] == event->indices[1] || progress_stopped(coarse->family->progress))
        return;
    Tracer fine = tracer_open(coarse->family, mapper->diagram->level);
    double *heading = branch_heading(coarse, branch, event->point);
    double *fine_heading = lifted(coarse, &fine, heading);
    double *fine_x = lifted(coarse, &fine, branch->points[event->point - (event->point > 0)].x);
    tracer_keep_symmetries(&fine, fine_x);
    free(fine_x);
    fine_x = lifted(coarse, &fine, x);
    event->refined = polish_crossing(&fine, fine_x, fine_heading,
                                     event->indices[event->indices[1] < event->indices[0]]);
    if (event->refined)
        event->value = rounded_value(coarse->family, fine_x[fine.size]);
    free(heading);
    free(fine_heading);
    free(fine_x);
    tracer_close(&fine);
}

static void share_event(void *context, int position, int owner)
{
    const Mapper *mapper = context;
    ranks_copy(owner, &mapper->diagram->events[position], sizeof(Event));
}

static bool trace(Diagram *diagram, Levels *levels, const Seeds *seeds, double effort,
                  const Progress *progress, Error *error)
{
    for (const Sowing *sowing = seeds->sowings; sowing < seeds->sowings + seeds->count; sowing++)
        if (!levels_reach(sowing->study->levels, diagram->trace_level, progress, error))
            return false;
    Levels *base = levels_for_diagram(levels, diagram, diagram->level, error);
    if (!base)
        return false;
    for (const Sowing *sowing = seeds->sowings; sowing < seeds->sowings + seeds->count; sowing++)
        group_reach(base->group, base->hierarchy, sowing->study->level);
    const Family family = {base,
                           diagram->parameter,
                           diagram->from,
                           diagram->to,
                           height_of(seeds, base, diagram->bound),
                           progress};
    const System *system = levels_system(base, diagram->trace_level);
    Mapper mapper = {diagram, tracer_open(&family, diagram->trace_level),
                     roughness_limit(system->space),
                     (int)fmin(1e9, effort * fmin(MOST_STEPS, BUDGET / system->size))};
    diagram->size = system->size;
    trace_all(&mapper, seeds);
    progress_show(progress, "locating %d events on level %d", diagram->event_count, diagram->level);
    ranks_run(diagram->event_count, batch_threads(), refine_event, share_event, &mapper);
    diagram->incomplete =
        diagram->incomplete || mapper.steps_left <= 0 || progress_stopped(progress);
    tracer_close(&mapper.tracer);
    levels_release(base);
    return true;
}

bool study_diagram(Study *study, const char *parameter, double from, double to,
                   const SolveOptions *options, const Progress *progress, Error *error)
{
    if (options->level != LEVEL_AUTOMATIC &&
        !levels_check_fit(study->levels, options->level, 1, error))
        return false;
    Diagram *diagram = NEW(Diagram, 1);
    *diagram = (Diagram){.references = 1,
                         .parameter = string_copy(parameter),
                         .from = fmin(from, to),
                         .to = fmax(from, to)};
    Seeds seeds = {0};
    const bool traced = seeds_find(&seeds, study->levels, diagram, options, progress, error) &&
                        trace(diagram, study->levels, &seeds, options->effort, progress, error);
    seeds_free(&seeds);
    diagram_release(traced ? study->diagram : diagram);
    study->diagram = traced ? diagram : study->diagram;
    study->diagram_is_latest = study->diagram_is_latest || traced;
    return traced && progress_continue(progress, error);
}
