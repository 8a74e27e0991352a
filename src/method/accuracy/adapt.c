#include "method/accuracy/adapt.h"

#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "method/solutions/convergence.h"
#include "method/solutions/ghosts.h"
#include "operator/local_error.h"
#include "operator/refinement.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    Levels *uniform;
    const Catalogue *found;
    const Arrivals *arrivals;
    SolutionSet ancestors; /* those two, in turn */
    const Progress *progress;
    double accuracy;
    int degree; /* the higher of the two */
    bool keeps_lower;
    double budget, spent;
    double caution; /* falls from 1 while rounds gain too little, so that more cells are split */
    double best_error;
    int failures;
    bool *strayed; /* each ancestor, in the last round */
    Bisection bisection;
} Adaptation;

void adapted_discard(LevelWork *work)
{
    Levels *levels = work->levels;
    work_close(work);
    levels_release(levels);
}

/* About a degree for each digit, and on an interval the highest, since it costs nothing there. A
 * mesh that is fine from the start can afford less, though in the plane half as many if they were
 * asked for. */
int adapt_degree(const Levels *uniform, const SolveOptions *options)
{
    const Operator *op = uniform->operators[0];
    const int d = op->dimension;
    const int highest = element_highest_degree(d);
    if (options->keeps_degree)
        return (int)fmin(highest, op->element_degree + 1);
    const double digits = round(-log10(adapt_target(options, d)));
    int degree = d == 1 ? highest : (int)fmin(highest, fmax(LEAST_DEGREE, digits));
    const double needed = d == 2 && options->accuracy > 0 ? digits / 2 : 0;
    while (degree > 2 && levels_size(uniform, 0) * pow(degree, d) >
                             (degree > needed ? LARGEST_REVISIT : LARGEST_AUTOMATIC))
        degree--;
    return degree;
}

/* One round. */

/* The last round may go over the budget, by as much as that was. Who brings a fine mesh
 * expects the first to take longer. */
static bool is_affordable(const Adaptation *run)
{
    const int d = run->found->op->dimension;
    const double size =
        refinement_nodes(&run->bisection, run->degree) * run->found->op->field_count;
    const double cost = run->ancestors.count * size *
                        (COST_OF_ROUND + (d == MAX_DIMENSION ? COST_OF_ROUND_IN_SPACE * size : 0));
    const bool is_users_choice = run->spent == 0 && run->found->level == 0;
    return size <= LARGEST_AUTOMATIC && run->spent < run->budget &&
           cost < 2 * (is_users_choice ? fmax(run->budget, ADAPTING_BUDGET) : run->budget) -
                      run->spent;
}

static bool was_decided(const Adaptation *run, const Solution *ancestor)
{
    const bool arrived = solution_stage(ancestor, run->found->level + 1) != NULL;
    return !arrived && is_decided(run->found, ancestor);
}

/* A rough picture of a solution may be far from it. */
static bool has_strayed(const Adaptation *run, const Solution *ancestor, const Run *newton)
{
    return newton->outcome.newton.fate != FATE_NEW ||
           (!run->uniform->linear && was_decided(run, ancestor) &&
            !(newton->outcome.stage.change < JUMP));
}

/* Each has the past of its ancestor. In the first round, the arrivals come from their own levels.
 */
static SolutionSet make_guesses(const Adaptation *run, const Catalogue *from, const LevelWork *work)
{
    Interpolation interpolation = interpolation_create(levels_space(from->levels, from->level),
                                                       levels_space(work->levels, work->level));
    SolutionSet guesses = {0};
    for (int i = 0; i < from->set.count; i++)
        set_add(&guesses,
                solution_descendant(run->ancestors.items[i],
                                    interpolation_apply(&interpolation, work->op->field_count,
                                                        from->set.items[i]->values)));
    interpolation_free(&interpolation);
    for (int k = 0; guesses.count < run->ancestors.count; k++) {
        const Arrival *arrival = &run->arrivals->items[k];
        set_add(&guesses,
                solution_descendant(arrival->solution, levels_carry(arrival->levels, arrival->level,
                                                                    arrival->solution->values,
                                                                    work->levels, work->level)));
    }
    return guesses;
}

