#include "lang/eval/evaluate.h"

#include "base/memory.h"
#include "lang/eval/arithmetic.h"
#include "lang/eval/builtins.h"
#include "lang/eval/formula_slope.h"
#include "lang/eval/implicit_products.h"
#include "lang/eval/modes.h"
#include "lang/eval/postfix.h"
#include "lang/eval/ranges.h"
#include "lang/eval/resolve.h"
#include "lang/eval/results.h"
#include "lang/eval/shape.h"
#include "lang/syntax/dialects.h"
#include "symbolic/rewrite.h"

#include <math.h>
#include <stdlib.h>

static const double LARGEST_WHOLE = 0x1p53;
enum { ITEMS_PER_STEP = 4 };

Evaluator evaluator_start(Workspace *workspace, Error *error)
{
    return (Evaluator){.workspace = workspace, .error = error, .locals = &workspace->locals};
}

void evaluator_finish(Evaluator *evaluator)
{
    domain_free(&evaluator->domain);
    arena_free(&evaluator->arena);
    free(evaluator->fields);
}

bool error_blame(Error *error, Place place)
{
    if (!error->place.source)
        error->place = place;
    return false;
}

bool evaluator_refuse(Evaluator *evaluator, const Node *node, const char *wanted, Value value)
{
    error_at(evaluator->error, node->place, "expected %s, not %s", wanted,
             value_description(value));
    if (value.kind == VALUE_FUNCTION && value.expr->uses && evaluator->purpose == FOR_VALUE)
        error_hint(evaluator->error,
                   "take its value at a point, as in u[1](0.5), or its min, max, norm or integral");
    return false;
}

const Survey *evaluator_survey(Evaluator *evaluator)
{
    if (!evaluator->has_survey)
        evaluator->survey = survey_equations(&evaluator->workspace->state.given);
    evaluator->has_survey = true;
    return &evaluator->survey;
}

const Domain *evaluator_domain(Evaluator *evaluator)
{
    if (!evaluator->has_domain)
        evaluator->has_domain =
            domain_evaluate(evaluator->workspace, &evaluator->domain, evaluator->error);
    return evaluator->has_domain ? &evaluator->domain : NULL;
}

Study *evaluator_study(Evaluator *evaluator, const Node *user)
{
    if (evaluator->purpose != FOR_VALUE) {
        error_at(evaluator->error, user->place, "'%.*s' cannot be part of the problem",
                 PLACE_TEXT(user->place));
        error_hint(evaluator->error, "it needs the mesh or the solutions, which the problem "
                                     "defines; a number can be put into a parameter first");
        return NULL;
    }
    Workspace *workspace = evaluator->workspace;
    Study *study = workspace->language->study(workspace, evaluator->error);
    if (!study)
        error_blame(evaluator->error, user->place);
    return study;
}

int evaluator_bind_field(Evaluator *evaluator, Field field)
{
    for (int i = 0; i < evaluator->field_count; i++)
        if (evaluator->fields[i].values == field.values)
            return i;
    GROW(Field, evaluator->fields, evaluator->field_count, evaluator->field_capacity);
    evaluator->fields[evaluator->field_count] = field;
    return evaluator->field_count++;
}

/* Of all the fields that an evaluator has met, those that one expression uses. */
typedef struct {
    const Field *all;
    Field *used;
    int count;
} Selection;

static const Expr *select_field(Arena *arena, const Expr *expr, void *context)
{
    Selection *selection = context;
    if (expr->kind != EXPR_FIELD)
        return NULL;
    const Field field = selection->all[expr->index];
    int index = 0;
    while (index < selection->count && selection->used[index].values != field.values)
        index++;
    if (index == selection->count)
        selection->used[selection->count++] = field;
    return expr_placed(arena, expr_field(arena, expr->name, index), expr->place);
}

bool evaluator_quantity_on_mesh(Evaluator *evaluator, const Node *user, const Expr *expr,
                                Quantity *quantity)
{
    const Study *study = evaluator_study(evaluator, user);
    if (!study)
        return false;
    if (expr->varies)
        return refuse_formula_slope(evaluator, user);
    Arena *arena = &evaluator->arena;
    Selection selection = {evaluator->fields, ARENA_NEW(arena, Field, evaluator->field_count), 0};
    expr = expr_rewrite(arena, expr, select_field, &selection);
    *quantity =
        (Quantity){study_space(study), expr, selection.used, selection.count, study_ripple(study),
                   study_system(study)};
    for (int i = 0; i < selection.count; i++)
        if (field_is_mode(evaluator, selection.used[i]))
            quantity->system = NULL;
    return true;
}

