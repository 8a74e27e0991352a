#include "method/levels/unseen.h"

#include "method/levels/solve.h"
#include "method/search/search.h"

#include <math.h>

/* A layer far thinner than the domain also leaves Newton's method a small basin, so then finding
 * nothing is no evidence either. */
double unseen_layer(const Levels *levels, const Verdict *verdict, int found)
{
    if (verdict->search_level < 0)
        return 0;
    const Operator *op = levels->operators[verdict->search_level];
    const Layer layer = thinnest_layer(op, search_first_height(levels, verdict->bound));
    const bool unseen = layer.roughness > TOO_ROUGH * roughness_limit(op) ||
                        (found == 0 && layer.share < THIN_LAYER);
    return unseen ? layer.width : 0;
}

/* Solves the problem with that factor, and follows each class back. Sets the number of its
 * solutions.
 */
static bool follow_from(const Multilevel *loop, Levels *scaled, double factor, int *count,
                        Arrivals *arrivals, Error *error)
{
    const SolveOptions options = {
        .level = LEVEL_ROUGH, .bound = loop->verdict.bound, .effort = loop->options.effort};
    Solved solved = {.level = -1};
    bool done = solve(scaled, &options, loop->progress, &solved, error);
    *count = solved.solutions.count;
    for (int i = 0; i < solved.solutions.count && done && arrivals->spent < HOMOTOPY_BUDGET; i++)
        if (solved.solutions.items[i]->origin != ORIGIN_SYMMETRY)
            done = homotopy_follow(loop->levels, factor,
                                   &(Arrival){scaled, solved.level, solved.solutions.items[i]},
                                   &loop->last.found, loop->progress, arrivals, error);
    solved_free(&solved);
    return done || !error->interrupted;
}

static bool has_thin_layers(Levels *levels, double bound)
{
    Error unfit;
    return levels_reach(levels, LEVEL_FOR_LAYERS, NULL, &unfit) &&
           thinnest_layer(levels->operators[LEVEL_FOR_LAYERS], search_first_height(levels, bound))
                   .share < THIN_LAYER;
}

static bool follow_from_wide_layers(const Multilevel *loop, Arrivals *arrivals, Error *error)
{
    Levels *scaled = levels_share(loop->levels);
    double factor = 1;
    Error unfit;
    while (scaled && factor > LEAST_FACTOR && has_thin_layers(scaled, loop->verdict.bound)) {
        levels_release(scaled);
        scaled = levels_scaled(loop->levels, factor /= FACTOR_STEP, &unfit);
    }
    int count = 0;
    const bool done = !scaled || factor == 1 || factor <= LEAST_FACTOR ||
                      follow_from(loop, scaled, factor, &count, arrivals, error);
    levels_release(scaled);
    return done;
}

/* A stronger reaction brings the solution next to the pole towards the small one, until they meet
 * in a fold and there is none. */
static bool follow_from_fold(const Multilevel *loop, Arrivals *arrivals, Error *error)
{
    bool done = true;
    int count = loop->last.found.set.count;
    for (int k = 1; k <= MOST_STRONGER_PROBLEMS && done && count > 0 && arrivals->count == 0; k++) {
        Error unfit;
        const double factor = pow(FACTOR_STEP, k);
        Levels *scaled = levels_scaled(loop->levels, factor, &unfit);
        done = !scaled || follow_from(loop, scaled, factor, &count, arrivals, error);
        levels_release(scaled);
    }
    return done;
}

bool find_unseen(const Multilevel *loop, Arrivals *arrivals, Error *error)
{
    const Levels *levels = loop->levels;
    const int found = loop->last.found.set.count;
    if (levels->linear || levels->operators[0]->dimension > 1 || loop->verdict.cut_by_budget ||
        found > SHORT_BATCH)
        return true;
    if (loop->verdict.coarse_search || unseen_layer(levels, &loop->verdict, found) > 0)
        return follow_from_wide_layers(loop, arrivals, error);
    return levels->poles.count == 0 || follow_from_fold(loop, arrivals, error);
}
