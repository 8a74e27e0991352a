#include "method/companion/filters.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* The walk below one parent. */
typedef struct {
    double *subtree;  /* [k]: the ways to choose at nodes k, k + 1, ... within the bound */
    double locality;  /* the |F| at which that condition fails */
    int expanding;    /* the visited candidate whose children come next, or -1 at the end */
    int node, choice; /* the last child made */
} Cursor;

typedef struct {
    Candidates *candidates;
    const Operator *op;
    double convergence; /* the |F| at which that condition fails */
    Cursor *cursors;
    int *last_new; /* for each equation: 1 + the position of the last new node in it */
    double
        *final_squares; /* [k]: of the residual's rows that depend on the first k new nodes only */
    double *values;
    Evaluation *at;
} Walk;

static double power_of_ten_above(double value)
{
    return value > 0 ? pow(DECIMAL, ceil(log10(value))) : INFINITY;
}

/* Nothing bounds the solution of a linear problem near a resonance. */
double filter_default_bound(const Levels *levels, const Operator *op, const SolutionSet *parents)
{
    double largest = scales_largest_unit(&levels->scales);
    for (int p = 0; p < parents->count; p++)
        largest = fmax(largest, function_size(op, parents->items[p]->values));
    return levels->linear ? INFINITY : power_of_ten_above(SAFETY * largest);
}

Filter candidates_default_filter(const Candidates *candidates)
{
    SolutionSet parents = {0};
    double residual = 0;
    for (int p = 0; p < candidates->parent_count; p++) {
        set_add(&parents, solution_share(candidates->parents[p].function));
        residual = fmax(residual, candidates->parents[p].residual);
    }
    const Filter filter = {
        .locality = LOOSE_LOCALITY,
        .convergence = power_of_ten_above(LOOSE_LOCALITY * residual /
                                          pow(operator_mesh_size(candidates->op), 2)),
        .bound = filter_default_bound(candidates->levels, candidates->op, &parents)};
    set_clear(&parents);
    return filter;
}

/* Counts the candidates of one parent that keep the bound, and those that do not. */
static Cursor open_cursor(Walk *walk, const Parent *parent)
{
    Candidates *candidates = walk->candidates;
    const Choices *choices = &parent->choices;
    const int m = walk->op->field_count;
    /* For an exact parent, such as u = 0, nothing could be nearer, and the condition says nothing.
     */
    Cursor cursor = {
        NEW(double, choices->node_count + 1),
        parent->residual > 0 ? candidates->filter.locality * parent->residual : INFINITY, -1, 0, 0};
    double beyond = 0;
    cursor.subtree[choices->node_count] = 1;
    vector_copy(walk->op->value_count, parent->function->values, walk->values);
    for (int k = choices->node_count - 1; k >= 0; k--) {
        const int all = choices->start[k + 1] - choices->start[k];
        int within = 0;
        for (int choice = choices->start[k]; choice < choices->start[k + 1]; choice++)
            within += choice_is_within(candidates, choices, choice);
        beyond = all * beyond + (within < all ? (all - within) * cursor.subtree[k + 1] : 0);
        cursor.subtree[k] = within > 0 ? within * cursor.subtree[k + 1] : 0;
        vector_zero(m, walk->values + choices->nodes[k] * m);
    }
    if (!(vector_largest(walk->op->value_count, walk->values, 1) < candidates->filter.bound)) {
        beyond += cursor.subtree[0];
        cursor.subtree[0] = 0;
    }
    candidates->filtered.by_bound += beyond;
    return cursor;
}

static void sum_final_rows(Walk *walk, int node_count)
{
    vector_zero(node_count + 1, walk->final_squares);
    for (int k = 0; k < walk->op->free_count; k++)
        walk->final_squares[walk->last_new[k]] +=
            pow(operator_unit(walk->op, k) * walk->at->residual[k], 2);
    for (int k = 0; k < node_count; k++)
        walk->final_squares[k + 1] += walk->final_squares[k];
}

/* A descendant whose next far root is at node k or later shares the rows that depend on the nodes
 * before k only. If those rows break a condition, all such descendants go at once. */
static void judge(Walk *walk, Candidate *candidate)
{
    Candidates *candidates = walk->candidates;
    const Cursor *cursor = &walk->cursors[candidate->parent];
    const int node_count = candidates->parents[candidate->parent].choices.node_count;
    const double limit = fmin(cursor->locality, walk->convergence);
    candidate->end = node_count;
    candidate->kept = true;
    if (isinf(limit))
        return;
    candidate_values(candidates, (int)(candidate - candidates->visited), walk->values);
    residual_norm(walk->at, walk->values);
    sum_final_rows(walk, node_count);
    candidate->residual = sqrt(walk->final_squares[node_count]);
    if (candidate->residual < limit)
        return;
    candidate->end = candidate->node + 1;
    while (sqrt(walk->final_squares[candidate->end]) < limit)
        candidate->end++;
    candidate->kept = candidate->far_roots == 0;
    *(sqrt(walk->final_squares[candidate->end]) < cursor->locality
          ? &candidates->filtered.by_convergence
          : &candidates->filtered.by_locality) += cursor->subtree[candidate->end] - candidate->kept;
}

