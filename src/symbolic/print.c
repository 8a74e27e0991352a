/* Expressions as one would write them on a blackboard, and as the language reads them. */
#include "symbolic/function.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONG_DECIMAL = 12 }; /* digits */

typedef struct {
    int dimension;
    const char *const *axes;
} Notation;

/* A product, sorted into a sign and the factors above and below the line. */
typedef struct {
    bool negative;
    Text sides[2];
    int counts[2];
} Fraction;

static void print_sum(Text *text, const Notation *notation, const Expr *expr, bool first);
static void print_factor(Text *text, const Notation *notation, const Expr *expr);

/* Writes a finite number as d.ddde+dd, with the fewest digits that read back the same. */
static int shortest_digits(char *buffer, size_t size, double value)
{
    int digits = 0;
    do
        (void)snprintf(buffer, size, "%.*e", digits++, value);
    while (digits < DBL_DECIMAL_DIG && strtod(buffer, NULL) != value);
    return digits;
}

/* More digits than a double can keep come from arithmetic, as in 0.1^2, and not from the user. Such
 * a number is cut to those that the command `print` shows. */
static double without_rounding_error(double value)
{
    char buffer[32];
    if (!isfinite(value) || shortest_digits(buffer, sizeof buffer, value) <= DBL_DIG)
        return value;
    (void)snprintf(buffer, sizeof buffer, "%.*e", LONG_DECIMAL - 1, value);
    return strtod(buffer, NULL);
}

static void print_decimal(Text *text, double value)
{
    if (!isfinite(value)) {
        text_append(text, isnan(value) ? "(0/0)" : "(1/0)");
        return;
    }
    value = without_rounding_error(value);
    char buffer[32];
    const int digits = shortest_digits(buffer, sizeof buffer, value);
    const int mantissa = (int)strcspn(buffer, "e");
    const int exponent = (int)strtol(buffer + mantissa + 1, NULL, 10);
    if (exponent < -4 || exponent > digits + 4 || exponent > DBL_DIG)
        text_printf(text, "%.*se%d", mantissa, buffer, exponent);
    else
        text_printf(text, "%.*f", digits > exponent ? digits - exponent - 1 : 0, value);
}

/* The small q for which a long decimal is exactly p/q; otherwise 1. */
static int denominator(double value)
{
    enum { LARGEST_DENOMINATOR = 1000, LARGEST_VALUE = 1000000 };
    char buffer[32];
    if (!(value < LARGEST_VALUE) || shortest_digits(buffer, sizeof buffer, value) < LONG_DECIMAL)
        return 1;
    for (int q = 3; q <= LARGEST_DENOMINATOR; q++)
        if (round(value * q) / q == value)
            return q;
    return 1;
}

static bool is_power(const Expr *expr)
{
    return expr->kind == EXPR_POWER ||
           (expr->kind == EXPR_CALL && expr->index == FUNCTION_GUARDED_POWER);
}

/* Whether it holds together on either side of a `^`. */
static bool is_primary(const Notation *notation, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_NUMBER:
        return !(expr->value < 0) && denominator(expr->value) == 1;
    case EXPR_PARTIAL:
        return notation->dimension > 1;
    case EXPR_CALL:
        return !is_power(expr);
    default:
        return expr->kind < EXPR_NEGATE;
    }
}

static void print_bracketed(Text *text, const Notation *notation, const Expr *expr)
{
    text_append(text, "(");
    print_sum(text, notation, expr, true);
    text_append(text, ")");
}

static void print_operand(Text *text, const Notation *notation, const Expr *expr, bool bare)
{
    if (bare)
        print_factor(text, notation, expr);
    else
        print_bracketed(text, notation, expr);
}

static void print_power(Text *text, const Notation *notation, const Expr *expr)
{
    print_operand(text, notation, expr->left, is_primary(notation, expr->left));
    text_append(text, "^");
    print_operand(text, notation, expr->right,
                  is_primary(notation, expr->right) || is_power(expr->right));
}

static void print_partial(Text *text, const Notation *notation, const Expr *expr)
{
    if (notation->dimension > 1 || expr->index == TIME_AXIS) {
        text_printf(text, "d%s", expr->index == TIME_AXIS ? "t" : notation->axes[expr->index]);
        print_bracketed(text, notation, expr->left);
        return;
    }
    const ExprKind kind = expr->left->kind;
    print_operand(text, notation, expr->left, kind == EXPR_FIELD || kind == EXPR_PARTIAL);
    text_append(text, "'");
}

static void print_call(Text *text, const Notation *notation, const Expr *expr)
{
    text_printf(text, "%s(",
                expr->kind == EXPR_NORMAL     ? "dn"
                : expr->kind == EXPR_INTEGRAL ? "integral"
                                              : function_name(expr->index));
    print_sum(text, notation, expr->left, true);
    if (expr->right) {
        text_append(text, ", ");
        print_sum(text, notation, expr->right, true);
    }
    text_append(text, ")");
}

