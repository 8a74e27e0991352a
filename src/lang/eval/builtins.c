#include "lang/eval/builtins.h"

#include "base/memory.h"
#include "lang/eval/arithmetic.h"
#include "lang/eval/dynamics.h"
#include "lang/eval/format.h"
#include "lang/eval/modes.h"
#include "lang/eval/places.h"
#include "lang/eval/ranges.h"
#include "lang/eval/resolve.h"
#include "lang/eval/results.h"
#include "method/study/dynamics.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lists. */

static bool list_argument(Evaluator *evaluator, const Node *node, Value *list)
{
    return evaluate(evaluator, node, list) &&
           (list->kind == VALUE_LIST || evaluator_refuse(evaluator, node, "a list", *list));
}

static bool count_of(Evaluator *evaluator, const Node *call, Value *value)
{
    if (!list_argument(evaluator, call->items[0], value))
        return false;
    *value = value_number(value->count);
    return true;
}

static bool sum_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value list;
    return list_argument(evaluator, call->items[0], &list) && add_up(evaluator, call, list, value);
}

static bool append_to(Evaluator *evaluator, const Node *call, Value *value)
{
    Value list;
    if (!list_argument(evaluator, call->items[0], &list))
        return false;
    Value *items = ARENA_NEW(&evaluator->arena, Value, list.count + 1);
    for (int i = 0; i < list.count; i++)
        items[i] = list.items[i];
    return evaluate(evaluator, call->items[1], &items[list.count]) &&
           settle_list(evaluator, call, value_list(items, list.count + 1), value);
}

static bool dot_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value a, b;
    return list_argument(evaluator, call->items[0], &a) &&
           list_argument(evaluator, call->items[1], &b) &&
           inner_product(evaluator, call, a, b, value);
}

/* Derivatives. */

/* Component a of the result is the derivative along axis a of that of `operand`, or of all of it
 * if it is no vector. */
static bool along_each_axis(Evaluator *evaluator, const Node *call, Value operand, Value *vector)
{
    if (evaluator->purpose == FOR_DOMAIN)
        return differentiate(evaluator, call, operand, (Partials){0}, vector);
    const Domain *domain = evaluator_domain(evaluator);
    if (!domain)
        return false;
    const bool is_vector = operand.kind == VALUE_LIST;
    if (is_vector && operand.count != domain->dimension)
        return error_at(evaluator->error, call->place,
                        "a vector on this domain has %d component%s, not %d", domain->dimension,
                        plural(domain->dimension), operand.count);
    Value *items = ARENA_NEW(&evaluator->arena, Value, domain->dimension);
    *vector = value_list(items, domain->dimension);
    for (int axis = 0; axis < domain->dimension; axis++)
        if (!differentiate(evaluator, call, is_vector ? operand.items[axis] : operand,
                           (Partials){1, {axis}}, &items[axis]))
            return false;
    return true;
}

static bool gradient_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Expr *operand = NULL;
    return evaluate_function(evaluator, call->items[0], &operand) &&
           along_each_axis(evaluator, call, value_function(operand), value);
}

static bool divergence(Evaluator *evaluator, const Node *call, Value vector, Value *value)
{
    return along_each_axis(evaluator, call, vector, &vector) &&
           add_up(evaluator, call, vector, value);
}

static bool divergence_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value vector;
    if (!evaluate_spatially(evaluator, call->items[0], &vector))
        return false;
    if (vector.kind != VALUE_LIST)
        return evaluator_refuse(evaluator, call->items[0], "a vector, such as k*grad u", vector);
    return divergence(evaluator, call, vector, value);
}

static bool laplacian_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value gradient = {0};
    return gradient_of(evaluator, call, &gradient) && divergence(evaluator, call, gradient, value);
}

static bool normal_derivative_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Expr *operand = NULL;
    return ((evaluator->purpose != FOR_PROBLEM && !evaluator->on_boundary) ||
            evaluate_function(evaluator, call->items[0], &operand)) &&
           differentiate_outward(evaluator, call, operand, value);
}