bool evaluator_quantity(Evaluator *evaluator, const Node *user, const Expr *expr,
                        Quantity *quantity)
{
    if (!evaluator_quantity_on_mesh(evaluator, user, expr, quantity))
        return false;
    const Study *study = evaluator_study(evaluator, user);
    const SolutionSet *set = &study->solutions;
    if (quantity->field_count > 0 || !model_is_stretched(study_model(study)))
        return true;
    Subject *subject = &evaluator->subject;
    if (!subject->given && set->count != 1) {
        error_at(evaluator->error, user->place,
                 "each solution has a domain of its own, and this names none");
        return error_hint(evaluator->error,
                          "for that of solution 1, write as in: integral(x^2)[1]");
    }
    const Solution *owner =
        subject->given ? solution_numbered(study, subject->number, subject->place, evaluator->error)
                       : set->items[0];
    if (!owner)
        return false;
    Field *witness = ARENA_NEW(&evaluator->arena, Field, 1);
    *witness = study_field(study, owner, 0);
    quantity->fields = witness;
    quantity->field_count = 1;
    subject->used = subject->given;
    return true;
}

static bool evaluate_items(Evaluator *evaluator, const Node *node,
                           bool (*evaluate_item)(Evaluator *, const Node *, Value *), Value *value)
{
    Value *items = ARENA_NEW(&evaluator->arena, Value, node->count);
    for (int i = 0; i < node->count; i++)
        if (!evaluate_item(evaluator, node->items[i], &items[i]))
            return false;
    return settle_list(evaluator, node, value_list(items, node->count), value);
}

bool evaluate_list(Evaluator *evaluator, const Node *node, Value *value)
{
    return evaluate_items(evaluator, node, evaluate, value);
}

bool evaluate_position(Evaluator *evaluator, const Node *node, Value *value)
{
    const Node *name = node->kind == NODE_NEGATE ? node->left : node;
    if (name->kind != NODE_NAME || !spelling_infinity(name->text) || is_users_name(evaluator, name))
        return evaluate(evaluator, node, value);
    *value = value_number(name == node ? INFINITY : -INFINITY);
    return true;
}

bool evaluate_positions(Evaluator *evaluator, const Node *node, Value *value)
{
    return evaluate_items(evaluator, node, evaluate_position, value);
}

static bool evaluate_membership(Evaluator *evaluator, const Node *node, Value *value)
{
    Value item, list;
    if (!evaluate_data(evaluator, node->left, &item) ||
        !evaluate_data(evaluator, node->right, &list))
        return false;
    if (list.kind != VALUE_LIST)
        return evaluator_refuse(evaluator, node->right, "a list", list);
    bool found = false;
    for (int i = 0; i < list.count && !found; i++)
        found = value_equal(item, list.items[i]);
    *value = value_truth(found);
    return true;
}

static bool compare(Evaluator *evaluator, const Node *node, Value left, Value right, bool *holds)
{
    if (node->kind == NODE_EQUAL || node->kind == NODE_UNEQUAL) {
        *holds = value_equal(left, right) == (node->kind == NODE_EQUAL);
        return true;
    }
    if (left.kind != VALUE_NUMBER)
        return evaluator_refuse(evaluator, node->left, "a number", left);
    if (right.kind != VALUE_NUMBER)
        return evaluator_refuse(evaluator, node->right, "a number", right);
    if (left.number == right.number)
        *holds = node->kind == NODE_AT_MOST || node->kind == NODE_AT_LEAST;
    else
        *holds =
            (left.number < right.number) == (node->kind == NODE_LESS || node->kind == NODE_AT_MOST);
    return true;
}

/* a < b < c means a < b and b < c. Sets `last` to the last operand that was needed. */
static bool evaluate_chain(Evaluator *evaluator, const Node *node, Value *last, bool *holds)
{
    if (!node_is_comparison(node)) {
        *holds = true;
        return evaluate_data(evaluator, node, last);
    }
    if (!evaluate_chain(evaluator, node->left, last, holds))
        return false;
    const Value left = *last;
    return !*holds || (evaluate_data(evaluator, node->right, last) &&
                       compare(evaluator, node, left, *last, holds));
}

