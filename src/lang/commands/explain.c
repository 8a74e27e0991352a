/* `explain`: what is to be explained. */
#include "lang/commands/handlers.h"

#include "lang/eval/results.h"
#include "lang/problem/prepare.h"
#include "results/candidates.h"

#include <limits.h>
#include <stdlib.h>

const Option explain_options[] = {
    {"node", OPTION_WHOLE, INT_MAX, .help = "a new node's polynomial, companion matrix and roots"},
    {"parent", OPTION_WHOLE, INT_MAX, .help = "of that node; the first by default"},
    {"candidate", OPTION_WHOLE, INT_MAX, .help = "a candidate's filter values and fate"},
    {0}};

/* An option's value, which is 1 by default; or 0 if it is not among the `count` there are. */
static int choose_among(const Call *call, const char *name, const char *noun, int count,
                        Error *error)
{
    const int number = (int)option_number(call, name, 1);
    if (number >= 1 && number <= count)
        return number;
    const Node *syntax = option_syntax(call, name);
    error_at(error, (syntax ? syntax : call->statement)->place, "there is no %s %d", noun, number);
    if (count > 0)
        error_hint(error, "they are numbered from 1 to %d", count);
    else
        error_hint(error, "this level has none; try refine");
    return 0;
}

static bool explain_chosen_candidate(Text *text, const Call *call, const Study *study,
                                     const CandidateList *list, Error *error)
{
    const int number = choose_among(call, "candidate", "candidate", list->count, error);
    CandidateRow candidate;
    if (number == 0 ||
        !gather_candidate(study, list, number, &call->workspace->progress, &candidate, error))
        return false;
    explain_candidate(text, &candidate, &list->filter);
    return true;
}

static bool explain_chosen_node(Text *text, const Call *call, const Study *study,
                                const CandidateList *list, Error *error)
{
    const int parent = choose_among(call, "parent", "parent", list->parent_count, error);
    if (parent == 0)
        return false;
    const int node = choose_among(call, "node", "new node", candidate_list_new_nodes(list), error);
    if (node == 0)
        return false;
    NodeDetails *details = gather_node(study, list, parent, node);
    explain_node(text, details);
    free(details);
    return true;
}

static bool explain_step(Text *text, const Call *call, const Study *study, Error *error)
{
    CandidateList list;
    if (!study_list_candidates(study, &call->workspace->progress, &list, error))
        return false;
    const bool done = option_given(call, "candidate")
                          ? explain_chosen_candidate(text, call, study, &list, error)
                          : explain_chosen_node(text, call, study, &list, error);
    candidate_list_free(&list);
    return done;
}

static bool explain_chosen(Text *text, Call *call, const Study *study, Error *error)
{
    if (call->statement->count > 1 &&
        (call->operand_count > 0 || option_given(call, "candidate"))) {
        error_at(error, call->statement->place, "explain takes one thing at a time");
        return error_hint(error,
                          "write explain 2, or explain node 3, parent 1, or explain candidate 5");
    }
    if (call->statement->count == 0 && study->solutions.count > 0 && !study->candidates) {
        explain_solution(text, study->solutions.items[0], study_uniform_degree(study),
                         study_adapted_level(study));
        return true;
    }
    if (call->operand_count == 0)
        return explain_step(text, call, study, error);
    double number = 0;
    const Solution *solution =
        evaluate_number(&call->evaluator, call->operands[0], &number)
            ? solution_numbered(study, number, call->operands[0]->place, error)
            : NULL;
    if (solution)
        explain_solution(text, solution, study_uniform_degree(study), study_adapted_level(study));
    return solution != NULL;
}

bool command_explain(Call *call, Error *error)
{
    const Study *study = workspace_study(call->workspace, error);
    Text text = {0};
    const bool done = study && explain_chosen(&text, call, study, error);
    if (done)
        console_print(&call->workspace->console, &text);
    text_free(&text);
    return done;
}