/* Measures over the domain, on the present mesh. */

static bool integral_in_problem(Evaluator *evaluator, const Node *call, Value function,
                                Measure kind, Value *value)
{
    Arena *arena = &evaluator->arena;
    const Expr *expr = NULL;
    if (!scalar_of(evaluator, call->items[0], function, &expr))
        return false;
    expr = expr_nonlocal(arena, EXPR_INTEGRAL, 0,
                         kind == MEASURE_NORM ? expr_multiply(arena, expr, expr) : expr, NULL);
    return settle(evaluator, call,
                  kind == MEASURE_NORM ? expr_call(arena, function_find("sqrt"), expr, NULL) : expr,
                  value);
}

static bool measure(Evaluator *evaluator, const Node *call, Value function, Measure kind,
                    Value *value)
{
    if (evaluator->purpose == FOR_PROBLEM && (kind == MEASURE_INTEGRAL || kind == MEASURE_NORM))
        return integral_in_problem(evaluator, call, function, kind, value);
    const Expr *expr = NULL;
    Quantity quantity;
    *value = value_number(0);
    return (scalar_of(evaluator, call->items[0], function, &expr) &&
            evaluator_quantity(evaluator, call, expr, &quantity) &&
            quantity_measure(&quantity, kind, &value->number, evaluator->error)) ||
           error_blame(evaluator->error, call->place);
}

static bool measure_argument(Evaluator *evaluator, const Node *call, Measure kind, Value *value)
{
    Value function;
    return evaluate_spatially(evaluator, call->items[0], &function) &&
           measure(evaluator, call, function, kind, value);
}

static bool integral_of(Evaluator *evaluator, const Node *call, Value *value)
{
    return call->count > 1 ? boundary_integral_of(evaluator, call, value)
                           : measure_argument(evaluator, call, MEASURE_INTEGRAL, value);
}

static bool h1_norm_of(Evaluator *evaluator, const Node *call, Value *value)
{
    return measure_argument(evaluator, call, MEASURE_H1_NORM, value);
}

static bool norm_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value operand, length;
    if (!evaluate_spatially(evaluator, call->items[0], &operand))
        return false;
    if (operand.kind != VALUE_LIST || value_is_data(operand))
        return measure(evaluator, call, operand, MEASURE_NORM, value);
    return call_function(evaluator, call, function_find("abs"), &operand, &length) &&
           measure(evaluator, call, length, MEASURE_NORM, value);
}

static bool extreme_among(Evaluator *evaluator, const Node *call, Value list, Value *value)
{
    if (list.count == 0)
        return error_at(evaluator->error, call->place, "an empty list has no %s", call->left->text);
    const int function = function_find(call->left->text);
    *value = list.items[0];
    for (int i = 1; i < list.count; i++)
        if (!call_function(evaluator, call, function, (Value[]){*value, list.items[i]}, value))
            return false;
    return true;
}

/* min or max: of several values, of a list, or of one function over the domain. */
static bool extreme_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value operand;
    if (call->count > 1)
        return evaluate_list(evaluator, call, &operand) &&
               extreme_among(evaluator, call, operand, value);
    if (!evaluate_list_or_function(evaluator, call->items[0], &operand))
        return false;
    if (operand.kind == VALUE_LIST)
        return extreme_among(evaluator, call, operand, value);
    *value = operand;
    const bool is_min = strcmp(call->left->text, "min") == 0;
    return operand.kind == VALUE_NUMBER ||
           measure(evaluator, call, operand, is_min ? MEASURE_MIN : MEASURE_MAX, value);
}

