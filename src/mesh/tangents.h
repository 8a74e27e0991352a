/* The derivatives of a simplex's map at one point: its edges from vertex 0, if it is straight. */
#ifndef CBM_MESH_TANGENTS_H
#define CBM_MESH_TANGENTS_H

#include "base/limits.h"

#include <math.h>

/* What the dimensions leave unused is zero. */
typedef struct {
    double along[MAX_DIMENSION][MAX_DIMENSION];
} Tangents;

static inline void cross_product(const double *a, const double *b, double *product)
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

static inline double dot_product(const double *a, const double *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Of the straight simplex of that dimension that they span. */
static inline double tangents_volume(const Tangents *tangents, int dimension)
{
    double normal[MAX_DIMENSION];
    cross_product(tangents->along[0], tangents->along[1], normal);
    return dimension == 0   ? 1
           : dimension == 1 ? sqrt(dot_product(tangents->along[0], tangents->along[0]))
           : dimension == 2 ? sqrt(dot_product(normal, normal)) / 2
                            : fabs(dot_product(normal, tangents->along[2])) / 6;
}

/* The gradients of a cell's barycentric coordinates. The rows of the inverse of the matrix of
 * tangents, padded with the identity to three dimensions, are cross products of its columns. */
static inline void tangents_invert(const Tangents *tangents, int dimension,
                                   double gradients[][MAX_DIMENSION])
{
    Tangents padded = *tangents;
    for (int k = 0; k < MAX_DIMENSION; k++)
        padded.along[k][k] = k < dimension ? padded.along[k][k] : 1;
    double rows[MAX_DIMENSION][MAX_DIMENSION];
    for (int k = 0; k < MAX_DIMENSION; k++)
        cross_product(padded.along[(k + 1) % 3], padded.along[(k + 2) % 3], rows[k]);
    const double inverse = 1 / dot_product(padded.along[0], rows[0]);
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        gradients[0][axis] = 0;
        for (int k = 0; k < MAX_DIMENSION && k < dimension; k++)
            gradients[0][axis] -= gradients[k + 1][axis] = rows[k][axis] * inverse;
    }
}

/* Of the straight simplex of dimension `own` between these points. */
static inline Tangents tangents_between(const double *points, int dimension, const int *vertices,
                                        int own)
{
    Tangents tangents = {{{0}}};
    for (int k = 0; k < MAX_DIMENSION; k++) /* loops of a fixed length leave them in registers */
        for (int axis = 0; axis < MAX_DIMENSION; axis++)
            if (k < own && axis < dimension)
                tangents.along[k][axis] = points[(long)vertices[k + 1] * dimension + axis] -
                                          points[(long)vertices[0] * dimension + axis];
    return tangents;
}

#endif
