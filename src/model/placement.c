/* Gives each condition its place in the discrete equations.
 *
 * At each end of an interval, a field of second order has a *slot*, for its value or for the flux
 * of its partner. A slot that no condition fills gets an unknown flux. A field of first order has
 * one equation to spare. The conditions that fit no slot become those equations and the numbers'.
 */
#include "model/normal_form.h"
#include "model/reduction.h"
#include "symbolic/rewrite.h"

#include <string.h>

static const char *const END_NAMES[] = {"left", "right"};

typedef struct {
    const TypedCondition *typed;
    int end;          /* or -1 */
    const Expr *expr; /* in the fields, with dn for their slopes at an end */
    bool prescribes;  /* one value or one flux, and then `solved` says which */
    Condition solved;
    bool is_dropped, is_placed;
} Entry;

typedef struct {
    Reduction *reduction;
    int count;
    Entry *entries;
    int spare_count; /* of equations that take any condition */
    int spares[MAX_FIELDS];
} Placement;

static void add_condition(Reduction *reduction, TypedCondition condition)
{
    reduction->conditions[reduction->reduced->condition_count++] = condition;
}

/* Conditions in the fields. */

static void check_orders(const Reduction *reduction, const Expr *expr)
{
    for (int i = 0; i < reduction->typed->field_count; i++) {
        const int order = reduction->orders[i], own = expr_order(expr, i);
        if (own > 0 && own >= order)
            algebra_fail(reduction->algebra, expr->place,
                         "an equation holds everywhere, so it has no 'on' and no point",
                         "a boundary condition cannot hold a derivative of order %d, since the "
                         "equation is of order %d in %s",
                         own, order, reduction->typed->fields[i]);
    }
}

/* `side` counts from 1, and is 0 for a part that is no side of a box. */
static const Expr *in_fields(Reduction *reduction, const Expr *expr, int side)
{
    Arena *arena = reduction->algebra->arena;
    check_orders(reduction, expr);
    const Place place = expr->place;
    const Expr *tangential = NULL;
    expr = reduction_lower(reduction, expr);
    if (side)
        expr =
            expr_turn_outward(arena, expr_carry_out_partials(arena, expr), side - 1, &tangential);
    return expr_placed(arena, expr, place);
}

static const Expr *end_in_fields(Arena *arena, const Expr *expr, void *context)
{
    if (expr->kind != EXPR_ON)
        return expr_is_nonlocal(expr) ? expr : NULL;
    return expr_rebuild(arena, expr, in_fields(context, expr->left, expr->index + 1), expr->right);
}

static void add_entry(Placement *placement, const TypedCondition *typed, int end)
{
    Reduction *reduction = placement->reduction;
    Arena *arena = reduction->algebra->arena;
    Entry *entry = &placement->entries[placement->count++];
    *entry = (Entry){.typed = typed, .end = end};
    if (end < 0) {
        entry->expr = expr_rewrite(arena, typed->expr, end_in_fields, reduction);
        return;
    }
    entry->expr = nonlocal_replace(reduction, in_fields(reduction, typed->expr, end + 1));
    Error nonstandard;
    Algebra trial = {.problem = reduction->reduced, .arena = arena, .error = &nonstandard};
    entry->prescribes = condition_solve(&trial, reduction->model,
                                        &(TypedCondition){.expr = entry->expr}, &entry->solved) &&
                        reduction->model->roles[entry->solved.field].order > 0;
    arena_free(&trial.scratch);
}

/* A condition of the equations' own kind, which makes the values of a first-order field agree. */
static void join_ends(Placement *placement, int field)
{
    Reduction *reduction = placement->reduction;
    Arena *arena = reduction->algebra->arena;
    const Expr *u = reduction_field(reduction, field), *anywhere = expr_number(arena, 0);
    nonlocal_impose(reduction, field,
                    expr_subtract(arena, expr_nonlocal(arena, EXPR_ON, 0, u, anywhere),
                                  expr_nonlocal(arena, EXPR_ON, 1, u, anywhere)));
}

/* False if some part is neither end, so that only the mesh can tell. */
static bool gather_entries(Placement *placement)
{
    const Problem *typed = placement->reduction->typed;
    for (const TypedCondition *c = typed->conditions;
         c < typed->conditions + typed->condition_count; c++)
        if (c->part && !c->side && strcmp(c->part, "boundary") != 0)
            return false;
    for (const TypedCondition *c = typed->conditions;
         c < typed->conditions + typed->condition_count; c++)
        for (int end = 0; end < 2; end++)
            if (!c->part ? end == 0 : c->side ? c->side == end + 1 : !typed->periodic)
                add_entry(placement, c, c->part ? end : -1);
    return true;
}

