#include "plot/lines.h"

#include "fem/locate.h"
#include "mesh/faces.h"

#include <math.h>
#include <stdlib.h>

/* So many edges of a triangle, from that vertex on; or an interval. */
static void trace_edges(Curve *curve, const Space *space, int cell, int first, int edges)
{
    enum { PIECES_OF_ARC = 8 };
    const int pieces = space->cells.curved && space->cells.curved[cell] ? PIECES_OF_ARC : 1;
    for (int k = 0; k <= edges * pieces; k++) {
        const double along = (double)(k % pieces) / pieces;
        double barycentric[MAX_VERTICES] = {0};
        barycentric[(first + k / pieces) % 3] = 1 - along;
        barycentric[(first + k / pieces + 1) % 3] = along;
        double point[MAX_DIMENSION] = {0};
        space_position(space, cell, barycentric, point);
        curve_add_point(curve, point[0], point[1]);
    }
    curve_lift_pen(curve);
}

typedef struct {
    double x, y, height;
} Corner;

/* The segment on which a linear function of a triangle is zero. A corner at zero counts as above.
 */
static void trace_zero(Curve *curve, const Corner *corners)
{
    const int before = curve->count;
    for (int edge = 0; edge < 3; edge++) {
        const Corner a = corners[edge], b = corners[(edge + 1) % 3];
        const double t = a.height / (a.height - b.height);
        if ((a.height < 0) != (b.height < 0))
            curve_add_point(curve, a.x + t * (b.x - a.x), a.y + t * (b.y - a.y));
    }
    if (curve->count > before)
        curve_lift_pen(curve);
}

/* The sign that counts a vertex in the plane as outside, so that a plane in the boundary cuts too.
 */
static double outward_of(const Space *space, const Plane *plane)
{
    return plane->at < plane_create(space, plane->normal, NAN).at ? -1 : 1;
}

static void trace_section(Curve *curve, const Mesh *mesh, const int *triangle, const Plane *plane,
                          double outward)
{
    Corner corners[3];
    for (int v = 0; v < 3; v++) {
        const double *point = mesh_point(mesh, triangle[v]);
        corners[v] = (Corner){point[plane->axes[0]], point[plane->axes[1]],
                              outward * (point[plane->normal] - plane->at)};
    }
    trace_zero(curve, corners);
}

void figure_show_mesh(Figure *figure, const Space *space, const char *const *axes,
                      const Slices *slices)
{
    const Mesh *mesh = space->mesh;
    const int dimension = mesh->dimension;
    const Plane plane =
        plane_create(space, slices->normal, slices->count ? slices->positions[0] : NAN);
    const double outward = outward_of(space, &plane);
    figure->x_label = axes[plane.axes[0]];
    figure->to_scale = true;
    if (dimension == 3 && !figure->title)
        figure->title = describe_cut(figure, axes, &plane);
    Panel *panel = figure_add_panel(figure, dimension > 1 ? axes[plane.axes[1]] : NULL);
    Curve *curve =
        panel_add_curve(panel, (Style){INK, LINE_SOLID, dimension > 1 ? MARK_NONE : MARK_DOT});
    for (long cell = 0; cell < mesh->cell_count; cell++) {
        const int *v = mesh->cells + cell * (dimension + 1);
        for (int face = 0; dimension == 3 && face < 4; face++)
            trace_section(curve, mesh, (int[]){v[face], v[(face + 1) % 4], v[(face + 2) % 4]},
                          &plane, outward);
        if (dimension < 3)
            trace_edges(curve, space, (int)cell, 0, dimension == 2 ? 3 : 1);
    }
}

Curve outline_of(const Space *space, const Plane *plane)
{
    const Mesh *mesh = space->mesh;
    Curve curve = {.style = {INK, LINE_SOLID, MARK_NONE}};
    Face *faces = space->dimension == 2 ? mesh_boundary_faces(mesh) : NULL;
    const double outward = outward_of(space, plane);
    for (long facet = 0; facet < mesh->facet_count; facet++)
        if (faces)
            trace_edges(&curve, space, faces[facet].cell, faces[facet].opposite + 1, 1);
        else
            trace_section(&curve, mesh, mesh->facets + 3 * facet, plane, outward);
    free(faces);
    return curve;
}

/* Within a ripple of the level, as in a dead core, a function has no contour. */
static void trace_levels(Curve *curve, const Panel *panel, const Corner *corners)
{
    static const double RIPPLE = 1e-7; /* of the scale */
    const Range own =
        range_of((double[]){corners[0].height, corners[1].height, corners[2].height}, 3);
    if (isnan(corners[0].height + corners[1].height + corners[2].height) ||
        range_width(own) < RIPPLE * range_width(panel->scale.range))
        return;
    for (const double *level = panel->levels; level < panel->levels + panel->level_count; level++) {
        Corner above[3];
        for (int v = 0; v < 3; v++)
            above[v] = (Corner){corners[v].x, corners[v].y, corners[v].height - *level};
        trace_zero(curve, above);
    }
}

Curve contours_of(const Space *space, const Panel *panel, const Tile *tile)
{
    enum { SIDE = 200 };
    Curve curve = {.style = {INK, LINE_SOLID, MARK_NONE}};
    const Size size = plane_fit(&tile->plane, (Size){SIDE, SIDE});
    const Range *sides = tile->plane.ranges;
    double *pixels = raster_sample(space, tile->values, &tile->plane, size);
    for (int row = 0; row + 1 < size.height; row++)
        for (int column = 0; column + 1 < size.width; column++) {
            Corner square[4]; /* so that the first three and the last three make its halves */
            for (int k = 0; k < 4; k++) {
                const int i = column + k % 2, j = row + k / 2;
                square[k] = (Corner){sides[0].low + range_width(sides[0]) * (i + 0.5) / size.width,
                                     sides[1].low + range_width(sides[1]) * (j + 0.5) / size.height,
                                     pixels[j * size.width + i]};
            }
            trace_levels(&curve, panel, square);
            trace_levels(&curve, panel, square + 1);
        }
    free(pixels);
    return curve;
}
