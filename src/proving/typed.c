#include "proving/typed.h"

#include "mesh/shapes.h"
#include "symbolic/rewrite.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Arena *arena;
    const Problem *problem;
    bool has_long_number;
} Spelling;

/* The shortest decimal that gives the double. */
static const Expr *spelled(Spelling *spelling, double value)
{
    char digits[32];
    for (int count = 1; count <= DBL_DECIMAL_DIG; count++) {
        (void)snprintf(digits, sizeof digits, "%.*g", count, fabs(value));
        if (strtod(digits, NULL) == fabs(value) &&
            (fabs(value) < 1 || fabs(value) >= 1e7 || !strchr(digits, 'e')))
            break;
    }
    spelling->has_long_number =
        spelling->has_long_number || significant_digits(digits) > EXACT_DIGITS;
    const Expr *number =
        expr_parameter(spelling->arena, arena_string(spelling->arena, digits), fabs(value));
    return value < 0 ? expr_negate(spelling->arena, number) : number;
}

static bool is_leaf(const Expr *expr)
{
    return expr->kind == EXPR_NUMBER || expr->kind == EXPR_PARAMETER;
}

/* Is it a sum of a few small whole numbers? */
static bool is_whole(const Expr *expr)
{
    static const double SMALL = 1000;
    if (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT)
        return is_whole(expr->left) && is_whole(expr->right);
    return is_leaf(expr) && fabs(expr->value) < SMALL && expr->value == floor(expr->value);
}

static bool is_one(const Expr *expr)
{
    return is_whole(expr) && expr_evaluate(expr, NULL) == 1;
}

/* "pi" or "e", if it is that and the name means nothing else; otherwise NULL. */
static const char *constant_name(const Problem *problem, const Expr *expr)
{
    const char *name = expr->value == M_PI ? "pi" : expr->value == M_E ? "e" : NULL;
    if (!name || expr->kind != EXPR_PARAMETER || strlen(expr->name) != strlen(name) ||
        !ascii_begins_with(expr->name, name))
        return NULL;
    for (int k = 0; k < problem->dimension + problem->field_count; k++)
        if (strcmp(k < problem->dimension ? problem->axes[k]
                                          : problem->fields[k - problem->dimension],
                   name) == 0)
            return NULL;
    return name;
}

static const Expr *spell(Spelling *spelling, const Expr *expr);

/* It also tidies what the derivative of a formula leaves, such as g^(2 - 1)*1. */
static const Expr *spell_part(Arena *arena, const Expr *expr, void *context)
{
    if (expr->kind == EXPR_PARTIAL && expr->index == TIME_AXIS)
        return spelled(context, 0);
    if ((expr->kind == EXPR_MULTIPLY || expr->kind == EXPR_POWER) && is_one(expr->right))
        return spell(context, expr->left);
    if (expr->kind == EXPR_MULTIPLY && is_one(expr->left))
        return spell(context, expr->right);
    if (expr->kind == EXPR_ADD && is_leaf(expr->left) && expr->left->value == 0)
        return spell(context, expr->right);
    const char *name = constant_name(((const Spelling *)context)->problem, expr);
    if (name)
        return expr_parameter(arena, name, expr->value);
    return is_leaf(expr) || is_whole(expr) ? spelled(context, expr_evaluate(expr, NULL)) : NULL;
}

static const Expr *spell(Spelling *spelling, const Expr *expr)
{
    return expr_rewrite(spelling->arena, expr, spell_part, spelling);
}

static bool check_class(const Problem *problem, const Model *model, Error *why)
{
    if (!problem->is_box || problem->dimension > MOST_AXES || problem->unbounded)
        return error_set(why, "the domain is no bounded interval or rectangle");
    if (problem->periodic)
        return error_set(why, "the problem is periodic");
    if (problem->number_count > 0)
        return error_set(why, "the problem has an unknown number");
    for (int i = 0; i < problem->field_count; i++)
        if (problem_order(problem, i) != 2)
            return error_set(why, "the problem is not of second order in %s", problem->fields[i]);
    return (!model->is_reduced && model->condition_count == problem->condition_count) ||
           error_set(why, "the problem holds an integral, a value at a point, or a condition that "
                          "ties unknowns or ends");
}