static void visit(Walk *walk, Candidate candidate)
{
    Candidates *candidates = walk->candidates;
    GROW(Candidate, candidates->visited, candidates->count, candidates->capacity);
    Candidate *visited = &candidates->visited[candidates->count++];
    *visited = candidate;
    visited->residual = NAN;
    judge(walk, visited);
    candidates->filtered.kept += visited->kept;
}

/* Moves a cursor on to its next child; false if its parent's tree is exhausted. */
static bool advance(const Walk *walk, int parent)
{
    const Candidates *candidates = walk->candidates;
    const Choices *choices = &candidates->parents[parent].choices;
    Cursor *cursor = &walk->cursors[parent];
    while (cursor->expanding >= 0) {
        if (cursor->node >= candidates->visited[cursor->expanding].end) {
            do
                cursor->expanding++;
            while (cursor->expanding < candidates->count &&
                   candidates->visited[cursor->expanding].parent != parent);
            if (cursor->expanding == candidates->count)
                break;
            cursor->node = candidates->visited[cursor->expanding].node + 1;
            cursor->choice = choices->start[cursor->node] - 1;
        } else if (cursor->choice + 1 == choices->start[cursor->node + 1]) {
            cursor->node++;
        } else if (++cursor->choice != nearest_choice(candidates, choices, cursor->node) &&
                   choice_is_within(candidates, choices, cursor->choice)) {
            return true;
        }
    }
    cursor->expanding = -1;
    return false;
}

/* The parents take turns. Returns whether every tree was exhausted. */
static bool walk_trees(Walk *walk, int budget, const Progress *progress)
{
    Candidates *candidates = walk->candidates;
    for (int p = 0; p < candidates->parent_count; p++)
        if (walk->cursors[p].subtree[0] > 0) {
            walk->cursors[p].expanding = candidates->count;
            walk->cursors[p].choice = -1;
            visit(walk, (Candidate){.parent = p, .above = -1, .node = -1});
        }
    for (bool more = true; more;) {
        more = false;
        for (int p = 0; p < candidates->parent_count; p++) {
            const Cursor *cursor = &walk->cursors[p];
            if (!advance(walk, p))
                continue;
            if (candidates->filtered.kept >= budget ||
                candidates->count / VISITS_FOR_EACH_KEPT >= budget || progress_stopped(progress))
                return false;
            more = true;
            visit(walk,
                  (Candidate){.parent = p,
                              .above = cursor->expanding,
                              .node = cursor->node,
                              .choice = cursor->choice,
                              .far_roots = candidates->visited[cursor->expanding].far_roots + 1});
        }
    }
    return true;
}

static void run_walk(Candidates *candidates, int budget, const Progress *progress)
{
    const Operator *op = candidates->op;
    const Choices *choices = &candidates->parents->choices;
    Walk walk = {.candidates = candidates,
                 .op = op,
                 .convergence =
                     isinf(candidates->filter.convergence)
                         ? INFINITY
                         : candidates->filter.convergence * pow(operator_mesh_size(op), 2),
                 .cursors = NEW(Cursor, candidates->parent_count),
                 .last_new = last_node_in_equations(op, choices->nodes, choices->node_count),
                 .final_squares = NEW(double, op->node_count + 1),
                 .values = function_create(op, NULL),
                 .at = evaluation_create(op)};
    double within_bound = 0;
    for (int p = 0; p < candidates->parent_count; p++) {
        walk.cursors[p] = open_cursor(&walk, &candidates->parents[p]);
        within_bound += walk.cursors[p].subtree[0];
    }
    FilterReport *report = &candidates->filtered;
    if (!walk_trees(&walk, budget, progress))
        report->by_budget = isinf(within_bound)
                                ? INFINITY
                                : fmax(1, within_bound - report->by_locality -
                                              report->by_convergence - report->kept);
    for (int p = 0; p < candidates->parent_count; p++)
        free(walk.cursors[p].subtree);
    free(walk.cursors);
    free(walk.last_new);
    free(walk.final_squares);
    free(walk.values);
    evaluation_free(walk.at);
}

Candidates *candidates_filter(Candidates *candidates, const Filter *filter, int budget,
                              const Progress *progress, Error *error)
{
    Candidates *filtered = NEW(Candidates, 1);
    *filtered = (Candidates){.references = 1,
                             .levels = candidates->levels,
                             .level = candidates->level,
                             .op = candidates->op,
                             .unfiltered = candidates_share(
                                 candidates->unfiltered ? candidates->unfiltered : candidates),
                             .parent_count = candidates->parent_count,
                             .parents = candidates->parents,
                             .filter = {fmin(filter->locality, candidates->filter.locality),
                                        fmin(filter->convergence, candidates->filter.convergence),
                                        fmin(filter->bound, candidates->filter.bound)}};
    run_walk(filtered, budget, progress);
    if (progress_continue(progress, error))
        return filtered;
    candidates_release(filtered);
    return NULL;
}

Candidates *candidates_walked(Candidates *candidates, const Progress *progress, Error *error)
{
    if (candidates->unfiltered)
        return candidates_share(candidates);
    return candidates_filter(candidates, &candidates->filter, candidates_budget(candidates),
                             progress, error);
}
