#include "lang/syntax/dialects.h"

#include "base/memory.h"
#include "lang/source/symbols.h"
#include "symbolic/expr.h"

#include <math.h>
#include <string.h>

enum { HIGHEST_ORDER = 9 }; /* one digit, as in d2u/dx2 */

static bool reads(const char *name, const char *word)
{
    return strlen(name) == strlen(word) && ascii_begins_with(name, word);
}

static Node *application(Builder *builder, Place place, const Node *callee, const Node *argument)
{
    return node_append(builder, node_create(builder, NODE_APPLY, place, callee, NULL), argument,
                       place);
}

static Node *name_at(Builder *builder, Place place, const char *text)
{
    Node *name = node_create(builder, NODE_NAME, place, NULL, NULL);
    name->text = text;
    return name;
}

static Node *built_in(Builder *builder, Place place, const char *text)
{
    Node *name = name_at(builder, place, text);
    name->is_built_in = true;
    return name;
}

static Node *translate(Node *node, const Node *translation, const Node *name, const Node *other)
{
    node->translation = translation;
    node->foreign_names[0] = name;
    node->foreign_names[1] = other;
    return node;
}

/* Derivatives. */

static bool is_letter(const char *text)
{
    return ascii_is_letter(text[0]) && !text[1];
}

/* A whole number that could be the order of a derivative, or else 0. */
static int order_of(const Node *node)
{
    const bool fits = node->kind == NODE_NUMBER && node->number <= HIGHEST_ORDER &&
                      node->number == floor(node->number);
    return fits ? (int)node->number : 0;
}

static const Node *derivative(Builder *builder, Place place, const Node *operand, char variable,
                              int order)
{
    const Node *name =
        built_in(builder, place, arena_string(builder->arena, (char[]){'d', variable, '\0'}));
    for (int i = 0; i < order; i++)
        operand = application(builder, place, name, operand);
    return operand;
}

/* Of diff(u), diff(u, 2), diff(u, x, 2), diff(u, x, y) and D[u, {x, 2}]; or NULL. */
static const Node *listed_derivative(Builder *builder, const Node *call)
{
    const Node *result = call->items[0];
    if (call->count == 1 || (call->count == 2 && order_of(call->items[1])))
        return derivative(builder, call->place, result, 'x',
                          call->count == 1 ? 1 : order_of(call->items[1]));
    for (int i = 1; i < call->count; i++) {
        const Node *variable = call->items[i];
        int order = 1;
        if (variable->kind == NODE_LIST && variable->count == 2) {
            order = order_of(variable->items[1]);
            variable = variable->items[0];
        } else if (i + 1 < call->count && call->items[i + 1]->kind == NODE_NUMBER) {
            order = order_of(call->items[++i]);
        }
        if (order == 0 || variable->kind != NODE_NAME || !is_letter(variable->text))
            return NULL;
        result = derivative(builder, call->place, result, variable->text[0], order);
    }
    return result;
}

const char *dialect_variable(const Node *name)
{
    return name->is_built_in && name->text[0] == 'd' && is_letter(name->text + 1) ? name->text + 1
                                                                                  : NULL;
}

bool dialect_refuse_variable(const Node *name, Error *error)
{
    const char *variable = dialect_variable(name);
    error_at(error, name->place, "the domain has no coordinate %s", variable);
    return error_hint(
        error, "an interval can name its own, before the equation: domain %s in [0, 1]", variable);
}

/* Leibniz's notation. */

/* One of d, du, d2u, dx2, d^2 and dx^2, or the same with ∂. */
typedef struct {
    const Node *name;     /* NULL if it is none of them */
    const char *variable; /* may be empty */
    int order;
} Differential;

static Differential read_differential(Builder *builder, const Node *node)
{
    const bool is_power = node->kind == NODE_POWER;
    const Node *name = is_power ? node->left : node;
    if (name->kind != NODE_NAME)
        return (Differential){0};
    const bool is_partial = ascii_begins_with(name->text, PARTIAL_SIGN);
    if (!is_partial && name->text[0] != 'd')
        return (Differential){0};
    const char *rest = name->text + (is_partial ? strlen(PARTIAL_SIGN) : 1);
    int order = is_power ? order_of(node->right) : 1;
    if (!is_power && ascii_is_digit(*rest)) {
        order = *rest++ - '0';
    } else if (!is_power && *rest && ascii_is_digit(rest[1]) && !rest[2] && rest[1] > '1') {
        order = rest[1] - '0';
        rest = arena_substring(builder->arena, rest, 1);
    }
    /* Of a longer word, such as depth, the d is just the first letter. */
    const bool is_variable = !*rest || is_partial || is_letter(rest) || symbol_of_letter(rest);
    return is_variable && order > 0 ? (Differential){name, rest, order} : (Differential){0};
}