static bool inside_region(Evaluator *evaluator, const Node *call, Value *value)
{
    MeshFile *file = evaluator->workspace->state.given.mesh_file;
    Value name;
    if (!evaluate(evaluator, call->items[0], &name))
        return false;
    if (name.kind != VALUE_STRING)
        return evaluator_refuse(evaluator, call->items[0], "the name of a region in quotes", name);
    if (!file) {
        error_at(evaluator->error, call->place, "only a Gmsh file has regions");
        return error_hint(evaluator->error,
                          "on another domain, write a formula such as step(x - 0.5)");
    }
    int position = 0;
    const Indicator *indicator =
        mesh_file_indicator(file, name.string, &position, evaluator->error);
    if (!indicator)
        return error_blame(evaluator->error, call->items[0]->place);
    Text written = {0};
    text_printf(&written, "inside(\"%s\")", name.string);
    const Expr *expr =
        expr_indicator(&evaluator->arena, arena_string(&evaluator->arena, text_string(&written)),
                       position, indicator);
    text_free(&written);
    return settle(evaluator, call, expr, value);
}

/* Names that stand alone. */

static bool truth_value(Evaluator *evaluator, const Node *name, Value *value)
{
    (void)evaluator;
    *value = value_truth(strcmp(name->text, "true") == 0);
    return true;
}

static Value numbers_of(Evaluator *evaluator, const SolutionSet *set)
{
    Value *numbers = ARENA_NEW(&evaluator->arena, Value, set->count);
    for (int i = 0; i < set->count; i++)
        numbers[i] = value_number(set->items[i]->number);
    Value list = value_list(numbers, set->count);
    list.lists_solutions = true;
    return list;
}

/* `solutions`, or `classes`. */
static bool solution_numbers(Evaluator *evaluator, const Node *name, Value *value)
{
    *value = numbers_of(evaluator, &(SolutionSet){0});
    if (evaluator->workspace->state.given.equations.count == 0)
        return true;
    const Study *study = evaluator_study(evaluator, name);
    if (!study)
        return false;
    int *classes = strcmp(name->text, "classes") == 0 ? study_classes(study) : NULL;
    SolutionSet set = classes ? study_class_firsts(study, classes) : set_copy(&study->solutions);
    *value = numbers_of(evaluator, &set);
    set_clear(&set);
    free(classes);
    return true;
}

/* In a condition of `keep`, index and index(u) are about the solution in question, whatever its
 * unknowns are called. */
static bool is_about_subject(Evaluator *evaluator, const Node *call)
{
    if (call->count == 0)
        return true;
    const Node *argument = call->items[0];
    return evaluator->subject.given && node_is_name(argument, "u") &&
           !is_users_name(evaluator, argument);
}

/* The number of the solution that a bare field, such as u[2], belongs to; or 0. */
static int owner_of(const Evaluator *evaluator, const Study *study, Value value)
{
    if (value.kind != VALUE_FUNCTION || value.expr->kind != EXPR_FIELD)
        return 0;
    const double *values = evaluator->fields[value.expr->index].values;
    for (int i = 0; i < study->solutions.count; i++)
        for (int field = 0; field < study_model(study)->field_count; field++)
            if (study_field(study, study->solutions.items[i], field).values == values)
                return study->solutions.items[i]->number;
    return 0;
}

/* The solution that the argument is the number of, or a field of. */
static Solution *solution_argument(Evaluator *evaluator, const Node *call, const Study **study)
{
    *study = evaluator_study(evaluator, call);
    if (!*study)
        return NULL;
    if (is_about_subject(evaluator, call)) {
        evaluator->subject.used = true;
        return solution_numbered(*study, evaluator->subject.number, call->place, evaluator->error);
    }
    const Node *argument = call->items[0];
    Value value;
    if (!evaluate(evaluator, argument, &value))
        return NULL;
    double number = owner_of(evaluator, *study, value);
    if (number == 0 && !value_constant(value, &number)) {
        evaluator_refuse(evaluator, argument, "a solution's number", value);
        return NULL;
    }
    return solution_numbered(*study, number, argument->place, evaluator->error);
}

