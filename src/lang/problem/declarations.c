#include "lang/problem/declarations.h"

#include "lang/workspace/coordinate_names.h"

#include <string.h>

static bool is_inequality(const Node *node)
{
    return node_is_comparison(node) && node->kind != NODE_EQUAL && node->kind != NODE_UNEQUAL &&
           (!node_is_comparison(node->left) || is_inequality(node->left));
}

static bool are_inequalities(const Node *node)
{
    if (node->kind == NODE_AND)
        return are_inequalities(node->left) && are_inequalities(node->right);
    return node->kind == NODE_GROUP ? are_inequalities(node->left) : is_inequality(node);
}

bool declaration_check_form(const char *word, const Node *operand, Error *error)
{
    if (strcmp(word, "assume") == 0) {
        if (are_inequalities(operand))
            return true;
        error_at(error, operand->place, "an assumption is an inequality");
        return error_hint(error, "as in: assume u > 0, 0 < v < 1");
    }
    const bool is_number = strcmp(word, "unknown") == 0;
    if (operand->kind == NODE_NAME && (is_number || strcmp(word, "periodic") == 0))
        return true;
    error_at(error, operand->place, "expected the name of a %s",
             is_number ? "number" : "coordinate");
    return error_hint(error, is_number ? "as in: unknown a, b" : "as in: periodic x, y");
}

bool declarations_forget(Workspace *workspace, const char *word, const char *name)
{
    const Clauses *declarations = &workspace->state.given.declarations;
    const int before = declarations->count;
    for (int i = before - 1; i >= 0; i--)
        if (clause_declares(&declarations->items[i], word) &&
            (!name || node_is_name(declarations->items[i].left, name)))
            clauses_remove(&workspace_edit(workspace)->declarations, i);
    return declarations->count < before;
}

static bool claim_number(Workspace *workspace, const Node *name, Error *error)
{
    const Definitions *given = &workspace->state.given;
    if (survey_has_unknown(given, name->text) || spelling_axis(given, name->text) == 0) {
        error_at(error, name->place, "'%s' is %s, and no number", name->text,
                 spelling_axis(given, name->text) == 0 ? "a coordinate" : "an unknown function");
        return error_hint(
            error,
            "the functions need no declaration; 'unknown' is for numbers such as an eigenvalue");
    }
    if (names_find(&given->names, name->text))
        console_note(&workspace->console, "%s is an unknown now, and no longer a parameter",
                     name->text);
    names_remove(&workspace_edit(workspace)->names, name->text);
    return true;
}

bool declare(Workspace *workspace, const char *word, const Node *operand, Error *error)
{
    if (!declaration_check_form(word, operand, error) ||
        (strcmp(word, "unknown") == 0 && !claim_number(workspace, operand, error)))
        return false;
    Definitions *given = workspace_edit(workspace);
    for (int i = 0; i < given->conditions.count && strcmp(word, "periodic") == 0; i++)
        given->conditions.items[i].yields =
            given->conditions.items[i].yields || given->conditions.items[i].used;
    for (int i = 0; i < given->declarations.count; i++) {
        Clause *old = &given->declarations.items[i];
        if (clause_declares(old, word) && places_read_alike(old->left->place, operand->place)) {
            names_clear(&old->captured);
            old->captured = names_copy(&workspace->locals);
            return true;
        }
    }
    clauses_add(
        &given->declarations,
        (Clause){.left = operand, .word = word, .captured = names_copy(&workspace->locals)});
    return true;
}

static bool lower_period(Evaluator *evaluator, const Node *name, Problem *problem)
{
    const int axis = spelling_axis(&evaluator->workspace->state.given, name->text);
    if (axis < 0 || axis >= problem->dimension) {
        error_at(evaluator->error, name->place, "the domain has no coordinate %s", name->text);
        return error_hint(evaluator->error, "an interval may name its own: domain %s in [0, 1]",
                          name->text);
    }
    problem->periodic |= 1U << axis;
    return (problem->is_box && !problem->unbounded) ||
           error_at(evaluator->error, name->place,
                    "only a finite interval, a rectangle or a box can be periodic");
}

static bool lower_inequalities(Evaluator *evaluator, const Node *node, Assumption *assumptions,
                               int *count)
{
    if (node->kind == NODE_GROUP || node->kind == NODE_AND)
        return lower_inequalities(evaluator, node->left, assumptions, count) &&
               (!node->right || lower_inequalities(evaluator, node->right, assumptions, count));
    const bool is_chain = node_is_comparison(node->left);
    const Expr *sides[2] = {NULL, NULL};
    if ((is_chain && !lower_inequalities(evaluator, node->left, assumptions, count)) ||
        !evaluate_function(evaluator, is_chain ? node->left->right : node->left, &sides[0]) ||
        !evaluate_function(evaluator, node->right, &sides[1]))
        return false;
    const bool rises = node->kind == NODE_LESS || node->kind == NODE_AT_MOST;
    const Expr *margin = expr_subtract(&evaluator->arena, sides[rises], sides[!rises]);
    if (!(margin->uses & USES_FIELD)) {
        error_at(evaluator->error, node->place, "this assumption is about no unknown");
        return error_hint(evaluator->error, "'assert' tests a parameter");
    }
    if (*count == MAX_ASSUMPTIONS)
        return error_at(evaluator->error, node->place, "a problem has at most %d assumptions",
                        MAX_ASSUMPTIONS);
    assumptions[(*count)++] = (Assumption){expr_placed(&evaluator->arena, margin, node->place),
                                           node->kind == NODE_LESS || node->kind == NODE_GREATER};
    return true;
}

bool lower_declarations(Evaluator *evaluator, Problem *problem)
{
    const Clauses *declarations = &evaluator->workspace->state.given.declarations;
    Assumption *assumptions = ARENA_NEW(&evaluator->arena, Assumption, MAX_ASSUMPTIONS);
    problem->assumptions = assumptions;
    bool done = true;
    for (const Clause *clause = declarations->items;
         done && clause < declarations->items + declarations->count; clause++) {
        evaluator->locals = &clause->captured;
        if (clause_declares(clause, "assume"))
            done = lower_inequalities(evaluator, clause->left, assumptions,
                                      &problem->assumption_count);
        else if (clause_declares(clause, "periodic"))
            done = lower_period(evaluator, clause->left, problem);
        else if (problem->number_count < MAX_UNKNOWNS)
            problem->fields[problem->field_count + problem->number_count++] = clause->left->text;
        else
            done = error_at(evaluator->error, clause->left->place,
                            "a problem has at most %d unknown numbers", MAX_UNKNOWNS);
    }
    return done;
}
