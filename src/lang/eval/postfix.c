#include "lang/eval/postfix.h"

#include "base/memory.h"
#include "lang/eval/arithmetic.h"
#include "lang/eval/formula_slope.h"
#include "lang/eval/implicit_products.h"
#include "lang/eval/known_names.h"
#include "lang/eval/modes.h"
#include "lang/eval/point_value.h"
#include "lang/eval/resolve.h"
#include "lang/syntax/dialects.h"

#include <string.h>

static bool takes(Evaluator *evaluator, const Node *call, int least, int most)
{
    if (call->count >= least && call->count <= most)
        return true;
    const int limit = call->count < least ? least : most;
    return error_at(evaluator->error, call->place, "'%s' takes %s%d argument%s, not %d",
                    call->left->text,
                    most == least    ? ""
                    : limit == least ? "at least "
                                     : "at most ",
                    limit, plural(limit), call->count);
}

static bool apply_formula(Evaluator *evaluator, const Node *call, const Meaning *formula,
                          Value *value)
{
    Value arguments;
    return meaning_accepts(formula, call, evaluator->error) &&
           evaluate_list(evaluator, call, &arguments) &&
           substitute_formula(evaluator, call, formula, arguments.items, value);
}

static bool apply_function(Evaluator *evaluator, const Node *call, int function, Value *value)
{
    if (!takes(evaluator, call, function_arity(function), function_arity(function)))
        return dialect_explain_arguments(call, evaluator->error);
    Value arguments;
    return evaluate_list(evaluator, call, &arguments) &&
           call_function(evaluator, call, function, arguments.items, value);
}

static bool apply_derivative(Evaluator *evaluator, const Node *call, Partials partials,
                             Value *value)
{
    const Expr *operand = NULL;
    return takes(evaluator, call, 1, 1) && evaluate_function(evaluator, call->items[0], &operand) &&
           differentiate(evaluator, call, value_function(operand), partials, value);
}

/* An end of the domain counts, although it is unknown. */
static int count_constants(const Evaluator *evaluator, const Value *values, int count)
{
    double number = 0;
    int constants = 0;
    for (int i = 0; i < count; i++)
        constants +=
            value_constant(values[i], &number) ||
            (values[i].kind == VALUE_FUNCTION && end_of_extent(evaluator, values[i].expr) >= 0);
    return constants;
}

/* Those in their own places: two in u(x, y), which is just u, and one in u(x, 0). */
static int count_coordinates(const Value *values, int count)
{
    int coordinates = 0;
    for (int i = 0; i < count; i++)
        coordinates += values[i].kind == VALUE_FUNCTION &&
                       values[i].expr->kind == EXPR_COORDINATE && values[i].expr->index == i;
    return coordinates;
}

static bool append_factor(Evaluator *evaluator, const Node *node, Value factor, Product *product)
{
    if (product->has_lead &&
        !combine(evaluator, node, NODE_MULTIPLY, product->lead, product->last, &product->last))
        return false;
    *product = (Product){.has_lead = true, .lead = product->last, .last = factor};
    return true;
}

static bool holds_sum(const Node *call)
{
    return call->count == 1 &&
           (call->items[0]->kind == NODE_ADD || call->items[0]->kind == NODE_SUBTRACT);
}

/* What the brackets follow. Sets `is_function` if numbers in them would be a point. A constant
 * formula is a function in g(0), but a factor in g(1 - p). */
static bool evaluate_callee(Evaluator *evaluator, const Node *call, Product *product,
                            bool *is_function)
{
    const Node *callee = call->left;
    const bool spatial = evaluator->spatial;
    if (callee->kind == NODE_NAME) {
        const Meaning *meaning = workspace_find(evaluator->workspace, callee->text);
        evaluator->spatial = spatial || (meaning && meaning->kind == MEANING_FORMULA);
    }
    const bool done = evaluate_product(evaluator, callee, product);
    evaluator->spatial = spatial;
    const Value last = product->last;
    const unsigned uses =
        done && last.kind == VALUE_FUNCTION && last.expr->has_profile ? last.expr->uses : 0;
    const bool has_values = evaluator->purpose == FOR_VALUE || evaluator->at_points;
    if (!uses && (callee->kind == NODE_INDEX || (callee->kind == NODE_NAME && holds_sum(call))))
        product->is_named = false;
    *is_function = product->is_named || (has_values && (uses & USES_FIELD));
    return done;
}

static bool apply_value(Evaluator *evaluator, const Node *call, bool is_formula, Product *product)
{
    bool is_function = false;
    Value list;
    if (!evaluate_callee(evaluator, call, product, &is_function) ||
        !evaluate_positions(evaluator, call, &list))
        return false;
    const Value *items = list.items;
    const int constants = count_constants(evaluator, items, call->count),
              coordinates = count_coordinates(items, call->count);
    if (call->count > 0 && product->is_named && coordinates == call->count)
        return true;
    if (is_formula && lists_own_variables(call, product->last, items))
        return true;
    if (constants > 0 && (is_function || call->count > 1) &&
        constants + coordinates == call->count) {
        product->is_named = false;
        return value_at_point(evaluator, call, product->last, items, &product->last);
    }
    if (call->count == 1) {
        question_product(evaluator, call, product->last, items[0]);
        return append_factor(evaluator, call, items[0], product);
    }
    error_at(evaluator->error, call->place,
             "expected one factor in these brackets, or the numbers of a point");
    return error_hint(evaluator->error,
                      "a function is defined with its arguments: def f(a, b) = a*b");
}

