/* `evolve` and `connections`. */
#include "lang/commands/handlers.h"

#include "lang/problem/prepare.h"
#include "lang/run/operands.h"
#include "method/study/dynamics.h"
#include "results/landscape.h"

#include <math.h>

/* A field with no rate follows from the others, and needs no start. */
static bool read_start(Call *call, const Study *study, Quantity *starts, Error *error)
{
    const Problem *problem = &study_model(study)->problem;
    const Expr *formulas[MAX_FIELDS] = {0};
    for (int i = 0; i < call->operand_count; i++)
        if (!read_field_formula(call, call->operands[i], formulas))
            return false;
    for (int i = 0; i < study_model(study)->typed_count; i++) {
        if (formulas[i] &&
            !evaluator_quantity_on_mesh(&call->evaluator, call->statement, formulas[i], &starts[i]))
            return error_blame(error, formulas[i]->place);
        if (!formulas[i] && study_has_rate(study, i))
            return error_set(error, "the start needs a formula for %s too", problem->fields[i]) ||
                   error_hint(error, "add one, as in: %s = 0", problem->fields[i]);
    }
    return true;
}

static void say_evolution(const Workspace *workspace, const Study *study, int joined)
{
    EvolutionReport report = gather_evolution(study, &workspace->progress);
    report.joined = joined;
    Text text = {0}, doubts = {0};
    evolution_print(&text, &report);
    evolution_print_doubts(&doubts, &report);
    text_append(&text, text_string(&doubts));
    console_say_with_doubts(&workspace->console, &text, &doubts);
    text_free(&text);
    text_free(&doubts);
}

bool command_evolve(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    Study *study = workspace_study(workspace, error);
    Quantity starts[MAX_FIELDS] = {0};
    SolveOptions options;
    if (!study || !study_can_flow(study, error) || !call_solve_options(call, &options, error) ||
        !read_start(call, study, starts, error) || !console_flush(&workspace->console, error))
        return false;
    const Evolution *before = study->evolution;
    const int listed = study->solutions.count;
    const bool done = study_evolve(study, starts, option_number(call, "until", INFINITY), &options,
                                   &workspace->progress, error);
    if (study->evolution != before)
        say_evolution(workspace, study, study->solutions.count - listed);
    return done;
}

bool command_connections(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    Study *study = workspace_study(workspace, error);
    SolveOptions options;
    if (!study || !study_can_flow(study, error) || !call_solve_options(call, &options, error) ||
        !console_flush(&workspace->console, error))
        return false;
    if (study->solutions.count == 0)
        return error_set(error, "there is no solution to connect") ||
               error_hint(error, study->guesses.count > 0 ? "run newton or solve first"
                                                          : "run solve first");
    const bool done = study_connect(study, options.effort, &workspace->progress, error);
    Landscape landscape;
    Text text = {0}, doubts = {0};
    if (gather_landscape(study, &workspace->progress, &landscape, &(Error){0}) || !done)
        landscape_print(&text, &landscape);
    landscape_print_doubts(&doubts, study->connections);
    console_say_with_doubts(&workspace->console, &text, &doubts);
    landscape_free(&landscape);
    text_free(&text);
    text_free(&doubts);
    return done;
}
