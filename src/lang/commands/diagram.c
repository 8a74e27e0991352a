/* `diagram` and `take`. */
#include "lang/commands/handlers.h"

#include "lang/eval/results.h"
#include "lang/eval/shape.h"
#include "lang/problem/assignment.h"
#include "lang/problem/prepare.h"
#include "results/diagram_table.h"
#include "results/solution_table.h"

#include <math.h>
#include <string.h>

static bool set_parameter(Workspace *workspace, const char *name, double value, Place place,
                          Error *error)
{
    return define_name(workspace,
                       meaning_of_value(arena_string(&workspace->arena, name), value_number(value)),
                       place, error);
}

/* Tries the domain at another value of the parameter. */
static bool moves_the_domain(Workspace *workspace, const Node *name, double value)
{
    const State before = state_copy(&workspace->state);
    Error ignored;
    Domain domain = {0};
    const bool moves =
        set_parameter(workspace, name->text, 1.01 * value + 1e-3, name->place, &ignored) &&
        !(domain_evaluate(workspace, &domain, &ignored) && domain_equal(&domain, &before.domain));
    domain_free(&domain);
    workspace_restore(workspace, before);
    return moves;
}

static bool check_parameter(Workspace *workspace, const Node *name, Error *error)
{
    const Meaning *meaning = names_find(&workspace->state.given.names, name->text);
    const Problem *problem = &study_model(workspace->state.study)->problem;
    if (meaning && meaning->kind == MEANING_VALUE && meaning->value.kind == VALUE_NUMBER &&
        !problem->extent[0][0] && moves_the_domain(workspace, name, meaning->value.number)) {
        error_at(error, name->place, "a diagram cannot stretch this domain, which depends on '%s'",
                 name->text);
        return error_hint(
            error, "its parameter may stand in a finite interval, a box or the radius of a disk");
    }
    if (model_uses_parameter(study_model(workspace->state.study), name->text))
        return true;
    error_at(error, name->place, "'%s' is not a parameter of the problem", name->text);
    return error_hint(error,
                      "the equation or a condition must use it; q = 2*%s is a number, fixed when "
                      "it was typed, while def q = 2*%s follows it",
                      name->text, name->text);
}

static bool check_form(const Call *call, Error *error)
{
    if (call->operand_count == 0 || call->operands[0]->kind != NODE_NAME ||
        !option_given(call, "from") || !option_given(call, "to")) {
        error_at(error, call->statement->place, "a diagram needs a parameter and its range");
        return error_hint(error, "as in: diagram p from 0 to 10");
    }
    const double from = option_number(call, "from", 0);
    const double to = option_number(call, "to", 0);
    return fabs(to - from) > 1e-6 * fmax(fabs(from), fabs(to)) ||
           error_at(error, option_syntax(call, "to")->place, "the range from %.15g to %.15g is %s",
                    from, to, from == to ? "empty" : "too narrow");
}

static void print_diagram(const Console *console, const Diagram *diagram, bool asked)
{
    Text text = {0};
    Text doubts = {0};
    DiagramTable table = gather_diagram_table(diagram);
    branches_print(&text, &table);
    diagram_table_free(&table);
    branches_print_doubts(&doubts, diagram);
    text_append(&text, text_string(&doubts));
    text_printf(
        &text, "The seeds came from %d values of %s; a closed branch between them can be missed.\n",
        diagram->seed_count, diagram->parameter);
    console_say(asked ? &(Console){.sink = console->sink} : console, &text);
    if (!asked && console->quiet && doubts.length > 0)
        console_warn(console, "%s", text_string(&doubts));
    text_free(&text);
    text_free(&doubts);
}

static bool trace_diagram(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    const Node *name = call->operands[0];
    const double from = option_number(call, "from", 0);
    const bool has_value = workspace_find(workspace, name->text) != NULL;
    if ((!has_value && !set_parameter(workspace, name->text, from, name->place, error)) ||
        !workspace_study(workspace, error) || !check_parameter(workspace, name, error))
        return false;
    Study *study = workspace_study(workspace, error);
    SolveOptions options;
    if (!study || !call_solve_options(call, &options, error) ||
        !console_flush(&workspace->console, error))
        return false;
    const Diagram *before = study->diagram;
    const bool done = study_diagram(study, name->text, from, option_number(call, "to", 0), &options,
                                    &workspace->progress, error);
    if (study->diagram != before)
        print_diagram(&workspace->console, study->diagram, false);
    return done;
}

bool command_diagram(Call *call, Error *error)
{
    if (call->statement->count > 0)
        return check_form(call, error) && trace_diagram(call, error);
    const Study *study = workspace_study(call->workspace, error);
    const Diagram *diagram = study ? require_diagram(study, error) : NULL;
    if (diagram)
        print_diagram(&call->workspace->console, diagram, true);
    return diagram != NULL;
}

static bool read_value(Call *call, const Diagram *diagram, double *value, Error *error)
{
    const Node *operand = call->operands[0];
    const bool named = operand->kind == NODE_BINDING;
    if (named && strcmp(operand->left->text, diagram->parameter) != 0)
        return error_at(error, operand->left->place, "the diagram is in '%s', not '%s'",
                        diagram->parameter, operand->left->text);
    return evaluate_number(&call->evaluator, named ? operand->right : operand, value) &&
           ((*value >= diagram->from && *value <= diagram->to) ||
            error_at(error, operand->place, "%g is outside the diagram's range, from %g to %g",
                     *value, diagram->from, diagram->to));
}

static bool say_solutions(const Workspace *workspace, const Study *study, Error *error)
{
    SolutionTable table;
    Text text = {0};
    const bool done = gather_table(study, TABLE_BRIEF, &workspace->progress, &table, error);
    if (done)
        table_print(&text, &table);
    console_say(&workspace->console, &text);
    text_free(&text);
    solution_table_free(&table);
    return done;
}

bool command_take(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    Study *study = workspace_study(workspace, error);
    const Diagram *diagram = study ? require_diagram(study, error) : NULL;
    double value = 0;
    if (!diagram || !read_value(call, diagram, &value, error) ||
        !set_parameter(workspace, diagram->parameter, value, call->operands[0]->place, error))
        return false;
    study = workspace_study(workspace, error);
    if (!study || !require_diagram(study, error) ||
        !study_take(study, value, &workspace->progress, error))
        return false;
    return workspace->console.quiet || say_solutions(workspace, study, error);
}