static bool evaluate_condition(Evaluator *evaluator, const Node *node, Value *value)
{
    bool holds = false;
    const bool done = node_is_comparison(node) ? evaluate_chain(evaluator, node, value, &holds)
                                               : evaluate_truth(evaluator, node->left, &holds);
    if (!done)
        return false;
    const bool undecided = node->kind == (holds ? NODE_AND : NODE_OR);
    if (undecided && !evaluate_truth(evaluator, node->right, &holds))
        return false;
    *value = value_truth(node->kind == NODE_NOT ? !holds : holds);
    return true;
}

static bool evaluate_arithmetic(Evaluator *evaluator, const Node *node, Value *value)
{
    Value left, right;
    if (!evaluate(evaluator, node->left, &left))
        return false;
    if (node->kind == NODE_NEGATE)
        return negate(evaluator, node, left, value);
    if (node->kind == NODE_MULTIPLY)
        question_power_product(evaluator, node);
    const bool done = node->kind == NODE_DIVIDE ? evaluate_unbroken(evaluator, node, &right)
                                                : evaluate(evaluator, node->right, &right);
    return done && combine(evaluator, node, node->kind, left, right, value);
}

/* Whatever is done with a list takes as long as the list is, except picking an item. */
static int steps_for(Value value)
{
    return value.count / ITEMS_PER_STEP;
}

/* Like u[x] or u''[t], where nothing has made the name a solution's number. */
static bool indexes_by_position(Evaluator *evaluator, const Node *node)
{
    const Node *name = dialect_indexed_name(node), *inside = node->right;
    if (!name || inside->kind != NODE_NAME || is_users_name(evaluator, inside))
        return false;
    const bool is_second_derivative = node->left->kind == NODE_PRIME && node->left->left != name;
    return is_second_derivative ||
           spelling_axis(&evaluator->workspace->state.given, inside->text) >= 0;
}

/* The same syntax is an item of a list, or else an expression in the fields of a solution. */
static bool evaluate_index(Evaluator *evaluator, const Node *node, Value *value)
{
    double index = 0;
    Value whole;
    if (node->right->kind == NODE_LIST) {
        error_at(evaluator->error, node->right->place, "square brackets take one number");
        return error_hint(
            evaluator->error,
            "write a[1][2] for an item of an item, and u[1](0.5, 0.5) for a value at a point");
    }
    if (!evaluate_whole(evaluator, node->right, &index))
        return !evaluator->error->interrupted && indexes_by_position(evaluator, node) &&
               dialect_refuse_square_brackets(node, evaluator->error);
    const Subject outer = evaluator->subject;
    const bool is_list = node->left->kind == NODE_LIST || calls_for_list(evaluator, node->left);
    if (!is_list)
        evaluator->subject = (Subject){.given = true, .number = index, .place = node->right->place};
    const bool done = evaluate(evaluator, node->left, &whole);
    const bool was_solution = !is_list && evaluator->subject.used;
    const bool used_outer =
        outer.used || (node->left->kind != NODE_LIST && is_list && evaluator->subject.used);
    evaluator->subject = outer;
    evaluator->subject.used = used_outer;
    if (!done || was_solution) {
        *value = whole;
        return done;
    }
    if (whole.kind != VALUE_LIST)
        return evaluator_refuse(evaluator, node->left,
                                evaluator->purpose == FOR_VALUE ? "a list or an unknown" : "a list",
                                whole);
    if (index < 1 || index > whole.count)
        return error_at(evaluator->error, node->right->place,
                        "there is no item %.0f: the list has %d, counted from 1", index,
                        whole.count);
    if (node->left->kind == NODE_NAME)
        evaluator->steps -= steps_for(whole);
    *value = whole.items[(int)index - 1];
    return true;
}

static bool evaluate_node(Evaluator *evaluator, const Node *node, Product *product)
{
    Value *value = &product->last;
    switch (node->kind) {
    case NODE_NUMBER:
        *value = value_number(node->number);
        return true;
    case NODE_STRING:
        *value = value_string(node->text);
        return true;
    case NODE_NAME:
        return evaluate_name(evaluator, node, product);
    case NODE_GROUP:
        return evaluate(evaluator, node->left, value);
    case NODE_LIST:
        return evaluate_list(evaluator, node, value);
    case NODE_APPLY:
        return evaluate_application(evaluator, node, product);
    case NODE_INDEX:
        product->is_named = true;
        return evaluate_index(evaluator, node, value);
    case NODE_PRIME:
        return evaluate_prime(evaluator, node, product);
    case NODE_POWER:
        return evaluate_power(evaluator, node, product);
    case NODE_NEGATE:
    case NODE_MULTIPLY:
    case NODE_DIVIDE:
    case NODE_ADD:
    case NODE_SUBTRACT:
        return evaluate_arithmetic(evaluator, node, value);
    case NODE_RANGE:
        return evaluate_range(evaluator, node, value);
    case NODE_IN:
        return evaluate_membership(evaluator, node, value);
    case NODE_CROSS:
        return error_at(evaluator->error, node->place, "expected a value, not a domain");
    default:
        return evaluate_condition(evaluator, node, value);
    }
}

