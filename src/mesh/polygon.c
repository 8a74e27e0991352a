#include "mesh/polygon.h"

#include "base/memory.h"
#include "mesh/check.h"
#include "mesh/quality.h"
#include "mesh/shapes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CORNERS = 2000 };

/* Points that are nearer than this fraction of the diameter touch. */
static const double TOUCHING = 1e-9;

typedef struct {
    int count;
    double complex *corners;
    double low[2], high[2];
    double tolerance;
    bool reversed; /* the corners were given clockwise */
} Outline;

static double complex corner(const Outline *outline, int k)
{
    return outline->corners[k % outline->count];
}

static bool lies_on_side(const Outline *outline, int k, int side)
{
    const double complex along = corner(outline, side + 1) - corner(outline, side);
    const double complex offset = corner(outline, k) - corner(outline, side);
    const double t = fmax(0, fmin(1, plane_dot(offset, along) / plane_dot(along, along)));
    return cabs(offset - t * along) <= outline->tolerance;
}

/* Are the ends of one side clearly on opposite sides of the line through another? */
static bool straddles(const Outline *outline, int side, int line)
{
    const double complex start = corner(outline, line), along = corner(outline, line + 1) - start;
    const double a = plane_cross(along, corner(outline, side) - start);
    const double b = plane_cross(along, corner(outline, side + 1) - start);
    return a * b < 0 && fmin(fabs(a), fabs(b)) > 1e-3 * outline->tolerance * cabs(along);
}

/* Does an end of a side, other than one that they share, lie on the other? */
static bool touches(const Outline *outline, int side, int other)
{
    const int n = outline->count;
    return (side != (other + 1) % n && lies_on_side(outline, side, other)) ||
           (other != (side + 1) % n && lies_on_side(outline, side + 1, other));
}

static bool check_simple(const Outline *outline, Error *error)
{
    const int n = outline->count;
    for (int k = 0; k < n; k++)
        if (cabs(corner(outline, k + 1) - corner(outline, k)) <= outline->tolerance)
            return error_set(error, "corners %d and %d of the polygon are the same point", k + 1,
                             (k + 1) % n + 1);
    for (int a = 0; a < n; a++)
        for (int b = a + 1; b < n; b++) {
            const bool touch = touches(outline, a, b) || touches(outline, b, a);
            if (!touch && !(straddles(outline, a, b) && straddles(outline, b, a)))
                continue;
            error_set(error, "the polygon %s itself: side %d meets side %d",
                      touch ? "touches" : "crosses", a + 1, b + 1);
            return error_hint(
                error,
                "side 1 joins the first two corners; list them in order around the boundary");
        }
    return true;
}

static void turn_anticlockwise(Outline *outline)
{
    double area = 0;
    for (int k = 1; k < outline->count; k++)
        area += plane_cross(corner(outline, k) - corner(outline, 0),
                            corner(outline, k + 1) - corner(outline, 0));
    outline->reversed = area < 0;
    for (int a = 1, b = outline->count - 1; outline->reversed && a < b; a++, b--) {
        const double complex first = outline->corners[a];
        outline->corners[a] = outline->corners[b];
        outline->corners[b] = first;
    }
}

static bool outline_read(Outline *outline, const double *corners, int count, Error *error)
{
    Mesh *points = mesh_create(2, count, 0);
    memcpy(points->points, corners, 2 * sizeof(double) * count);
    mesh_bounds(points, outline->low, outline->high);
    outline->tolerance = TOUCHING * mesh_diameter(points);
    const bool moderate = mesh_check_extent(points, error);
    mesh_free(points);
    outline->corners = NEW(double complex, count);
    for (long k = 0; k < count; k++)
        outline->corners[k] = corners[2 * k] + I * corners[2 * k + 1];
    const bool closed =
        count > 3 && cabs(outline->corners[count - 1] - outline->corners[0]) <= outline->tolerance;
    outline->count = count - closed;
    return moderate && check_simple(outline, error);
}

/* The edges around the triangles that ties join to that of `edge`, which is left through `edge`. */
static int trace_rim(const Triangulation *net, int edge, bool *seen, int *rim, int count)
{
    const int twin = net->edges[edge].twin;
    if (!edge_is_tie(net, edge) || seen[twin / 3]) {
        rim[count] = edge;
        return count + 1;
    }
    seen[twin / 3] = true;
    return trace_rim(net, edge_previous(twin), seen, rim,
                     trace_rim(net, edge_next(twin), seen, rim, count));
}

static int add_vertex(Mesh *mesh, double complex at)
{
    mesh->points[2L * mesh->vertex_count] = creal(at);
    mesh->points[2L * mesh->vertex_count + 1] = cimag(at);
    return mesh->vertex_count++;
}

