#include "method/continuation/trace.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/continuation/locate.h"
#include "method/continuation/sharpen.h"
#include "method/continuation/switching.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* The height that makes the largest seed as long as the range. What all seeds share, such as a
 * stream at infinity, would make every fold a hairpin; so it is at most some times their spread. */
static double height_of_seeds(const Seeds *seeds, const Levels *along, const Diagram *diagram)
{
    const Operator *op = along->operators[diagram->trace_level];
    double height = 0, spread = 0;
    double *first = NULL;
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
        for (int i = 0; i < set->solved.solutions.count; i++) {
            const Solution *solution = set->solved.solutions.items[i];
            if (solution->traits.size > diagram->bound)
                continue;
            double *x = carrier_apply(&set->carrier, solution->values, set->t);
            height = fmax(height, function_typed_height(op, x));
            first = first ? first : function_create(op, x);
            vector_add(op->value_count, -1, first, x);
            spread = fmax(spread, function_typed_height(op, x));
            free(x);
        }
    free(first);
    if (spread > LOWEST_AMPLITUDE * height)
        height = fmin(height, HEADROOM * spread);
    return height > LOWEST_AMPLITUDE * op->scales->smallest ? height : 1;
}

static bool may_go_on(const Tracing *tracing)
{
    return tracing->budget > 0 && !tracer_stopped(&tracing->tracer);
}

static void trace_seed(Tracing *tracing, const SeedSet *set, const Solution *solution, int images)
{
    Tracer *tracer = &tracing->tracer;
    const int order = tracer->matcher.group->count;
    double *x = carrier_apply(&set->carrier, solution->values, set->t);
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

/* A pitchfork that is known from its tines alone waits, since a seed may yet bring its handle. */
static void switch_at_events(Tracing *tracing, int *switched, bool seeds_remain)
{
    for (; *switched < tracing->diagram->event_count && may_go_on(tracing); ++*switched) {
        const Event *event = &tracing->diagram->events[*switched];
        if (event->kind != EVENT_BRANCH_POINT)
            continue;
        if (seeds_remain && event_is_turn(event))
            return;
        switch_branches(tracing, *switched);
    }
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
                switch_at_events(tracing, &switched, true);
            }
    switch_at_events(tracing, &switched, false);
}

/* Each pass traces everything, on the level that the last one has asked for. */
static bool trace(Diagram *diagram, Levels *levels, Seeds *seeds, const SolveOptions *options,
                  const Progress *progress, Error *error)
{
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
        if (!levels_reach(set->levels, diagram->trace_level, progress, error))
            return false;
    const bool seeds_are_incomplete = diagram->incomplete;
    bool done = true;
    for (int pass = 1, again = true; again; pass++) {
        Levels *along = diagram_levels(levels, diagram, error);
        if (!along)
            return false;
        const Operator *op = along->operators[diagram->trace_level];
        for (SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
            set->carrier =
                carrier_open(set->levels, set->solved.level, along, diagram->trace_level);
        Tracing tracing = {.diagram = diagram,
                           .tracer = tracer_open(along, diagram->trace_level,
                                                 height_of_seeds(seeds, along, diagram), progress),
                           .roughest = roughness_limit(op),
                           .budget = options->effort * TRACING_BUDGET};
        diagram_clear(diagram);
        diagram->size = op->value_count;
        diagram->incomplete = seeds_are_incomplete;
        trace_all(&tracing, seeds);
        for (SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
            carrier_close(&set->carrier);
        diagram->incomplete = diagram->incomplete || !may_go_on(&tracing);
        again = may_go_on(&tracing) && pass < MOST_TRACING_PASSES && sharpen(&tracing, seeds);
        done = again || locate_events(diagram, &tracing.tracer, options, error);
        tracer_close(&tracing.tracer);
        levels_release(along);
    }
    return done;
}

Diagram *diagram_trace(Levels *levels, const char *parameter, double from, double to,
                       const SolveOptions *options, const Progress *progress, Error *error)
{
    if (options->level != LEVEL_AUTOMATIC && !levels_check_fit(levels, options->level, 1, error))
        return NULL;
    Diagram *diagram = NEW(Diagram, 1);
    *diagram = (Diagram){.references = 1,
                         .lacks_dynamics = !levels->operators[0]->has_dynamics,
                         .parameter = string_copy(parameter),
                         .from = fmin(from, to),
                         .to = fmax(from, to)};
    Seeds seeds = {0};
    const bool traced = seeds_find(&seeds, levels, diagram, options, progress, error) &&
                        trace(diagram, levels, &seeds, options, progress, error);
    seeds_free(&seeds);
    if (traced)
        return diagram;
    diagram_release(diagram);
    return NULL;
}