static bool names_a_range(const char *name)
{
    static const char *const foreign[] = {"range", "Range", "arange", "seq"};
    for (int i = 0; i < LENGTH(foreign); i++)
        if (strcmp(name, foreign[i]) == 0)
            return true;
    return false;
}

static bool refuse_undefined_callee(Evaluator *evaluator, const Node *name)
{
    if (dialect_variable(name))
        return dialect_refuse_variable(name, evaluator->error);
    error_at(evaluator->error, name->place, "'%.*s' has no value", PLACE_TEXT(name->place));
    if (names_a_range(name->text))
        return error_hint(
            evaluator->error,
            "1..10 is a list with both its ends, and so are 0..1 step 0.1 and linspace(0, 1, 11)");
    error_hint(evaluator->error, "define a function as def %s(w) = w^2, or a factor as %s = 1%s",
               name->text, name->text,
               evaluator->at_points ? "; an unknown needs an equation with its derivative" : "");
    return error_suggest_name(evaluator->error, evaluator->workspace);
}

bool evaluate_application(Evaluator *evaluator, const Node *node, Product *product)
{
    const Meaning *primed = primed_formula(evaluator, node);
    if (primed)
        return formula_slope(evaluator, node, primed, &product->last);
    Referent callee = {0};
    if (node->left->kind == NODE_NAME && !resolve(evaluator, node->left, &callee))
        return false;
    if (node->left->kind == NODE_NAME && callee.kind == REFERS_TO_NOTHING)
        return refuse_undefined_callee(evaluator, node->left);
    Value *value = &product->last;
    const bool is_formula =
        callee.kind == REFERS_TO_MEANING && callee.meaning->kind == MEANING_FORMULA;
    if (is_formula && (callee.meaning->argument_count > 0 || node->count == 0))
        return apply_formula(evaluator, node, callee.meaning, value);
    if (callee.kind == REFERS_TO_FUNCTION)
        return apply_function(evaluator, node, callee.index, value);
    if (callee.kind == REFERS_TO_DERIVATIVE) {
        product->is_named = true;
        return apply_derivative(evaluator, node, callee.partials, value);
    }
    if (callee.kind == REFERS_TO_BUILTIN && callee.builtin->most > 0) {
        product->is_named = spelling_operator_order(callee.builtin->name) > 0 ||
                            callee.builtin->evaluate == mode_of;
        return takes(evaluator, node, callee.builtin->least, callee.builtin->most) &&
               callee.builtin->evaluate(evaluator, node, value);
    }
    return apply_value(evaluator, node, is_formula, product);
}

static bool prime_has_meaning(Evaluator *evaluator, const Node *node)
{
    if (node->left->kind == NODE_NUMBER)
        return error_at(evaluator->error, node->place,
                        "this prime is on a number; write (u^2)' for the derivative of a power");
    if (evaluator->purpose == FOR_DOMAIN)
        return true;
    const Domain *domain = evaluator_domain(evaluator);
    if (!domain || domain->dimension == 1)
        return domain != NULL;
    error_at(evaluator->error, node->place,
             "a prime needs an interval, and this domain has %d "
             "dimensions",
             domain->dimension);
    return error_hint(evaluator->error, "write lap u, dx(u) or, in a condition, dn(u)");
}

bool evaluate_prime(Evaluator *evaluator, const Node *node, Product *product)
{
    const bool spatial = evaluator->spatial;
    evaluator->spatial = true;
    const bool done = evaluate_product(evaluator, node->left, product);
    evaluator->spatial = spatial;
    product->is_named = true;
    return done && prime_has_meaning(evaluator, node) &&
           differentiate(evaluator, node, product->last, (Partials){1, {0}}, &product->last);
}

bool evaluate_unbroken(Evaluator *evaluator, const Node *operation, Value *value)
{
    Product product;
    if (!evaluate_product(evaluator, operation->right, &product))
        return false;
    *value = product.last;
    if (!product.has_lead)
        return true;
    error_at(evaluator->error, operation->place, "'%.*s' is ambiguous",
             PLACE_TEXT(operation->place));
    return error_hint(evaluator->error,
                      "put a * between the factors, or brackets around the whole %s",
                      operation->kind == NODE_POWER ? "exponent" : "divisor");
}

bool evaluate_power(Evaluator *evaluator, const Node *node, Product *product)
{
    Value exponent;
    if (!evaluate_product(evaluator, node->left, product) ||
        !evaluate_unbroken(evaluator, node, &exponent))
        return false;
    product->is_named = false;
    return combine(evaluator, node, NODE_POWER, product->last, exponent, &product->last);
}
