#include "method/companion/candidates.h"

#include "base/batch.h"
#include "base/memory.h"
#include "base/random.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A level with more nodal values than this gets fewer candidates, in proportion. */
enum { BUDGET = 1500, FULL_BUDGET_SIZE = 300 };

static const double EXACT_PARENT = 1e-10;

typedef struct {
    Candidates *candidates;
    const bool *is_new;
    const Progress *progress;
} Breeding;

static void breed(void *context, int position, int worker)
{
    (void)worker;
    const Breeding *breeding = context;
    const Candidates *candidates = breeding->candidates;
    const System *system = levels_system(candidates->levels, candidates->level);
    Parent *brood = &candidates->parents[position];
    if (progress_stopped(breeding->progress))
        return;
    double *parent = COPY(double, brood->parent->values, system->size);
    double *residual = NEW(double, system->size);
    double *scratch = system_scratch(system);
    system_impose(system, parent);
    system_residual(system, parent, residual, scratch);
    const double height = scaled_height(&candidates->levels->scales, system->size, parent);
    if (!levels_residual_is_below(candidates->levels, candidates->level, residual, height,
                                  EXACT_PARENT))
        brood->residual = vector_norm(system->size, residual);
    brood->choices =
        companion_choices(candidates->levels, candidates->level, parent, breeding->is_new);
    free(parent);
    free(residual);
    free(scratch);
}

Candidates *candidates_create(Levels *levels, int level, const SolutionSet *parents,
                              const Progress *progress, Error *error)
{
    const System *system = levels_system(levels, level);
    const int count = parents->count > 0 ? parents->count : 1;
    const double bytes = 8.0 * system->size *
                         (count * (2 + fabs((double)levels->model->degree)) + 40 * batch_threads());
    if (!memory_require(bytes, "finding the candidates", error))
        return NULL;
    Candidates *candidates = NEW(Candidates, 1);
    *candidates = (Candidates){.references = 1,
                               .levels = levels_share(levels),
                               .level = level,
                               .parent_count = count,
                               .parents = NEW(Parent, count),
                               .filter = {INFINITY, INFINITY, INFINITY}};
    for (int p = 0; p < parents->count; p++)
        candidates->parents[p].parent = solution_share(parents->items[p]);
    if (parents->count == 0) {
        candidates->parents->parent =
            solution_create(NEW(double, system->size), ORIGIN_COMPANION, level);
        system_impose(system, candidates->parents->parent->values);
    }
    bool *is_new = companion_new_nodes(levels, level, parents->count == 0);
    batch_run(count, batch_threads(), breed, &(Breeding){candidates, is_new, progress});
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
            solution_release(candidates->parents[p].parent);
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
        report.log10_count = larger + log10(1 + pow(10, fmin(digits, report.log10_count) - larger));
        report.new_nodes = choices->node_count;
        report.degree = choices->degree > report.degree ? choices->degree : report.degree;
    }
    return report;
}

int candidates_budget(const Candidates *candidates)
{
    const double share = FULL_BUDGET_SIZE / levels_size(candidates->levels, candidates->level);
    return (int)fmax(BUDGET * fmin(1, share), 2 * candidates->parent_count);
}

bool choice_is_within(const Candidates *candidates, const Choices *choices, int choice)
{
    const int m = candidates->levels->model->field_count;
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
    const System *system = levels_system(candidates->levels, candidates->level);
    const Parent *brood = &candidates->parents[candidates->visited[position].parent];
    const Choices *choices = &brood->choices;
    const int m = system->field_count;
    vector_copy(system->size, brood->parent->values, values);
    for (int k = 0; k < choices->node_count; k++)
        memcpy(values + choices->nodes[k] * m,
               choices->values + nearest_choice(candidates, choices, k) * m, m * sizeof(double));
    for (const Candidate *c = &candidates->visited[position]; c->above >= 0;
         c = &candidates->visited[c->above])
        memcpy(values + choices->nodes[c->node] * m, choices->values + c->choice * m,
               m * sizeof(double));
    system_impose(system, values);
}

/* The kept candidates by their number of far roots. Equals are shuffled, so that stopping early
 * favours no part of the domain. */
static int *order_of_runs(const Candidates *candidates)
{
    int *order = NEW(int, candidates->filtered.kept);
    Random random = random_stream(3, (uint64_t)candidates->level);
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
    const Solution *parent = candidates->parents[candidate->parent].parent;
    const bool is_known =
        parent->stage_count > 0 || parent->number > 0 || parent->origin == ORIGIN_GUESS;
    const Run run = {.parent = parent,
                     .origin = ORIGIN_COMPANION,
                     .far_roots = candidate->far_roots,
                     .continues = candidate->far_roots == 0 && is_known,
                     .values =
                         NEW(double, levels_system(candidates->levels, candidates->level)->size)};
    candidate_values(candidates, position, run.values);
    return run;
}

bool candidates_solve(const Candidates *candidates, LevelWork *work, int patience, Error *error)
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
