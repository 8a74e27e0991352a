#include "method/continuation/sharpen.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/local_error.h"
#include "operator/refinement.h"

#include <stdlib.h>

/* A branch followed beyond its end, for the sake of the mesh alone. */
typedef struct {
    Tracing *tracing;
    Levels *uniform;
    int level, degree;
    Bisection bisection;
    /* Its last two points, and where they are. */
    Levels *levels;
    int own_level;
    double *points[2];
} Extension;

static bool is_affordable(const Extension *ahead, const Bisection *bisection)
{
    return refinement_nodes(bisection, ahead->degree) * ahead->tracing->tracer.op->field_count <=
           LARGEST_ADAPTED_TRACING;
}

static void forget_points(Extension *ahead)
{
    levels_release(ahead->levels);
    free(ahead->points[0]);
    free(ahead->points[1]);
    ahead->levels = NULL;
    ahead->points[0] = ahead->points[1] = NULL;
}

static void take_end(Extension *ahead, const Tracer *tracer, const Branch *branch, int end)
{
    forget_points(ahead);
    ahead->levels = levels_share(tracer->solver->levels);
    ahead->own_level = tracer->solver->level;
    for (int k = 0; k < 2; k++)
        ahead->points[k] =
            tracer_new_point(tracer, branch->points[end ? branch->count - 2 + k : 1 - k].x);
}

/* For its last point, and with room for that to sharpen further. Returns whether it could. */
static bool split_cells(Extension *ahead)
{
    Bisection finer = bisection_copy(&ahead->bisection, ahead->bisection.coarse);
    bool split = true;
    if (ahead->levels->uniform) {
        const Operator *op = ahead->levels->operators[ahead->own_level];
        LocalErrors local = local_errors_open(op);
        local_errors_add(&local, op, ahead->points[1]);
        Bisection own = bisection_copy(&ahead->levels->bisection, finer.coarse);
        split = refine_for_errors(&own, ahead->levels, local.errors,
                                  SHARPENED_ERROR[op->dimension - 1]);
        bisection_include(&finer, &own);
        bisection_free(&own);
        free(local.errors);
    } else {
        refine_for_function(&finer, ahead->levels, ahead->own_level, ahead->degree,
                            ahead->points[1]);
    }
    refinement_close(&finer, ahead->uniform->group);
    split = split && is_affordable(ahead, &finer);
    bisection_free(split ? &ahead->bisection : &finer);
    if (split)
        ahead->bisection = finer;
    return split;
}

/* Goes on over its present mesh. Returns whether that too has become too coarse. */
static bool extend(Extension *ahead)
{
    Error unfit;
    Levels *levels =
        levels_adapt(ahead->uniform, ahead->level, &ahead->bisection, ahead->degree, &unfit);
    if (!levels)
        return false;
    levels_symmetries(levels, ahead->level);
    const Diagram *whole = ahead->tracing->diagram;
    Diagram piece = {.parameter = whole->parameter,
                     .from = whole->from,
                     .to = whole->to,
                     .trace_degree = ahead->degree,
                     .size = levels->operators[ahead->level]->value_count,
                     .bound = whole->bound};
    const Tracer *first = &ahead->tracing->tracer;
    Tracing tracing = {
        .diagram = &piece,
        .tracer = tracer_open(levels, ahead->level, first->height, first->solver->progress),
        .budget = ahead->tracing->budget};
    const int size = ahead->levels->operators[ahead->own_level]->value_count;
    Carrier carrier = carrier_open(ahead->levels, ahead->own_level, levels, ahead->level);
    double *before = carrier_apply(&carrier, ahead->points[0], ahead->points[0][size]);
    double *x = carrier_apply(&carrier, ahead->points[1], ahead->points[1][size]);
    carrier_close(&carrier);
    double *heading = tracer_chord(&tracing.tracer, before, x);
    tracer_keep_symmetries(&tracing.tracer, x);
    if (tracer_correct(&tracing.tracer, x, heading))
        branch_trace_onward(&tracing, x, heading);
    const bool goes_on =
        piece.branch_count > 0 && piece.branches->count > 1 && piece.branches->ends[1] == END_MESH;
    if (goes_on)
        take_end(ahead, &tracing.tracer, piece.branches, 1);
    ahead->tracing->budget = tracing.budget;
    free(before);
    free(x);
    free(heading);
    diagram_clear(&piece);
    tracer_close(&tracing.tracer);
    levels_release(levels);
    return goes_on;
}

static Bisection first_mesh(const Extension *ahead, const Seeds *seeds)
{
    const Tracer *tracer = &ahead->tracing->tracer;
    const Levels *levels = tracer->solver->levels;
    if (levels->uniform)
        return bisection_copy(&levels->bisection, levels->bisection.coarse);
    Bisection bisection = refinement_for_data(levels, tracer->solver->level, ahead->degree);
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
        for (int i = 0; i < set->solved.solutions.count; i++) {
            const Solution *seed = set->solved.solutions.items[i];
            if (seed->status != STATUS_UNCONFIRMED &&
                seed->traits.size <= ahead->tracing->diagram->bound)
                refine_for_function(&bisection, set->levels, set->solved.level, ahead->degree,
                                    seed->values);
        }
    refinement_close(&bisection, ahead->uniform->group);
    return bisection;
}

bool sharpen(Tracing *tracing, const Seeds *seeds)
{
    Diagram *diagram = tracing->diagram;
    const Tracer *tracer = &tracing->tracer;
    const int d = tracer->op->dimension;
    const bool is_adapted = diagram->trace_degree > 0;
    if (diagram->accuracy == 0 || d == MAX_DIMENSION)
        return false;
    Extension ahead = {.tracing = tracing,
                       .uniform = levels_uniform(tracer->solver->levels),
                       .level = diagram->trace_level + !is_adapted,
                       .degree = TRACING_DEGREE[d - 1]};
    ahead.bisection = first_mesh(&ahead, seeds);
    bool gains = !is_adapted && seeds->too_rough && is_affordable(&ahead, &ahead.bisection);
    for (int k = 0; k < 2 * diagram->branch_count; k++) {
        const Branch *branch = &diagram->branches[k / 2];
        if (branch->ends[k % 2] != END_MESH || branch->count < 2)
            continue;
        take_end(&ahead, tracer, branch, k % 2);
        for (bool going = true; going && split_cells(&ahead); gains = true)
            going = extend(&ahead);
    }
    gains = gains && tracing->budget > 0 && !tracer_stopped(tracer);
    if (gains) {
        diagram->trace_level = ahead.level;
        diagram->trace_degree = ahead.degree;
        diagram->midpoint_count = ahead.bisection.count;
        free(diagram->midpoint_ends);
        diagram->midpoint_ends = COPY(int, ahead.bisection.ends, 2L * ahead.bisection.count);
    }
    forget_points(&ahead);
    bisection_free(&ahead.bisection);
    return gains;
}