Solution *dynamic_solution_argument(Evaluator *evaluator, const Node *call, const Study **study)
{
    Solution *solution = solution_argument(evaluator, call, study);
    if (!solution || study_model(*study)->has_dynamics)
        return solution;
    Error cause;
    study_require_dynamics(*study, &cause);
    error_at(evaluator->error, call->place, "this problem has no index and no eigenvalues");
    error_hint(evaluator->error, "%s", cause.hint);
    return NULL;
}

static bool index_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Study *study = NULL;
    Solution *solution = dynamic_solution_argument(evaluator, call, &study);
    if (!solution ||
        !study_find_indices(study, &solution, 1, &evaluator->workspace->progress, evaluator->error))
        return false;
    *value = value_number(solution->index);
    return solution->index != INDEX_UNKNOWN ||
           error_at(evaluator->error, call->place,
                    "the eigenvalues of solution %d did not converge, so its index is unknown",
                    solution->number);
}

static bool energy_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Study *study = NULL;
    const Solution *solution = solution_argument(evaluator, call, &study);
    if (!solution)
        return false;
    *value = value_number(study_energy(study, solution));
    return isfinite(value->number) || error_at(evaluator->error, call->place,
                                               "only a single equation with no first-order term, "
                                               "and no pole between 0 and u, has an energy here");
}

static bool error_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Study *study = NULL;
    const Solution *solution = solution_argument(evaluator, call, &study);
    if (!solution)
        return false;
    *value = value_number(solution->error);
    return isfinite(value->number) ||
           error_at(evaluator->error, call->place,
                    "the error of solution %d is not known: it has not been seen to converge",
                    solution->number);
}

static bool status_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Study *study = NULL;
    const Solution *solution = solution_argument(evaluator, call, &study);
    *value = value_string(solution ? status_name(solution->status) : "");
    return solution != NULL;
}

/* `proved`, or `radius`. */
static bool proof_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Study *study = NULL;
    const Solution *solution = solution_argument(evaluator, call, &study);
    if (!solution)
        return false;
    const double radius = theorem_radius(study->theorem, solution);
    const bool wants_truth = strcmp((call->left ? call->left : call)->text, "proved") == 0;
    *value = wants_truth ? value_truth(!isnan(radius)) : value_number(radius);
    return wants_truth || !isnan(radius) ||
           error_at(evaluator->error, call->place, "solution %d is not proved, so it has no radius",
                    solution->number) ||
           error_hint(evaluator->error, "run prove, and ask proved(%d) first", solution->number);
}

static bool list_is_complete(Evaluator *evaluator, const Node *name, Value *value)
{
    const Study *study = evaluator_study(evaluator, name);
    *value = value_truth(study && theorem_completes(study->theorem, &study->solutions));
    return study != NULL;
}

/* `folds`, `branchpoints` or `hopfpoints`: the distinct values, rising. */
static bool event_values(Evaluator *evaluator, const Node *name, Value *value)
{
    const EventKind kind = name->text[0] == 'f'   ? EVENT_FOLD
                           : name->text[0] == 'b' ? EVENT_BRANCH_POINT
                                                  : EVENT_HOPF;
    const Study *study = evaluator_study(evaluator, name);
    const Diagram *diagram = study ? require_diagram(study, evaluator->error) : NULL;
    if (!diagram)
        return error_blame(evaluator->error, name->place);
    int count = 0;
    int *order = diagram_sorted_events(diagram, &count);
    Value *values = ARENA_NEW(&evaluator->arena, Value, count);
    int distinct = 0;
    for (int k = 0; k < count; k++) {
        const Event *event = &diagram->events[order[k]];
        if (event->kind == kind &&
            (distinct == 0 ||
             !diagram_same_value(diagram, values[distinct - 1].number, event->value)))
            values[distinct++] = value_number(event->value);
    }
    free(order);
    *value = value_list(values, distinct);
    return true;
}

static bool present_level(Evaluator *evaluator, const Node *name, Value *value)
{
    const Study *study = evaluator_study(evaluator, name);
    *value = value_number(study ? study->level : 0);
    return study != NULL;
}

