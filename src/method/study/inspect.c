#include "method/study/inspect.h"

#include "base/memory.h"

#include "linalg/vector.h"
#include "method/companion/filters.h"
#include "operator/node_equation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool study_list_candidates(const Study *study, const Progress *progress, CandidateList *list,
                           Error *error)
{
    Candidates *candidates = candidates_share(study->candidates ? study->candidates : study->spent);
    if (!candidates && study->guesses.count == 0 && study->solutions.count > 0) {
        error_set(error, "there are no candidates on this level");
        return error_hint(error, "take the next step: refine; candidates");
    }
    if (!candidates)
        candidates =
            candidates_create(study->levels, study->level, &study->guesses, progress, error);
    Candidates *walked = candidates ? candidates_walked(candidates, progress, error) : NULL;
    candidates_release(candidates);
    if (walked)
        *list = (CandidateList){walked, walked->count, walked->parent_count, walked->filter,
                                walked->filtered};
    return walked != NULL;
}

void candidate_list_free(CandidateList *list)
{
    candidates_release(list->walked);
    *list = (CandidateList){0};
}

static const System *system_of(const CandidateList *list)
{
    return levels_system(list->walked->levels, list->walked->level);
}

double *candidate_list_values(const CandidateList *list, int position)
{
    double *values = NEW(double, system_of(list)->size);
    candidate_values(list->walked, position, values);
    return values;
}

CandidateFacts candidate_list_facts(const CandidateList *list, int position)
{
    const System *system = system_of(list);
    const Candidate *candidate = &list->walked->visited[position];
    double *values = candidate_list_values(list, position);
    double *residual = NEW(double, system->size);
    double *scratch = system_scratch(system);
    system_residual(system, values, residual, scratch);
    const double norm = vector_norm(system->size, residual);
    const double parent_norm = list->walked->parents[candidate->parent].residual;
    CandidateFacts facts = {candidate->parent + 1,
                            candidate->far_roots,
                            parent_norm > 0 ? norm / parent_norm : NAN,
                            norm / pow(candidates_mesh_size(list->walked), 2),
                            vector_largest(system->size, values, 1),
                            KEPT};
    if (!candidate->kept)
        facts.judgement =
            facts.locality >= list->filter.locality ? REMOVED_BY_LOCALITY : REMOVED_BY_CONVERGENCE;
    free(values);
    free(residual);
    free(scratch);
    return facts;
}

const Solution *candidate_list_parent(const CandidateList *list, int parent)
{
    return list->walked->parents[parent - 1].parent;
}

static CandidateFate fate_of(const Study *study, const LevelWork *work, const Run *run)
{
    const NewtonResult *newton = &run->outcome.newton;
    CandidateFate fate = {.fate = newton->fate, .iterations = newton->iterations};
    memcpy(fate.steps, newton->steps, sizeof fate.steps);
    for (int i = 0; i < work->found.set.count; i++)
        if (work->found.set.items[i] == run->found) {
            fate.number = i < study->solutions.count ? run->found->number : 0;
            fate.novelty = i + 1 - study->solutions.count;
            fate.size = run->found->traits.size;
        }
    return fate;
}

bool candidate_list_fates(const Study *study, const CandidateList *list, const int *positions,
                          int count, const Progress *progress, CandidateFate *fates, Error *error)
{
    LevelWork work = work_open(study->levels, study->level, false, progress);
    work.runs_to_the_end = true;
    set_append(&work.found.set, &study->solutions);
    catalogue_reindex(&work.found);
    bool done = true;
    for (int i = 0; i < count && done; i++) {
        Run run = candidate_run(list->walked, positions[i]);
        done = runs_solve(&work, &run, 1, NULL, NULL, error);
        if (done) {
            runs_merge(&work, &run, 1);
            fates[i] = fate_of(study, &work, &run);
        }
    }
    work_close(&work);
    return done;
}

int candidate_list_new_nodes(const CandidateList *list)
{
    return list->walked->parents->choices.node_count;
}

void candidate_list_node(const CandidateList *list, int parent, int node, NodeFacts *facts)
{
    const System *system = system_of(list);
    const Parent *brood = &list->walked->parents[parent - 1];
    const Choices *choices = &brood->choices;
    const int number = choices->nodes[node - 1];
    *facts =
        (NodeFacts){.point = space_point(system->space, number),
                    .held = brood->parent->values + number * system->field_count,
                    .choice_count = choices->start[node] - choices->start[node - 1],
                    .choices = choices->values + choices->start[node - 1] * system->field_count};
    double *values = COPY(double, brood->parent->values, system->size);
    system_impose(system, values);
    bool *is_new = NEW(bool, system->space->node_count);
    is_new[number] = true;
    for (int s = 0; s < sweep_count(system->model); s++) {
        Sweep sweep = sweep_create(system, &list->walked->levels->scales, values, is_new, s);
        facts->polynomial_count +=
            sweep_polynomial(&sweep, number, &facts->polynomials[facts->polynomial_count]);
        sweep_free(&sweep);
    }
    free(is_new);
    free(values);
}
