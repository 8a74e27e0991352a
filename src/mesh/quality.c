/* Each round treats all the worst triangles at once, and decides by their circumcircles and by the
 * edges that are no ties. None of that depends on numbering, so mirror images fare alike. */
#include "mesh/quality.h"

#include "base/memory.h"
#include "mesh/symmetry.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SITES = 5000, MOST_IN_RING = 8 };

/* The circumradius over the shortest edge, 1/(2 sin angle): here an angle of 24.6 degrees. */
static const double WORST_RATIO = 1.2;
/* In radians: the widest angle that may face the boundary, and the widest of a sharp corner. */
static const double WIDEST_ANGLE = 1.95, SHARP_ANGLE = 1.04;
static const double ALIKE = 1e-6;

typedef struct {
    double complex centre;
    double radius;
    int edge; /* of its triangle */
} Circle;

typedef struct {
    int count, capacity;
    Circle *items;
} Circles;

/* Where to split the boundary edge that starts at a site. */
typedef struct {
    bool wanted;
    double complex at;
} Split;

static Circle circumcircle(const Triangulation *net, int edge)
{
    const double complex origin = edge_start(net, edge);
    const double complex a = edge_end(net, edge) - origin,
                         b = edge_start(net, edge_previous(edge)) - origin;
    const double complex offset =
        I * (plane_dot(b, b) * a - plane_dot(a, a) * b) / (2 * plane_cross(a, b));
    return (Circle){origin + offset, sqrt(plane_dot(offset, offset)), edge};
}

static double complex edge_middle(const Triangulation *net, int edge)
{
    return (edge_start(net, edge) + edge_end(net, edge)) / 2;
}

/* Frees the splits. Were there any? */
static bool make_splits(Triangulation *net, Split *splits)
{
    const int count = net->site_count;
    for (int site = 0; site < count; site++)
        if (splits[site].wanted)
            triangulation_split(net, site, splits[site].at);
    free(splits);
    return net->site_count > count;
}

/* At the foot of the apex, which leaves right angles; unless a tie leaves the apex open. */
static double complex splitting_point(const Triangulation *net, int edge)
{
    if (edge_is_tie(net, edge_next(edge)) || edge_is_tie(net, edge_previous(edge)))
        return edge_middle(net, edge);
    const double complex start = edge_start(net, edge), along = edge_end(net, edge) - start;
    return start + along * (plane_dot(edge_start(net, edge_previous(edge)) - start, along) /
                            plane_dot(along, along));
}

static bool split_under_wide_angles(Triangulation *net)
{
    Split *splits = NEW(Split, net->site_count);
    for (int edge = 0; edge < net->edge_count; edge++)
        if (net->edges[edge].twin == NO_TWIN && edge_opposite_angle(net, edge) > WIDEST_ANGLE)
            splits[net->edges[edge].from] = (Split){true, splitting_point(net, edge)};
    return make_splits(net, splits);
}

/* Do sites a and b lie on the sides before and after a sharp corner? */
static bool spans_sharp_corner(const Triangulation *net, int a, int b)
{
    const int n = net->corner_count;
    if (net->sites[a].side == NO_SIDE || net->sites[b].side == NO_SIDE)
        return false;
    const int corner = (net->sites[a].side + 1) % n;
    if (b == corner || (net->sites[b].side != corner && b != (corner + 1) % n))
        return false;
    const double complex tip = net->sites[corner].at;
    const double angle = carg((net->sites[a].at - tip) * conj(net->sites[b].at - tip));
    return 0 < angle && angle < SHARP_ANGLE;
}

/* No point can mend the angle of a sharp corner. */
static bool is_too_short(const Triangulation *net, int edge, double radius)
{
    const double complex along = edge_end(net, edge) - edge_start(net, edge);
    const int a = net->edges[edge].from, b = net->edges[edge_next(edge)].from;
    return radius * radius > WORST_RATIO * WORST_RATIO * plane_dot(along, along) &&
           !spans_sharp_corner(net, a, b) && !spans_sharp_corner(net, b, a) &&
           !edge_is_tie(net, edge);
}

static void circles_add(Circles *circles, Circle circle)
{
    for (int i = 0; i < circles->count; i++)
        if (cabs(circles->items[i].centre - circle.centre) < 1e2 * ALIKE * circle.radius)
            return;
    GROW(Circle, circles->items, circles->count, circles->capacity);
    circles->items[circles->count++] = circle;
}

/* The circumcircle's radius if the triangle is badly shaped and still to be tried, and else 0. */
static double badness(const Triangulation *net, int first)
{
    if (net->edges[first].settled)
        return 0;
    const double radius = circumcircle(net, first).radius;
    for (int edge = first; edge < first + 3; edge++)
        if (is_too_short(net, edge, radius))
            return radius;
    return 0;
}