static const Node *translated(Evaluator *evaluator, const Node *node)
{
    for (int i = 0; node->translation && i < LENGTH(node->foreign_names); i++)
        if (node->foreign_names[i] && is_users_name(evaluator, node->foreign_names[i]))
            return node;
    return node->translation ? node->translation : node;
}

bool evaluate_product(Evaluator *evaluator, const Node *node, Product *product)
{
    *product = (Product){0};
    if (evaluator->depth == 0)
        evaluator->steps = 0;
    if (evaluator->depth > MAX_EVALUATION_DEPTH || evaluator->steps++ > MAX_EVALUATION_STEPS)
        return refuse_size(evaluator, node);
    if (!progress_continue(&evaluator->workspace->progress, evaluator->error))
        return false;
    evaluator->depth++;
    const bool done = evaluate_node(evaluator, translated(evaluator, node), product);
    evaluator->depth--;
    evaluator->steps += done ? steps_for(product->last) : 0;
    return done;
}

bool evaluate(Evaluator *evaluator, const Node *node, Value *value)
{
    Product product;
    const bool done = evaluate_product(evaluator, node, &product);
    *value = product.last;
    return done && (!product.has_lead ||
                    combine(evaluator, node, NODE_MULTIPLY, product.lead, product.last, value));
}

bool evaluate_data(Evaluator *evaluator, const Node *node, Value *value)
{
    double number = 0;
    if (!evaluate(evaluator, node, value))
        return false;
    if (value->kind == VALUE_FUNCTION && value_constant(*value, &number))
        *value = value_number(number);
    if (value_is_data(*value))
        return true;
    evaluator_refuse(evaluator, node, "a number", *value);
    if (evaluator->purpose == FOR_PROBLEM)
        error_hint(evaluator->error,
                   "for a coefficient that jumps at x = 0.5, write step(x - 0.5)");
    return false;
}

bool evaluate_number(Evaluator *evaluator, const Node *node, double *number)
{
    Value value;
    return evaluate(evaluator, node, &value) &&
           (value_constant(value, number) || evaluator_refuse(evaluator, node, "a number", value));
}

bool evaluate_whole(Evaluator *evaluator, const Node *node, double *number)
{
    if (!evaluate_number(evaluator, node, number))
        return false;
    if (fabs(*number) >= LARGEST_WHOLE)
        return error_at(evaluator->error, node->place, "%g is too large to count with", *number);
    return *number == floor(*number) ||
           error_at(evaluator->error, node->place, "expected a whole number, not %.16g", *number);
}

bool evaluate_truth(Evaluator *evaluator, const Node *node, bool *truth)
{
    Value value;
    double number = 0;
    if (!evaluate(evaluator, node, &value))
        return false;
    if (!value_constant(value, &number))
        return evaluator_refuse(evaluator, node, "a condition", value);
    *truth = number != 0;
    return true;
}

bool evaluate_spatially(Evaluator *evaluator, const Node *node, Value *value)
{
    const bool spatial = evaluator->spatial;
    evaluator->spatial = true;
    const bool done = evaluate(evaluator, node, value);
    evaluator->spatial = spatial;
    return done;
}

bool evaluate_list_or_function(Evaluator *evaluator, const Node *node, Value *value)
{
    const Meaning *meaning =
        node->kind == NODE_NAME ? workspace_find(evaluator->workspace, node->text) : NULL;
    const bool is_data = node->kind == NODE_LIST || (meaning && meaning->kind == MEANING_VALUE);
    return (is_data ? evaluate : evaluate_spatially)(evaluator, node, value);
}

bool evaluate_function(Evaluator *evaluator, const Node *node, const Expr **expr)
{
    Value value;
    return evaluate_spatially(evaluator, node, &value) && scalar_of(evaluator, node, value, expr);
}
