/* `diagram` and `take`. */
#include "lang/commands/handlers.h"

#include "lang/eval/results.h"
#include "lang/eval/shape.h"
#include "lang/problem/assignment.h"
#include "lang/problem/prepare.h"
#include "output/maps.h"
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

/* Each `from` and `to` belongs to the parameter before it. */
static bool read_range(Call *call, int axis, ParameterRange *range, Error *error)
{
    const Node *ends[2] = {0};
    for (int i = 0, operands = 0; i < call->statement->count; i++) {
        const Node *item = call->statement->items[i];
        operands += item->kind != NODE_OPTION;
        for (int end = 0; end < 2 && item->kind == NODE_OPTION && (operands > 1) == axis; end++)
            ends[end] = strcmp(item->text, end ? "to" : "from") == 0 ? item->left : ends[end];
    }
    if (call->operand_count == 0 || call->operands[axis]->kind != NODE_NAME || !ends[0] ||
        !ends[1]) {
        error_at(error, call->statement->place, "a diagram needs a parameter and its range");
        return error_hint(error, call->operand_count > 1
                                     ? "as in: diagram a from 0 to 1, b from 2 to 3"
                                     : "as in: diagram p from 0 to 10");
    }
    range->name = call->operands[axis]->text;
    if (!evaluate_number(&call->evaluator, ends[0], &range->from) ||
        !evaluate_number(&call->evaluator, ends[1], &range->to))
        return false;
    return fabs(range->to - range->from) > 1e-6 * fmax(fabs(range->from), fabs(range->to)) ||
           error_at(error, ends[1]->place, "the range from %.15g to %.15g is %s", range->from,
                    range->to, range->from == range->to ? "empty" : "too narrow");
}

static void print_branches(Text *text, Text *doubts, const Diagram *diagram)
{
    DiagramTable table = gather_diagram_table(diagram);
    branches_print(text, &table);
    diagram_table_free(&table);
    branches_print_doubts(doubts, diagram);
    text_append(text, text_string(doubts));
    text_printf(
        text, "The seeds came from %d values of %s; a closed branch between them can be missed.\n",
        diagram->seed_count, diagram->parameter);
}

static void print_diagram(const Console *console, const Study *study, bool asked)
{
    Text text = {0};
    Text doubts = {0};
    if (study->map) {
        map_print(&text, study->map);
        map_print_doubts(&doubts, study->map);
    } else {
        print_branches(&text, &doubts, study->diagram);
    }
    console_say_with_doubts(asked ? &(Console){.sink = console->sink} : console, &text, &doubts);
    text_free(&text);
    text_free(&doubts);
}

/* A parameter with no value gets that at the beginning of its range. */
static bool read_ranges(Call *call, ParameterRange ranges[2], Error *error)
{
    Workspace *workspace = call->workspace;
    const int count = call->operand_count > 1 ? 2 : 1;
    for (int k = 0; k < count; k++)
        if (!read_range(call, k, &ranges[k], error))
            return false;
    if (ranges[0].name && ranges[1].name && strcmp(ranges[0].name, ranges[1].name) == 0)
        return error_at(error, call->operands[1]->place, "the two parameters must differ");
    for (int k = 0; k < count; k++)
        if (!workspace_find(workspace, ranges[k].name) &&
            !set_parameter(workspace, ranges[k].name, ranges[k].from, call->operands[k]->place,
                           error))
            return false;
    for (int k = 0; k < count; k++)
        if (!workspace_study(workspace, error) ||
            !check_parameter(workspace, call->operands[k], error))
            return false;
    return true;
}

static bool trace_diagram(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    ParameterRange ranges[2] = {0};
    Study *study = read_ranges(call, ranges, error) ? workspace_study(workspace, error) : NULL;
    SolveOptions options;
    if (!study || !call_solve_options(call, &options, error) ||
        !console_flush(&workspace->console, error))
        return false;
    const Diagram *diagram = study->diagram;
    const Map *map = study->map;
    const bool done = call->operand_count > 1
                          ? study_map(study, ranges, &options, &workspace->progress, error)
                          : study_diagram(study, ranges->name, ranges->from, ranges->to, &options,
                                          &workspace->progress, error);
    if (study->diagram != diagram || study->map != map)
        print_diagram(&workspace->console, study, false);
    return done;
}

/* NULL unless the study has a diagram, over one parameter or two. */
static Study *study_with_diagram(Workspace *workspace, Error *error)
{
    Study *study = workspace_study(workspace, error);
    return study && (study->map || require_diagram(study, error)) ? study : NULL;
}

bool command_diagram(Call *call, Error *error)
{
    if (call->statement->count > 0)
        return trace_diagram(call, error);
    const Study *study = study_with_diagram(call->workspace, error);
    if (study)
        print_diagram(&call->workspace->console, study, true);
    return study != NULL;
}

static bool read_value(Call *call, int position, const ParameterRange *ranges, int count,
                       double *values, Error *error)
{
    const Node *operand = call->operands[position];
    const bool named = operand->kind == NODE_BINDING;
    int axis = named ? 0 : position;
    while (named && axis < count && strcmp(operand->left->text, ranges[axis].name) != 0)
        axis++;
    if (axis == count && named)
        return error_at(error, operand->left->place, "the diagram is in '%s%s%s', not '%s'",
                        ranges[0].name, count > 1 ? "' and '" : "", count > 1 ? ranges[1].name : "",
                        operand->left->text);
    if (axis >= count || !isnan(values[axis]))
        return error_at(error, operand->place, "%s has its value already",
                        ranges[axis < count ? axis : 0].name);
    return evaluate_number(&call->evaluator, named ? operand->right : operand, &values[axis]) &&
           ((values[axis] >= ranges[axis].from && values[axis] <= ranges[axis].to) ||
            error_at(error, operand->place, "%g is outside the diagram's range, from %g to %g",
                     values[axis], ranges[axis].from, ranges[axis].to));
}

/* Gives the diagram's parameters their values. */
static bool set_values(Call *call, const Study *study, double values[2], Error *error)
{
    ParameterRange ranges[2] = {{.name = ""}, {.name = ""}};
    const int count = study_diagram_ranges(study, ranges) > 1 ? 2 : 1;
    for (int k = 0; k < call->operand_count; k++)
        if (!read_value(call, k, ranges, count, values, error))
            return false;
    if (call->operand_count < count)
        return error_set(error, "the diagram is over two parameters") ||
               error_hint(error, "write take %s = ..., %s = ...", ranges[0].name, ranges[1].name);
    for (int k = 0; k < count; k++)
        if (!set_parameter(call->workspace, ranges[k].name, values[k], call->operands[k]->place,
                           error))
            return false;
    return true;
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
    Study *study = study_with_diagram(workspace, error);
    double values[] = {NAN, NAN};
    study = study && set_values(call, study, values, error) ? study_with_diagram(workspace, error)
                                                            : NULL;
    if (!study || !study_take(study, values, workspace->state.given.element_is_chosen,
                              &workspace->progress, error))
        return false;
    return workspace->console.quiet || say_solutions(workspace, study, error);
}
