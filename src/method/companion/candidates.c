#include "method/companion/candidates.h"

#include "base/batch.h"
#include "base/memory.h"
#include "base/random.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double residual_norm(Evaluation *at, const double *u)
{
    vector_copy(at->op->value_count, u, at->u);
    evaluation_residual(at);
    double square = 0;
    for (int k = 0; k < at->op->free_count; k++)
        square += pow(operator_unit(at->op, k) * at->residual[k], 2);
    return sqrt(square);
}

typedef struct {
    Candidates *candidates;
    const bool *is_new;
    const Progress *progress;
} RootBatch;

static void find_roots(void *context, int position, int worker)
{
    (void)worker;
    const RootBatch *batch = context;
    const Operator *op = batch->candidates->op;
    Parent *parent = &batch->candidates->parents[position];
    if (progress_stopped(batch->progress))
        return;
    double *u = function_create(op, parent->function->values);
    function_impose(op, u);
    Evaluation *at = evaluation_create(op);
    const double residual = residual_norm(at, u);
    parent->residual =
        evaluation_residual_is_below(at, function_height(op, u), AGREEMENT) ? 0 : residual;
    evaluation_free(at);
    parent->choices = node_roots(op, u, batch->is_new);
    free(u);
}

Candidates *candidates_create(Levels *levels, int level, const SolutionSet *parents,
                              const Progress *progress, Error *error)
{
    const Operator *op = levels->operators[level];
    const int count = parents->count > 0 ? parents->count : 1;
    const double vectors =
        count * (2.0 + node_equation_most_roots(op)) + 2 * WORKING_VECTORS * batch_threads();
    if (!memory_require(vectors * op->value_count * sizeof(double), "finding the candidates",
                        error))
        return NULL;
    Candidates *candidates = NEW(Candidates, 1);
    *candidates = (Candidates){.references = 1,
                               .levels = levels_share(levels),
                               .level = level,
                               .op = op,
                               .parent_count = count,
                               .parents = NEW(Parent, count),
                               .filter = {INFINITY, INFINITY, INFINITY}};
    for (int p = 0; p < parents->count; p++)
        candidates->parents[p].function = solution_share(parents->items[p]);
    if (parents->count == 0) {
        candidates->parents->function =
            solution_create(function_create(op, NULL), ORIGIN_COMPANION, level);
        function_impose(op, candidates->parents->function->values);
    }
    bool *is_new = new_nodes(levels, level, parents->count == 0);
    batch_run(count, batch_threads(), find_roots, &(RootBatch){candidates, is_new, progress});
    free(is_new);
    if (progress_continue(progress, error))
        return candidates;
    candidates_release(candidates);
    return NULL;
}

Candidates *candidates_share(Candidates *candidates)
{
    if (candidates)
        candidates->references++;
    return candidates;
}

void candidates_release(Candidates *candidates)
{
    if (!candidates || --candidates->references > 0)
        return;
    if (candidates->unfiltered) {
        candidates_release(candidates->unfiltered);
    } else {
        for (int p = 0; p < candidates->parent_count; p++) {
            solution_release(candidates->parents[p].function);
            choices_free(&candidates->parents[p].choices);
        }
        free(candidates->parents);
        levels_release(candidates->levels);
    }
    free(candidates->visited);
    free(candidates);
}

CandidateReport candidates_report(const Candidates *candidates)
{
    CandidateReport report = {.parents = candidates->parent_count, .log10_count = -INFINITY};
    for (int p = 0; p < candidates->parent_count; p++) {
        const Choices *choices = &candidates->parents[p].choices;
        double digits = 0;
        for (int k = 0; k < choices->node_count; k++)
            digits += log10(choices->start[k + 1] - choices->start[k]);
        const double larger = fmax(digits, report.log10_count);
        report.log10_count =
            larger + log10(1 + exp(M_LN10 * (fmin(digits, report.log10_count) - larger)));
        report.new_nodes = choices->node_count;
        report.degree = choices->degree > report.degree ? choices->degree : report.degree;
    }
    return report;
}

