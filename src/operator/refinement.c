#include "operator/refinement.h"

#include "linalg/vector.h"
#include "operator/data.h"
#include "operator/functions.h"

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
    const double large = LARGE_SURPLUS * function_height(op, u);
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

/* A split divides the error by 2^degree where the function is smooth. Elsewhere the count is too
 * low, and further rounds make up for it. */
bool refine_for_errors(Bisection *bisection, const Levels *adapted, const double *errors,
                       double allowed)
{
    const Space *space = levels_space(adapted, adapted->adapted_level);
    const int d = space->dimension;
    allowed = fmax(allowed, ldexp(vector_largest(space->cells.count, errors, 1),
                                  -MOST_SPLITS[d - 1] * space->degree));
    const int before = bisection->count;
    for (long cell = 0; cell < space->cells.count; cell++)
        if (errors[cell] > allowed)
            bisection_split(bisection, adapted->bisected.wholes + cell * (d + 1),
                            (int)ceil(log2(errors[cell] / allowed) / space->degree));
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
