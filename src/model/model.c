#include "model/model.h"

#include "base/memory.h"
#include "model/normal_form.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* A copy into the model's arena, in which one parameter, if named, is replaced. */
typedef struct {
    Algebra *algebra;
    const char *name;
    const Expr *replacement;
    Memo done;
} Copy;

static bool is_parameter(const Expr *expr, const char *name)
{
    return expr->kind == EXPR_PARAMETER && strcmp(expr->name, name) == 0;
}

static const Expr *copy_expr(Copy *copy, const Expr *expr)
{
    if (!expr)
        return NULL;
    const MemoValue *known = memo_find(&copy->done, (uintptr_t)expr);
    if (known)
        return known->pointer;
    if (copy->name && is_parameter(expr, copy->name)) {
        Copy plain = {.algebra = copy->algebra};
        return expr_placed(copy->algebra->arena, copy_expr(&plain, copy->replacement), expr->place);
    }
    Expr *twin = ARENA_NEW(copy->algebra->arena, Expr, 1);
    *twin = *expr;
    twin->left = copy_expr(copy, expr->left);
    twin->right = copy_expr(copy, expr->right);
    twin->varies |= (twin->left && twin->left->varies) || (twin->right && twin->right->varies);
    if (expr->name)
        twin->name = arena_string(copy->algebra->arena, expr->name);
    if (expr->left)
        memo_store(&copy->algebra->scratch, &copy->done, (uintptr_t)expr,
                   (MemoValue){.pointer = twin});
    return twin;
}

static const Expr *copy_within_limits(Copy *copy, const Expr *expr)
{
    copy->algebra->place = expr->place;
    return algebra_admit(copy->algebra, expr) ? copy_expr(copy, expr) : NULL;
}

static bool copy_problem(Copy *copy, const Problem *from, Problem *to)
{
    Arena *arena = copy->algebra->arena;
    TypedCondition *conditions = ARENA_NEW(arena, TypedCondition, from->condition_count);
    *to = (Problem){.dimension = from->dimension,
                    .field_count = from->field_count,
                    .condition_count = from->condition_count,
                    .conditions = conditions};
    for (int axis = 0; axis < from->dimension; axis++)
        to->axes[axis] = arena_string(arena, from->axes[axis]);
    for (int i = 0; i < from->field_count; i++) {
        to->fields[i] = arena_string(arena, from->fields[i]);
        to->equations[i] = copy_within_limits(copy, from->equations[i]);
    }
    for (int c = 0; c < from->condition_count; c++) {
        const TypedCondition *typed = &from->conditions[c];
        conditions[c] = (TypedCondition){copy_within_limits(copy, typed->expr),
                                         arena_string(arena, typed->part), typed->part_place};
    }
    return !copy->algebra->failed;
}

static int sum_degree(Sum sum)
{
    return sum.count ? sum.terms[0].degree : 0;
}

bool model_is_quasilinear(const Model *model)
{
    for (int i = 0; i < model->field_count; i++)
        for (int axis = 0; axis < model->dimension; axis++)
            if (degree_higher(1, sum_degree(model->equations[i].flux[axis])) != 1)
                return true;
    return false;
}

static int highest_degree(const Model *model)
{
    int degree = 1;
    for (int i = 0; i < model->field_count; i++) {
        degree = degree_higher(degree, sum_degree(model->equations[i].reaction));
        for (int axis = 0; axis < model->dimension; axis++)
            degree = degree_higher(degree, sum_degree(model->equations[i].flux[axis]));
    }
    /* The product of b and a conductivity is left unexpanded. */
    for (int c = 0; c < model->condition_count; c++)
        degree = model->conditions[c].flux.count > 0 && model_is_quasilinear(model)
                     ? NOT_POLYNOMIAL
                     : degree_higher(degree, sum_degree(model->conditions[c].flux));
    return degree;
}

