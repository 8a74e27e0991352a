#include "lang/problem/equality.h"

#include "lang/eval/evaluate.h"
#include "lang/eval/shape.h"
#include "lang/problem/assignment.h"
#include "lang/problem/condition_form.h"
#include "lang/problem/domain_statement.h"

#include <string.h>

/* In a chain a = b = c, each side equals the last; in 0 = a = b, the first. */
static Clause clause_of_side(const Workspace *workspace, const Node *statement, int side)
{
    const bool from_first = statement->items[0]->kind == NODE_NUMBER;
    return (Clause){.left = statement->items[from_first ? 0 : side],
                    .right = statement->items[from_first ? side + 1 : statement->count - 1],
                    .captured = names_copy(&workspace->locals)};
}

static bool is_assignment(const Node *statement)
{
    for (int i = 0; i < statement->count - 1; i++)
        if (statement->items[i]->kind != NODE_NAME)
            return false;
    return true;
}

/* Equations. */

static bool same_unknowns(const Survey *a, const Survey *b)
{
    for (int i = 0; i < a->count; i++)
        if (survey_find(b, a->unknowns[i].name) < 0)
            return false;
    return a->count == b->count;
}

/* Those of an equation that are not among the ones with derivatives. */
static Survey algebraic_unknowns(const Definitions *given, const Clause *equation)
{
    const Survey all = survey_equations(given);
    Survey names = {.has_prime = all.has_prime}, own = {0};
    survey_clause(&names, given, equation);
    for (int i = 0; i < names.count; i++) {
        const int position = survey_find(&all, names.unknowns[i].name);
        if (position < 0 || all.unknowns[position].order == 0)
            own.unknowns[own.count++] = names.unknowns[i];
    }
    return own;
}

static Survey unknowns_of(const Definitions *given, const Clause *equation)
{
    Survey own = {0};
    if (equation->is_algebraic)
        return algebraic_unknowns(given, equation);
    survey_clause(&own, given, equation);
    return own;
}

/* Among several with the same unknowns the oldest goes, so that typing all anew replaces all. */
static bool replace_equation(Definitions *given, const Survey *own, Clause equation)
{
    Clause *slot = NULL;
    for (int i = 0; i < given->equations.count; i++) {
        Clause *old = &given->equations.items[i];
        const Survey survey = unknowns_of(given, old);
        if (!same_unknowns(&survey, own))
            continue;
        if (slot)
            *slot = *old;
        else
            names_clear(&old->captured);
        slot = old;
    }
    if (slot)
        *slot = equation;
    return slot != NULL;
}

static bool refuse_surplus(const Node *statement, const Survey *all, Error *error)
{
    Text names = {0};
    survey_print_unknowns(&names, all);
    error_at(error, statement->place, "too many equations for %s", text_string(&names));
    text_free(&names);
    return error_hint(error, "a new equation replaces one with the highest derivatives of the same "
                             "unknowns, and there is none; 'reset problem' starts afresh");
}

static void note_growth(const Workspace *workspace, const Survey *all)
{
    Text names = {0};
    survey_print_unknowns(&names, all);
    console_note(&workspace->console,
                 "the problem is now a system in %s; for a new problem, begin with 'reset problem'",
                 text_string(&names));
    text_free(&names);
}

static void claim_names(Workspace *workspace, const Survey *own)
{
    Names *names = &workspace_edit(workspace)->names;
    for (int i = 0; i < own->count; i++) {
        const char *name = own->unknowns[i].name;
        if (names_find(names, name))
            console_note(&workspace->console, "%s is an unknown now, and no longer a parameter",
                         name);
        names_remove(names, name);
    }
}

static bool is_constant(Workspace *workspace, const Node *expression)
{
    Error ignored;
    Evaluator evaluator = evaluator_start(workspace, &ignored);
    evaluator.purpose = FOR_DOMAIN;
    Value value;
    const bool constant = evaluate_data(&evaluator, expression, &value);
    evaluator_finish(&evaluator);
    return constant;
}

/* Does the right side end by saying where the equation holds, as in -lap u = u^2 in Omega? A number
 * in a list, as in -u'' = p in [1, 2], is a test instead. */
static bool ends_with_domain(Workspace *workspace, const Node *right)
{
    if (right->kind != NODE_IN)
        return false;
    const Node *where = right->right;
    if (node_is_name(where, DOMAIN_SYMBOL) || domain_is_written_in(workspace, where))
        return true;
    return where->kind == NODE_LIST && where->count == 2 &&
           (*place_start(where->place) == '(' || !is_constant(workspace, right->left));
}