typedef struct {
    const Adaptation *run;
    Levels *levels[2]; /* of the higher degree and the lower */
} Pair;

/* It stays NULL if a coefficient is not finite at a new point. */
static void build_levels(void *context, int lower, int worker)
{
    (void)worker;
    Pair *pair = context;
    const Adaptation *run = pair->run;
    const int level = run->found->level + 1;
    Error unfit;
    Levels *levels =
        levels_adapt(run->uniform, level, &run->bisection, run->degree - lower, &unfit);
    if (levels && run->found->group)
        levels_symmetries(levels, level);
    if (levels)
        levels_analysis(levels, level);
    pair->levels[lower] = levels;
}

/* Solves on those levels, from the solutions of `from`, and keeps their order. `work` stays zeroed
 * if one of them is lost. */
static bool follow(Adaptation *run, const Catalogue *from, Levels *levels, LevelWork *work,
                   Error *error)
{
    const SolutionSet *ancestors = &run->ancestors;
    const int level = run->found->level + 1;
    if (!levels)
        return true;
    levels_share(levels);
    *work = work_open(levels, level, run->found->group != NULL, run->progress);
    work->watch_stability = work->found.keeps_rotations = true;
    work->softness = run->accuracy / SAFETY;
    work->accuracy = fmin(NEWTON_ACCURACY, run->accuracy / SAFETY);
    SolutionSet guesses = make_guesses(run, from, work);
    Run *runs = NEW(Run, ancestors->count);
    for (int i = 0; i < ancestors->count; i++)
        runs[i] = (Run){.parent = guesses.items[i],
                        .origin = guesses.items[i]->origin,
                        .continues = true,
                        .stays_symmetric = true};
    progress_show(run->progress, "adapting: P%d on %d nodes", work->op->element_degree,
                  work->op->node_count);
    const bool solved = runs_solve(work, runs, ancestors->count, NULL, NULL, error);
    for (int i = 0; i < ancestors->count && solved; i++)
        if (!run_refines(&runs[i], level))
            run_measure_from_start(work, &runs[i]);
    if (solved)
        runs_merge(work, runs, ancestors->count);
    bool whole = solved;
    for (int i = 0; i < ancestors->count && solved; i++) {
        run->strayed[i] = has_strayed(run, ancestors->items[i], &runs[i]);
        whole = whole && !run->strayed[i];
    }
    free(runs);
    set_clear(&guesses);
    work_release_solvers(work);
    run->spent += work->cost + COST_OF_BUILDING * pattern_entries(&work->op->pattern);
    if (!whole)
        adapted_discard(work);
    return solved;
}

/* What the uniform levels have decided stands. Otherwise the two degrees must agree on the gap,
 * unless the problem is linear and far from singular. */
static Status status_after(const Adaptation *run, const Solution *ancestor, const Solution *lower,
                           const Solution *higher)
{
    if (was_decided(run, ancestor))
        return ancestor->status;
    const Stage *before = solution_stage(lower, run->found->level + 1);
    const Stage *after = solution_stage(higher, run->found->level + 1);
    if (after->flat)
        return STATUS_DEGENERATE;
    if (run->uniform->linear && !convergence_is_soft(higher))
        return STATUS_CONFIRMED;
    if ((stage_crossed(before, after) && convergence_is_soft(higher)) ||
        !(fabs(fabs(after->gap) - fabs(before->gap)) < GAP_CHANGE * fabs(after->gap)))
        return STATUS_UNCONFIRMED;
    return higher->traits.rotates ? STATUS_FAMILY : STATUS_CONFIRMED;
}

/* At a crack the error falls like 1/p^2, and so changes by 2/p of itself. */
double adapt_singular_share(const Operator *higher)
{
    return higher->dimension == 2 ? higher->element_degree / 2.0 : SINGULAR_SHARE;
}