/* Counting. */

static bool share_slot(const Entry *a, const Entry *b)
{
    return a->prescribes && b->prescribes && !a->is_dropped && !b->is_dropped && a->end == b->end &&
           a->solved.slot == b->solved.slot;
}

static bool is_same_kind(const Entry *a, const Entry *b)
{
    return !a->solved.value == !b->solved.value;
}

static int count_given(const Placement *placement)
{
    int count = 0;
    for (int k = 0; k < placement->count; k++)
        count += !placement->entries[k].is_dropped;
    return count;
}

static int count_needed(const Reduction *reduction)
{
    int count = reduction->typed->number_count;
    for (int i = 0; i < reduction->typed->field_count && !reduction->typed->periodic; i++)
        count += reduction->orders[i];
    return count;
}

static bool holds_fields(Sum sum)
{
    return sum.count > 0 && sum.terms[0].degree != 0;
}

/* A later condition replaces one that it contradicts. While there are too many, it also replaces
 * any in its slot, unless a function of higher order was given both together. */
static void drop_replaced(Placement *placement)
{
    const Reduction *reduction = placement->reduction;
    for (int surplus = 0; surplus < 2; surplus++)
        for (Entry *old = placement->entries; old < placement->entries + placement->count; old++)
            for (const Entry *later = old + 1; later < placement->entries + placement->count;
                 later++) {
                if (!share_slot(old, later))
                    continue;
                const bool contradicts = is_same_kind(old, later) &&
                                         !holds_fields(old->solved.flux) &&
                                         !holds_fields(later->solved.flux);
                const bool gives_way =
                    is_same_kind(old, later) || old->typed->batch != later->typed->batch ||
                    !old->typed->side ||
                    reduction->orders[reduction->model->roles[old->solved.field].unknown] == 2;
                old->is_dropped =
                    surplus ? gives_way && count_given(placement) > count_needed(reduction)
                            : contradicts;
            }
}

/* Are they those of a boundary value problem of second order, in which a later one replaces an
 * earlier? A value and a slope that were stated together for one end are not, if they are needed.
 */
static bool are_ordinary(const Placement *placement)
{
    const Reduction *reduction = placement->reduction;
    bool ordinary = !reduction->model->is_reduced;
    for (const Entry *a = placement->entries; a < placement->entries + placement->count; a++) {
        ordinary = ordinary && a->prescribes && !reduction->typed->periodic;
        for (const Entry *b = placement->entries; b < a; b++)
            ordinary = ordinary && !(share_slot(a, b) && !is_same_kind(a, b) && a->typed->side &&
                                     b->typed->side && a->typed->batch == b->typed->batch &&
                                     placement->count == count_needed(reduction));
    }
    return ordinary;
}

static int count_at(const Placement *placement, int slot, int end)
{
    int count = 0;
    for (const Entry *entry = placement->entries; entry < placement->entries + placement->count;
         entry++)
        count += !entry->is_dropped && entry->prescribes && entry->end == end &&
                 entry->solved.slot == slot;
    return count;
}

static int count_empty_slots(const Placement *placement)
{
    const Reduction *reduction = placement->reduction;
    int count = 0;
    for (int k = 0; k < 2 * reduction->typed->field_count && !reduction->typed->periodic; k++)
        count += reduction->orders[k / 2] == 2 && count_at(placement, k / 2, k % 2) == 0;
    return count;
}

/* An old condition is blamed first, so that it can give way. */
static Place place_to_blame(const Placement *placement, bool too_many)
{
    const Problem *typed = placement->reduction->typed;
    if (!too_many)
        return typed->equations[typed->field_count - 1]->place;
    const Entry *last = &placement->entries[placement->count - 1], *entry = placement->entries;
    while (entry->is_dropped)
        entry++;
    return (entry->typed->batch < last->typed->batch ? entry : last)->typed->expr->place;
}

static bool refuse_count(const Placement *placement, int given, int needed)
{
    const Reduction *reduction = placement->reduction;
    const Problem *typed = reduction->typed;
    Text cause = {0};
    if (typed->periodic)
        text_append(&cause, "a periodic problem");
    else
        text_printf(&cause, "a problem of order %d", needed - typed->number_count);
    if (typed->number_count > 0)
        text_printf(&cause, " with %d unknown number%s", typed->number_count,
                    typed->number_count > 1 ? "s" : "");
    const bool lacks_for_number = given < needed && typed->number_count > 0;
    algebra_fail(reduction->algebra, place_to_blame(placement, given > needed),
                 lacks_for_number ? "each unknown number needs a condition that fixes it, such as "
                                    "integral(u^2) = 1 or one more at an end"
                 : given < needed
                     ? "each order needs one condition, such as u(0) = 0 or u'(1) = 0"
                     : "leave one out, or let it fix a number, as in: unknown c; a conserved mass "
                       "fixes one that is added to its equation as a source",
                 "too %s conditions: %d given, and %s needs %d", given < needed ? "few" : "many",
                 given, text_string(&cause), needed);
    text_free(&cause);
    return false;
}

