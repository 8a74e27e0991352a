/* On the face opposite vertex v, the outer normal is along -grad l_v, and the area is d |grad l_v|
 * times the cell's volume. That holds point by point in a curved cell too. */
#include "assembly/surface.h"

#include "assembly/flux.h"
#include "assembly/gauge.h"
#include "assembly/terms.h"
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
    double *defects[MAX_SAMPLED_FIELDS]; /* of the mean flux through each facet; or NULL */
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

/* A point of a rule on a facet. */
typedef struct {
    const Sampler *sampler;
    const Samples *samples;
    Face face;
    int facet, q;
    double point[MAX_DIMENSION], normal[MAX_DIMENSION];
    double area; /* with its weight */
} Site;

typedef void SiteVisitor(void *context, const Site *site);

static void place_site(Site *site, const Frame *frame)
{
    const Samples *samples = site->samples;
    const int d = site->sampler->space->dimension;
    site->area =
        d * site->sampler->rule.points[site->q].weight * *samples_volumes(samples, site->q);
    for (int axis = 0; axis < d; axis++) {
        site->point[axis] = samples->coordinates[axis][site->q];
        site->normal[axis] =
            -samples->vertex_gradients[site->face.opposite][axis][(long)site->q * samples->stride] /
            frame->stretch[axis];
        site->area *= frame->stretch[axis];
    }
    const double steepness = vector_norm(d, site->normal);
    vector_scale(d, 1 / steepness, site->normal);
    site->area *= steepness;
}

/* Of the chosen patches, or of all if that is NULL. */
static void visit_sites(const Surface *surface, const bool *chosen, SiteVisitor *visit,
                        void *context)
{
    const Quantity *quantity = &surface->quantity;
    const Space *space = quantity->space;
    Face *faces = mesh_boundary_faces(space->mesh);
    Samples *samples = NEW(Samples, 1);
    for (int opposite = 0; opposite <= space->dimension; opposite++) {
        Sampler sampler = sampler_create(space, &space->cells, rule_on_face(space, opposite),
                                         quantity->field_count, USES_COORDINATE | USES_PARTIAL);
        double *scratch = NEW(double, sampler_scratch(&sampler, NULL));
        for (int facet = 0; facet < space->mesh->facet_count; facet++) {
            if ((chosen && !chosen[space->mesh->facet_patch[facet]]) ||
                faces[facet].opposite != opposite)
                continue;
            sampler_fill(&sampler, quantity->fields, faces[facet].cell, 1, scratch, samples);
            for (Site site = {&sampler, samples, faces[facet], facet, .q = 0};
                 site.q < sampler.rule.count; site.q++) {
                place_site(&site, &surface->frame);
                visit(context, &site);
            }
        }
        free(scratch);
        sampler_free(&sampler);
    }
    free(samples);
    free(faces);
}

/* Where a field is fixed, the residual of a node's equation is the flux against its basis function.
 * What the elements' own flux lacks of that is shared among the node's facets. */
typedef struct {
    const Quantity *quantity;
    int i;           /* the field's position in it */
    double *lacking; /* for each nodal value */
    double *areas;   /* of the facets on which it is fixed */
} Balance;

static double diffusion_at(const System *system, Field field, const double *point)
{
    const ExprPoint at = {.coordinates = point,
                          .inputs = field.values - field.unknown + system->size};
    return system->signs[field.unknown] *
           expr_evaluate(system->model->equations[field.unknown].diffusion[0], &at);
}

static void subtract_own_flux(void *context, const Site *site)
{
    const Balance *balance = context;
    const System *system = balance->quantity->system;
    const Space *space = system->space;
    const Field field = balance->quantity->fields[balance->i];
    const int n = element_node_count(space->dimension - 1, space->degree);
    for (long k = (long)site->facet * n; k < (long)(site->facet + 1) * n; k++)
        if (!system->fixed[space->facet_nodes[k] * field.stride + field.unknown])
            return;
    double slope = 0;
    for (int axis = 0; axis < space->dimension; axis++)
        slope += site->normal[axis] *
                 site->samples->gradients[MAX_DIMENSION * balance->i + axis][site->q];
    const double flux = site->area * slope * diffusion_at(system, field, site->point);
    for (int a = 0; a < space->cells.element->node_count; a++)
        balance->lacking[simplex_nodes(&space->cells, site->face.cell)[a] * field.stride +
                         field.unknown] -= flux * site->sampler->basis[site->q].values[a];
    balance->areas[site->facet] += site->area;
}