static const Node *with_last_factor(Builder *builder, const Node *product, const Node *factor)
{
    const Place place = place_union(product->place, factor->place);
    if (product->kind == NODE_MULTIPLY)
        return node_create(builder, NODE_MULTIPLY, place, product->left,
                           with_last_factor(builder, product->right, factor));
    if (product->kind == NODE_NEGATE)
        return node_create(builder, NODE_NEGATE, place,
                           with_last_factor(builder, product->left, factor), NULL);
    return factor;
}

/* The quotient has swallowed the factors before it: -k*d^2u/dx^2 is ((-k*d^2)*u)/dx^2. A lone d is
 * often a parameter, which cannot be meant here, since dx has no value. */
static Node *translate_leibniz(Builder *builder, Node *node, const Node *numerator,
                               const Node *denominator, const Node *bracketed)
{
    const Differential below = read_differential(builder, denominator);
    if (!below.name || !is_letter(below.variable))
        return node;
    const Node *product = numerator, *operand = NULL;
    Differential above = read_differential(builder, node_last_factor(product));
    if (!above.name && numerator->kind == NODE_MULTIPLY) {
        product = numerator->left;
        operand = numerator->right;
        above = read_differential(builder, node_last_factor(product));
    }
    if (!above.name || above.order != below.order || (operand && *above.variable))
        return node;
    Place place = node->place;
    place.begin = above.name->place.begin;
    const Node *hider = operand && !bracketed ? NULL : above.name;
    if (*above.variable) {
        operand = name_at(builder, above.name->place, above.variable);
    } else if (!operand) { /* d/dx(k*u') */
        operand = bracketed;
        bracketed = NULL;
    }
    if (!operand)
        return node;
    const Node *result = derivative(builder, place, operand, below.variable[0], below.order);
    if (bracketed) /* du/dx(0) */
        result = application(builder, place, result, bracketed);
    return translate(node, with_last_factor(builder, product, result), below.name, hider);
}

Node *dialect_quotient(Builder *builder, Node *quotient)
{
    const Node *right = quotient->right;
    if (builder->failed)
        return quotient;
    if (right->kind == NODE_APPLY && right->count == 1)
        return translate_leibniz(builder, quotient, quotient->left, right->left, right->items[0]);
    return translate_leibniz(builder, quotient, quotient->left, right, NULL);
}

/* Powers. */

Node *dialect_power(Builder *builder, Node *power, Place sign)
{
    power->is_elementwise = place_reads(sign, ".^");
    const Node *inner = node_unsigned(power->right);
    if (inner->kind != NODE_POWER || !(power->is_elementwise || inner->is_elementwise) ||
        !builder_fail(builder))
        return power;
    const Place first = place_union(power->left->place, inner->left->place);
    const Place rest = {first.source, first.end, power->place.end};
    error_at(builder->error, power->place,
             "'%.*s' is ambiguous: MATLAB groups powers to the left, and cbm to the right",
             PLACE_TEXT(power->place));
    error_hint(builder->error, "write (%.*s)%.*s for MATLAB's meaning, or %.*s%.*s(%.*s)",
               PLACE_TEXT(first), PLACE_TEXT(rest), PLACE_TEXT(power->left->place),
               PLACE_TEXT(sign), PLACE_TEXT(power->right->place));
    return power;
}

/* Functions. */

const char *dialect_function(const char *name)
{
    static const struct {
        const char *foreign, *own;
    } synonyms[] = {{"laplacian", "lap"}, {"laplace", "lap"},    {"del2", "lap"},
                    {"nabla2", "lap"},    {"gradient", "grad"},  {"divergence", "div"},
                    {"arcsin", "asin"},   {"arccos", "acos"},    {"arctan", "atan"},
                    {"arctan2", "atan2"}, {"arcsinh", "asinh"},  {"arccosh", "acosh"},
                    {"arctanh", "atanh"}, {"heaviside", "step"}, {"heavisidetheta", "step"},
                    {"unitstep", "step"}, {"sgn", "sign"},       {"fabs", "abs"},
                    {"ceiling", "ceil"},  {"minimum", "min"},    {"maximum", "max"},
                    {"len", "count"},     {"length", "count"},   {"numel", "count"}};
    for (int i = 0; i < LENGTH(synonyms); i++)
        if (reads(name, synonyms[i].foreign))
            return synonyms[i].own;
    for (int i = 0; i < function_count(); i++)
        if (reads(name, function_name(i)))
            return function_name(i);
    return NULL;
}

