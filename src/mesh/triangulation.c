#include "mesh/triangulation.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Angles and heights that differ by less are equal but for rounding. */
static const double TIE = 1e-6, STRAIGHT = 1e-11;

static double height_above(double complex start, double complex end, double complex point)
{
    return plane_cross(end - start, point - start) / plane_dot(end - start, end - start);
}

double edge_height(const Triangulation *net, int edge, double complex point)
{
    return height_above(edge_start(net, edge), edge_end(net, edge), point);
}

double edge_opposite_angle(const Triangulation *net, int edge)
{
    const double complex apex = edge_start(net, edge_previous(edge));
    const double complex a = edge_start(net, edge) - apex, b = edge_end(net, edge) - apex;
    return atan2(fabs(plane_cross(a, b)), plane_dot(a, b));
}

/* An edge is Delaunay unless the angles opposite it exceed pi. */
static double edge_excess(const Triangulation *net, int edge)
{
    const int twin = net->edges[edge].twin;
    return twin == NO_TWIN ? -M_PI
                           : edge_opposite_angle(net, edge) + edge_opposite_angle(net, twin) - M_PI;
}

bool edge_is_tie(const Triangulation *net, int edge)
{
    return fabs(edge_excess(net, edge)) <= TIE;
}

static int add_site(Triangulation *net, double complex at, int side)
{
    GROW(Site, net->sites, net->site_count, net->site_capacity);
    net->sites[net->site_count] = (Site){at, side};
    return net->site_count++;
}

/* Returns its first edge. */
static int add_triangle(Triangulation *net)
{
    for (int i = 0; i < 3; i++) {
        GROW(HalfEdge, net->edges, net->edge_count, net->edge_capacity);
        net->edges[net->edge_count++] = (HalfEdge){.twin = NO_TWIN};
    }
    return net->edge_count - 3;
}

/* Rewrites a triangle, starting at `edge`, and tells its neighbours. */
static void set_triangle(Triangulation *net, int edge, const int *sites, const int *twins)
{
    for (int i = 0; i < 3; i++, edge = edge_next(edge)) {
        net->edges[edge] = (HalfEdge){.from = sites[i], .twin = twins[i]};
        if (twins[i] != NO_TWIN)
            net->edges[twins[i]].twin = edge;
    }
}

static void flip(Triangulation *net, int edge)
{
    const int twin = net->edges[edge].twin;
    const HalfEdge bc = net->edges[edge_next(edge)], ca = net->edges[edge_previous(edge)];
    const HalfEdge ad = net->edges[edge_next(twin)], db = net->edges[edge_previous(twin)];
    set_triangle(net, edge, (int[]){db.from, ca.from, ad.from}, (int[]){twin, ca.twin, ad.twin});
    set_triangle(net, twin, (int[]){ca.from, db.from, bc.from}, (int[]){edge, db.twin, bc.twin});
}

/* Lawson's flips, from some edges outward. */
static void restore_delaunay(Triangulation *net, const int *edges, int count)
{
    int *stack = COPY(int, edges, count);
    for (int capacity = count; count > 0;) {
        const int edge = stack[--count], twin = net->edges[edge].twin;
        if (!(edge_excess(net, edge) > TIE))
            continue;
        flip(net, edge);
        const int around[] = {edge_next(edge), edge_previous(edge), edge_next(twin),
                              edge_previous(twin)};
        for (int i = 0; i < LENGTH(around); i++) {
            GROW(int, stack, count, capacity);
            stack[count++] = around[i];
        }
    }
    free(stack);
}

/* What is left of the polygon while its ears are cut off. */
typedef struct {
    int next;
    int beyond; /* the half-edge on the other side of the way to `next`, or NO_TWIN */
} Link;

static bool is_ear(const Triangulation *net, const Link *links, int first)
{
    const int tip = links[first].next, last = links[tip].next;
    const double complex a = net->sites[first].at, b = net->sites[tip].at, c = net->sites[last].at;
    if (!(height_above(c, a, b) > STRAIGHT))
        return false;
    for (int other = links[last].next; other != first; other = links[other].next) {
        const double complex point = net->sites[other].at;
        if (height_above(a, b, point) >= 0 && height_above(b, c, point) >= 0 &&
            height_above(c, a, point) >= -STRAIGHT)
            return false;
    }
    return true;
}

static void cut_ear(Triangulation *net, Link *links, int first, bool is_last)
{
    const int tip = links[first].next, last = links[tip].next;
    const int edge = add_triangle(net);
    set_triangle(
        net, edge, (int[]){first, tip, last},
        (int[]){links[first].beyond, links[tip].beyond, is_last ? links[last].beyond : NO_TWIN});
    links[first] = (Link){last, edge + 2};
}

bool triangulation_create(Triangulation *net, const double complex *corners, int count)
{
    *net = (Triangulation){.corner_count = count};
    Link *links = NEW(Link, count);
    for (int k = 0; k < count; k++)
        links[add_site(net, corners[k], k)] = (Link){(k + 1) % count, NO_TWIN};
    int left = count;
    for (int corner = 0, misses = 0; left >= 3 && misses++ < left; corner = links[corner].next)
        if (is_ear(net, links, corner)) {
            cut_ear(net, links, corner, left-- == 3);
            misses = 0;
        }
    free(links);
    int *edges = NEW(int, net->edge_count);
    for (int edge = 0; edge < net->edge_count; edge++)
        edges[edge] = edge;
    restore_delaunay(net, edges, net->edge_count);
    free(edges);
    return left < 3;
}

void triangulation_free(Triangulation *net)
{
    free(net->sites);
    free(net->edges);
}

/* The first edge of a triangle that holds the point, or -1. */
static int locate(const Triangulation *net, double complex point)
{
    for (int first = 0; first < net->edge_count; first += 3) {
        bool inside = true;
        for (int edge = first; edge < first + 3 && inside; edge++)
            inside = edge_height(net, edge, point) >
                         (net->edges[edge].twin == NO_TWIN ? TIE : -STRAIGHT) &&
                     cabs(point - edge_start(net, edge)) > TIE * cabs(point - edge_end(net, edge));
        if (inside)
            return first;
    }
    return -1;
}

/* Replaces the triangle of `edge` by a fan from a new site over `count` edges from that one on. */
static void fan_out(Triangulation *net, int edge, int count, int site)
{
    const HalfEdge old[] = {net->edges[edge], net->edges[edge_next(edge)],
                            net->edges[edge_previous(edge)]};
    int bases[3] = {edge};
    for (int i = 1; i < count; i++)
        bases[i] = add_triangle(net);
    for (int i = 0; i < count; i++) {
        const int after = i == 2 ? edge_previous(bases[0]) : NO_TWIN;
        const int before = i > 0 ? edge_next(bases[i - 1]) : NO_TWIN;
        set_triangle(net, bases[i], (int[]){old[i].from, old[(i + 1) % 3].from, site},
                     (int[]){old[i].twin, after, before});
    }
    restore_delaunay(net, bases, count);
}

/* A point on an edge leaves a flat triangle, which the first flip removes. */
bool triangulation_insert(Triangulation *net, double complex point)
{
    const int edge = locate(net, point);
    if (edge >= 0)
        fan_out(net, edge, 3, add_site(net, point, NO_SIDE));
    return edge >= 0;
}

void triangulation_split(Triangulation *net, int from, double complex point)
{
    int edge = 0;
    while (net->edges[edge].from != from || net->edges[edge].twin != NO_TWIN)
        edge++;
    fan_out(net, edge_next(edge), 2, add_site(net, point, net->sites[from].side));
}
