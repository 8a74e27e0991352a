/* The facet is clipped to where each barycentric coordinate of the cell is positive. */
#include "mesh/contact.h"

#include <math.h>
#include <string.h>

/* Even if rounding spoils its convexity, a clip adds at most half as many corners as there were:
 * a triangle gets 4, 6, 9 and then 13. */
enum { MOST_CORNERS = 13 };

/* Planes that coincide but for rounding are tilted far less than this, and others far more. */
static const double MOST_TILT = 1e-2;

typedef struct {
    double weights[MAX_DIMENSION]; /* of the facet's vertices */
} Corner;

typedef struct {
    int count;
    Corner corners[MOST_CORNERS];
} Region;

/* Of a vertex, for corner i of the cell. It is exact at the cell's own vertices. */
static double barycentric(const Mesh *mesh, const int *cell, double determinant, int i, int vertex)
{
    int replaced[MAX_DIMENSION + 1] = {0};
    for (int k = 0; k <= mesh->dimension; k++) {
        if (cell[k] == vertex)
            return k == i;
        replaced[k] = k == i ? vertex : cell[k];
    }
    return mesh_determinant(mesh, replaced) / determinant;
}

static double interpolate(const Corner *corner, const double *values)
{
    double sum = 0;
    for (int v = 0; v < MAX_DIMENSION; v++)
        sum += corner->weights[v] * values[v];
    return sum;
}

/* Keeps the part where the linear function with these values at the vertices is clearly positive.
 */
static void clip(Region *region, const double *values)
{
    Corner kept[MOST_CORNERS];
    int count = 0;
    for (int k = 0; k < region->count; k++) {
        const Corner *from = &region->corners[k], *to = &region->corners[(k + 1) % region->count];
        const double before = interpolate(from, values) - CONTACT_TOLERANCE;
        const double after = interpolate(to, values) - CONTACT_TOLERANCE;
        if (before > 0)
            kept[count++] = *from;
        if ((before > 0) == (after > 0))
            continue;
        const double t = before / (before - after);
        for (int v = 0; v < MAX_DIMENSION; v++)
            kept[count].weights[v] = (1 - t) * from->weights[v] + t * to->weights[v];
        count++;
    }
    region->count = count;
    memcpy(region->corners, kept, (size_t)count * sizeof *kept);
}

/* Does the facet's plane hold the face opposite corner i of the cell? A very narrow facet may be
 * within the tolerance of that face, and yet stand upright on it. */
static bool is_level_with_face(const Mesh *mesh, const int *facet, const int *cell, int i)
{
    const int d = mesh->dimension;
    int cone[MAX_DIMENSION + 1] = {0};
    memcpy(cone, facet, (size_t)d * sizeof(int));
    cone[d] = cell[i];
    const double determinant = mesh_determinant(mesh, cone);
    for (int k = 0; k <= d; k++) {
        cone[d] = cell[k];
        if (k != i && fabs(mesh_determinant(mesh, cone)) >= MOST_TILT * fabs(determinant))
            return false;
    }
    return true;
}

/* From the height of the facet's apex over the face of the cell in which the facet lies. Within
 * the tolerance, the facet's own cell is a thin layer on that face. */
static ContactKind kind_on_face(double apex_height)
{
    if (fabs(apex_height) <= CONTACT_TOLERANCE)
        return CONTACT_NONE;
    return apex_height > 0 ? CONTACT_OVERLAP : CONTACT_TOUCH;
}

Contact facet_contact(const Mesh *mesh, const int *facet, int apex, const int *cell)
{
    const int d = mesh->dimension;
    const double determinant = mesh_determinant(mesh, cell);
    Region region = {d, {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    Contact contact = {.kind = CONTACT_OVERLAP};
    for (int i = 0; i <= d; i++) {
        double values[MAX_DIMENSION] = {0};
        bool lies_in_face = true;
        for (int v = 0; v < d; v++) {
            values[v] = barycentric(mesh, cell, determinant, i, facet[v]);
            lies_in_face = lies_in_face && fabs(values[v]) <= CONTACT_TOLERANCE;
        }
        if (lies_in_face && is_level_with_face(mesh, facet, cell, i))
            contact.kind = kind_on_face(barycentric(mesh, cell, determinant, i, apex));
        else
            clip(&region, values);
        if (region.count == 0)
            return (Contact){.kind = CONTACT_NONE};
    }
    for (const Corner *corner = region.corners; corner < region.corners + region.count; corner++)
        for (int v = 0; v < d; v++)
            for (int axis = 0; axis < d; axis++)
                contact.at[axis] +=
                    corner->weights[v] * mesh_point(mesh, facet[v])[axis] / region.count;
    return contact;
}