static double *find_defects(const Surface *surface, int i)
{
    const System *system = surface->quantity.system;
    const Space *space = system->space;
    const Field field = surface->quantity.fields[i];
    const int facets = space->mesh->facet_count,
              n = element_node_count(space->dimension - 1, space->degree);
    Balance balance = {&surface->quantity, i, NEW(double, system->size), NEW(double, facets)};
    double *scratch = system_scratch(system), *around = NEW(double, space->node_count),
           *defects = NEW(double, facets);
    system_evaluate(system, field.values - field.unknown, 0, balance.lacking, NULL, scratch);
    visit_sites(surface, NULL, subtract_own_flux, &balance);
    for (long k = 0; k < (long)facets * n; k++)
        around[space->facet_nodes[k]] += balance.areas[k / n];
    for (long k = 0; k < (long)facets * n; k++)
        if (balance.areas[k / n] > 0)
            defects[k / n] +=
                balance.lacking[space->facet_nodes[k] * field.stride + field.unknown] /
                around[space->facet_nodes[k]];
    free(scratch);
    free(around);
    free(balance.lacking);
    free(balance.areas);
    return defects;
}

static bool can_be_balanced(const Quantity *quantity, int field)
{
    const Model *model = quantity->system->model;
    return quantity->space->dimension > 1 && quantity->space->degree > 1 &&
           !model_is_stretched(model) && !quantity->system->sources &&
           model->roles[field].order == 2 && !model->equations[field].is_general &&
           is_isotropic(model->equations[field].diffusion);
}

typedef struct {
    Surface *surface;
    double sum;
} Total;

static void add_term(void *context, const Site *site)
{
    Total *total = context;
    Surface *surface = total->surface;
    const Quantity *quantity = &surface->quantity;
    const Space *space = quantity->space;
    const int d = space->dimension, m = quantity->field_count;
    const bool recovers = quantity->system && quantity->expr->uses & USES_PARTIAL;
    double fields[MAX_SAMPLED_FIELDS + MAX_DIMENSION] = {0},
                                       gradients[MAX_SAMPLED_FIELDS * MAX_DIMENSION];
    vector_copy(d, site->normal, fields + m);
    for (int i = 0; i < m; i++) {
        const Field field = quantity->fields[i];
        double *gradient = gradients + (long)MAX_DIMENSION * i;
        fields[i] = site->samples->fields[i][site->q];
        for (int axis = 0; axis < d; axis++)
            gradient[axis] = site->samples->gradients[MAX_DIMENSION * i + axis][site->q];
        if (recovers && flux_is_corrected(space, site->face.cell) &&
            space->mesh->facet_count <= MOST_FACETS_FOR_RECOVERY)
            flux_correct_gradient(quantity->system, field.values - field.unknown, field.unknown,
                                  site->face.cell, site->sampler->rule.points[site->q].barycentric,
                                  d > 1 ? &surface->residuals[i] : NULL, gradient);
        else if (recovers && surface->defects[i] && surface->defects[i][site->facet] != 0)
            vector_add(d,
                       surface->defects[i][site->facet] /
                           diffusion_at(quantity->system, field, site->point),
                       site->normal, gradient);
    }
    total->sum += site->area *
                  expr_evaluate(quantity->expr, &(ExprPoint){site->point, fields, gradients, NULL});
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
        for (int i = 0; i < plain.field_count && plain.system && plain.expr->uses & USES_PARTIAL;
             i++)
            surface.defects[i] =
                can_be_balanced(&plain, plain.fields[i].unknown) ? find_defects(&surface, i) : NULL;
        Total total = {&surface, 0};
        visit_sites(&surface, chosen, add_term, &total);
        *result = total.sum;
        done = gauge_require_finite(quantity, *result, error);
    }
    for (int i = 0; i < MAX_SAMPLED_FIELDS; i++) {
        free(surface.residuals[i]);
        free(surface.defects[i]);
    }
    arena_free(&arena);
    return done;
}
