#include "fem/range.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The work is bounded by the nodes of the expression that are visited: about a millisecond. Boxes
 * that are left undecided only widen the bounds. */
enum { MOST_VISITS = 60000, MOST_HALVINGS = 60 };
/* Comparing each box with more cells than this would cost more than it tells. */
enum { MOST_CELLS_COMPARED = 500 };
/* Of the span of a function's values at the nodes, how far it may go beyond them. */
static const double OVERSHOOT = 0.5;
enum { VARIABLES = MAX_DIMENSION + MAX_FIELDS };

typedef struct {
    ExprBox box;
    int halvings;
} Piece;

/* Of a disk or an annulus; 0 for any other domain. */
static double outer_radius(const Mesh *mesh)
{
    double radius = 0;
    for (int patch = 0; patch < mesh->patch_count; patch++)
        radius = fmax(radius, mesh->patch_radius[patch]);
    return radius;
}

ExprBox domain_box(const Space *space, int field_count, const double *units, double reach)
{
    ExprBox box = {0};
    double low[MAX_DIMENSION];
    double high[MAX_DIMENSION];
    mesh_bounds(space->mesh, low, high);
    const double radius = outer_radius(space->mesh);
    for (int axis = 0; axis < space->dimension; axis++)
        box.coordinates[axis] = radius > 0 ? interval_between(-radius, radius)
                                           : interval_between(low[axis], high[axis]);
    for (int i = 0; i < field_count; i++)
        box.fields[i] = interval_between(-reach * units[i], reach * units[i]);
    return box;
}

static bool meets_cell(const Mesh *mesh, int cell, const ExprBox *box)
{
    const int *vertices = mesh->cells + (long)cell * (mesh->dimension + 1);
    for (int axis = 0; axis < mesh->dimension; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int v = 0; v <= mesh->dimension; v++) {
            low = fmin(low, mesh_point(mesh, vertices[v])[axis]);
            high = fmax(high, mesh_point(mesh, vertices[v])[axis]);
        }
        if (high <= box->coordinates[axis].low || low >= box->coordinates[axis].high)
            return false;
    }
    return true;
}

static bool may_meet_domain(const Mesh *mesh, const ExprBox *box)
{
    if (outer_radius(mesh) > 0) {
        const Interval square = interval_add(interval_power(box->coordinates[0], 2),
                                             interval_power(box->coordinates[1], 2));
        const double inner = mesh->patch_count > 1 ? mesh->patch_radius[1] : 0;
        return sqrt(square.low) < outer_radius(mesh) && sqrt(square.high) > inner;
    }
    bool meets = mesh->cell_count > MOST_CELLS_COMPARED;
    for (int cell = 0; cell < mesh->cell_count && !meets; cell++)
        meets = meets_cell(mesh, cell, box);
    return meets;
}

static bool centre_is_inside(const Space *space, const ExprBox *box)
{
    double centre[MAX_DIMENSION];
    double barycentric[MAX_VERTICES];
    for (int axis = 0; axis < space->dimension; axis++)
        centre[axis] = (box->coordinates[axis].low + box->coordinates[axis].high) / 2;
    if (outer_radius(space->mesh) == 0)
        return space_locate(space, centre, barycentric) >= 0;
    const ExprBox point = {.coordinates = {interval_between(centre[0], centre[0]),
                                           interval_between(centre[1], centre[1])}};
    return may_meet_domain(space->mesh, &point);
}

/* The coordinates, and then the fields. */
static Interval *variable(ExprBox *box, int k)
{
    return k < MAX_DIMENSION ? &box->coordinates[k] : &box->fields[k - MAX_DIMENSION];
}

static int list_variables(const Expr *expr, int *variables, int count)
{
    if (!expr || !expr->uses || expr->kind == EXPR_PARTIAL)
        return count;
    if (expr->kind != EXPR_COORDINATE && expr->kind != EXPR_FIELD)
        return list_variables(expr->right, variables, list_variables(expr->left, variables, count));
    variables[count] = expr->index + (expr->kind == EXPR_FIELD ? MAX_DIMENSION : 0);
    int first = 0;
    while (variables[first] != variables[count])
        first++;
    return count + (first == count);
}

static bool is_decided(Interval values)
{
    return !values.singular && (!interval_holds_zero(values) || values.low == values.high);
}

static void take_in(DomainRange *range, Interval values, const Space *space, const ExprBox *box)
{
    range->bounds = interval_hull(range->bounds, values);
    range->vanishes = range->vanishes || interval_magnitude(values) == 0;
    bool *takes = values.high < 0 ? &range->takes_negative : &range->takes_positive;
    if (!*takes && !interval_holds_zero(values))
        *takes = centre_is_inside(space, box);
}

/* Breadth first, so that the boxes left undecided are all small. */
DomainRange domain_range(const Expr *expr, const Space *space, const ExprBox *box)
{
    int variables[VARIABLES + 1];
    const int variable_count = list_variables(expr, variables, 0);
    DomainRange range = {.bounds = {INFINITY, -INFINITY, false}};
    if (variable_count == 0) {
        const Interval values = interval_of_expr(expr, box);
        return (DomainRange){.bounds = values,
                             .takes_negative = (values.high < 0),
                             .takes_positive = (values.low > 0),
                             .vanishes = interval_magnitude(values) == 0};
    }
    Piece *queue = NULL;
    int count = 0;
    int capacity = 0;
    GROW(Piece, queue, count, capacity);
    queue[count++] = (Piece){*box, 0};
    for (int next = 0; next < count; next++) {
        const Piece piece = queue[next];
        if (!may_meet_domain(space->mesh, &piece.box))
            continue;
        const Interval values = interval_of_expr(expr, &piece.box);
        if (is_decided(values) || piece.halvings == MOST_HALVINGS ||
            count > MOST_VISITS / (expr->size + VARIABLES)) {
            take_in(&range, values, space, &piece.box);
            continue;
        }
        for (int upper = 0; upper < 2; upper++) {
            GROW(Piece, queue, count, capacity);
            queue[count] = (Piece){piece.box, piece.halvings + 1};
            Interval *halved =
                variable(&queue[count++].box, variables[piece.halvings % variable_count]);
            *(upper ? &halved->low : &halved->high) = (halved->low + halved->high) / 2;
        }
    }
    free(queue);
    return range;
}

bool nodes_see(const Space *space, const Expr *expr)
{
    const ExprBox box = domain_box(space, 0, NULL, 0);
    if (!(expr->uses & USES_COORDINATE) ||
        isinf(interval_magnitude(domain_range(expr, space, &box).bounds)))
        return true; /* no mesh could see all of a pole */
    Interval seen = {INFINITY, -INFINITY, false};
    for (int n = 0; n < space->node_count; n++) {
        const double value =
            expr_evaluate(expr, &(ExprPoint){.coordinates = space_point(space, n)});
        seen = (Interval){fmin(seen.low, value), fmax(seen.high, value), false};
    }
    const double margin =
        OVERSHOOT * (seen.high - seen.low) + sqrt(DBL_EPSILON) * interval_magnitude(seen) + DBL_MIN;
    Arena arena = {0};
    const Expr *above = expr_subtract(&arena, expr, expr_number(&arena, seen.high + margin));
    const Expr *below = expr_subtract(&arena, expr, expr_number(&arena, seen.low - margin));
    const bool sees = !domain_range(above, space, &box).takes_positive &&
                      !domain_range(below, space, &box).takes_negative;
    arena_free(&arena);
    return sees;
}
