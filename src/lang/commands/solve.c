/* The commands of the method: all of it at once, and step by step. */
#include "lang/commands/handlers.h"

#include "base/memory.h"
#include "lang/problem/prepare.h"
#include "lang/run/operands.h"
#include "output/steps.h"
#include "output/summary.h"
#include "results/measures.h"
#include "results/solution_table.h"

#include <math.h>
#include <stdlib.h>

/* The study, once what was said about it so far is out, since a long computation may follow. */
static Study *study_to_work_on(const Call *call, Error *error)
{
    Study *study = workspace_study(call->workspace, error);
    return study && console_flush(&call->workspace->console, error) ? study : NULL;
}

bool call_solve_options(const Call *call, SolveOptions *options, Error *error)
{
    *options = (SolveOptions){.level = (int)option_number(call, "level", LEVEL_AUTOMATIC),
                              .bound = option_number(call, "bound", INFINITY),
                              .effort = option_number(call, "effort", 1),
                              .accuracy = option_number(call, "accuracy", 0),
                              .keeps_degree = call->workspace->state.given.element_is_chosen};
    if (options->accuracy > 0 && options->level != LEVEL_AUTOMATIC) {
        error_at(error, option_syntax(call, "accuracy")->place,
                 "a level fixes the mesh, so it cannot be adapted to an accuracy");
        return error_hint(error, "give either the level or the accuracy");
    }
    return options->effort <= MAX_EFFORT ||
           error_at(error, option_syntax(call, "effort")->place,
                    "effort must be at most %d, not %.15g", MAX_EFFORT, options->effort);
}

static bool summarise(const Workspace *workspace, const Study *study, Error *error)
{
    Summary summary = gather_summary(study);
    const bool done = workspace->console.quiet ||
                      gather_table(study, TABLE_BRIEF, &workspace->progress, &summary.table, error);
    if (done)
        summary_print(&workspace->console, &summary);
    solution_table_free(&summary.table);
    return done;
}

bool command_solve(Call *call, Error *error)
{
    const Workspace *workspace = call->workspace;
    SolveOptions options;
    Study *study = call_solve_options(call, &options, error) ? study_to_work_on(call, error) : NULL;
    return study && study_solve(study, &options, &workspace->progress, error) &&
           summarise(workspace, study, error);
}

bool command_search(Call *call, Error *error)
{
    SolveOptions options;
    Study *study = call_solve_options(call, &options, error) ? study_to_work_on(call, error) : NULL;
    SearchReport report;
    if (!study || !study_search(study, &options, &call->workspace->progress, &report, error))
        return false;
    steps_print_search(&call->workspace->console, gather_counts(study), &report);
    return true;
}

bool command_refine(Call *call, Error *error)
{
    Study *study = study_to_work_on(call, error);
    if (!study || !study_refine(study, &call->workspace->progress, error))
        return false;
    steps_print_refine(&call->workspace->console, gather_counts(study));
    return true;
}

bool command_candidates(Call *call, Error *error)
{
    Study *study = study_to_work_on(call, error);
    CandidateReport report;
    if (!study || !study_candidates(study, &call->workspace->progress, &report, error))
        return false;
    steps_print_candidates(&call->workspace->console, &report);
    return true;
}

static Filter chosen_filter(const Call *call, const Study *study)
{
    if (call->statement->count == 0)
        return study_default_filter(study);
    return (Filter){.locality = option_number(call, "locality", INFINITY),
                    .convergence = option_number(call, "convergence", INFINITY),
                    .bound = option_number(call, "bound", INFINITY)};
}

bool command_filter(Call *call, Error *error)
{
    Study *study = study_to_work_on(call, error);
    if (!study)
        return false;
    if (!study->candidates) {
        error_set(error, "there are no candidates to filter");
        return error_hint(error, "the steps are: refine; candidates; filter; newton");
    }
    const Filter filter = chosen_filter(call, study);
    FilterReport report;
    if (!study_filter(study, &filter, &call->workspace->progress, &report, error))
        return false;
    steps_print_filter(&call->workspace->console, &filter, &report);
    return true;
}

bool command_newton(Call *call, Error *error)
{
    Study *study = study_to_work_on(call, error);
    NewtonReport report;
    if (!study || !study_newton(study, &call->workspace->progress, &report, error))
        return false;
    steps_print_newton(&call->workspace->console, gather_counts(study), &report);
    return true;
}

static bool interpolate_guess(Call *call, double *values, int field_count, Error *error)
{
    const Expr *formulas[MAX_FIELDS] = {0};
    for (int i = 0; i < call->operand_count; i++)
        if (!read_field_formula(call, call->operands[i], formulas))
            return false;
    for (int field = 0; field < field_count; field++) {
        Quantity quantity;
        if (formulas[field] && (!evaluator_quantity_on_mesh(&call->evaluator, call->statement,
                                                            formulas[field], &quantity) ||
                                !quantity_at_nodes(&quantity, values + field, field_count, error)))
            return error_blame(error, formulas[field]->place);
    }
    return true;
}

bool command_guess(Call *call, Error *error)
{
    Study *study = workspace_study(call->workspace, error);
    if (!study)
        return false;
    const int field_count = study_model(study)->field_count;
    double *values = NEW(double, field_count *study_space(study)->node_count);
    if (!interpolate_guess(call, values, field_count, error)) {
        free(values);
        return false;
    }
    study_add_guess(study, values);
    steps_print_guess(&call->workspace->console, gather_counts(study));
    return true;
}