/* The circles of the largest bad triangles, which are marked as tried. */
static Circles take_worst(Triangulation *net)
{
    double *radii = NEW(double, net->edge_count / 3);
    double largest = 0;
    for (int first = 0; first < net->edge_count; first += 3) {
        radii[first / 3] = badness(net, first);
        net->edges[first].settled = radii[first / 3] == 0;
        largest = fmax(largest, radii[first / 3]);
    }
    Circles worst = {0};
    for (int first = 0; first < net->edge_count; first += 3)
        if (radii[first / 3] > (1 - ALIKE) * largest) {
            net->edges[first].settled = true;
            circles_add(&worst, circumcircle(net, first));
        }
    free(radii);
    return worst;
}

/* Walks over the triangles that a point would replace, leaving through `edge`. A boundary edge is
 * to be split if the point lies beyond it or in the circle that has it as a diameter. */
static bool find_encroached(const Triangulation *net, int edge, double complex point, bool *seen,
                            Split *splits)
{
    const int twin = net->edges[edge].twin;
    if (twin == NO_TWIN) {
        const double complex middle = edge_middle(net, edge);
        const bool encroached =
            edge_height(net, edge, point) < ALIKE ||
            cabs(point - middle) < (1 - ALIKE) * cabs(edge_start(net, edge) - middle);
        if (encroached)
            splits[net->edges[edge].from] = (Split){true, middle};
        return encroached;
    }
    const Circle circle = circumcircle(net, twin);
    if (seen[twin / 3] || cabs(point - circle.centre) > (1 - ALIKE) * circle.radius)
        return false;
    seen[twin / 3] = true;
    const bool first = find_encroached(net, edge_next(twin), point, seen, splits);
    return find_encroached(net, edge_previous(twin), point, seen, splits) || first;
}

/* The boundary comes first. If it is split, the triangles that remain are tried again. */
static bool split_encroached(Triangulation *net, const Circles *circles)
{
    Split *splits = NEW(Split, net->site_count);
    bool any = false;
    for (int c = 0; c < circles->count; c++) {
        const Circle *circle = &circles->items[c];
        bool *seen = NEW(bool, net->edge_count / 3);
        seen[circle->edge / 3] = true;
        for (int edge = circle->edge; edge < circle->edge + 3; edge++)
            any = find_encroached(net, edge, circle->centre, seen, splits) || any;
        free(seen);
    }
    for (int edge = 0; any && edge < net->edge_count; edge++)
        net->edges[edge].settled = false;
    return make_splits(net, splits);
}

static bool are_close(const Circle *a, const Circle *b)
{
    return cabs(a->centre - b->centre) < 0.77 * a->radius;
}

/* Centres that are close, as on the two sides of a mirror, give way to their mean. */
static Circles merge_close(const Circles *circles)
{
    Circles merged = {0};
    for (int i = 0; i < circles->count; i++) {
        double complex sum = 0;
        int count = 0;
        for (int j = 0; j < circles->count; j++)
            if (are_close(&circles->items[i], &circles->items[j])) {
                sum += circles->items[j].centre;
                count++;
            }
        circles_add(&merged,
                    (Circle){sum / count, circles->items[i].radius, circles->items[i].edge});
    }
    return merged;
}

static bool is_crowded(const Circles *circles)
{
    for (int i = 0; i < circles->count; i++)
        for (int j = 0; j < i; j++)
            if (are_close(&circles->items[i], &circles->items[j]))
                return true;
    return false;
}

/* Of a crowded ring of centres, as in a regular polygon of many sides, takes a few at equal angles.
 */
static void insert_from_ring(Triangulation *net, const Circles *ring)
{
    double complex middle = 0;
    for (int i = 0; i < ring->count; i++)
        middle += ring->items[i].centre / ring->count;
    int taken = MOST_IN_RING;
    while (ring->count % taken)
        taken--;
    for (int i = 0; i < ring->count; i++) {
        const double angle =
            carg((ring->items[i].centre - middle) * conj(ring->items[0].centre - middle));
        if (fabs(remainder(angle, 2 * M_PI / taken)) < ALIKE)
            triangulation_insert(net, ring->items[i].centre);
    }
}

/* A crowd stays out if all its symmetries can be used, since a part of it would break them. */
static void insert_centres(Triangulation *net, const Circles *circles)
{
    Circles merged = merge_close(circles);
    if (!is_crowded(&merged))
        for (int i = 0; i < merged.count; i++)
            triangulation_insert(net, merged.items[i].centre);
    else if (2 * circles->count > MAX_MOTIONS)
        insert_from_ring(net, circles);
    free(merged.items);
}

void triangulation_improve(Triangulation *net)
{
    for (bool done = false; !done && net->site_count < MOST_SITES;) {
        if (split_under_wide_angles(net))
            continue;
        Circles worst = take_worst(net);
        done = worst.count == 0;
        if (!done && !split_encroached(net, &worst))
            insert_centres(net, &worst);
        free(worst.items);
    }
}
