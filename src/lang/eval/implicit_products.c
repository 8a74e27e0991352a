#include "lang/eval/implicit_products.h"

#include "lang/eval/resolve.h"

#include <string.h>

static unsigned uses_of(Value value)
{
    return value.kind == VALUE_FUNCTION ? value.expr->uses : 0;
}

/* A formula's own variables. */

/* A coordinate or an unknown, under its own name. */
static bool is_variable(const Node *item, Value value)
{
    return value.kind == VALUE_FUNCTION &&
           (value.expr->kind == EXPR_COORDINATE || value.expr->kind == EXPR_FIELD) &&
           node_is_name(item, value.expr->name);
}

/* Does the list have every coordinate of the expression if it has any, and likewise the unknowns?
 */
static bool covers(const Value *variables, int count, const Expr *expr)
{
    if (expr->left)
        return covers(variables, count, expr->left) &&
               (!expr->right || covers(variables, count, expr->right));
    bool lists_kind = false;
    for (int i = 0; i < count; i++) {
        if (expr_equal(variables[i].expr, expr))
            return true;
        lists_kind = lists_kind || variables[i].expr->kind == expr->kind;
    }
    return !lists_kind;
}

/* Whoever writes f(v, u) or g(y, x) may mean to exchange the two. */
static bool are_in_order(const Value *variables, int count)
{
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            if (variables[j].expr->kind == variables[i].expr->kind &&
                strcmp(variables[j].expr->name, variables[i].expr->name) >= 0)
                return false;
    return true;
}

bool lists_own_variables(const Node *call, Value formula, const Value *items)
{
    unsigned listed = 0;
    for (int i = 0; i < call->count; i++) {
        if (!is_variable(call->items[i], items[i]))
            return false;
        listed |= uses_of(items[i]);
    }
    return (listed & uses_of(formula)) && covers(items, call->count, formula.expr) &&
           are_in_order(items, call->count);
}

/* Factors that look like arguments. */

/* A product has no need of brackets around a name or a number. */
static bool is_single(const Node *item)
{
    const Node *unsigned_item = item->kind == NODE_NEGATE ? item->left : item;
    return unsigned_item->kind == NODE_NAME || unsigned_item->kind == NODE_NUMBER;
}

/* The name in u, u' and u[k]; or NULL. */
static const Node *name_in(const Node *callee)
{
    while (callee->kind == NODE_PRIME || callee->kind == NODE_INDEX)
        callee = callee->left;
    return callee->kind == NODE_NAME ? callee : NULL;
}

/* A sum is a factor after a constant or a coordinate, as in p(1 - u) and x(1 - y), and so is one
 * that holds an unknown after an unknown or a function of position. */
static bool looks_like_argument(const Node *item, Referent referent, Value named, Value factor)
{
    if (is_single(item))
        return true;
    const bool is_position = uses_of(factor) == USES_COORDINATE;
    if (!uses_of(named) || referent.kind == REFERS_TO_COORDINATE)
        return is_position && item->kind != NODE_ADD && item->kind != NODE_SUBTRACT;
    const bool is_formula =
        referent.kind == REFERS_TO_MEANING && referent.meaning->kind == MEANING_FORMULA;
    return is_position || (is_formula && (uses_of(named) & uses_of(factor) & USES_FIELD));
}

static bool may_warn(const Evaluator *evaluator)
{
    return !evaluator->silent && evaluator->purpose != FOR_DOMAIN;
}

static void begin_warning(Text *warning, Place first, Place bracketed)
{
    text_printf(warning, "'%.*s(%.*s)' is read as a product; if that is meant, write %.*s*(%.*s). ",
                PLACE_TEXT(first), PLACE_TEXT(bracketed), PLACE_TEXT(first), PLACE_TEXT(bracketed));
}

static void append_other_spelling(Text *warning, const Node *call, Referent referent, Value named)
{
    const Place callee = call->left->place;
    const char *name = name_in(call->left)->text;
    if (named.kind == VALUE_LIST)
        text_printf(warning, "An item of a list is written %.*s[%.*s]", PLACE_TEXT(callee),
                    PLACE_TEXT(call->items[0]->place));
    else if (referent.kind == REFERS_TO_UNKNOWN || referent.kind == REFERS_TO_SUBSCRIPT)
        text_printf(warning,
                    "An unknown cannot be shifted or mirrored; its value in place is "
                    "written %.*s",
                    PLACE_TEXT(callee));
    else
        text_printf(warning, "A function is defined with its argument: def %s(%s) = ...", name,
                    uses_of(named) & USES_FIELD ? "w" : "x");
}

void question_product(Evaluator *evaluator, const Node *call, Value named, Value factor)
{
    const Node *name = name_in(call->left), *item = call->items[0];
    Referent referent;
    if (!may_warn(evaluator) || !name || node_mentions(item, name->text) ||
        !resolve(evaluator, name, &referent) || !looks_like_argument(item, referent, named, factor))
        return;
    Text warning = {0};
    begin_warning(&warning, call->left->place, item->place);
    append_other_spelling(&warning, call, referent, named);
    workspace_warn(evaluator->workspace, call->place, &warning);
    text_free(&warning);
}

static void question_exponent(Evaluator *evaluator, const Node *product)
{
    const Node *power = product->cut_power;
    const Place factor = product->right->place, whole = place_union(power->place, factor);
    Text warning = {0};
    text_printf(&warning,
                "'%.*s' is read as %.*s*%.*s; if that is meant, write the star. "
                "A longer exponent needs brackets: %.*s^(%.*s*%.*s)",
                PLACE_TEXT(whole), PLACE_TEXT(power->place), PLACE_TEXT(factor),
                PLACE_TEXT(power->left->place), PLACE_TEXT(power->right->place),
                PLACE_TEXT(factor));
    workspace_warn(evaluator->workspace, whole, &warning);
    text_free(&warning);
}

void question_power_product(Evaluator *evaluator, const Node *product)
{
    if (product->cut_power && may_warn(evaluator))
        question_exponent(evaluator, product);
    const Node *power = node_last_factor(product->left), *group = product->right;
    if (!may_warn(evaluator) || group->kind != NODE_GROUP || !is_single(group->left) ||
        power->kind != NODE_POWER || !name_in(power->left) ||
        power->place.end != group->place.begin)
        return;
    Text warning = {0};
    begin_warning(&warning, power->place, group->left->place);
    text_printf(&warning, "The power of a value is written %.*s%.*s^%.*s",
                PLACE_TEXT(power->left->place), PLACE_TEXT(group->place),
                PLACE_TEXT(power->right->place));
    workspace_warn(evaluator->workspace, product->place, &warning);
    text_free(&warning);
}