static Model *build(const Problem *problem, const char *name, const Expr *replacement, Error *error)
{
    Model *model = NEW(Model, 1);
    model->dimension = problem->dimension;
    model->field_count = problem->field_count;
    Algebra algebra = {.problem = &model->problem, .arena = &model->arena, .error = error};
    Copy copy = {.algebra = &algebra, .name = name, .replacement = replacement};
    const bool built = copy_problem(&copy, problem, &model->problem) &&
                       equations_build(&algebra, model) && conditions_build(&algebra, model);
    arena_free(&algebra.scratch);
    if (!built) {
        model_free(model);
        return NULL;
    }
    model->degree = highest_degree(model);
    return model;
}

Model *model_create(const Problem *problem, Error *error)
{
    return build(problem, NULL, NULL, error);
}

Model *model_with_parameter(const Model *model, const char *name, double value, Error *error)
{
    Arena arena = {0};
    Model *changed = build(&model->problem, name, expr_parameter(&arena, name, value), error);
    arena_free(&arena);
    return changed;
}

Model *model_with_input(const Model *model, const char *name, double from, double to, double t,
                        Error *error)
{
    assert(model->input_count < MAX_INPUTS);
    Arena arena = {0};
    const Expr *input = expr_input(&arena, name, model->input_count, t);
    const Expr *rest = expr_subtract(&arena, expr_number(&arena, 1), input);
    const Expr *value = expr_add(&arena, expr_multiply(&arena, expr_number(&arena, from), rest),
                                 expr_multiply(&arena, expr_number(&arena, to), input));
    Model *changed = build(&model->problem, name, value, error);
    arena_free(&arena);
    if (changed)
        changed->input_count = model->input_count + 1;
    return changed;
}

Model *model_scaled(const Model *model, double factor, Error *error)
{
    Model *scaled = build(&model->problem, NULL, NULL, error);
    for (int i = 0; scaled && i < scaled->field_count; i++) {
        Arena *arena = &scaled->arena;
        Sum *reaction = &scaled->equations[i].reaction;
        Term *terms = ARENA_NEW(arena, Term, reaction->count);
        for (int t = 0; t < reaction->count; t++) {
            terms[t] = reaction->terms[t];
            terms[t].coefficient = expr_placed(
                arena, expr_multiply(arena, expr_number(arena, factor), terms[t].coefficient),
                terms[t].coefficient->place);
        }
        reaction->terms = terms;
    }
    return scaled;
}

double model_inertia(const Model *model, int i, int j, const double *inputs)
{
    const Expr *formula = model->inertia_formulas[i][j];
    return formula->varies ? expr_evaluate(formula, &(ExprPoint){.inputs = inputs})
                           : model->inertia[i][j];
}

/* A model's problem is within MAX_EXPR_SIZE as a tree, so shared branches do no harm. */
static bool mentions(const Expr *expr, const char *name)
{
    return expr &&
           (is_parameter(expr, name) || mentions(expr->left, name) || mentions(expr->right, name));
}

bool model_uses_parameter(const Model *model, const char *name)
{
    for (int i = 0; i < model->field_count; i++)
        if (mentions(model->problem.equations[i], name))
            return true;
    for (int c = 0; c < model->problem.condition_count; c++)
        if (mentions(model->problem.conditions[c].expr, name))
            return true;
    return false;
}

void model_free(Model *model)
{
    if (!model)
        return;
    arena_free(&model->arena);
    free(model);
}

double sum_evaluate(const Sum *sum, const ExprPoint *point)
{
    double value = 0;
    for (int t = 0; t < sum->count; t++)
        value += expr_evaluate(sum->terms[t].coefficient, point) *
                 expr_evaluate(sum->terms[t].factor, point);
    return value;
}

const Expr *sum_expr(Arena *arena, const Sum *sum)
{
    const Expr *total = expr_number(arena, 0);
    for (int t = 0; t < sum->count; t++)
        total = expr_add(arena, total,
                         expr_multiply(arena, sum->terms[t].coefficient, sum->terms[t].factor));
    return total;
}
