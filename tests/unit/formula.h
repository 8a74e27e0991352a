/* A small reader of formulas, so that the symbolic layer is tested without the interpreter.
 * x, y, z are coordinates, u, v, w fields, and the parameters have the values below. */
#ifndef CBM_TESTS_FORMULA_H
#define CBM_TESTS_FORMULA_H

#include "base/memory.h"
#include "base/random.h"
#include "symbolic/expr.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const char *const axis_names[] = {"x", "y", "z"};
static const char *const field_names[] = {"u", "v", "w"};

typedef struct {
    Arena *arena;
    const char *text;
    int at, dimension, axis; /* `axis` is the one that grad stands for */
} Reader;

static inline const Expr *read_sum(Reader *reader);
static inline const Expr *read_unary(Reader *reader);

static inline bool accept(Reader *reader, const char *token)
{
    const int at = reader->at + (int)strspn(reader->text + reader->at, " ");
    if (strncmp(reader->text + at, token, strlen(token)) != 0)
        return false;
    reader->at = at + (int)strlen(token);
    return true;
}

/* The text itself serves as the source. */
static inline const Expr *placed_from(Reader *reader, int begin, const Expr *expr)
{
    return expr_placed(reader->arena, expr,
                       (Place){(const Source *)reader->text, begin, reader->at});
}

static inline const Expr *read_until_bracket(Reader *reader)
{
    const Expr *expr = read_sum(reader);
    assert_true(accept(reader, ")"));
    return expr;
}

static inline const Expr *read_divergence(Reader *reader, bool laplacian)
{
    Arena *arena = reader->arena;
    const int begin = reader->at;
    const Expr *sum = expr_number(arena, 0);
    for (int axis = 0; axis < reader->dimension; axis++) {
        reader->at = begin;
        reader->axis = axis;
        const Expr *flux = read_unary(reader);
        flux = laplacian ? expr_partial(arena, flux, axis) : flux;
        sum = expr_add(arena, sum, expr_partial(arena, flux, axis));
    }
    return sum;
}

static inline const Expr *read_name(Reader *reader)
{
    static const struct {
        const char *name;
        double value;
    } parameters[] = {{"pi", M_PI}, {"p", 3},   {"q", 2.5}, {"s", 1600},
                      {"eps", 0.5}, {"a", 0.7}, {"b", 1.3}, {"zero", 0}};
    Arena *arena = reader->arena;
    const size_t length = strspn(reader->text + reader->at, "abcdefghijklmnopqrstuvwxyz012");
    const char *name = arena_substring(arena, reader->text + reader->at, length);
    reader->at += (int)length;
    for (int i = 0; i < LENGTH(parameters); i++)
        if (strcmp(name, parameters[i].name) == 0)
            return expr_parameter(arena, name, parameters[i].value);
    for (int i = 0; i < MAX_DIMENSION; i++) {
        if (strcmp(name, axis_names[i]) == 0)
            return expr_coordinate(arena, name, i);
        if (strcmp(name, field_names[i]) == 0)
            return expr_field(arena, name, i);
        if (name[0] == 'd' && strcmp(name + 1, axis_names[i]) == 0 && accept(reader, "("))
            return expr_partial(arena, read_until_bracket(reader), i);
    }
    assert_true(function_find(name) >= 0 && accept(reader, "("));
    const Expr *first = read_sum(reader);
    const Expr *second = accept(reader, ",") ? read_sum(reader) : NULL;
    assert_true(accept(reader, ")"));
    return expr_call(arena, function_find(name), first, second);
}

static inline const Expr *read_primary(Reader *reader)
{
    if (accept(reader, "("))
        return read_until_bracket(reader);
    if (accept(reader, "dn("))
        return expr_normal(reader->arena, read_until_bracket(reader));
    if (accept(reader, "grad")) {
        const int axis = reader->axis;
        return expr_partial(reader->arena, read_unary(reader), axis);
    }
    const bool laplacian = accept(reader, "lap");
    if (laplacian || accept(reader, "div"))
        return read_divergence(reader, laplacian);
    char *end = NULL;
    const double number = strtod(reader->text + reader->at, &end);
    if (end == reader->text + reader->at)
        return read_name(reader);
    reader->at = (int)(end - reader->text);
    return expr_number(reader->arena, number);
}

