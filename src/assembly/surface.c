/* On the face opposite vertex v, the outer normal is along -grad l_v, and the area is d |grad l_v|
 * times the cell's volume. That holds point by point in a curved cell too. */
#include "assembly/surface.h"

#include "assembly/flux.h"
#include "assembly/gauge.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "mesh/faces.h"
#include "symbolic/rewrite.h"

#include <math.h>
#include <stdlib.h>

/* Recovering a flux looks at every facet, for each point. */
enum { MOST_FACETS_FOR_RECOVERY = 10000 };

typedef struct {
    Quantity quantity; /* the components of the normal are fields after its own */
    Frame frame;
    double *residuals[MAX_SAMPLED_FIELDS];
} Surface;

static const Expr *along_normal(Arena *arena, const Expr *expr, void *context)
{
    const Quantity *quantity = context;
    if (expr->kind != EXPR_NORMAL)
        return NULL;
    const Expr *sum = expr_number(arena, 0);
    for (int axis = 0; axis < quantity->space->dimension; axis++)
        sum = expr_add(
            arena, sum,
            expr_multiply(arena, expr_field(arena, "n", quantity->field_count + axis),
                          expr_carry_out_partials(arena, expr_partial(arena, expr->left, axis))));
    return sum;
}

static Quadrature rule_on_face(const Space *space, int opposite)
{
    const int d = space->dimension;
    Quadrature rule = quadrature_create(d - 1, 2 * space->degree + 3, RULE_MODERATE);
    for (QuadraturePoint *point = rule.points; point < rule.points + rule.count; point++) {
        for (int v = d; v > opposite; v--)
            point->barycentric[v] = point->barycentric[v - 1];
        point->barycentric[opposite] = 0;
    }
    return rule;
}

static double term_at(Surface *surface, const Sampler *sampler, const Samples *samples, Face face,
                      int q)
{
    const Quantity *quantity = &surface->quantity;
    const Space *space = quantity->space;
    const int d = space->dimension, m = quantity->field_count;
    const bool recovers = quantity->system && quantity->expr->uses & USES_PARTIAL &&
                          space->mesh->facet_count <= MOST_FACETS_FOR_RECOVERY;
    double point[MAX_DIMENSION] = {0}, fields[MAX_SAMPLED_FIELDS + MAX_DIMENSION] = {0};
    double gradients[MAX_SAMPLED_FIELDS * MAX_DIMENSION];
    double area = d * sampler->rule.points[q].weight * *samples_volumes(samples, q);
    for (int axis = 0; axis < d; axis++) {
        point[axis] = samples->coordinates[axis][q];
        fields[m + axis] =
            -samples->vertex_gradients[face.opposite][axis][(long)q * samples->stride] /
            surface->frame.stretch[axis];
        area *= surface->frame.stretch[axis];
    }
    const double steepness = vector_norm(d, fields + m);
    vector_scale(d, 1 / steepness, fields + m);
    for (int i = 0; i < m; i++) {
        const Field field = quantity->fields[i];
        double *gradient = gradients + (long)MAX_DIMENSION * i;
        fields[i] = samples->fields[i][q];
        for (int axis = 0; axis < d; axis++)
            gradient[axis] = samples->gradients[MAX_DIMENSION * i + axis][q];
        if (recovers)
            flux_correct_gradient(quantity->system, field.values - field.unknown, field.unknown,
                                  face.cell, sampler->rule.points[q].barycentric,
                                  d > 1 ? &surface->residuals[i] : NULL, gradient);
    }
    return area * steepness *
           expr_evaluate(quantity->expr, &(ExprPoint){point, fields, gradients, NULL});
}

static double sum_over_faces(Surface *surface, const bool *chosen)
{
    const Quantity *quantity = &surface->quantity;
    const Space *space = quantity->space;
    Face *faces = mesh_boundary_faces(space->mesh);
    Samples *samples = NEW(Samples, 1);
    double sum = 0;
    for (int opposite = 0; opposite <= space->dimension; opposite++) {
        Sampler sampler = sampler_create(space, &space->cells, rule_on_face(space, opposite),
                                         quantity->field_count, USES_COORDINATE | USES_PARTIAL);
        double *scratch = NEW(double, sampler_scratch(&sampler, NULL));
        for (int facet = 0; facet < space->mesh->facet_count; facet++) {
            if (!chosen[space->mesh->facet_patch[facet]] || faces[facet].opposite != opposite)
                continue;
            sampler_fill(&sampler, quantity->fields, faces[facet].cell, 1, scratch, samples);
            for (int q = 0; q < sampler.rule.count; q++)
                sum += term_at(surface, &sampler, samples, faces[facet], q);
        }
        free(scratch);
        sampler_free(&sampler);
    }
    free(samples);
    free(faces);
    return sum;
}

bool quantity_over_patches(const Quantity *quantity, const bool *chosen, double *result,
                           Error *error)
{
    Arena arena = {0};
    Quantity plain = *quantity;
    plain.expr = expr_placed(&arena, expr_rewrite(&arena, quantity->expr, along_normal, &plain),
                             quantity->expr->place);
    Surface surface = {0};
    bool done = gauge_accepts(&plain, plain.expr, error) &&
                quantity_fit(&plain, &arena, &surface.quantity, &surface.frame, error);
    if (done) {
        *result = sum_over_faces(&surface, chosen);
        done = gauge_require_finite(quantity, *result, error);
    }
    for (int i = 0; i < MAX_SAMPLED_FIELDS; i++)
        free(surface.residuals[i]);
    arena_free(&arena);
    return done;
}
