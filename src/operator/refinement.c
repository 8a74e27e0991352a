#include "operator/refinement.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/data.h"
#include "operator/functions.h"
#include "operator/local_error.h"
#include "operator/roughness.h"

#include <math.h>
#include <stdlib.h>

/* A function's *surplus* on a level is what it adds there to its interpolant on the level below.
 * Where that is large, the mesh must reach this level less `shift`. */
static void split_at_surplus(Bisection *bisection, const Levels *levels, int level, int shift,
                             const double *surplus, double large)
{
    const Simplices *cells = &levels_space(levels, level)->cells;
    const int m = levels->scales.field_count;
    const int n = cells->element->node_count;
    const long family = 1L << cells->element->dimension * (shift + 1);
    for (long ancestor = 0; ancestor < cells->count / family; ancestor++) {
        bool is_large = false;
        for (long k = ancestor * family * n; k < (ancestor + 1) * family * n && !is_large; k++)
            for (int i = 0; i < m; i++)
                is_large = is_large || fabs(surplus[(long)cells->nodes[k] * m + i]) >
                                           large * levels->scales.unit[i];
        if (is_large)
            bisection_split_uniform(bisection, level - shift - 1, ancestor);
    }
}

void refine_for_function(Bisection *bisection, const Levels *levels, int level, int degree,
                         const double *u)
{
    const Operator *op = levels->operators[level];
    const int shift = (int)fmax(0, floor(log2((double)degree / op->element_degree)));
    const double large =
        (op->dimension == 2 && op->element_degree == 2 ? LARGE_QUADRATIC_SURPLUS : LARGE_SURPLUS) *
        function_height(op, u);
    double *fine = function_create(op, u);
    for (; level > shift; level--) {
        double *coarse = levels_move(levels, fine, level, level - 1);
        double *interpolant = levels_move(levels, coarse, level - 1, level);
        vector_add(levels->operators[level]->value_count, -1, interpolant, fine);
        split_at_surplus(bisection, levels, level, shift, fine, large);
        free(interpolant);
        free(fine);
        fine = coarse;
    }
    free(fine);
}

Bisection refinement_for_data(const Levels *levels, int level, int degree)
{
    const Mesh *coarse = levels_space(levels, 0)->mesh;
    const int d = coarse->dimension;
    Bisection bisection = bisection_open(coarse);
    int depth = 0;
    while (ldexp(coarse->cell_count, d * depth) < FEWEST_CELLS[d - 1])
        depth++;
    for (long cell = 0; cell < coarse->cell_count; cell++)
        bisection_split(&bisection, coarse->cells + cell * (d + 1), depth);
    double *coefficient = NULL;
    for (int k = 0; (coefficient = coefficient_at_nodes(levels->operators[level]->system, k));
         k++) {
        refine_for_function(&bisection, levels, level, degree, coefficient);
        free(coefficient);
    }
    return bisection;
}

/* How a cell may shrink. Sizes are in halvings of a diameter. */
typedef struct {
    double lead; /* of a cell that is half a triangle, over the whole */
    /* That halving the longest edge of a triangle gains: a half for the built-in right ones. */
    double half_step;
    int apex; /* the vertex of the whole that faces that edge */
} Shape;

static Shape shape_of(const Levels *adapted, long cell)
{
    const Mesh *mesh = adapted->bisected.mesh;
    if (mesh->dimension != 2)
        return (Shape){0};
    const double *corners[3];
    for (int v = 0; v < 3; v++)
        corners[v] =
            mesh_point(mesh, adapted->bisected.vertices[adapted->bisected.wholes[3 * cell + v]]);
    double lengths[3];
    Shape shape = {0};
    for (int v = 0; v < 3; v++) {
        lengths[v] = point_distance(2, corners[(v + 1) % 3], corners[(v + 2) % 3]);
        shape.apex = lengths[v] > lengths[shape.apex] ? v : shape.apex;
    }
    double shortest = 0;
    double longest = 0;
    mesh_edge_range(mesh, (int)cell, 1, &shortest, &longest);
    shape.lead = log2(lengths[shape.apex] / longest);
    shape.half_step = log2(lengths[shape.apex] /
                           fmax(lengths[(shape.apex + 1) % 3], lengths[(shape.apex + 2) % 3]));
    return shape;
}

/* Of the whole. Each divides the error by 2^order where the function is smooth. Elsewhere the count
 * is too low, and further rounds make up for it. */
static double halvings_for(Shape shape, double error, double allowed, int order)
{
    if (!(error > allowed))
        return 0;
    const double needed = shape.lead + log2(error / allowed) / order;
    return floor(needed) + shape.half_step >= needed ? floor(needed) + shape.half_step
                                                     : ceil(needed);
}

static double least_allowance(const Space *space, const double *errors)
{
    return ldexp(vector_largest(space->cells.count, errors, 1),
                 -MOST_SPLITS[space->dimension - 1] * (space->degree + 1));
}