int candidates_budget(const Candidates *candidates)
{
    const double share = (double)FULL_BUDGET_SIZE / candidates->op->value_count;
    return (int)fmax(CANDIDATE_BUDGET * fmin(1, share), 2 * candidates->parent_count);
}

bool choice_is_within(const Candidates *candidates, const Choices *choices, int choice)
{
    const int m = candidates->op->field_count;
    return vector_largest(m, choices->values + choice * m, 1) < candidates->filter.bound;
}

int nearest_choice(const Candidates *candidates, const Choices *choices, int k)
{
    int choice = choices->start[k];
    while (choice + 1 < choices->start[k + 1] && !choice_is_within(candidates, choices, choice))
        choice++;
    return choice;
}

void candidate_values(const Candidates *candidates, int position, double *values)
{
    const Operator *op = candidates->op;
    const Parent *parent = &candidates->parents[candidates->visited[position].parent];
    const Choices *choices = &parent->choices;
    const int m = op->field_count;
    vector_copy(op->value_count, parent->function->values, values);
    for (int k = 0; k < choices->node_count; k++)
        memcpy(values + choices->nodes[k] * m,
               choices->values + nearest_choice(candidates, choices, k) * m, m * sizeof(double));
    for (const Candidate *c = &candidates->visited[position]; c->above >= 0;
         c = &candidates->visited[c->above])
        memcpy(values + choices->nodes[c->node] * m, choices->values + c->choice * m,
               m * sizeof(double));
    function_impose(op, values);
}

/* The kept candidates by their number of far roots. Equals are shuffled, so that stopping early
 * favours no part of the domain. */
static int *order_of_runs(const Candidates *candidates)
{
    int *order = NEW(int, candidates->filtered.kept);
    Random random = random_stream(STREAM_CANDIDATES, (uint64_t)candidates->level);
    int count = 0;
    for (int far_roots = 0; count < candidates->filtered.kept; far_roots++) {
        const int first = count;
        for (int position = 0; position < candidates->count; position++) {
            if (!candidates->visited[position].kept ||
                candidates->visited[position].far_roots != far_roots)
                continue;
            const int place =
                far_roots > 0 ? first + random_below(&random, count - first + 1) : count;
            order[count++] = order[place];
            order[place] = position;
        }
    }
    return order;
}

Run candidate_run(const Candidates *candidates, int position)
{
    const Candidate *candidate = &candidates->visited[position];
    const Solution *parent = candidates->parents[candidate->parent].function;
    const bool is_known =
        parent->stage_count > 0 || parent->number > 0 || parent->origin == ORIGIN_GUESS;
    const Run run = {.parent = parent,
                     .origin = ORIGIN_COMPANION,
                     .far_roots = candidate->far_roots,
                     .continues = candidate->far_roots == 0 && is_known,
                     .values = function_create(candidates->op, NULL)};
    candidate_values(candidates, position, run.values);
    return run;
}

bool candidates_solve(const Candidates *candidates, LevelWork *work, double patience, Error *error)
{
    int *order = order_of_runs(candidates);
    const int total = candidates->filtered.kept;
    bool going = true;
    for (int done = 0, last_news = 0; going && done < total && done - 2 * last_news < patience;) {
        Run runs[BATCH];
        const int count = total - done < BATCH ? total - done : BATCH;
        for (int i = 0; i < count; i++)
            runs[i] = candidate_run(candidates, order[done + i]);
        progress_show(work->progress, "level %d: candidate %d of %d, %d found", work->level,
                      done + 1, total, work->found.set.count);
        going = runs_solve(work, runs, count, NULL, NULL, error);
        const int before = work->found.set.count;
        if (going)
            runs_merge(work, runs, count);
        done += count;
        last_news = work->found.set.count > before ? done : last_news;
    }
    free(order);
    return going;
}
