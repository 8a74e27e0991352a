#include "proof/statement.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    const Statement *statement;
    Translation *into;
    Formulas *graph;
    int side; /* of the condition that is being read, or -1 */
    Error *why;
    bool failed;
} Reader;

static int refuse(Reader *reader, const char *what)
{
    if (!reader->failed)
        error_set(reader->why, "the problem holds %s", what);
    reader->failed = true;
    return ZERO;
}

int significant_digits(const char *decimal)
{
    int count = 0;
    for (int seen = 0; *decimal && *decimal != 'e'; decimal++) {
        seen += *decimal != '.' && (seen > 0 || *decimal != '0');
        count = *decimal > '0' ? seen : count;
    }
    return count;
}

static int read_number(Reader *reader, const char *name)
{
    BALL(value);
    BALL(slack);
    if (strcmp(name, "pi") == 0)
        arb_const_pi(value, BITS);
    else if (strcmp(name, "e") == 0)
        arb_const_e(value, BITS);
    else if (arb_set_str(value, name, BITS) != 0)
        return refuse(reader, "a number that is not finite");
    else if (significant_digits(name) > EXACT_DIGITS) {
        arb_ui_pow_ui(slack, 10, TRUSTED_DIGITS, BITS);
        arb_div(slack, value, slack, BITS);
        arb_add_error(value, slack);
    }
    return formula_constant(reader->graph, value);
}

static int whole_power(Formulas *graph, int base, int exponent)
{
    if (exponent < 0)
        return formula_quotient(graph, ONE, whole_power(graph, base, -exponent));
    if (exponent <= 1) /* the power 0 too needs its base to have a value */
        return exponent ? base : formula_sum(graph, ONE, formula_product(graph, ZERO, base));
    const int half = whole_power(graph, base, exponent / 2);
    return formula_product(graph, formula_product(graph, half, half), exponent % 2 ? base : ONE);
}

static int power(Formulas *graph, int base, int exponent)
{
    arb_srcptr value = formula_value(graph, exponent);
    if (value && arb_is_int(value) && ball_size(value) <= MAX_DEGREE + 1)
        return whole_power(graph, base, (int)ball_middle(value));
    return formula_call(graph, EXP,
                        formula_product(graph, exponent, formula_call(graph, LOG, base)));
}

/* (e^a + sign e^-a) / 2 */
static int hyperbolic(Formulas *graph, int a, int sign)
{
    const int rising = formula_call(graph, EXP, a);
    const int falling = formula_call(graph, EXP, formula_difference(graph, ZERO, a));
    const int sum =
        formula_sum(graph, rising, formula_product(graph, formula_whole(graph, sign), falling));
    return formula_quotient(graph, sum, formula_whole(graph, 2));
}

/* log(a + sqrt(a^2 + sign)) */
static int inverse_hyperbolic(Formulas *graph, int a, int sign)
{
    const int square = formula_sum(graph, formula_product(graph, a, a), formula_whole(graph, sign));
    return formula_call(graph, LOG, formula_sum(graph, a, formula_call(graph, SQRT, square)));
}

static int ratio_of_calls(Formulas *graph, Elementary above, int a, Elementary below, int b)
{
    const int numerator = formula_call(graph, above, a);
    return formula_quotient(graph, numerator, formula_call(graph, below, b));
}

static int read_call(Reader *reader, const char *name, int a)
{
    static const char *const elementary[] = {
        [EXP] = "exp",   [LOG] = "log",   [SQRT] = "sqrt", [SIN] = "sin", [COS] = "cos",
        [TANH] = "tanh", [ATAN] = "atan", [ASIN] = "asin", [ERF] = "erf"};
    Formulas *graph = reader->graph;
    for (int k = 0; k < LENGTH(elementary); k++)
        if (strcmp(name, elementary[k]) == 0)
            return formula_call(graph, (Elementary)k, a);
    if (strcmp(name, "ln") == 0)
        return formula_call(graph, LOG, a);
    if (strcmp(name, "log2") == 0 || strcmp(name, "log10") == 0)
        return ratio_of_calls(graph, LOG, a, LOG, read_number(reader, name + strlen("log")));
    if (strcmp(name, "tan") == 0 || strcmp(name, "cot") == 0)
        return ratio_of_calls(graph, *name == 't' ? SIN : COS, a, *name == 't' ? COS : SIN, a);
    if (strcmp(name, "sinh") == 0 || strcmp(name, "cosh") == 0)
        return hyperbolic(graph, a, *name == 's' ? -1 : 1);
    if (strcmp(name, "sech") == 0)
        return formula_quotient(graph, ONE, hyperbolic(graph, a, 1));
    if (strcmp(name, "asinh") == 0 || strcmp(name, "acosh") == 0)
        return inverse_hyperbolic(graph, a, name[1] == 's' ? 1 : -1);
    if (strcmp(name, "atanh") == 0) {
        const int above = formula_sum(graph, ONE, a), below = formula_difference(graph, ONE, a);
        return formula_quotient(graph,
                                formula_call(graph, LOG, formula_quotient(graph, above, below)),
                                formula_whole(graph, 2));
    }
    if (strcmp(name, "acos") == 0) {
        const int right_angle = formula_call(graph, ASIN, ONE);
        return formula_difference(graph, right_angle, formula_call(graph, ASIN, a));
    }
    if (strcmp(name, "erfc") == 0)
        return formula_difference(graph, ONE, formula_call(graph, ERF, a));
    if (strcmp(name, "cbrt") == 0)
        return power(graph, a, formula_quotient(graph, ONE, formula_whole(graph, 3)));
    if (!reader->failed)
        error_set(reader->why,
                  "the problem holds %s, and a proof needs elementary functions that are analytic",
                  name);
    reader->failed = true;
    return ZERO;
}