double allowance_for_gain(const Levels *adapted, const double *errors, double gain)
{
    const Space *space = levels_space(adapted, adapted->adapted_level);
    const int count = space->cells.count;
    const int order = space->degree + 1;
    Shape *shapes = NEW(Shape, count);
    for (int cell = 0; cell < count; cell++)
        shapes[cell] = shape_of(adapted, cell);
    const double wanted = pow(gain * vector_norm(count, errors), 2);
    const double least = least_allowance(space, errors);
    double allowed = vector_largest(count, errors, 1);
    for (double left = INFINITY; left > wanted && allowed > least;) {
        allowed *= STEADY;
        left = 0;
        for (int cell = 0; cell < count; cell++) {
            const double halvings = halvings_for(shapes[cell], errors[cell], allowed, order);
            const double own = errors[cell] * exp2(order * fmin(0, shapes[cell].lead - halvings));
            left += own * own;
        }
    }
    free(shapes);
    return allowed;
}

bool refine_for_errors(Bisection *bisection, const Levels *adapted, const double *errors,
                       double allowed)
{
    const Space *space = levels_space(adapted, adapted->adapted_level);
    allowed = fmax(allowed, least_allowance(space, errors));
    const int before = bisection->count;
    for (long cell = 0; cell < space->cells.count; cell++) {
        const Shape shape = shape_of(adapted, cell);
        const double halvings = halvings_for(shape, errors[cell], allowed, space->degree + 1);
        const int *whole = adapted->bisected.wholes + cell * (space->dimension + 1);
        bisection_split(bisection, whole, (int)halvings);
        if (halvings > floor(halvings))
            bisection_halve_along(bisection, whole, (int)halvings, shape.apex);
    }
    return bisection->count > before;
}

void refine_everywhere(Bisection *bisection)
{
    Bisected bisected = bisection_mesh(bisection);
    for (long cell = 0; cell < bisected.mesh->cell_count; cell++)
        bisection_split(bisection, bisected.wholes + cell * (bisected.mesh->dimension + 1), 1);
    mesh_free(bisected.mesh);
    bisected_free(&bisected);
}

void refinement_close(Bisection *bisection, const Group *group)
{
    bisection_close(bisection, group ? group->permutations[0] : NULL,
                    group ? group->motion_count : 0);
}

double refinement_nodes(const Bisection *bisection, int degree)
{
    return (bisection->coarse->vertex_count + bisection->count) *
           pow(degree, bisection->coarse->dimension);
}

/* Where the state is unstable, the least error grows, as it does ahead of an invading front. So the
 * cells there must hold the growing waves, however smooth the state is. Returns the largest
 * roughness.
 */
static double add_instability(LocalErrors *local, const Operator *op, const double *u,
                              double allowed)
{
    const Simplices *cells = &op->system->space->cells;
    const int n = cells->element->node_count;
    double *roughness = roughness_at_nodes(op, u);
    for (long k = 0; k < (long)cells->count * n; k++)
        if (roughness[cells->nodes[k]] > HOLDS_GROWING_WAVES)
            local->errors[k / n] =
                fmax(local->errors[k / n],
                     allowed *
                         pow(roughness[cells->nodes[k]] / HOLDS_GROWING_WAVES, op->element_degree));
    const double largest = vector_largest(op->node_count, roughness, 1);
    free(roughness);
    return largest;
}

/* They are split further than they need be, so that a function that moves on does not soon need
 * more. */
static Levels *split_within(Levels *adapted, const double *errors, double allowed, double most)
{
    const int level = adapted->adapted_level;
    const Operator *op = adapted->operators[level];
    if (!(vector_largest(op->system->space->cells.count, errors, 1) > allowed) ||
        op->value_count >= most)
        return NULL;
    Bisection bisection = bisection_copy(&adapted->bisection, adapted->bisection.coarse);
    const bool split = refine_for_errors(&bisection, adapted, errors, allowed / SAFETY);
    refinement_close(&bisection, levels_symmetries(adapted->uniform, level - 1));
    Error unfit;
    Levels *finer =
        split && refinement_nodes(&bisection, op->element_degree) * op->field_count <= most
            ? levels_adapt(adapted->uniform, level, &bisection, op->element_degree, &unfit)
            : NULL;
    bisection_free(&bisection);
    if (finer)
        levels_symmetries(finer, level);
    return finer;
}

Levels *levels_split_for(Levels *adapted, const double *const *functions, int count, double allowed,
                         double most, double *error)
{
    const Operator *op = adapted->operators[adapted->adapted_level];
    LocalErrors local = local_errors_open(op);
    *error = 0;
    for (int k = 0; k < count; k++)
        *error = fmax(*error, local_errors_add(&local, op, functions[k]).mean);
    Levels *finer = split_within(adapted, local.errors, allowed, most);
    if (!finer) {
        vector_zero(local.count, local.errors);
        if (add_instability(&local, op, functions[0], allowed) > FEW * HOLDS_GROWING_WAVES)
            *error = fmax(*error, SMALL_CHANGE);
        finer = split_within(adapted, local.errors, allowed, most);
    }
    free(local.errors);
    return finer;
}