/* The error of the higher degree, over its change from the lower. A change that no local error
 * accounts for has spread from a singular point or a jump. Only P1 spreads a smooth error of the
 * order of its local ones. */
static double share_left(const Operator *higher, Smoothness smoothness, double change)
{
    const double most = adapt_singular_share(higher);
    if (change > smoothness.largest * (higher->element_degree == 2 ? SAFETY : 1))
        return most;
    const double spread = higher->dimension > 1 ? smoothness.pollution / change : 0;
    return fmin(most, fmax(smoothness.decay, spread));
}

/* Sets the errors and statuses of those that will be kept, and returns the largest error. */
static double judge(const Adaptation *run, const LevelWork *lower, const LevelWork *higher,
                    LocalErrors *local)
{
    double largest = 0;
    for (int i = 0; i < higher->found.set.count; i++) {
        const Solution *high = higher->found.set.items[i];
        Solution *kept = (run->keeps_lower ? lower : higher)->found.set.items[i];
        const double change = solution_stage(high, higher->level)->change;
        const Smoothness smoothness = local_errors_add(local, higher->op, high->values);
        kept->error =
            fmax(fmax(smoothness.singular, smoothness.mean),
                 change * (run->keeps_lower ? 1 : share_left(higher->op, smoothness, change)));
        /* What spreads from a point is largest there. */
        kept->error_at_extremes =
            fmax(smoothness.at_extremes,
                 kept->error * fmin(SAFETY, smoothness.at_extremes / (smoothness.mean + DBL_MIN)));
        kept->status = kept->error < NEAR ? status_after(run, run->ancestors.items[i],
                                                         lower->found.set.items[i], high)
                                          : STATUS_UNCONFIRMED;
        largest = fmax(largest, kept->error);
    }
    return largest;
}

/* Returns whether any cell was split. */
static bool split_where_needed(Adaptation *run, const LevelWork *work, const LocalErrors *local,
                               double error)
{
    double allowed = LOCAL_OVER_MEAN * run->accuracy;
    if (error > run->accuracy)
        allowed = fmin(allowed, allowance_for_gain(work->levels, local->errors,
                                                   run->caution * AIM * run->accuracy / error));
    return refine_for_errors(&run->bisection, work->levels, local->errors, allowed);
}

/* The rounds. */

double adapt_target(const SolveOptions *options, int dimension)
{
    return options->accuracy > 0 ? options->accuracy : DEFAULT_ACCURACY[dimension - 1];
}

static Adaptation adaptation_begin(Levels *uniform, const Catalogue *found,
                                   const Arrivals *arrivals, const SolveOptions *options,
                                   const Progress *progress)
{
    const double accuracy = fmax(adapt_target(options, found->op->dimension), BEST_ACCURACY);
    const bool keeps_lower =
        options->keeps_degree &&
        found->op->element_degree < element_highest_degree(found->op->dimension);
    Adaptation run = {.uniform = uniform,
                      .found = found,
                      .arrivals = arrivals,
                      .ancestors = set_copy(&found->set),
                      .progress = progress,
                      .accuracy = accuracy,
                      .degree = adapt_degree(uniform, options),
                      .keeps_lower = keeps_lower,
                      .budget =
                          (options->accuracy > 0 ? ADAPTING_BUDGET : DEFAULT_ADAPTING_BUDGET) *
                          options->effort,
                      .caution = 1,
                      .best_error = INFINITY};
    run.bisection = refinement_for_data(uniform, found->level, run.degree);
    for (int i = 0; i < found->set.count; i++)
        refine_for_function(&run.bisection, uniform, found->level, run.degree,
                            found->set.items[i]->values);
    for (const Arrival *arrival = arrivals->items; arrival < arrivals->items + arrivals->count;
         arrival++) {
        set_add(&run.ancestors, solution_share(arrival->solution));
        bisection_include(&run.bisection, &arrival->levels->bisection);
    }
    run.strayed = NEW(bool, run.ancestors.count);
    return run;
}

