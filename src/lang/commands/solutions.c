/* The commands that look at the set of solutions, and choose from it. */
#include "lang/commands/handlers.h"

#include "lang/problem/prepare.h"
#include "lang/run/operands.h"
#include "output/steps.h"
#include "output/wording.h"
#include "results/candidates.h"
#include "results/measures.h"
#include "results/solution_details.h"
#include "results/solution_table.h"

static bool list_solutions(Text *text, const Call *call, const Study *study, Error *error)
{
    const TableStyle style = option_given(call, "all")       ? TABLE_ALL
                             : option_given(call, "classes") ? TABLE_CLASSES
                                                             : TABLE_FITTING;
    SolutionTable table;
    const bool done = gather_table(study, style, &call->workspace->progress, &table, error);
    if (done)
        table_print(text, &table);
    const Proved proved = gather_proved(study);
    Text theorem = {0};
    proved_print(&theorem, &proved);
    text_append_wrapped(text, "", text_string(&theorem));
    text_free(&theorem);
    solution_table_free(&table);
    return done;
}

static bool list_candidates(Text *text, const Call *call, const Study *study, Error *error)
{
    CandidateTable table;
    const bool done = gather_candidate_table(study, option_given(call, "all"),
                                             &call->workspace->progress, &table, error);
    if (done)
        explain_candidate_table(text, &table);
    candidate_table_free(&table);
    return done;
}

bool command_list(Call *call, Error *error)
{
    const Study *study = workspace_study(call->workspace, error);
    if (!study)
        return false;
    Text text = {0};
    const bool done = option_given(call, "candidates") ? list_candidates(&text, call, study, error)
                                                       : list_solutions(&text, call, study, error);
    console_print(&call->workspace->console, &text);
    text_free(&text);
    return done;
}

static void print_clauses(Text *text, const Clause *clauses, int count)
{
    for (int i = 0; i < count; i++) {
        clause_print(text, &clauses[i]);
        text_append(text, "\n");
    }
}

/* The definitions as statements. They need not make a sound problem yet. */
static void print_definitions(Text *text, const Definitions *given)
{
    for (int i = 0; i < given->names.count; i++)
        meaning_print(text, given->names.items[i]);
    print_clauses(text, given->declarations.items, given->declarations.count);
    print_clauses(text, &given->domain, given->domain.left ? 1 : 0);
    if (given->element_is_chosen)
        text_printf(text, "element P%d\n", given->element_degree);
    print_clauses(text, given->equations.items, given->equations.count);
    print_clauses(text, given->conditions.items, given->conditions.count);
    if (text->length == 0)
        text_append(text, "nothing is defined yet\n");
}

static bool print_details(Text *text, const Study *study, Solution *solution,
                          const Progress *progress, Error *error)
{
    SolutionDetails details;
    const bool done = gather_details(study, solution, progress, &details, error);
    if (done)
        show_print(text, &details);
    solution_details_free(&details);
    return done;
}

static bool print_chosen(Text *text, Call *call, Error *error)
{
    const Study *study = workspace_study(call->workspace, error);
    const bool *chosen = study ? choose_solutions(call, study) : NULL;
    for (int i = 0; chosen && i < study->solutions.count; i++) {
        text_append(text, chosen[i] && text->length > 0 ? "\n" : "");
        if (chosen[i] && !print_details(text, study, study->solutions.items[i],
                                        &call->workspace->progress, error))
            return false;
    }
    if (text->length == 0)
        text_append(text, "no such solution\n");
    return chosen != NULL;
}

bool command_show(Call *call, Error *error)
{
    Text text = {0};
    if (call->operand_count == 0)
        print_definitions(&text, &call->workspace->state.given);
    const bool done = call->operand_count == 0 || print_chosen(&text, call, error);
    if (done)
        console_print(&call->workspace->console, &text);
    text_free(&text);
    return done;
}

static bool drop_where(Call *call, bool chosen_go, Error *error)
{
    Study *study = workspace_study(call->workspace, error);
    const bool *chosen = study ? choose_solutions(call, study) : NULL;
    if (!chosen)
        return false;
    const int before = study->solutions.count;
    if (before == 0 && study->guesses.count > 0)
        console_warn(&call->workspace->console,
                     "%s does nothing here: there are only guesses until newton has run",
                     call->command->name);
    for (int i = before - 1; i >= 0; i--)
        if (chosen[i] == chosen_go)
            study_drop(study, study->solutions.items[i]->number);
    steps_print_choice(&call->workspace->console, call->command->name, gather_counts(study),
                       before);
    return true;
}

bool command_keep(Call *call, Error *error)
{
    return drop_where(call, false, error);
}

bool command_drop(Call *call, Error *error)
{
    return drop_where(call, true, error);
}