static void add_cell(Mesh *mesh, const Triangulation *net, int edge, int apex)
{
    int *cell = mesh->cells + 3L * mesh->cell_count++;
    cell[0] = net->edges[edge].from;
    cell[1] = apex;
    cell[2] = net->edges[edge_next(edge)].from;
}

static void add_fan(Mesh *mesh, const Triangulation *net, const int *rim, int count)
{
    double complex sum = 0;
    for (int i = 0; i < count; i++)
        sum += edge_start(net, rim[i]);
    const int centre = add_vertex(mesh, sum / count);
    for (int i = 0; i < count; i++)
        add_cell(mesh, net, rim[i], centre);
}

/* Points on one circle get a centre, since a diagonal could break a symmetry. But the longer
 * diagonal of four breaks none, and faces the angles nearest to right ones. */
static void fill_rim(Mesh *mesh, const Triangulation *net, const int *rim, int count)
{
    if (count == 3) {
        add_cell(mesh, net, rim[0], net->edges[rim[2]].from);
        return;
    }
    const double ratio = cabs(edge_start(net, rim[1]) - edge_start(net, rim[3])) /
                         cabs(edge_start(net, rim[0]) - edge_start(net, rim[2]));
    if (count > 4 || fabs(ratio - 1) < 1e-4) {
        add_fan(mesh, net, rim, count);
        return;
    }
    for (int i = ratio > 1; i < 4; i += 2)
        add_cell(mesh, net, rim[i], net->edges[rim[(i + 2) % 4]].from);
}

static Mesh *mesh_of_triangulation(const Triangulation *net)
{
    Mesh *mesh = mesh_create(2, net->site_count + net->edge_count / 3, net->edge_count);
    mesh->vertex_count = mesh->cell_count = 0;
    for (int site = 0; site < net->site_count; site++)
        add_vertex(mesh, net->sites[site].at);
    bool *seen = NEW(bool, net->edge_count / 3);
    int *rim = NEW(int, net->edge_count);
    for (int first = 0; first < net->edge_count; first += 3) {
        if (seen[first / 3])
            continue;
        seen[first / 3] = true;
        int count = 0;
        for (int edge = first; edge < first + 3; edge++)
            count = trace_rim(net, edge, seen, rim, count);
        fill_rim(mesh, net, rim, count);
    }
    free(rim);
    free(seen);
    return mesh;
}

/* Patches are numbered like the sides as they were given. */
static int patch_of_side(const Outline *outline, int side)
{
    return outline->reversed ? outline->count - 1 - side : side;
}

static bool is_on_box(const Outline *outline, int k, int face)
{
    const double at = face / 2 ? cimag(corner(outline, k)) : creal(corner(outline, k));
    return fabs(at - (face % 2 ? outline->high : outline->low)[face / 2]) <= outline->tolerance;
}

static void name_sides(Mesh *mesh, const Triangulation *net, const Outline *outline)
{
    for (int edge = 0; edge < net->edge_count; edge++) {
        const int ends[] = {net->edges[edge].from, net->edges[edge_next(edge)].from};
        if (net->edges[edge].twin == NO_TWIN)
            mesh->facet_patch[mesh_find_facet(mesh, ends)] =
                patch_of_side(outline, net->sites[ends[0]].side);
    }
    for (int face = 0; face < 4; face++)
        for (int side = 0; side < outline->count; side++)
            if (is_on_box(outline, side, face) && is_on_box(outline, side + 1, face))
                mesh_name_patch(mesh, patch_of_side(outline, side), box_side_name(face));
    for (int patch = 0; patch < outline->count; patch++) {
        char name[sizeof "side-2147483648"];
        (void)snprintf(name, sizeof name, "side%d", patch + 1);
        mesh_name_patch(mesh, patch, name);
    }
}

static Mesh *mesh_outline(const Outline *outline, Error *error)
{
    Triangulation net;
    Mesh *mesh = NULL;
    if (triangulation_create(&net, outline->corners, outline->count)) {
        triangulation_improve(&net);
        mesh = mesh_of_triangulation(&net);
    }
    if (mesh && mesh_check(mesh, error) && mesh_find_boundary(mesh, outline->count, error)) {
        name_sides(mesh, &net, outline);
    } else {
        error_set(error, "the polygon is too thin in some place to be cut into triangles");
        mesh_free(mesh);
        mesh = NULL;
    }
    triangulation_free(&net);
    return mesh;
}

Mesh *mesh_polygon(const double *corners, int count, Error *error)
{
    if (count < 3 || count > MOST_CORNERS) {
        error_set(error, "a polygon has from 3 to %d corners, not %d", MOST_CORNERS, count);
        return NULL;
    }
    Outline outline = {0};
    Mesh *mesh = NULL;
    if (outline_read(&outline, corners, count, error)) {
        turn_anticlockwise(&outline);
        mesh = mesh_outline(&outline, error);
    }
    free(outline.corners);
    return mesh;
}
