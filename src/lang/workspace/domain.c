#include "lang/workspace/domain.h"

#include "base/memory.h"
#include "lang/workspace/coordinate_names.h"
#include "mesh/polygon.h"
#include "mesh/shapes.h"

#include <math.h>
#include <stdlib.h>

/* How near an end, relative to the interval's length, is at that end. */
static const double END_TOLERANCE = 1e-10;

Domain domain_copy(const Domain *domain)
{
    Domain copy = *domain;
    copy.corners = domain->corners ? COPY(double, domain->corners, 2 * domain->corner_count) : NULL;
    copy.file = mesh_file_share(domain->file);
    return copy;
}

void domain_free(Domain *domain)
{
    free(domain->corners);
    mesh_file_release(domain->file);
    *domain = (Domain){0};
}

bool is_at_end(double value, double end, double length)
{
    return value == end ||
           (isfinite(end) &&
            fabs(value - end) <= END_TOLERANCE * (isfinite(length) ? length : fabs(end)));
}

static void find_extent(const Domain *domain, int axis, double *low, double *high)
{
    *low = domain->kind == DOMAIN_BOX ? domain->low[axis] : INFINITY;
    *high = domain->kind == DOMAIN_BOX ? domain->high[axis] : -INFINITY;
    for (long k = 0; k < domain->corner_count; k++) {
        *low = fmin(*low, domain->corners[2 * k + axis]);
        *high = fmax(*high, domain->corners[2 * k + axis]);
    }
}

bool domain_find_side(const Domain *domain, int axis, double value, Place place, int *side,
                      Error *error)
{
    if (domain->kind != DOMAIN_BOX && domain->kind != DOMAIN_POLYGON) {
        error_at(error, place, "only a box or a polygon has sides that a coordinate can name");
        return error_hint(error, "name a part of the boundary instead: u = 0 on boundary");
    }
    double low = 0, high = 0;
    find_extent(domain, axis, &low, &high);
    const bool is_high = value == high || isnan(low) || fabs(value - high) < fabs(value - low);
    *side = 2 * axis + is_high;
    if (is_at_end(value, is_high ? high : low, high - low))
        return true;
    if (isnan(low + high))
        return error_at(error, place, "%.12g is not the known end of the domain", value);
    if (domain->dimension == 1) {
        error_at(error, place, "%.12g is not an end of the domain [%.12g, %.12g]", value, low,
                 high);
        return error_hint(
            error, "a boundary condition holds at one of the two ends, which domain [a, b] sets");
    }
    error_at(error, place,
             "%s = %.12g is not a side of the domain, where %s runs from %.12g to %.12g",
             axis_name(axis), value, axis_name(axis), low, high);
    return error_hint(error, "a boundary condition holds on an outermost side, or on a named part");
}

static bool numbers_equal(const double *a, const double *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i] != b[i] && !(isnan(a[i]) && isnan(b[i])))
            return false;
    return true;
}

bool domain_equal(const Domain *a, const Domain *b)
{
    return a->kind == b->kind && a->dimension == b->dimension &&
           numbers_equal(a->low, b->low, a->dimension) &&
           numbers_equal(a->high, b->high, a->dimension) && a->inner == b->inner &&
           a->outer == b->outer && a->corner_count == b->corner_count &&
           numbers_equal(a->corners, b->corners, 2 * a->corner_count) &&
           (a->file == b->file || mesh_equal(a->file->mesh, b->file->mesh));
}

void domain_meshed(const Domain *domain, int axis, double *low, double *high)
{
    const bool is_known = !isnan(domain->low[axis]) && !isnan(domain->high[axis]);
    *low = domain->kind == DOMAIN_DISK ? -domain->outer : is_known ? domain->low[axis] : 0;
    *high = domain->kind == DOMAIN_DISK ? domain->outer : is_known ? domain->high[axis] : 1;
    *low = isinf(*low) ? (isinf(*high) ? 0 : *high) - 1 : *low;
    *high = isinf(*high) ? (isinf(domain->low[axis]) ? 0 : *low) + 1 : *high;
}

Mesh *domain_mesh(const Domain *domain, Error *error)
{
    switch (domain->kind) {
    case DOMAIN_DISK:
        return mesh_disk(domain->outer, error);
    case DOMAIN_ANNULUS:
        return mesh_annulus(domain->inner, domain->outer, error);
    case DOMAIN_POLYGON:
        return mesh_polygon(domain->corners, domain->corner_count, error);
    case DOMAIN_FILE:
        return mesh_copy(domain->file->mesh);
    case DOMAIN_BOX:
        break;
    }
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
    for (int axis = 0; axis < domain->dimension; axis++)
        domain_meshed(domain, axis, &low[axis], &high[axis]);
    return mesh_box(domain->dimension, low, high, error);
}

void domain_print(Text *text, const Domain *domain)
{
    switch (domain->kind) {
    case DOMAIN_BOX:
        for (int axis = 0; axis < domain->dimension; axis++)
            text_printf(text, "%s[%.10g, %.10g]", axis ? " x " : "", domain->low[axis],
                        domain->high[axis]);
        break;
    case DOMAIN_DISK:
        text_printf(text, "disk(%.10g)", domain->outer);
        break;
    case DOMAIN_ANNULUS:
        text_printf(text, "annulus(%.10g, %.10g)", domain->inner, domain->outer);
        break;
    case DOMAIN_POLYGON:
        for (long k = 0; k < domain->corner_count; k++)
            text_printf(text, "%s(%.10g, %.10g)", k ? ", " : "polygon(", domain->corners[2 * k],
                        domain->corners[2 * k + 1]);
        text_append(text, ")");
        break;
    case DOMAIN_FILE:
        text_printf(text, "\"%s\"", domain->file->name);
        break;
    }
}