/* The last that covers the side; or else no flux, if that is plainly the normal derivative. */
static const Expr *condition_on(Arena *arena, const Problem *problem, const Model *model, int side,
                                int field)
{
    for (int c = problem->condition_count - 1; c >= 0; c--) {
        const char *part = problem->conditions[c].part;
        if (model->conditions[c].field == field && part &&
            (strcmp(part, "boundary") == 0 || box_side(part) == side))
            return problem->conditions[c].expr;
    }
    return model->equations[field].is_general
               ? NULL
               : expr_normal(arena, expr_field(arena, problem->fields[field], field));
}

static void print_equation(Text *text, const Problem *problem, const Expr *expr)
{
    const bool has_sides = expr->kind == EXPR_SUBTRACT;
    expr_print(text, has_sides ? expr->left : expr, problem->dimension, problem->axes);
    text_append(text, has_sides ? " = " : " = 0");
    if (has_sides)
        expr_print(text, expr->right, problem->dimension, problem->axes);
}

static bool is_same_all_round(const Statement *statement, int field)
{
    bool is = true;
    for (int side = 1; side < 2 * statement->dimension; side++)
        is = is && expr_equal(statement->conditions[side][field], statement->conditions[0][field]);
    return is;
}

static const Expr *normal_as_slope(Arena *arena, const Expr *expr, void *side)
{
    if (expr->kind != EXPR_NORMAL)
        return NULL;
    const Expr *slope = expr_partial(arena, expr->left, 0);
    return *(const int *)side ? slope : expr_negate(arena, slope);
}

static void put_in_words(Text *text, const Statement *statement, const Problem *problem)
{
    for (int i = 0; i < statement->field_count; i++) {
        text_append(text, i > 0 ? ", " : "");
        print_equation(text, problem, statement->equations[i]);
    }
    for (int axis = 0; axis < statement->dimension; axis++) {
        text_append(text, axis > 0 ? " and " : " for ");
        expr_print(text, statement->ends[axis][0], problem->dimension, problem->axes);
        text_printf(text, " < %s < ", problem->axes[axis]);
        expr_print(text, statement->ends[axis][1], problem->dimension, problem->axes);
    }
    for (int i = 0; i < statement->field_count; i++) {
        const bool is_one = is_same_all_round(statement, i);
        for (int side = 0; side < (is_one ? 1 : 2 * statement->dimension); side++) {
            text_append(text, i + side > 0 ? " and " : ", with ");
            print_equation(text, problem, statement->conditions[side][i]);
            if (is_one) {
                text_append(text, statement->dimension > 1 ? " on the boundary" : " at both ends");
                continue;
            }
            text_printf(text, " at %s = ", problem->axes[side / 2]);
            expr_print(text, statement->ends[side / 2][side % 2], problem->dimension,
                       problem->axes);
        }
    }
}

bool typed_create(Typed *typed, const Problem *problem, const Model *model, Error *why)
{
    *typed = (Typed){
        .statement = {.dimension = problem->dimension, .field_count = problem->field_count}};
    if (!check_class(problem, model, why))
        return false;
    Statement *statement = &typed->statement;
    Spelling spelling = {.arena = &typed->arena, .problem = problem};
    for (int i = 0; i < problem->field_count; i++)
        statement->equations[i] = spell(&spelling, problem->equations[i]);
    for (int side = 0; side < 2 * problem->dimension; side++) {
        const Expr *end = problem->extent[side / 2][side % 2];
        statement->ends[side / 2][side % 2] =
            end ? spell(&spelling, end) : spelled(&spelling, problem->meshed[side / 2][side % 2]);
        for (int i = 0; i < problem->field_count; i++) {
            const Expr *condition = condition_on(&typed->arena, problem, model, side, i);
            if (!condition)
                return error_set(why, "%s has no condition on the part '%s'", problem->fields[i],
                                 box_side_name(side));
            statement->conditions[side][i] = spell(&spelling, condition);
        }
    }
    for (int i = 0; i < problem->field_count && problem->dimension == 1; i++)
        for (int side = is_same_all_round(statement, i) ? 2 : 0; side < 2; side++)
            statement->conditions[side][i] =
                expr_rewrite(&typed->arena, statement->conditions[side][i], normal_as_slope, &side);
    put_in_words(&typed->words, statement, problem);
    if (spelling.has_long_number)
        text_printf(&typed->words,
                    " (where each number of more than %d digits may be changed by 1e-%d of itself)",
                    EXACT_DIGITS, TRUSTED_DIGITS);
    return true;
}

void typed_free(Typed *typed)
{
    arena_free(&typed->arena);
    text_free(&typed->words);
}