/* Slots. */

typedef struct {
    int field, end;
    const Expr *flux;
    bool is_at_end; /* the part of the tree in hand */
} FluxAtEnd;

static const Expr *put_flux(Arena *arena, const Expr *expr, void *context)
{
    const FluxAtEnd *at = context;
    if (expr->kind == EXPR_ON) {
        FluxAtEnd inside = {at->field, at->end, at->flux, expr->index == at->end};
        const Expr *operand = expr_rewrite(arena, expr->left, put_flux, &inside);
        return operand == expr->left ? expr : expr_rebuild(arena, expr, operand, expr->right);
    }
    const bool is_flux = expr->kind == EXPR_NORMAL && expr->left->kind == EXPR_FIELD &&
                         expr->left->index == at->field && at->is_at_end;
    return is_flux ? at->flux : NULL;
}

static const Expr *with_flux(Arena *arena, const Entry *entry, int field, int end, const Expr *flux)
{
    return expr_rewrite(arena, entry->expr, put_flux,
                        &(FluxAtEnd){field, end, flux, entry->end == end});
}

/* The one condition on that flux, if it prescribes it; or with none, one on the value. Otherwise
 * the flux must be an unknown, and this is NULL. */
static Entry *holder_of(const Placement *placement, int slot, int end, int *on_flux)
{
    const Reduction *reduction = placement->reduction;
    Arena *arena = reduction->algebra->arena;
    Entry *holders[2] = {NULL, NULL};
    *on_flux = 0;
    for (Entry *entry = placement->entries; entry < placement->entries + placement->count;
         entry++) {
        if (entry->is_dropped)
            continue;
        *on_flux += with_flux(arena, entry, reduction->model->roles[slot].partner, end,
                              expr_number(arena, 1)) != entry->expr;
        if (entry->prescribes && entry->end == end && entry->solved.slot == slot)
            holders[!entry->solved.value] = entry;
    }
    return *on_flux < 2 ? holders[*on_flux] : NULL;
}

static void place(Placement *placement, Entry *entry)
{
    entry->is_placed = true;
    add_condition(placement->reduction,
                  (TypedCondition){expr_placed(placement->reduction->algebra->arena, entry->expr,
                                               entry->typed->expr->place),
                                   END_NAMES[entry->end], entry->typed->part_place, entry->end + 1,
                                   0});
}

static void fill_slot(Placement *placement, int slot, int end, bool leaves_empty)
{
    Reduction *reduction = placement->reduction;
    Arena *arena = reduction->algebra->arena;
    int on_flux = 0;
    Entry *holder = holder_of(placement, slot, end, &on_flux);
    if (holder)
        place(placement, holder);
    if (holder || (leaves_empty && on_flux == 0))
        return;
    const int field = reduction->model->roles[slot].partner;
    const int number = reduction_add_field(reduction, "flux", -1);
    const Expr *flux = reduction_field(reduction, number);
    placement->spares[placement->spare_count++ % MAX_FIELDS] = number;
    for (Entry *entry = placement->entries; entry < placement->entries + placement->count; entry++)
        entry->expr = with_flux(arena, entry, field, end, flux);
    const Expr *normal = expr_normal(arena, reduction_field(reduction, field));
    add_condition(
        reduction,
        (TypedCondition){expr_subtract(arena, normal, flux), END_NAMES[end], {0}, end + 1, 0});
}

static void place_first_order(Placement *placement, int field)
{
    if (placement->reduction->typed->periodic) {
        join_ends(placement, field);
        return;
    }
    for (Entry *entry = placement->entries; entry < placement->entries + placement->count; entry++)
        if (!entry->is_dropped && entry->prescribes && entry->solved.field == field) {
            place(placement, entry);
            return;
        }
    placement->spares[placement->spare_count++ % MAX_FIELDS] = field;
}

static const Expr *along_axis(Arena *arena, const Expr *expr, void *end)
{
    if (expr->kind != EXPR_NORMAL)
        return expr_is_nonlocal(expr) ? expr : NULL;
    const Expr *slope = expr_partial(arena, expr->left, 0);
    return *(const int *)end ? slope : expr_negate(arena, slope);
}

/* Joined ends have no flux of their own, so a slope there is the elements'. */
static const Expr *with_plain_slopes(Arena *arena, const Expr *expr, void *unused)
{
    (void)unused;
    if (expr->kind != EXPR_ON)
        return NULL;
    int end = expr->index;
    return expr_rebuild(arena, expr, expr_rewrite(arena, expr->left, along_axis, &end),
                        expr->right);
}