/* Smaller cells bring larger rounding errors, so a later round may be the worse. But the
 * estimate also grows as a narrow layer comes into view, which the local errors have shown all
 * along. Returns whether there are cells to split. */
static bool review_round(Adaptation *run, LevelWork *lower, LevelWork *higher, LevelWork *best)
{
    LocalErrors local = local_errors_of_jumps(higher->op);
    const double estimate = judge(run, lower, higher, &local);
    const double error =
        fmax(estimate, vector_largest(local.count, local.errors, 1) / LOCAL_OVER_MEAN);
    if (2 * error > run->best_error && run->best_error < NEAR)
        run->caution *= CAUTION_STEP;
    const bool split = split_where_needed(run, higher, &local, estimate);
    free(local.errors);
    if (error > fmax(run->best_error / STEADY, run->accuracy) &&
        run->best_error < ROUNDING_MAY_RULE) {
        run->failures++;
        return split;
    }
    LevelWork *kept = run->keeps_lower ? lower : higher;
    adapted_discard(best);
    *best = *kept;
    *kept = (LevelWork){0};
    run->best_error = error;
    return split;
}

/* Ghosts do not survive finer meshes. If all that were lost in the last round were undecided, and
 * others were not lost, this begins again without them. */
static bool adapt_without_strays(const Adaptation *run, const SolveOptions *options,
                                 LevelWork *result, Error *error)
{
    Catalogue found = catalogue_open(run->uniform, run->found->level, run->found->group);
    Arrivals arrivals = {.items = NEW(Arrival, run->arrivals->count)};
    bool are_ghosts = true;
    for (int i = 0, arrival = -run->found->set.count; i < run->ancestors.count; i++, arrival++)
        if (run->strayed[i])
            are_ghosts = are_ghosts && !was_decided(run, run->ancestors.items[i]);
        else if (arrival < 0)
            catalogue_add(&found, solution_share(run->ancestors.items[i]));
        else
            arrivals.items[arrivals.count++] = run->arrivals->items[arrival];
    const int left = found.set.count + arrivals.count;
    bool done = true;
    if (are_ghosts && 0 < left && left < run->ancestors.count) {
        adapted_discard(result);
        done = adapt(run->uniform, &found, &arrivals, options, run->progress, result, error);
    }
    catalogue_clear(&found);
    free(arrivals.items);
    return done;
}

bool adapt(Levels *uniform, const Catalogue *found, const Arrivals *arrivals,
           const SolveOptions *options, const Progress *progress, LevelWork *result, Error *error)
{
    Adaptation run = adaptation_begin(uniform, found, arrivals, options, progress);
    *result = (LevelWork){0};
    bool done = true;
    for (bool going = true; going && done && run.failures <= MOST_FAILED_ROUNDS;) {
        refinement_close(&run.bisection, levels_symmetries(uniform, found->level));
        if (!is_affordable(&run))
            break;
        LevelWork lower = {0};
        LevelWork higher = {0};
        Pair pair = {.run = &run};
        batch_run(2, 2, build_levels, &pair);
        done = follow(&run, result->op ? &result->found : found, pair.levels[1], &lower, error) &&
               (!lower.op || follow(&run, &lower.found, pair.levels[0], &higher, error));
        levels_release(pair.levels[0]);
        levels_release(pair.levels[1]);
        if (higher.op) {
            going = review_round(&run, &lower, &higher, result);
        } else {
            run.failures++;
            refine_everywhere(&run.bisection);
        }
        adapted_discard(&lower);
        adapted_discard(&higher);
    }
    done = done && adapt_without_strays(&run, options, result, error);
    free(run.strayed);
    bisection_free(&run.bisection);
    set_clear(&run.ancestors);
    if (!done)
        adapted_discard(result);
    result->copies += ghosts_merge_families(&result->found);
    return done;
}
