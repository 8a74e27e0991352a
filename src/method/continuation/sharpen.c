#include "method/continuation/sharpen.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/local_error.h"
#include "operator/refinement.h"

#include <stdlib.h>

/* It goes ahead along a branch, and keeps nothing but the mesh. */
typedef struct {
    Tracing *tracing;
    Levels *uniform;
    int level, degree;
    Bisection bisection;
    /* Its last two points, and where they are. */
    Levels *levels;
    int own_level;
    double *points[2];
} Scout;

static bool is_affordable(const Scout *scout, const Bisection *bisection)
{
    return refinement_nodes(bisection, scout->degree) * scout->tracing->tracer.op->field_count <=
           LARGEST_ADAPTED_TRACING;
}

static void scout_leave(Scout *scout)
{
    levels_release(scout->levels);
    free(scout->points[0]);
    free(scout->points[1]);
    scout->levels = NULL;
    scout->points[0] = scout->points[1] = NULL;
}

static void scout_stand_at(Scout *scout, const Tracer *tracer, const Branch *branch, int end)
{
    scout_leave(scout);
    scout->levels = levels_share(tracer->solver->levels);
    scout->own_level = tracer->solver->level;
    for (int k = 0; k < 2; k++)
        scout->points[k] =
            tracer_new_point(tracer, branch->points[end ? branch->count - 2 + k : 1 - k].x);
}

/* For its last point, and with room for that to sharpen further. Returns whether it could. */
static bool split_cells(Scout *scout)
{
    Bisection finer = bisection_copy(&scout->bisection, scout->bisection.coarse);
    bool split = true;
    if (scout->levels->uniform) {
        const Operator *op = scout->levels->operators[scout->own_level];
        LocalErrors local = local_errors_open(op);
        local_errors_add(&local, op, scout->points[1]);
        Bisection own = bisection_copy(&scout->levels->bisection, finer.coarse);
        split = refine_for_errors(&own, scout->levels, local.errors,
                                  SHARPENED_ERROR[op->dimension - 1]);
        bisection_include(&finer, &own);
        bisection_free(&own);
        free(local.errors);
    } else {
        refine_for_function(&finer, scout->levels, scout->own_level, scout->degree,
                            scout->points[1]);
    }
    refinement_close(&finer, scout->uniform->group);
    split = split && is_affordable(scout, &finer);
    bisection_free(split ? &scout->bisection : &finer);
    if (split)
        scout->bisection = finer;
    return split;
}

static double *carry_point(const Scout *scout, int k, const Levels *to)
{
    const int size = scout->levels->operators[scout->own_level]->value_count;
    return diagram_carry(scout->levels, scout->own_level, scout->points[k], scout->points[k][size],
                         to, scout->level);
}

/* Goes on over its present mesh. Returns whether that too has become too coarse. */
static bool scout_advance(Scout *scout)
{
    Error unfit;
    Levels *levels =
        levels_adapt(scout->uniform, scout->level, &scout->bisection, scout->degree, &unfit);
    if (!levels)
        return false;
    levels_symmetries(levels, scout->level);
    const Diagram *whole = scout->tracing->diagram;
    Diagram piece = {.parameter = whole->parameter,
                     .from = whole->from,
                     .to = whole->to,
                     .trace_degree = scout->degree,
                     .size = levels->operators[scout->level]->value_count,
                     .bound = whole->bound};
    const Tracer *first = &scout->tracing->tracer;
    Tracing tracing = {
        .diagram = &piece,
        .tracer = tracer_open(levels, scout->level, first->height, first->solver->progress),
        .budget = scout->tracing->budget};
    double *before = carry_point(scout, 0, levels);
    double *x = carry_point(scout, 1, levels);
    double *heading = tracer_chord(&tracing.tracer, before, x);
    tracer_keep_symmetries(&tracing.tracer, x);
    if (tracer_correct(&tracing.tracer, x, heading))
        branch_trace_onward(&tracing, x, heading);
    const bool goes_on =
        piece.branch_count > 0 && piece.branches->count > 1 && piece.branches->ends[1] == END_MESH;
    if (goes_on)
        scout_stand_at(scout, &tracing.tracer, piece.branches, 1);
    scout->tracing->budget = tracing.budget;
    free(before);
    free(x);
    free(heading);
    diagram_clear(&piece);
    tracer_close(&tracing.tracer);
    levels_release(levels);
    return goes_on;
}

static Bisection first_mesh(const Scout *scout, const Seeds *seeds)
{
    const Tracer *tracer = &scout->tracing->tracer;
    const Levels *levels = tracer->solver->levels;
    if (levels->uniform)
        return bisection_copy(&levels->bisection, levels->bisection.coarse);
    Bisection bisection = refinement_for_data(levels, tracer->solver->level, scout->degree);
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
        for (int i = 0; i < set->solved.solutions.count; i++) {
            const Solution *seed = set->solved.solutions.items[i];
            if (seed->status != STATUS_UNCONFIRMED &&
                seed->traits.size <= scout->tracing->diagram->bound)
                refine_for_function(&bisection, set->levels, set->solved.level, scout->degree,
                                    seed->values);
        }
    refinement_close(&bisection, scout->uniform->group);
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
    Scout scout = {.tracing = tracing,
                   .uniform = levels_uniform(tracer->solver->levels),
                   .level = diagram->trace_level + !is_adapted,
                   .degree = TRACING_DEGREE[d - 1]};
    scout.bisection = first_mesh(&scout, seeds);
    bool gains = !is_adapted && seeds->too_rough && is_affordable(&scout, &scout.bisection);
    for (int k = 0; k < 2 * diagram->branch_count; k++) {
        const Branch *branch = &diagram->branches[k / 2];
        if (branch->ends[k % 2] != END_MESH || branch->count < 2)
            continue;
        scout_stand_at(&scout, tracer, branch, k % 2);
        for (bool going = true; going && split_cells(&scout); gains = true)
            going = scout_advance(&scout);
    }
    gains = gains && tracing->budget > 0 && !tracer_stopped(tracer);
    if (gains) {
        diagram->trace_level = scout.level;
        diagram->trace_degree = scout.degree;
        diagram->midpoint_count = scout.bisection.count;
        free(diagram->midpoint_ends);
        diagram->midpoint_ends = COPY(int, scout.bisection.ends, 2L * scout.bisection.count);
    }
    scout_leave(&scout);
    bisection_free(&scout.bisection);
    return gains;
}
