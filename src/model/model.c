#include "model/model.h"

#include "base/memory.h"
#include "model/normal_form.h"
#include "model/reduction.h"

#include <assert.h>
#include <math.h>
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
    Assumption *assumptions = ARENA_NEW(arena, Assumption, from->assumption_count);
    *to = *from;
    to->conditions = conditions;
    to->assumptions = assumptions;
    for (int axis = 0; axis < from->dimension; axis++) {
        to->axes[axis] = arena_string(arena, from->axes[axis]);
        for (int end = 0; end < 2; end++)
            to->extent[axis][end] = copy_expr(copy, from->extent[axis][end]);
    }
    for (int i = 0; i < from->field_count + from->number_count; i++)
        to->fields[i] = arena_string(arena, from->fields[i]);
    for (int i = 0; i < from->field_count; i++)
        to->equations[i] = copy_within_limits(copy, from->equations[i]);
    for (int c = 0; c < from->condition_count; c++) {
        conditions[c] = from->conditions[c];
        conditions[c].expr = copy_within_limits(copy, conditions[c].expr);
        conditions[c].part = conditions[c].part ? arena_string(arena, conditions[c].part) : NULL;
    }
    for (int k = 0; k < from->assumption_count; k++)
        assumptions[k] = (Assumption){copy_within_limits(copy, from->assumptions[k].expr),
                                      from->assumptions[k].is_strict};
    return !copy->algebra->failed;
}

int sum_degree(Sum sum)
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
    for (int k = 0; k < model->point_count; k++)
        degree = degree_higher(degree, sum_degree(model->points[k].sum));
    /* The product of b and a conductivity is left unexpanded. */
    for (int c = 0; c < model->condition_count; c++)
        degree = model->conditions[c].flux.count > 0 && model_is_quasilinear(model)
                     ? NOT_POLYNOMIAL
                     : degree_higher(degree, sum_degree(model->conditions[c].flux));
    return degree;
}

static bool holds_field(const Expr *expr, int field)
{
    return expr && expr->uses & USES_FIELD &&
           (expr->kind == EXPR_FIELD
                ? expr->index == field
                : holds_field(expr->left, field) || holds_field(expr->right, field));
}

static bool is_used(const Model *model, int field)
{
    const Problem *reduced = &model->reduced;
    bool used = false;
    for (int i = 0; i < model->field_count; i++)
        used = used || holds_field(reduced->equations[i], field);
    for (int c = 0; c < reduced->condition_count; c++)
        used = used || holds_field(reduced->conditions[c].expr, field);
    for (int k = 0; k < model->point_count; k++)
        used = used || holds_field(model->points[k].expr, field);
    return used;
}

static bool check_numbers_are_used(Algebra *algebra, const Model *model)
{
    for (int i = model->problem.field_count; i < model->typed_count; i++)
        if (!is_used(model, i))
            return algebra_fail(
                algebra, model->problem.equations[0]->place,
                "use it in an equation, a condition or the domain; or give it a value",
                "nothing fixes the unknown number %s, since the problem does not hold it",
                model->problem.fields[i]);
    return true;
}

/* Completes a new model, or frees it. */
static Model *build(Model *model, const Problem *problem, const char *name, const Expr *replacement,
                    Error *error)
{
    model->dimension = problem->dimension;
    Algebra algebra = {.problem = &model->reduced, .arena = &model->arena, .error = error};
    Copy copy = {.algebra = &algebra, .name = name, .replacement = replacement};
    const bool built = copy_problem(&copy, problem, &model->problem) && reduce(&algebra, model) &&
                       check_numbers_are_used(&algebra, model) &&
                       equations_build(&algebra, model) && conditions_build(&algebra, model);
    arena_free(&algebra.scratch);
    if (!built) {
        model_free(model);
        return NULL;
    }
    model->degree = highest_degree(model);
    return model;
}

static Model *new_with_centring(const double *centring)
{
    Model *model = NEW(Model, 1);
    memcpy(model->centring, centring, sizeof model->centring);
    return model;
}