static void print_at_point(Text *text, const Notation *notation, const Expr *expr)
{
    const Expr *operand = expr;
    for (int axis = 0; axis < notation->dimension; axis++)
        operand = operand->left;
    print_operand(text, notation, operand,
                  operand->kind == EXPR_FIELD || operand->kind == EXPR_PARTIAL);
    for (const Expr *at = expr; at != operand; at = at->left) {
        text_append(text, at == expr ? "(" : ", ");
        if (at->right->kind == EXPR_NUMBER && isinf(at->right->value))
            text_append(text, at->right->value > 0 ? "inf" : "-inf");
        else
            print_sum(text, notation, at->right, true);
    }
    text_append(text, ")");
}

/* The operand, if the sum is how a Laplacian in the plane or in space is held; otherwise NULL. */
static const Expr *laplacian_operand(const Notation *notation, const Expr *sum)
{
    const Expr *operand = NULL;
    for (int axis = notation->dimension - 1; axis >= 0; axis--, sum = sum->left) {
        const Expr *term = axis > 0 ? sum->right : sum;
        if ((axis > 0 && sum->kind != EXPR_ADD) || term->kind != EXPR_PARTIAL ||
            term->index != axis || term->left->kind != EXPR_PARTIAL || term->left->index != axis ||
            (operand && !expr_equal(operand, term->left->left)))
            return NULL;
        operand = term->left->left;
    }
    return notation->dimension > 1 ? operand : NULL;
}

static void print_laplacian(Text *text, const Notation *notation, const Expr *operand)
{
    const bool bare = operand->kind == EXPR_FIELD || laplacian_operand(notation, operand);
    text_append(text, bare ? "lap " : "lap");
    print_operand(text, notation, operand, bare);
}

static void print_factor(Text *text, const Notation *notation, const Expr *expr)
{
    if (expr->name)
        text_append(text, expr->name);
    else if (expr->kind == EXPR_NUMBER)
        print_decimal(text, fabs(expr->value));
    else if (expr->kind == EXPR_TABLE)
        text_printf(text, "table%d", expr->index);
    else if (expr->kind == EXPR_PARTIAL)
        print_partial(text, notation, expr);
    else if (expr->kind == EXPR_ON || expr->kind == EXPR_AT)
        print_at_point(text, notation, expr);
    else if (laplacian_operand(notation, expr))
        print_laplacian(text, notation, laplacian_operand(notation, expr));
    else if (is_power(expr))
        print_power(text, notation, expr);
    else if (expr->kind == EXPR_CALL || expr->kind == EXPR_NORMAL || expr->kind == EXPR_INTEGRAL)
        print_call(text, notation, expr);
    else
        print_bracketed(text, notation, expr);
}

static Text *next_factor(Fraction *fraction, bool below)
{
    if (fraction->counts[below]++ > 0)
        text_append(&fraction->sides[below], "*");
    return &fraction->sides[below];
}

static void sort_number(Fraction *fraction, double value, bool below)
{
    const int q = denominator(fabs(value));
    const double p = q == 1 ? without_rounding_error(fabs(value)) : round(fabs(value) * q);
    fraction->negative ^= value < 0;
    if (p != 1)
        print_decimal(next_factor(fraction, below), p);
    if (q != 1)
        print_decimal(next_factor(fraction, !below), q);
}

static void sort_factors(Fraction *fraction, const Notation *notation, const Expr *expr, bool below)
{
    if (expr->kind == EXPR_NUMBER) {
        sort_number(fraction, expr->value, below);
    } else if (expr->kind == EXPR_NEGATE) {
        fraction->negative = !fraction->negative;
        sort_factors(fraction, notation, expr->left, below);
    } else if (expr->kind == EXPR_MULTIPLY || expr->kind == EXPR_DIVIDE) {
        sort_factors(fraction, notation, expr->left, below);
        sort_factors(fraction, notation, expr->right, below != (expr->kind == EXPR_DIVIDE));
    } else if (is_power(expr) && expr_is_number(expr->right, -1)) {
        sort_factors(fraction, notation, expr->left, !below);
    } else {
        print_factor(next_factor(fraction, below), notation, expr);
    }
}

static void print_term(Text *text, const Notation *notation, const Expr *expr, bool subtracted,
                       bool first)
{
    Fraction fraction = {.negative = subtracted};
    sort_factors(&fraction, notation, expr, false);
    if (!first)
        text_append(text, fraction.negative ? " - " : " + ");
    else if (fraction.negative)
        text_append(text, "-");
    text_append(text, fraction.counts[0] ? text_string(&fraction.sides[0]) : "1");
    if (fraction.counts[1])
        text_printf(text, fraction.counts[1] > 1 ? "/(%s)" : "/%s",
                    text_string(&fraction.sides[1]));
    text_free(&fraction.sides[0]);
    text_free(&fraction.sides[1]);
}

static void print_sum(Text *text, const Notation *notation, const Expr *expr, bool first)
{
    if (expr->kind == EXPR_ADD && !laplacian_operand(notation, expr)) {
        print_sum(text, notation, expr->left, first);
        print_sum(text, notation, expr->right, false);
    } else if (expr->kind == EXPR_SUBTRACT) {
        print_sum(text, notation, expr->left, first);
        print_term(text, notation, expr->right, true, false);
    } else {
        print_term(text, notation, expr, false, first);
    }
}

void expr_print(Text *text, const Expr *expr, int dimension, const char *const *axes)
{
    print_sum(text, &(Notation){dimension, axes}, expr, true);
}
