#include "model/stretching.h"

#include "model/reduction.h"
#include "symbolic/rewrite.h"

#include <string.h>

typedef struct {
    const Expr *const *origin, *const *stretch;
    int across; /* the axis of dn */
} Stretching;

static const Expr *stretched(Arena *arena, const Expr *expr, void *context)
{
    const Stretching *by = context;
    const int axis = expr->kind == EXPR_NORMAL ? by->across : expr->index;
    const bool is_derivative = expr->kind == EXPR_PARTIAL || expr->kind == EXPR_NORMAL;
    if ((!is_derivative && expr->kind != EXPR_COORDINATE) || axis == TIME_AXIS ||
        !by->stretch[axis])
        return NULL;
    if (!is_derivative)
        return expr_add(arena, by->origin[axis], expr_multiply(arena, by->stretch[axis], expr));
    const Expr *operand = expr_rewrite(arena, expr->left, stretched, context);
    return expr_placed(
        arena, expr_divide(arena, expr_rebuild(arena, expr, operand, NULL), by->stretch[axis]),
        expr->place);
}

bool model_is_stretched(const Model *model)
{
    return model->stretch[0] || model->stretch[1] || model->stretch[2];
}

Frame model_frame(const Model *model, const double *fields, const double *inputs)
{
    const ExprPoint at = {.fields = fields, .inputs = inputs};
    Frame frame;
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        frame.origin[axis] = model->stretch[axis] ? expr_evaluate(model->origin[axis], &at) : 0;
        frame.stretch[axis] = model->stretch[axis] ? expr_evaluate(model->stretch[axis], &at) : 1;
    }
    return frame;
}

const Expr *expr_in_frame(Arena *arena, const Expr *expr, const Frame *frame)
{
    const Expr *origin[MAX_DIMENSION], *stretch[MAX_DIMENSION];
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        origin[axis] = expr_number(arena, frame->origin[axis]);
        stretch[axis] = expr_number(arena, frame->stretch[axis]);
    }
    return expr_placed(arena,
                       expr_rewrite(arena, expr, stretched, &(Stretching){origin, stretch, 0}),
                       expr->place);
}

/* The reduced problem. */

static const Expr *in_mesh_coordinates(const Reduction *reduction, const Expr *expr, int side)
{
    Arena *arena = reduction->algebra->arena;
    Stretching by = {reduction->model->origin, reduction->model->stretch,
                     side ? (side - 1) / 2 : 0};
    return expr_placed(arena, expr_rewrite(arena, expr, stretched, &by), expr->place);
}

static bool is_meshed(const Expr *end, double meshed)
{
    return !end->uses && !end->varies && expr_evaluate(end, NULL) == meshed;
}

/* An unknown length is one field, so that it cancels from the highest derivatives. */
static const Expr *unknown_length(Reduction *reduction, const Expr *length)
{
    Arena *arena = reduction->algebra->arena;
    if (length->kind != EXPR_FIELD) {
        const int field = reduction_add_field(reduction, "length", -1);
        nonlocal_impose(reduction, field,
                        expr_subtract(arena, reduction_field(reduction, field), length));
        reduction->model->roles[field].is_defined = true;
        length = reduction_field(reduction, field);
    }
    Assumption *assumptions = (Assumption *)reduction->reduced->assumptions;
    assumptions[reduction->reduced->assumption_count++] = (Assumption){length, true};
    return length;
}

/* Returns whether any axis is stretched. */
static bool find_stretches(Reduction *reduction)
{
    Arena *arena = reduction->algebra->arena;
    Model *model = reduction->model;
    bool any = false;
    for (int axis = 0; axis < model->dimension; axis++) {
        const Expr *const *ends = reduction->typed->extent[axis];
        const double *meshed = reduction->typed->meshed[axis];
        if (!ends[0] || (is_meshed(ends[0], meshed[0]) && is_meshed(ends[1], meshed[1])))
            continue;
        const Expr *length = expr_subtract(arena, ends[1], ends[0]);
        length = length->uses ? unknown_length(reduction, length) : length;
        model->stretch[axis] =
            expr_divide(arena, length, expr_number(arena, meshed[1] - meshed[0]));
        model->origin[axis] = expr_subtract(
            arena, ends[0],
            expr_multiply(arena, model->stretch[axis], expr_number(arena, meshed[0])));
        any = true;
    }
    return any;
}

/* An integral gets the Jacobian. An unknown length multiplies a function's equation. */
static const Expr *weight_of_equation(const Reduction *reduction, int field)
{
    Arena *arena = reduction->algebra->arena;
    const Model *model = reduction->model;
    const FieldRole *role = &model->roles[field];
    const Expr *weight = expr_number(arena, 1);
    for (int axis = 0; axis < model->dimension; axis++) {
        const Expr *stretch = model->stretch[axis];
        for (int k = 0; stretch && k < (role->is_number ? 1 : stretch->uses ? role->order : 0); k++)
            weight = expr_multiply(arena, weight, stretch);
    }
    return weight;
}

/* Each side of a box has its own factor on dn. */
static void stretch_conditions(Reduction *reduction)
{
    static const char *const sides[] = {"left", "right", "bottom", "top", "front", "back"};
    Problem *reduced = reduction->reduced;
    TypedCondition *conditions = ARENA_NEW(reduction->algebra->arena, TypedCondition,
                                           2 * MAX_DIMENSION * reduced->condition_count);
    int count = 0;
    for (const TypedCondition *c = reduced->conditions;
         c < reduced->conditions + reduced->condition_count; c++) {
        const bool splits =
            reduced->is_box && c->expr->uses & USES_NORMAL && strcmp(c->part, "boundary") == 0;
        for (int side = splits ? 1 : c->side; side <= (splits ? 2 * reduced->dimension : c->side);
             side++)
            if (!splits || !(reduced->periodic >> (side - 1) / 2 & 1))
                conditions[count++] = (TypedCondition){
                    in_mesh_coordinates(reduction, c->expr, side),
                    splits ? sides[side - 1] : c->part, c->part_place, side, c->batch};
    }
    reduction->model->conditions_as_typed = false;
    reduced->conditions = conditions;
    reduced->condition_count = count;
}

void stretch_to_extent(Reduction *reduction)
{
    Arena *arena = reduction->algebra->arena;
    Problem *reduced = reduction->reduced;
    Model *model = reduction->model;
    if (!find_stretches(reduction))
        return;
    for (int i = 0; i < reduced->field_count; i++) {
        const Expr *equation = in_mesh_coordinates(reduction, reduced->equations[i], 0);
        reduced->equations[i] =
            expr_placed(arena, expr_multiply(arena, equation, weight_of_equation(reduction, i)),
                        equation->place);
    }
    stretch_conditions(reduction);
    for (PointTerm *point = model->points; point < model->points + model->point_count; point++) {
        point->expr = in_mesh_coordinates(reduction, point->expr, 0);
        if (!point->side && !point->is_anywhere)
            algebra_fail(reduction->algebra, point->expr->place,
                         "take it at an end, or fix the domain",
                         "a value at an inner point needs a domain that does not move");
    }
    Assumption *assumptions = (Assumption *)reduced->assumptions;
    for (int k = 0; k < reduced->assumption_count; k++)
        assumptions[k].expr = in_mesh_coordinates(reduction, assumptions[k].expr, 0);
}