static const Node *translated_call(Builder *builder, const Node *call)
{
    const char *name = call->left->text;
    /* D(x, y) is more likely a coefficient that has not been defined. */
    const bool is_mathematica =
        strncmp(place_start(call->place), "D[", strlen("D[")) == 0 && call->count > 1;
    if (reads(name, "diff") || reads(name, "derivative") || is_mathematica)
        return listed_derivative(builder, call);
    if ((reads(name, "pow") || reads(name, "power")) && call->count == 2) {
        const Node *base = call->items[0], *exponent = call->items[1];
        return node_create(builder, NODE_POWER, call->place,
                           node_create(builder, NODE_GROUP, base->place, base, NULL),
                           node_create(builder, NODE_GROUP, exponent->place, exponent, NULL));
    }
    const char *own = dialect_function(name);
    if (!own)
        return NULL;
    Node *result =
        application(builder, call->place, built_in(builder, call->left->place, own), NULL);
    for (int i = 0; i < call->count; i++)
        node_append(builder, result, call->items[i], call->place);
    return result;
}

Node *dialect_call(Builder *builder, Node *call)
{
    const Node *callee = call->left;
    if (builder->failed || call->count == 0)
        return call;
    if (callee->kind == NODE_GROUP && callee->left->kind == NODE_DIVIDE && call->count == 1 &&
        !callee->left->translation) /* (d/dx)(k*u') */
        return translate_leibniz(builder, call, callee->left->left, callee->left->right,
                                 call->items[0]);
    if (callee->kind != NODE_NAME || function_find(callee->text) >= 0)
        return call;
    return translate(call, translated_call(builder, call), callee, NULL);
}

Node *dialect_integral(Builder *builder, Place place, const Node *callee, const Node *integrand,
                       const Node *parts)
{
    if (!node_is_name(callee, "integral") && builder_fail(builder))
        error_at(builder->error, place, "only an integral takes 'on' inside its brackets");
    Node *call = application(builder, place, callee, integrand);
    for (int i = 0; i < parts->count; i++)
        node_append(builder, call, parts->items[i], place);
    return call;
}

Node *dialect_index(Builder *builder, Node *index)
{
    if (index->left->kind != NODE_NAME)
        return index;
    const Node *inside = index->right;
    const bool is_list = inside->kind == NODE_LIST && inside->count > 1 &&
                         inside->place.begin == inside->items[0]->place.begin;
    Node *call = application(builder, index->place, index->left, is_list ? NULL : inside);
    for (int i = 0; is_list && i < inside->count; i++)
        node_append(builder, call, inside->items[i], index->place);
    return translate(index, translated_call(builder, call), index->left, NULL);
}

bool dialect_explain_arguments(const Node *call, Error *error)
{
    const Node *callee = call->left;
    const bool is_logarithm = node_is_name(callee, "log") || node_is_name(callee, "ln");
    if (call->count != 2 || !(is_logarithm || node_is_name(callee, "atan")))
        return false;
    /* In a foreign spelling the comma is meant, so it is kept out of the blame. */
    if (callee->is_built_in)
        error->place = callee->place;
    /* Mathematica has the two in the other order than Python. */
    const bool is_reversed = call->place.source->text[call->place.end - 1] == ']';
    const Place first = call->items[is_reversed]->place, second = call->items[!is_reversed]->place;
    if (is_logarithm)
        return error_hint(error, "for the logarithm to base %.*s, write log(%.*s)/log(%.*s)",
                          PLACE_TEXT(second), PLACE_TEXT(first), PLACE_TEXT(second));
    return error_hint(error, "for the angle of a point, write atan2(%.*s, %.*s)", PLACE_TEXT(first),
                      PLACE_TEXT(second));
}

const Node *dialect_indexed_name(const Node *node)
{
    if (node->kind != NODE_INDEX || node->translation)
        return NULL;
    const Node *name = node_unprimed(node->left);
    return name->kind == NODE_NAME ? name : NULL;
}

bool dialect_refuse_square_brackets(const Node *index, Error *error)
{
    error_at(error, index->place,
             "square brackets pick a solution or an item, and hold no argument");
    return error_hint(error,
                      "write %.*s(%.*s), with round brackets; an equation or a condition "
                      "has one '=', as in -u''(x) = u(x)^2 and u(0) = 0",
                      PLACE_TEXT(index->left->place), PLACE_TEXT(index->right->place));
}
