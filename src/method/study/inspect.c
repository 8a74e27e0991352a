#include "method/study/inspect.h"

#include "base/memory.h"
#include "method/companion/filters.h"
#include "operator/functions.h"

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

double *candidate_list_values(const CandidateList *list, int position)
{
    double *values = function_create(list->walked->op, NULL);
    candidate_values(list->walked, position, values);
    return values;
}

CandidateFacts candidate_list_facts(const CandidateList *list, int position)
{
    const Operator *op = list->walked->op;
    const Candidate *candidate = &list->walked->visited[position];
    double *values = candidate_list_values(list, position);
    Evaluation *at = evaluation_create(op);
    const double norm = residual_norm(at, values);
    const double parent_norm = list->walked->parents[candidate->parent].residual;
    CandidateFacts facts = {.parent = candidate->parent + 1,
                            .far_roots = candidate->far_roots,
                            .locality = parent_norm > 0 ? norm / parent_norm : NAN,
                            .convergence = norm / pow(operator_mesh_size(op), 2),
                            .size = function_size(op, values),
                            .judgement = KEPT};
    if (!candidate->kept)
        facts.judgement =
            facts.locality >= list->filter.locality ? REMOVED_BY_LOCALITY : REMOVED_BY_CONVERGENCE;
    free(values);
    evaluation_free(at);
    return facts;
}

const Solution *candidate_list_parent(const CandidateList *list, int parent)
{
    return list->walked->parents[parent - 1].function;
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
    const Operator *op = list->walked->op;
    const Choices *choices = &list->walked->parents[parent - 1].choices;
    const double *held = candidate_list_parent(list, parent)->values;
    const int number = choices->nodes[node - 1];
    *facts = (NodeFacts){
        .point = space_point(levels_space(list->walked->levels, list->walked->level), number),
        .held = held + number * op->field_count,
        .choice_count = choices->start[node] - choices->start[node - 1],
        .choices = choices->values + choices->start[node - 1] * op->field_count};
    double *values = function_create(op, held);
    function_impose(op, values);
    bool *is_new = NEW(bool, op->node_count);
    is_new[number] = true;
    for (int round = 0; round < node_equation_rounds(op); round++) {
        NodeEquations equations = node_equations_create(op, values, is_new, round);
        facts->polynomial_count +=
            node_equation_solve(&equations, number, &facts->polynomials[facts->polynomial_count]);
        node_equations_free(&equations);
    }
    free(is_new);
    free(values);
}
