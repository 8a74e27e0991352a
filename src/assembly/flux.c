#include "assembly/flux.h"

#include "assembly/boundary.h"
#include "base/memory.h"
#include "fem/locate.h"
#include "linalg/vector.h"
#include "mesh/tangents.h"

#include <stdlib.h>

static const double ON_FACET = 1e-9; /* a smaller barycentric coordinate is zero */
/* The length of the mean of the normals at a node: less makes it a corner. */
static const double FLAT = 0.9;

typedef struct {
    const System *system;
    const double *u;
    int field;
    const Condition **by_patch;
    double **residual; /* of u, once it is needed */
    const int *nodes;  /* of the cell */
    double basis[MAX_ELEMENT_NODES];
    double point[MAX_DIMENSION], inside[MAX_DIMENSION];
} Probe;

static const Condition *condition_on(const Probe *probe, int facet)
{
    const System *system = probe->system;
    return probe->by_patch[system->space->mesh->facet_patch[facet] * system->field_count +
                           system->model->roles[probe->field].partner];
}

static bool facet_has(const Space *space, int facet, int node)
{
    const int n = element_node_count(space->dimension - 1, space->degree);
    for (long k = (long)facet * n; k < (long)(facet + 1) * n; k++)
        if (space->facet_nodes[k] == node)
            return true;
    return false;
}

static bool holds_point(const Probe *probe, int facet)
{
    const Space *space = probe->system->space;
    for (int a = 0; a < space->cells.element->node_count; a++)
        if (fabs(probe->basis[a]) > ON_FACET && !facet_has(space, facet, probe->nodes[a]))
            return false;
    return true;
}

/* Sets the outer normal of a facet beside the point, and returns its area. */
static double facet_normal(const Probe *probe, int facet, double *normal)
{
    const Mesh *mesh = probe->system->space->mesh;
    const int d = mesh->dimension;
    const int *vertices = mesh->facets + (long)facet * d;
    Tangents sides = tangents_between(mesh->points, d, vertices, d - 1);
    const double area = tangents_volume(&sides, d - 1);
    for (int axis = 0; axis < d; axis++)
        sides.along[d - 1][axis] = probe->inside[axis] - mesh_point(mesh, vertices[0])[axis];
    double gradients[MAX_VERTICES][MAX_DIMENSION];
    tangents_invert(&sides, d, gradients);
    for (int axis = 0; axis < d; axis++)
        normal[axis] = -gradients[d][axis] / vector_norm(d, gradients[d]);
    return area;
}

/* The integral of a node's basis function over the facets that are of the same kind as this one,
 * fixed or not. Adds their mean normal. NAN at a corner. */
static double weigh_node(const Probe *probe, int own_facet, int a, double *normal)
{
    const Space *space = probe->system->space;
    const int d = space->dimension;
    const bool fixed = condition_on(probe, own_facet) && condition_on(probe, own_facet)->value;
    /* The trapezoidal rule, or Simpson's. */
    const double share = space->degree == 1 || d == 1 ? 1.0 / d : a <= d ? 1.0 / 6 : 2.0 / 3;
    double sum[MAX_DIMENSION] = {0};
    double weight = 0;
    for (int facet = 0; facet < space->mesh->facet_count; facet++) {
        const Condition *condition = condition_on(probe, facet);
        if (!facet_has(space, facet, probe->nodes[a]) || fixed != (condition && condition->value))
            continue;
        double own[MAX_DIMENSION];
        const double part = share * facet_normal(probe, facet, own);
        vector_add(d, part, own, sum);
        weight += part;
    }
    vector_add(d, probe->basis[a] / vector_norm(d, sum), sum, normal);
    return vector_norm(d, sum) > FLAT * weight ? weight : NAN;
}

static double natural_derivative(const Probe *probe, int cell, const double *barycentric,
                                 const Condition *condition)
{
    const System *system = probe->system;
    double fields[MAX_FIELDS];
    for (int i = 0; i < system->field_count; i++)
        fields[i] = space_value_in_cell(system->space, cell, barycentric,
                                        (Field){probe->u + i, system->field_count, i});
    const ExprPoint at = {probe->point, fields, NULL, probe->u + system->size};
    return condition ? -sum_evaluate(&condition->flux, &at) : 0;
}

static double diffusion_along(const Probe *probe, const double *normal)
{
    const System *system = probe->system;
    double within[MAX_DIMENSION] = {0}; /* since it may jump at the boundary itself */
    for (int axis = 0; axis < system->space->dimension; axis++)
        within[axis] = probe->point[axis] + ON_FACET * (probe->inside[axis] - probe->point[axis]);
    const bool jumps = system->model->equations[probe->field].diffusion[0]->jumps;
    const ExprPoint at = {.coordinates = jumps ? within : probe->point,
                          .inputs = probe->u + system->size};
    const Expr *const *k = system->model->equations[probe->field].diffusion;
    int along = 0;
    bool isotropic = true;
    for (int axis = 1; axis < system->space->dimension; axis++) {
        along = fabs(normal[axis]) > fabs(normal[along]) ? axis : along;
        isotropic = isotropic && k[axis] == k[0];
    }
    /* Otherwise the flux holds derivatives along the boundary too. */
    return isotropic || fabs(normal[along]) > 1 - ON_FACET
               ? system->signs[probe->field] * expr_evaluate(k[along], &at)
               : NAN;
}

