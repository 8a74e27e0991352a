/* The constrained Delaunay triangulation of a simple polygon, to which points can be added.
 *
 * Triangle t is made of the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise. */
#ifndef CBM_MESH_TRIANGULATION_H
#define CBM_MESH_TRIANGULATION_H

#include <complex.h>
#include <stdbool.h>

enum { NO_TWIN = -1, NO_SIDE = -1 };

typedef struct {
    double complex at;
    int side; /* of the polygon, on which it lies; corner k comes first and begins side k */
} Site;

typedef struct {
    int from;     /* a site */
    int twin;     /* the same edge in the next triangle, or NO_TWIN on the boundary */
    bool settled; /* the caller's mark, cleared whenever the triangle changes */
} HalfEdge;

typedef struct {
    int corner_count;
    int site_count, site_capacity;
    Site *sites;
    int edge_count, edge_capacity;
    HalfEdge *edges;
} Triangulation;

static inline int edge_next(int edge)
{
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline int edge_previous(int edge)
{
    return edge_next(edge_next(edge));
}

static inline double complex edge_start(const Triangulation *net, int edge)
{
    return net->sites[net->edges[edge].from].at;
}

static inline double complex edge_end(const Triangulation *net, int edge)
{
    return edge_start(net, edge_next(edge));
}

static inline double plane_dot(double complex a, double complex b)
{
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double plane_cross(double complex a, double complex b)
{
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

/* The corners run anticlockwise. Fails, but must still be freed, if rounding leaves no ear. */
bool triangulation_create(Triangulation *net, const double complex *corners, int count);
void triangulation_free(Triangulation *net);

/* Positive if the point lies to the left of the edge: its distance, in lengths of the edge. */
double edge_height(const Triangulation *net, int edge, double complex point);
double edge_opposite_angle(const Triangulation *net, int edge);
/* Do the edge's two triangles have one circumcircle, so that the other diagonal would do as well?
 */
bool edge_is_tie(const Triangulation *net, int edge);

/* Fails if the point is not inside the polygon, or is a site already. */
bool triangulation_insert(Triangulation *net, double complex point);
/* Adds a site on the boundary edge that starts at site `from`. */
void triangulation_split(Triangulation *net, int from, double complex point);

#endif