/* Omega is whatever the domain is, unless there is none yet and it holds an interval. */
static bool state_domain_of_equation(Workspace *workspace, const Node *where, Error *error)
{
    if (node_is_name(where, DOMAIN_SYMBOL)) {
        const Meaning *meaning = workspace_find(workspace, DOMAIN_SYMBOL);
        if (workspace->state.given.domain.left || !meaning || meaning->value.kind != VALUE_LIST)
            return true;
    }
    return domain_state(workspace, where, error);
}

static bool state_equation(Workspace *workspace, const Node *statement, bool is_algebraic,
                           Error *error)
{
    if (statement->count > 2)
        return error_at(error, statement->place, "an equation has one '='; this has %d",
                        statement->count - 1);
    const Node *right = statement->items[1];
    const bool has_domain = ends_with_domain(workspace, right);
    if (has_domain && !state_domain_of_equation(workspace, right->right, error))
        return false;
    if (statement->left && !state_domain_of_equation(workspace, statement->left->items[0], error))
        return false;
    Definitions *given = workspace_edit(workspace);
    Clause equation = clause_of_side(workspace, statement, 0);
    equation.right = has_domain ? right->left : right;
    equation.is_algebraic = is_algebraic;
    const Survey own = unknowns_of(given, &equation);
    Survey all = survey_equations(given);
    survey_clause(&all, given, &equation);
    if (given->equations.count < all.count) {
        clauses_add(&given->equations, equation);
        if (workspace->state.study)
            note_growth(workspace, &all);
    } else if (!replace_equation(given, &own, equation)) {
        names_clear(&equation.captured);
        return refuse_surplus(statement, &all, error);
    }
    claim_names(workspace, &own);
    return true;
}

/* Conditions. */

static bool conditions_read_alike(const Clause *a, const Clause *b)
{
    const bool same_part = a->part && b->part ? strcmp(a->part, b->part) == 0 : a->part == b->part;
    return same_part && a->captured.count == 0 && b->captured.count == 0 &&
           places_read_alike(a->left->place, b->left->place) &&
           places_read_alike(a->right->place, b->right->place);
}

/* The conditions of an earlier problem, and one that was refused, now stay only if they fit. */
static void add_condition(Workspace *workspace, Clause condition)
{
    Clauses *conditions = &workspace_edit(workspace)->conditions;
    for (int i = conditions->count - 1; i >= 0; i--) {
        Clause *old = &conditions->items[i];
        old->yields = old->yields || old->used || old->left == workspace->blamed;
        if (conditions_read_alike(old, &condition))
            clauses_remove(conditions, i);
    }
    condition.follows = conditions->count > 0 && !conditions->items[conditions->count - 1].yields;
    clauses_add(conditions, condition);
}

/* A name is the part's own, unless it holds a string. */
static const char *part_name(Workspace *workspace, const Node *part)
{
    if (part->kind == NODE_BINDING)
        return arena_substring(&workspace->arena, place_start(part->place),
                               (size_t)(part->place.end - part->place.begin));
    const char *string = workspace_string(workspace, part);
    return string ? arena_string(&workspace->arena, string) : part->text;
}

static void state_conditions(Workspace *workspace, const Node *statement)
{
    const Node *parts = statement->left;
    for (int side = 0; side < statement->count - 1; side++) {
        for (int i = 0; i < (parts ? parts->count : 1); i++) {
            Clause condition = clause_of_side(workspace, statement, side);
            condition.part = parts ? part_name(workspace, parts->items[i]) : NULL;
            condition.part_place = parts ? parts->items[i]->place : condition.left->place;
            condition.plane =
                parts && parts->items[i]->kind == NODE_BINDING ? parts->items[i] : NULL;
            add_condition(workspace, condition);
        }
    }
}

/* What kind of statement it is. */

static Survey survey_statement(const Workspace *workspace, const Node *statement, int order)
{
    const Definitions *given = &workspace->state.given;
    Survey own = {.has_prime = order == 0 && survey_equations(given).has_prime};
    for (int i = 0; i < statement->count; i++)
        survey_expression(&own, given, statement->items[i], &workspace->locals, order);
    return own;
}

static bool is_on_boundary(const Node *statement)
{
    const Node *parts = statement->left;
    return parts && (parts->count > 1 || !node_is_name(parts->items[0], DOMAIN_SYMBOL));
}

static bool is_in_other_equation(const Definitions *given, const char *name)
{
    Survey names = {.has_prime = survey_equations(given).has_prime};
    for (int i = 0; i < given->equations.count && survey_find(&names, name) < 0; i++) {
        const Clause *equation = &given->equations.items[i];
        names.count = 0;
        survey_expression(&names, given, equation->left, &equation->captured, 0);
        survey_expression(&names, given, equation->right, &equation->captured, 0);
    }
    return survey_find(&names, name) >= 0;
}