static bool node_count(Evaluator *evaluator, const Node *name, Value *value)
{
    const Study *study = evaluator_study(evaluator, name);
    *value = value_number(study ? study_space(study)->node_count : 0);
    return study != NULL;
}

static bool unknown_count(Evaluator *evaluator, const Node *name, Value *value)
{
    const Study *study = evaluator_study(evaluator, name);
    *value = value_number(study ? study_unknown_count(study) : 0);
    return study != NULL;
}

static const Builtin builtins[] = {
    {"count", 1, 1, count_of},
    {"sum", 1, 1, sum_of},
    {"append", 2, 2, append_to},
    {"dot", 2, 2, dot_of},
    {"grad", 1, 1, gradient_of},
    {"div", 1, 1, divergence_of},
    {"lap", 1, 1, laplacian_of},
    {"dn", 1, 1, normal_derivative_of},
    {"integral", 1, INT_MAX, integral_of},
    {"norm", 1, 1, norm_of},
    {"h1norm", 1, 1, h1_norm_of},
    {"min", 1, INT_MAX, extreme_of},
    {"max", 1, INT_MAX, extreme_of},
    {"true", 0, 0, truth_value},
    {"false", 0, 0, truth_value},
    {"solutions", 0, 0, solution_numbers},
    {"level", 0, 0, present_level},
    {"nodes", 0, 0, node_count},
    {"unknowns", 0, 0, unknown_count},
    {"classes", 0, 0, solution_numbers},
    {"folds", 0, 0, event_values},
    {"branchpoints", 0, 0, event_values},
    {"hopfpoints", 0, 0, event_values},
    {"cusps", 0, 0, places_on_map},
    {"regions", 0, 0, places_on_map},
    {"reached", 0, 0, end_of_evolution},
    {"duration", 0, 0, end_of_evolution},
    {"period", 0, 0, end_of_evolution},
    {"evolved", 1, 2, evolved_of},
    {"connected", 2, 2, connected_of},
    {"barrier", 2, 2, barrier_of},
    {"index", 1, 1, index_of},
    {"energy", 1, 1, energy_of},
    {"error", 1, 1, error_of},
    {"status", 1, 1, status_of},
    {"proved", 1, 1, proof_of},
    {"radius", 1, 1, proof_of},
    {"complete", 0, 0, list_is_complete},
    {"inside", 1, 1, inside_region},
    {"eigenvalues", 1, 2, eigenvalues_of},
    {"frequencies", 1, 2, eigenvalues_of},
    {"mode", 2, 3, mode_of},
    {"argmin", 1, 1, extreme_place_of},
    {"argmax", 1, 1, extreme_place_of},
    {"zeros", 1, 1, zeros_of},
    {"linspace", 3, 3, linspace_of},
    {"format", 1, INT_MAX, format_of},
};

const Builtin *builtin_find(const char *name)
{
    for (int i = 0; i < LENGTH(builtins); i++)
        if (strcmp(builtins[i].name, name) == 0)
            return &builtins[i];
    return NULL;
}

bool builtin_stands_alone(const Evaluator *evaluator, const Builtin *builtin)
{
    const bool is_column = builtin->evaluate == index_of || builtin->evaluate == energy_of ||
                           builtin->evaluate == status_of || builtin->evaluate == proof_of;
    return builtin->most == 0 || (is_column && evaluator->subject.given);
}

bool calls_for_list(Evaluator *evaluator, const Node *node)
{
    const bool is_call = node->kind == NODE_APPLY && node->left->kind == NODE_NAME &&
                         !is_users_name(evaluator, node->left);
    const Builtin *builtin = is_call ? builtin_find(node->left->text) : NULL;
    return builtin && (builtin->evaluate == eigenvalues_of || builtin->evaluate == zeros_of ||
                       builtin->evaluate == extreme_place_of);
}

const char *builtin_name(int position)
{
    return position < LENGTH(builtins) ? builtins[position].name : NULL;
}