/* Those on an integral come first, as the numbers do among the spare equations. */
static bool impose_the_rest(Placement *placement)
{
    Reduction *reduction = placement->reduction;
    Arena *arena = reduction->algebra->arena;
    int count = 0;
    for (int at_end = 0; at_end < 2; at_end++)
        for (const Entry *entry = placement->entries; entry < placement->entries + placement->count;
             entry++) {
            if (entry->is_dropped || entry->is_placed || (entry->end >= 0) != at_end)
                continue;
            const Expr *expr = entry->expr;
            if (at_end)
                expr = expr_nonlocal(arena, EXPR_ON, entry->end, expr, expr_number(arena, 0));
            if (reduction->typed->periodic)
                expr = expr_rewrite(arena, expr, with_plain_slopes, NULL);
            if (count < placement->spare_count)
                nonlocal_impose(reduction, placement->spares[count],
                                expr_placed(arena, expr, entry->typed->expr->place));
            count++;
        }
    return count == placement->spare_count;
}

static bool place_on_interval(Placement *placement)
{
    Reduction *reduction = placement->reduction;
    const FieldRole *roles = reduction->model->roles;
    drop_replaced(placement);
    const int given = count_given(placement), needed = count_needed(reduction);
    const bool leaves_empty = given < needed && given + count_empty_slots(placement) == needed;
    if (given != needed && !leaves_empty)
        return refuse_count(placement, given, needed);
    const int field_count = reduction->reduced->field_count;
    for (int i = 0; i < field_count; i++)
        for (int end = 0; end < 2 && roles[i].order == 2 && !reduction->typed->periodic; end++)
            fill_slot(placement, i, end, leaves_empty && reduction->orders[roles[i].unknown] == 2);
    for (int i = 0; i < field_count; i++)
        if (roles[i].order == 1)
            place_first_order(placement, i);
    for (int end = 0; end < 2; end++) { /* both at one end make an initial value problem */
        int count = 0;
        for (int k = 0; k < placement->count; k++)
            count += !placement->entries[k].is_dropped && placement->entries[k].end == end;
        if (count == needed && needed > 1)
            reduction->model->has_dynamics = false;
    }
    return !reduction->algebra->failed &&
           (impose_the_rest(placement) || refuse_count(placement, given, needed));
}

/* The mesh says where each part is, and the conditions on numbers fix the unknown ones. */
static bool place_by_parts(Placement *placement)
{
    Reduction *reduction = placement->reduction;
    const Problem *typed = reduction->typed;
    placement->count = 0;
    for (const TypedCondition *c = typed->conditions;
         c < typed->conditions + typed->condition_count; c++) {
        TypedCondition condition = *c;
        if (c->part) {
            condition.expr = nonlocal_replace(reduction, in_fields(reduction, c->expr, c->side));
            add_condition(reduction, condition);
        } else {
            placement->entries[placement->count++] =
                (Entry){.typed = c, .end = -1, .expr = c->expr};
        }
    }
    reduction->model->conditions_as_typed = placement->count == 0 && !reduction->model->is_reduced;
    const bool too_many = placement->count > typed->number_count;
    if (placement->count != typed->number_count)
        return algebra_fail(
            reduction->algebra, place_to_blame(placement, too_many),
            too_many ? "let it fix a number, as in: unknown c"
                     : "each needs a condition that fixes it, such as integral(u^2) = 1",
            "too %s conditions on integrals and points: %d given, for %d unknown number%s",
            too_many ? "many" : "few", placement->count, typed->number_count,
            typed->number_count == 1 ? "" : "s");
    return impose_the_rest(placement);
}

bool place_conditions(Reduction *reduction)
{
    const Problem *typed = reduction->typed;
    Algebra *algebra = reduction->algebra;
    const int most = 2 * (typed->condition_count + MAX_FIELDS);
    reduction->reduced->conditions = reduction->conditions =
        ARENA_NEW(algebra->arena, TypedCondition, most);
    reduction->reduced->condition_count = 0;
    Placement placement = {.reduction = reduction,
                           .entries = ARENA_NEW(&algebra->scratch, Entry, most)};
    while (placement.spare_count < typed->number_count) {
        placement.spares[placement.spare_count] = typed->field_count + placement.spare_count;
        placement.spare_count++;
    }
    const bool is_counted =
        typed->dimension == 1 && gather_entries(&placement) && !are_ordinary(&placement);
    return !algebra->failed && (is_counted ? place_on_interval : place_by_parts)(&placement) &&
           !algebra->failed;
}
