#include "fem/range.h"

#include "base/memory.h"
#include "fem/locate.h"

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

/* By the box around the simplex. */
static bool may_meet_simplex(const Mesh *mesh, const int *vertices, int count, const ExprBox *box)
{
    for (int axis = 0; axis < mesh->dimension; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int v = 0; v < count; v++) {
            low = fmin(low, mesh_point(mesh, vertices[v])[axis]);
            high = fmax(high, mesh_point(mesh, vertices[v])[axis]);
        }
        const double overlap =
            fmin(high, box->coordinates[axis].high) - fmax(low, box->coordinates[axis].low);
        if (overlap < 0 || (overlap == 0 && low < high))
            return false;
    }
    return true;
}

static Interval radius_squared(const ExprBox *box)
{
    return interval_add(interval_power(box->coordinates[0], 2),
                        interval_power(box->coordinates[1], 2));
}

static bool may_meet_patches(const Mesh *mesh, const bool *patches, const ExprBox *box)
{
    for (int f = 0; f < mesh->facet_count; f++) {
        const double square = pow(mesh->patch_radius[mesh->facet_patch[f]], 2);
        if (patches[mesh->facet_patch[f]] &&
            (square > 0 ? radius_squared(box).low <= square && square <= radius_squared(box).high
                        : may_meet_simplex(mesh, mesh->facets + (long)f * mesh->dimension,
                                           mesh->dimension, box)))
            return true;
    }
    return false;
}

static bool may_meet_domain(const Mesh *mesh, const ExprBox *box)
{
    if (outer_radius(mesh) > 0) {
        const Interval square = radius_squared(box);
        const double inner = mesh->patch_count > 1 ? mesh->patch_radius[1] : 0;
        return sqrt(square.low) < outer_radius(mesh) && sqrt(square.high) > inner;
    }
    bool meets = mesh->cell_count > MOST_CELLS_COMPARED;
    for (int cell = 0; cell < mesh->cell_count && !meets; cell++)
        meets = may_meet_simplex(mesh, mesh->cells + (long)cell * (mesh->dimension + 1),
                                 mesh->dimension + 1, box);
    return meets;
}

static bool centre_is_inside(const Space *space, const ExprBox *box)
{
    double centre[MAX_DIMENSION] = {0};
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

static void take_in(DomainRange *range, Interval values, const Space *space, const bool *patches,
                    const ExprBox *box)
{
    range->bounds = interval_hull(range->bounds, values);
    range->vanishes = range->vanishes || interval_magnitude(values) == 0;
    bool *takes = values.high < 0 ? &range->takes_negative : &range->takes_positive;
    if (*takes || interval_holds_zero(values))
        return;
    *takes = patches || centre_is_inside(space, box);
    if (values.high < 0)
        range->negative_on = *box;
}

/* Breadth first, so that the boxes left undecided are all small. */
static DomainRange range_over(const Expr *expr, const Space *space, const bool *patches,
                              const ExprBox *box)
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
        if (!(patches ? may_meet_patches(space->mesh, patches, &piece.box)
                      : may_meet_domain(space->mesh, &piece.box)))
            continue;
        const Interval values = interval_of_expr(expr, &piece.box);
        if (is_decided(values) || piece.halvings == MOST_HALVINGS ||
            count > MOST_VISITS / (expr->size + VARIABLES)) {
            take_in(&range, values, space, patches, &piece.box);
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

DomainRange domain_range(const Expr *expr, const Space *space, const ExprBox *box)
{
    return range_over(expr, space, NULL, box);
}

static Interval values_at_nodes(const Space *space, const bool *patches, const Expr *expr)
{
    const int per_facet = element_node_count(space->dimension - 1, space->degree);
    const int count = patches ? space->mesh->facet_count * per_facet : space->node_count;
    Interval seen = {INFINITY, -INFINITY, false};
    for (int k = 0; k < count; k++) {
        if (patches && !patches[space->mesh->facet_patch[k / per_facet]])
            continue;
        const double *point = space_point(space, patches ? space->facet_nodes[k] : k);
        const double value = expr_evaluate(expr, &(ExprPoint){.coordinates = point});
        seen = (Interval){fmin(seen.low, value), fmax(seen.high, value), false};
    }
    return seen;
}

bool nodes_see(const Space *space, const bool *patches, const Expr *expr)
{
    const ExprBox box = domain_box(space, 0, NULL, 0);
    if (!(expr->uses & USES_COORDINATE))
        return true;
    const Interval seen = values_at_nodes(space, patches, expr);
    const double margin =
        OVERSHOOT * (seen.high - seen.low) + sqrt(DBL_EPSILON) * interval_magnitude(seen) + DBL_MIN;
    Arena arena = {0};
    const Expr *above = expr_subtract(&arena, expr, expr_number(&arena, seen.high + margin));
    const Expr *below = expr_subtract(&arena, expr, expr_number(&arena, seen.low - margin));
    const bool exceeds = range_over(above, space, patches, &box).takes_positive ||
                         range_over(below, space, patches, &box).takes_negative;
    arena_free(&arena);
    /* No mesh could see all of a pole. */
    return !exceeds || isinf(interval_magnitude(range_over(expr, space, patches, &box).bounds));
}
