#include "assembly/finite.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool blame_point(const Model *model, const Expr *expr, const char *what, const double *point,
                 Error *error)
{
    Text where = {0};
    for (int axis = 0; axis < model->dimension; axis++)
        text_printf(&where, "%s%s = %.6g", axis ? ", " : "", model->problem.axes[axis],
                    point[axis]);
    error_at(error, expr->place, "this %s is not finite at %s", what, text_string(&where));
    text_free(&where);
    return error_hint(error, "look for a division by zero, an overflow, or a root or logarithm of "
                             "a negative number");
}

static double value_at(const Expr *expr, const double *point)
{
    return expr_evaluate(expr, &(ExprPoint){.coordinates = point});
}

static bool check_simplex(const Model *model, const Integrand *integrand, int simplex, Error *error)
{
    const Sampler *sampler = &integrand->sampler;
    const int *nodes = simplex_nodes(sampler->simplices, simplex);
    for (int q = 0; q < sampler->rule.count; q++) {
        double point[MAX_DIMENSION] = {0};
        for (int v = 0; v <= sampler->simplices->element->dimension; v++)
            for (int axis = 0; axis < model->dimension; axis++)
                point[axis] += sampler->rule.points[q].barycentric[v] *
                               space_point(sampler->space, nodes[v])[axis];
        for (int t = 0; t < integrand->term_count; t++) {
            const Expr *coefficient = integrand->terms[t].term.coefficient;
            if (!isfinite(value_at(coefficient, point)))
                return blame_point(model, coefficient, "coefficient", point, error);
        }
    }
    return true;
}

bool check_quadrature_points(const Model *model, const Integrand *integrand, Error *error)
{
    for (int s = 0; s < integrand->sampler.simplices->count; s++)
        if (!check_simplex(model, integrand, s, error))
            return false;
    return true;
}

/* A pole r^-a on a set of codimension c can be integrated if a < c. */
static bool is_integrable(const Expr *expr, int dimension, const double *point, double offset)
{
    int codimension = 0;
    double order = 0;
    for (int axis = 0; axis < dimension; axis++) {
        double near[MAX_DIMENSION];
        memcpy(near, point, (size_t)dimension * sizeof *near);
        near[axis] = point[axis] + offset;
        const double inner = value_at(expr, near);
        near[axis] = point[axis] + 2 * offset;
        if (isfinite(inner)) {
            codimension++;
            order = fmax(order, log2(fabs(inner / value_at(expr, near))));
        }
    }
    return order < codimension - 0.01;
}

static bool check_sum(const Model *model, const Sum *sum, const Space *space,
                      const bool *on_boundary, Error *error)
{
    const double offset = 1e-7 * mesh_diameter(space->mesh);
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++)
        for (int n = 0; n < space->node_count && term->coefficient->uses & USES_COORDINATE; n++) {
            const double *point = space_point(space, n);
            if (!on_boundary[n] && isinf(value_at(term->coefficient, point)) &&
                !is_integrable(term->coefficient, space->dimension, point, offset))
                return blame_point(model, term->coefficient, "coefficient", point, error);
        }
    return true;
}

bool check_poles(const Model *model, const Space *space, Error *error)
{
    const int n = element_node_count(space->dimension - 1, space->degree);
    bool *on_boundary = NEW(bool, space->node_count);
    for (long k = 0; k < (long)space->mesh->facet_count * n; k++)
        on_boundary[space->facet_nodes[k]] = true;
    bool sound = true;
    for (int i = 0; i < model->field_count && sound; i++)
        sound = check_sum(model, &model->equations[i].reaction, space, on_boundary, error);
    free(on_boundary);
    return sound;
}