/* The other rows vanish, but for the rounding errors of a tiny cell at the end. Testing with a
 * wider function makes those cancel. */
static void gather_at_end(const Probe *probe, int facet, double *residual)
{
    static const double WIDTH = 1e-5; /* of the interval */
    const Space *space = probe->system->space;
    const int m = probe->system->field_count;
    double sum = 0;
    for (int n = 0; n < space->node_count; n++) {
        const double distance = fabs(*space_point(space, n) - *probe->point);
        sum += residual[n * m + probe->field] * fmax(0, 1 - distance / (WIDTH * space->volume));
    }
    residual[space->facet_nodes[facet] * m + probe->field] = sum;
}

/* Sets the normal, which is zero. Not finite if the derivative cannot be had. */
static double normal_derivative(const Probe *probe, int cell, const double *barycentric, int facet,
                                double *normal)
{
    const System *system = probe->system;
    const Condition *condition = condition_on(probe, facet);
    const bool is_fixed = condition && condition->value;
    if (is_fixed && !*probe->residual) {
        *probe->residual = NEW(double, system->size);
        double *scratch = system_scratch(system);
        system_evaluate(system, probe->u, 0, *probe->residual, NULL, scratch);
        free(scratch);
        if (system->space->dimension == 1)
            gather_at_end(probe, facet, *probe->residual);
    }
    double flux = 0;
    for (int a = 0; a < system->space->cells.element->node_count; a++)
        if (fabs(probe->basis[a]) > ON_FACET)
            flux +=
                probe->basis[a] *
                (is_fixed ? (*probe->residual)[probe->nodes[a] * system->field_count + probe->field]
                          : 0) /
                weigh_node(probe, facet, a, normal);
    vector_scale(system->space->dimension, 1 / vector_norm(system->space->dimension, normal),
                 normal);
    return is_fixed ? flux / diffusion_along(probe, normal)
                    : flux + natural_derivative(probe, cell, barycentric, condition);
}

bool flux_is_corrected(const Space *space, int cell)
{
    const bool curved = space->cells.curved && space->cells.curved[cell];
    return space->dimension == 1 || space->degree == 1 ||
           (space->dimension == 2 && space->degree == 2 && !curved);
}

void flux_correct_gradient(const System *system, const double *u, int field, int cell,
                           const double *barycentric, double **kept_residual, double *gradient)
{
    const Space *space = system->space;
    const int d = space->dimension;
    Probe probe = {system, u, field, .nodes = simplex_nodes(&space->cells, cell)};
    double clamped[MAX_VERTICES] = {0}; /* a point of a round boundary may lie beyond the cell */
    double sum = 0;
    bool on_face = false;
    for (int v = 0; v <= d; v++) {
        sum += clamped[v] = barycentric[v] > ON_FACET ? barycentric[v] : 0;
        on_face = on_face || clamped[v] == 0;
    }
    if (!on_face || system->model->equations[field].is_general ||
        system->model->roles[field].order != 2 || !flux_is_corrected(space, cell))
        return;
    vector_scale(d + 1, 1 / sum, clamped);
    element_values(space->cells.element, clamped, probe.basis);
    for (int v = 0; v <= d; v++) {
        vector_add(d, clamped[v], space_point(space, probe.nodes[v]), probe.point);
        vector_add(d, 1.0 / (d + 1), space_point(space, probe.nodes[v]), probe.inside);
    }
    int facet = 0;
    while (facet < space->mesh->facet_count && !holds_point(&probe, facet))
        facet++;
    if (facet == space->mesh->facet_count ||
        patch_is_periodic(system->model, space->mesh->facet_patch[facet]))
        return;
    Error impossible;
    probe.by_patch = conditions_by_patch(system->model, space->mesh, &impossible);
    double normal[MAX_DIMENSION] = {0}, *own_residual = NULL;
    probe.residual = kept_residual ? kept_residual : &own_residual;
    const double derivative = normal_derivative(&probe, cell, clamped, facet, normal);
    free((void *)probe.by_patch);
    free(own_residual);
    if (!isfinite(derivative))
        return;
    double own[MAX_DIMENSION];
    facet_normal(&probe, facet, own);
    vector_add(d, -vector_dot(d, gradient, own), own, gradient);
    vector_add(d, derivative, normal, gradient);
}