/* Like w = u^2 or u^2 + w^2 = 1, after an equation for u that holds the undefined name w. */
static bool is_algebraic(const Workspace *workspace, const Node *statement,
                         const Survey *first_order)
{
    const Definitions *given = &workspace->state.given;
    const Survey all = survey_equations(given), names = survey_statement(workspace, statement, 0);
    const bool has_subject = is_assignment(statement);
    bool holds_unknown = false, gives_another = false;
    for (int i = 0; i < first_order->count; i++)
        if (!has_subject || survey_find(&all, first_order->unknowns[i].name) < 0)
            return false;
    for (int i = 0; i < names.count; i++) {
        const char *name = names.unknowns[i].name;
        const int position = survey_find(&all, name);
        const bool is_subject = !has_subject || node_is_name(statement->items[0], name);
        if (is_subject && (position < 0 || all.unknowns[position].order == 0) && !gives_another &&
            is_in_other_equation(given, name))
            gives_another = true;
        else
            holds_unknown = holds_unknown || position >= 0;
    }
    return holds_unknown && gives_another && statement->count == 2;
}

/* After an equation of second order, u' = 0 is a condition that lacks its place. With none, the t
 * of du/dt = u is meant as a coordinate. */
static bool is_first_order(const Definitions *given, const Survey *own)
{
    const Survey all = survey_equations(given);
    const bool is_steady = own->has_prime || own->has_operator || own->differentiates_along[0];
    for (int i = 0; i < own->count && (is_steady || all.count > 0); i++) {
        const int position = survey_find(&all, own->unknowns[i].name);
        if (position < 0 || all.unknowns[position].order < 2)
            return true;
    }
    return false;
}

static bool holds_index(const Node *node)
{
    bool holds =
        node && (node->kind == NODE_INDEX || holds_index(node->left) || holds_index(node->right));
    for (int i = 0; node && i < node->count; i++)
        holds = holds || holds_index(node->items[i]);
    return holds;
}

/* Like 3 or mu[1], and unlike u(0). */
static bool is_value(Workspace *workspace, const Node *expression)
{
    Survey names = {0};
    survey_expression(&names, &workspace->state.given, expression, &workspace->locals, 0);
    const Survey all = survey_equations(&workspace->state.given);
    bool is_known = !names.has_number;
    for (int i = 0; i < all.count; i++)
        is_known = is_known && !node_mentions(expression, all.unknowns[i].name);
    return is_known || holds_index(expression);
}

static bool fixes_number(Workspace *workspace, const Node *statement, const Survey *own)
{
    if (!is_assignment(statement))
        return own->has_number;
    return definitions_find_number(&workspace->state.given, statement->items[0]->text) >= 0 &&
           !workspace_find(workspace, statement->items[0]->text) &&
           !is_value(workspace, statement->items[statement->count - 1]);
}

/* Most assignments are of numbers, and some run in long loops. */
static bool assigns_data(Workspace *workspace, const Node *statement)
{
    return !statement->left && is_assignment(statement) &&
           workspace_find(workspace, statement->items[0]->text) &&
           survey_statement(workspace, statement, 1).count == 0;
}

bool run_equality(Workspace *workspace, const Node *statement, Error *error)
{
    if (assigns_data(workspace, statement))
        return run_assignment(workspace, statement, error);
    if (!is_on_boundary(statement)) {
        if (survey_statement(workspace, statement, 2).count > 0)
            return state_equation(workspace, statement, false, error);
        const Survey own = survey_statement(workspace, statement, 1);
        if (is_algebraic(workspace, statement, &own))
            return state_equation(workspace, statement, true, error);
        if (is_first_order(&workspace->state.given, &own))
            return state_equation(workspace, statement, false, error);
        const bool is_free = !statement->left && !fixes_number(workspace, statement, &own);
        if (is_free && is_assignment(statement))
            return run_assignment(workspace, statement, error);
        if (is_free && !condition_check_form(workspace, statement, error))
            return false;
    }
    state_conditions(workspace, statement);
    return true;
}

static void note_point(const Application *application, void *context)
{
    bool *has_point = context;
    *has_point = *has_point || (*application->head && application->name_count == 0);
}

bool explain_comparison(const Workspace *workspace, const Node *comparison, Error *error)
{
    const Definitions *given = &workspace->state.given;
    const Node *left = comparison->left;
    Survey own = {0};
    survey_expression(&own, given, comparison, &workspace->locals, 2);
    bool is_statement =
        own.count > 0 || (left->kind == NODE_NAME && !workspace_find(workspace, left->text));
    survey_applications(given, left, &workspace->locals, note_point, &is_statement);
    if (error->interrupted || !is_statement)
        return false;
    error_at(error, comparison->place, "== only compares, and these sides have no values");
    return error_hint(error, "to state or set something, write one '=': %.*s = %.*s",
                      PLACE_TEXT(left->place), PLACE_TEXT(comparison->right->place));
}