static inline const Expr *read_unary(Reader *reader)
{
    accept(reader, "");
    const int begin = reader->at;
    if (accept(reader, "-"))
        return placed_from(reader, begin, expr_negate(reader->arena, read_unary(reader)));
    const Expr *expr = read_primary(reader);
    while (accept(reader, "'"))
        expr = expr_partial(reader->arena, expr, 0);
    expr = placed_from(reader, begin, expr);
    return accept(reader, "^") ? expr_power(reader->arena, expr, read_unary(reader)) : expr;
}

static inline const Expr *read_product(Reader *reader)
{
    const Expr *expr = read_unary(reader);
    for (bool times; (times = accept(reader, "*")) || accept(reader, "/");)
        expr = (times ? expr_multiply : expr_divide)(reader->arena, expr, read_unary(reader));
    return expr;
}

static inline const Expr *read_sum(Reader *reader)
{
    const Expr *expr = read_product(reader);
    for (bool plus; (plus = accept(reader, "+")) || accept(reader, "-");)
        expr = (plus ? expr_add : expr_subtract)(reader->arena, expr, read_product(reader));
    return expr;
}

/* An expression, or the left side of an equation minus its right side. */
static inline const Expr *formula(Arena *arena, int dimension, const char *text)
{
    Reader reader = {.arena = arena, .text = text, .dimension = dimension};
    const Expr *expr = read_sum(&reader);
    if (accept(&reader, "="))
        expr = expr_subtract(arena, expr, read_sum(&reader));
    assert_string_equal(text + reader.at, "");
    return expr;
}

/* Appends a random formula in two dimensions that is finite everywhere. */
static inline void random_formula(Text *text, Random *random, int depth)
{
    static const char *const leaves[] = {"u", "u", "v",   "x",     "y",
                                         "a", "2", "0.3", "dx(u)", "dy(v)"};
    static const char *const shapes[] = {"(# + #)",       "(# - #)", "(#*#)",       "(#*#)",
                                         "(-#)",          "((#)^2)", "(#/b)",       "(# + # - #)",
                                         "(#/(2 + y^2))", "sin(#)",  "(#/(1+#^2))", "((#)^p/3)"};
    if (depth == 0) {
        text_append(text, leaves[random_below(random, LENGTH(leaves))]);
        return;
    }
    for (const char *c = shapes[random_below(random, LENGTH(shapes))]; *c; c++)
        if (*c == '#')
            random_formula(text, random, random_below(random, 3) ? depth - 1 : 0);
        else
            text_append_bytes(text, c, 1);
}

/* Storage for an ExprPoint. */
typedef struct {
    double coordinates[MAX_DIMENSION], fields[3], gradients[3 * MAX_DIMENSION];
} Sample;

static inline Sample random_sample(Random *random)
{
    Sample sample;
    for (int i = 0; i < MAX_DIMENSION; i++) {
        sample.coordinates[i] = random_between(random, 0.1, 0.9);
        sample.fields[i] = random_between(random, 0.1, 0.9);
    }
    for (int i = 0; i < LENGTH(sample.gradients); i++)
        sample.gradients[i] = random_between(random, -1, 1);
    return sample;
}

static inline double value_at(const Expr *expr, const Sample *sample)
{
    return expr_evaluate(
        expr, &(ExprPoint){sample->coordinates, sample->fields, sample->gradients, NULL});
}

static inline void assert_close(double actual, double expected, double tolerance, const char *what)
{
    if (!(fabs(actual - expected) <= tolerance * (1 + fabs(expected))))
        fail_msg("%s: %.17g instead of %.17g", what, actual, expected);
}

/* Gives a group of tests an arena as its state. */
static inline int arena_set_up(void **state)
{
    *state = NEW(Arena, 1);
    return 0;
}

static inline int arena_tear_down(void **state)
{
    arena_free(*state);
    free(*state);
    return 0;
}

#endif