Model *model_create(const Problem *problem, Error *error)
{
    return build(NEW(Model, 1), problem, NULL, NULL, error);
}

Model *model_conserving(const Model *model)
{
    if (model->conserves || !model->is_reduced)
        return NULL;
    Error unfit;
    Model *twin = NEW(Model, 1);
    twin->conserves = true;
    twin = build(twin, &model->problem, NULL, NULL, &unfit);
    if (twin && twin->has_kept_fluxes)
        return twin;
    model_free(twin);
    return NULL;
}

Model *model_centred(const Model *model, const double *gains, Error *error)
{
    return build(gains ? new_with_centring(gains) : NEW(Model, 1), &model->problem, NULL, NULL,
                 error);
}

Model *model_with_parameter(const Model *model, const char *name, double value, Error *error)
{
    Arena arena = {0};
    Model *changed = build(new_with_centring(model->centring), &model->problem, name,
                           expr_parameter(&arena, name, value), error);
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
    Model *changed = build(new_with_centring(model->centring), &model->problem, name, value, error);
    arena_free(&arena);
    if (changed)
        changed->input_count = model->input_count + 1;
    return changed;
}

Model *model_scaled(const Model *model, double factor, Error *error)
{
    Model *scaled = build(new_with_centring(model->centring), &model->problem, NULL, NULL, error);
    for (int i = 0; scaled && i < scaled->field_count; i++) {
        Arena *arena = &scaled->arena;
        Sum *reaction = &scaled->equations[i].reaction;
        Term *terms = ARENA_NEW(arena, Term, reaction->count);
        for (int t = 0; t < reaction->count; t++) {
            terms[t] = reaction->terms[t];
            terms[t].coefficient = expr_placed(
                arena,
                expr_multiply(arena, expr_number(arena, pow(factor, scaled->roles[i].order / 2.0)),
                              terms[t].coefficient),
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
    return expr && (is_parameter(expr, name) || mentions(expr->left, name) ||
                    (expr->kind != EXPR_ON && mentions(expr->right, name)));
}

bool model_uses_parameter(const Model *model, const char *name)
{
    const Problem *problem = &model->problem;
    bool uses = false;
    for (int i = 0; i < problem->field_count; i++)
        uses = uses || mentions(problem->equations[i], name);
    for (int c = 0; c < problem->condition_count; c++)
        uses = uses || mentions(problem->conditions[c].expr, name);
    for (int side = 0; side < 2 * problem->dimension; side++)
        uses = uses || mentions(problem->extent[side / 2][side % 2], name);
    return uses;
}

static bool holds_axis(const Expr *expr, int axis)
{
    return expr && expr->uses &&
           (expr->kind == EXPR_COORDINATE
                ? expr->index == axis
                : expr->kind == EXPR_AT || expr->kind == EXPR_ON || holds_axis(expr->left, axis) ||
                      holds_axis(expr->right, axis));
}

static bool equations_hold_axis(const Problem *problem, int axis)
{
    bool holds = false;
    for (int i = 0; i < problem->field_count; i++)
        holds = holds || holds_axis(problem->equations[i], axis);
    return holds;
}

const PointTerm *model_phase_condition(const Model *model)
{
    const PointTerm *found = NULL;
    int count = 0;
    for (const PointTerm *point = model->points; point < model->points + model->point_count;
         point++)
        if (!point->side && !point->is_anywhere) {
            found = point;
            count++;
        }
    return count == 1 && !equations_hold_axis(&model->problem, 0) ? found : NULL;
}

bool model_ignores_axis(const Model *model, int axis)
{
    const Problem *problem = &model->problem;
    bool holds = equations_hold_axis(problem, axis);
    for (int c = 0; c < problem->condition_count; c++) {
        const TypedCondition *condition = &problem->conditions[c];
        holds = holds || holds_axis(condition->expr, axis) ||
                (condition->side && (condition->side - 1) / 2 == axis && !problem->unbounded);
    }
    for (int k = 0; k < problem->assumption_count; k++)
        holds = holds || holds_axis(problem->assumptions[k].expr, axis);
    return !holds;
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
