#include "lang/commands/handlers.h"

#include "lang/problem/lower.h"
#include "lang/problem/prepare.h"
#include "proving/prove.h"
#include "results/measures.h"
#include "results/solution_table.h"

/* A quiet console gets only what is not proved, as a warning. */
static bool report(const Workspace *workspace, const Study *study, const Text *failures,
                   Error *error)
{
    const Console *console = &workspace->console;
    if (console->quiet) {
        if (failures->length > 0)
            console_warn(console, "%s", text_string(failures));
        return true;
    }
    const Proved proved = gather_proved(study);
    SolutionTable table = {0};
    Text text = {0};
    const bool done =
        proved.proved == 0 || gather_table(study, TABLE_BRIEF, &workspace->progress, &table, error);
    if (done && proved.proved > 0)
        table_print(&text, &table);
    proved_print(&text, &proved);
    text_append(&text, text_string(failures));
    console_say(console, &text);
    solution_table_free(&table);
    text_free(&text);
    return done;
}

bool command_prove(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    SolveOptions options;
    Study *study =
        call_solve_options(call, &options, error) ? workspace_study(workspace, error) : NULL;
    if (!study || !console_flush(&workspace->console, error))
        return false;
    if (study->solutions.count == 0 && study->guesses.count > 0)
        console_warn(&workspace->console,
                     "there are only guesses until newton has run, so the list is empty");
    Evaluator evaluator = evaluator_start(workspace, error);
    Problem problem;
    Text failures = {0};
    const bool done =
        lower_as_typed(&evaluator, &problem) &&
        study_prove(study, &problem, &options, &workspace->progress, &failures, error) &&
        report(workspace, study, &failures, error);
    if (!done && error->interrupted) {
        const Proved proved = gather_proved(study);
        Text text = {0};
        proved_print(&text, &proved);
        console_say(&workspace->console, &text);
        text_free(&text);
    }
    evaluator_finish(&evaluator);
    text_free(&failures);
    return done;
}
