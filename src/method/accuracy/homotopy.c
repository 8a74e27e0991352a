#include "method/accuracy/homotopy.h"

#include "base/memory.h"
#include "method/solutions/ghosts.h"
#include "operator/functions.h"
#include "operator/local_error.h"
#include "operator/refinement.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Levels *uniform;
    const Progress *progress;
    int degree;
    double factor;
    Arrival point;
    Bisection bisection;
    double spent;
} Path;

static void arrival_release(Arrival *arrival)
{
    solution_release(arrival->solution);
    levels_release(arrival->levels);
    *arrival = (Arrival){0};
}

void arrivals_clear(Arrivals *arrivals)
{
    for (int k = 0; k < arrivals->count; k++)
        arrival_release(&arrivals->items[k]);
    free(arrivals->items);
    *arrivals = (Arrivals){0};
}

/* `to` stays zeroed if Newton's method fails on that level, or leads far from where it began. */
static bool solve_on(Path *path, Levels *levels, int level, const Arrival *from, Arrival *to,
                     Error *error)
{
    LevelWork work = work_open(levels, level, false, path->progress);
    Solution *guess = solution_create(
        levels_carry(from->levels, from->level, from->solution->values, levels, level),
        ORIGIN_HOMOTOPY, level);
    Run run = {.parent = guess, .origin = ORIGIN_HOMOTOPY, .continues = true};
    const bool solved = runs_solve(&work, &run, 1, NULL, NULL, error);
    if (solved && run_measure_from_start(&work, &run) < JUMP) {
        *to = (Arrival){levels_share(levels), level,
                        solution_create(run.values, ORIGIN_HOMOTOPY, level)};
        to->solution->traits = run.outcome.traits;
    } else if (solved) {
        free(run.values);
    }
    path->spent += work.cost;
    solution_release(guess);
    work_close(&work);
    return solved;
}

/* The same, on the path's mesh. */
static bool correct(Path *path, Levels *scaled, const Arrival *from, Arrival *to, Error *error)
{
    Error unfit;
    Levels *levels = levels_adapt(scaled, 1, &path->bisection, path->degree, &unfit);
    if (!levels)
        return true;
    const bool solved = solve_on(path, levels, 1, from, to, error);
    path->spent +=
        COST_OF_PROBLEM + COST_OF_BUILDING * pattern_entries(&levels->operators[1]->pattern);
    levels_release(levels);
    return solved;
}

static bool split_where_rough(Path *path, const Arrival *point)
{
    const Operator *op = point->levels->operators[point->level];
    LocalErrors local = local_errors_open(op);
    local_errors_add(&local, op, point->solution->values);
    const bool split =
        refine_for_errors(&path->bisection, point->levels, local.errors, PATH_ACCURACY);
    free(local.errors);
    refinement_close(&path->bisection, NULL);
    return split;
}

/* Moves the path to that factor, if the solution there can be resolved in a few rounds. A step that
 * fails leaves the mesh as it was. */
static bool try_step(Path *path, double factor, Error *error)
{
    Error unfit;
    Levels *scaled =
        factor == 1 ? levels_share(path->uniform) : levels_scaled(path->uniform, factor, &unfit);
    Bisection before = bisection_copy(&path->bisection, path->bisection.coarse);
    Arrival next = {0};
    bool done = !scaled || correct(path, scaled, &path->point, &next, error);
    for (int round = 0; next.solution && split_where_rough(path, &next); round++) {
        Arrival rough = next;
        next = (Arrival){0};
        done = round >= MOST_PATH_ROUNDS || correct(path, scaled, &rough, &next, error);
        arrival_release(&rough);
    }
    levels_release(scaled);
    bisection_free(next.solution ? &before : &path->bisection);
    if (next.solution) {
        arrival_release(&path->point);
        path->point = next;
        path->factor = factor;
    } else {
        path->bisection = before;
    }
    return done;
}

static bool is_within(const Arrival *point, const Arrival *other, const Group *group, double share)
{
    const Operator *op = other->levels->operators[other->level];
    double *u = levels_carry(point->levels, point->level, point->solution->values, other->levels,
                             other->level);
    bool within = false;
    for (int g = 0; g < (group ? group->count : 1) && !within; g++)
        within =
            group_relates(group, op, g, u, other->solution->values,
                          share * function_height(op, u) + point->solution->traits.uncertainty +
                              other->solution->traits.uncertainty);
    free(u);
    return within;
}

/* Beside a tall layer, two solutions may differ by less than their meshes' errors. So one that is
 * near is solved again on the other's mesh. */
static bool has_arrived_at(Path *path, const Arrival *other, const Group *group)
{
    if (!is_within(&path->point, other, group, SMALL_CHANGE))
        return false;
    Arrival moved = {0};
    Error stopped;
    solve_on(path, other->levels, other->level, &path->point, &moved, &stopped);
    const bool same = !moved.solution || is_within(&moved, other, group, SAME_SOLUTION);
    arrival_release(&moved);
    return same;
}

static bool is_news(Path *path, const Catalogue *known, const Arrivals *arrivals)
{
    for (int i = 0; i < known->set.count; i++)
        if (is_decided(known, known->set.items[i]) &&
            has_arrived_at(path, &(Arrival){path->uniform, known->level, known->set.items[i]},
                           known->group))
            return false;
    for (int k = 0; k < arrivals->count; k++)
        if (has_arrived_at(path, &arrivals->items[k], NULL))
            return false;
    return true;
}

/* The steps are in log s. */
bool homotopy_follow(Levels *uniform, double factor, const Arrival *start, const Catalogue *known,
                     const Progress *progress, Arrivals *arrivals, Error *error)
{
    const int degree = element_highest_degree(uniform->operators[0]->dimension);
    Path path = {
        .uniform = uniform,
        .progress = progress,
        .degree = degree,
        .factor = factor,
        .point = {levels_share(start->levels), start->level, solution_share(start->solution)},
        .bisection = refinement_for_data(start->levels, start->level, degree),
        .spent = arrivals->spent};
    refine_for_function(&path.bisection, start->levels, start->level, degree,
                        start->solution->values);
    refinement_close(&path.bisection, NULL);
    bool done = try_step(&path, factor, error);
    for (double step = LONGEST_PATH_STEP / 2;
         done && path.factor != 1 && step > SHORTEST_PATH_STEP && path.spent < HOMOTOPY_BUDGET;) {
        const double left = -log(path.factor);
        const double next = fabs(left) <= step ? 1 : path.factor * exp(copysign(step, left));
        progress_show(progress, "following a solution from a factor of %.2g", path.factor);
        done = try_step(&path, next, error);
        step = path.factor == next ? fmin(STEP_GROWTH * step, LONGEST_PATH_STEP)
                                   : fmin(step, fabs(left)) / 2;
    }
    arrivals->spent = path.spent;
    bisection_free(&path.bisection);
    if (done && path.factor == 1 && is_news(&path, known, arrivals)) {
        GROW(Arrival, arrivals->items, arrivals->count, arrivals->capacity);
        arrivals->items[arrivals->count++] = path.point;
    } else {
        arrival_release(&path.point);
    }
    return done;
}