/* By the chain rule. Adding zero times the formula keeps the places where it has no value. */
static int total_derivative(Reader *reader, int formula, int axis)
{
    Formulas *graph = reader->graph;
    int sum = formula_product(graph, ZERO, formula);
    sum = formula_sum(graph, sum, formula_derivative(graph, formula, axis));
    for (int field = 0; field < reader->statement->field_count; field++)
        for (int i = 0; i <= 2; i++)
            for (int j = 0; i + j <= 2; j++) {
                if (!formula_uses(graph, formula, variable_of(field, i, j)))
                    continue;
                if (i + j == 2)
                    return refuse(reader, "a derivative above the second");
                const int next = formula_variable(graph, variable_of(field, i + !axis, j + axis));
                const int slope = formula_derivative(graph, formula, variable_of(field, i, j));
                sum = formula_sum(graph, sum, formula_product(graph, slope, next));
            }
    return formula_quotient(graph, sum, reader->into->lengths[axis]);
}

static int translate(Reader *reader, const Expr *expr)
{
    Formulas *graph = reader->graph;
    if (expr_is_nonlocal(expr))
        return refuse(reader, "an integral or a value at a point");
    const int a = expr->left ? translate(reader, expr->left) : ZERO;
    const int b = expr->right ? translate(reader, expr->right) : ZERO;
    switch (expr->kind) {
    case EXPR_PARAMETER:
        return read_number(reader, expr->name);
    case EXPR_COORDINATE:
        return reader->into->coordinates[expr->index];
    case EXPR_FIELD:
        return expr->index < reader->statement->field_count
                   ? formula_variable(graph, variable_of(expr->index, 0, 0))
                   : refuse(reader, "an unknown number");
    case EXPR_PARTIAL:
        return expr->index < reader->statement->dimension ? total_derivative(reader, a, expr->index)
                                                          : refuse(reader, "a time derivative");
    case EXPR_NORMAL:
        if (reader->side < 0)
            return refuse(reader, "a normal derivative in an equation");
        return (reader->side % 2 ? formula_sum : formula_difference)(
            graph, ZERO, total_derivative(reader, a, reader->side / 2));
    case EXPR_NEGATE:
        return formula_difference(graph, ZERO, a);
    case EXPR_ADD:
        return formula_sum(graph, a, b);
    case EXPR_SUBTRACT:
        return formula_difference(graph, a, b);
    case EXPR_MULTIPLY:
        return formula_product(graph, a, b);
    case EXPR_DIVIDE:
        return formula_quotient(graph, a, b);
    case EXPR_POWER:
        return power(graph, a, b);
    case EXPR_CALL:
        return read_call(reader, function_name(expr->index), a);
    default:
        return refuse(reader, "a coefficient that is no formula");
    }
}

static void read_axis(Reader *reader, int axis)
{
    Formulas *graph = reader->graph;
    const Expr *const *ends = reader->statement->ends[axis];
    if (ends[0]->uses || ends[1]->uses) {
        refuse(reader, "an end that is not given");
        return;
    }
    const int low = translate(reader, ends[0]);
    const int length = formula_difference(graph, translate(reader, ends[1]), low);
    if (!arb_is_positive(formula_value(graph, length)))
        refuse(reader, "an interval whose length cannot be told from zero");
    reader->into->origins[axis] = low;
    reader->into->lengths[axis] = length;
    reader->into->coordinates[axis] =
        formula_sum(graph, low, formula_product(graph, length, formula_variable(graph, axis)));
}

bool statement_translate(const Statement *statement, Translation *translation, Error *why)
{
    *translation = (Translation){.graph = formulas_create()};
    Formulas *graph = &translation->graph;
    Reader reader = {statement, translation, graph, -1, why, false};
    for (int axis = 0; axis < statement->dimension; axis++)
        read_axis(&reader, axis);
    for (int i = 0; i < statement->field_count; i++)
        translation->equations[i] = translate(&reader, statement->equations[i]);
    for (reader.side = 0; reader.side < 2 * statement->dimension; reader.side++)
        for (int i = 0; i < statement->field_count; i++)
            translation->conditions[reader.side][i] =
                formula_with(graph, translate(&reader, statement->conditions[reader.side][i]),
                             1U << reader.side / 2, reader.side % 2 ? ONE : ZERO);
    return !reader.failed;
}
