/* A finite element function on a grid of pixels: the whole of a 2D domain, or a slice in 3D. */
#ifndef CBM_PLOT_RASTER_H
#define CBM_PLOT_RASTER_H

#include "fem/space.h"
#include "plot/scale.h"

/* The points at which coordinate `normal` has the value `at`, within the domain's bounding box. */
typedef struct {
    int normal;
    double at;
    int axes[2]; /* those that run to the right and upward */
    Range ranges[2];
    double aspect; /* if its axes have no common unit; otherwise 0 */
} Plane;

enum { ANY_AXIS = -1 };

/* In 2D there is only one plane. A position of NAN is the middle. */
Plane plane_create(const Space *space, int normal, double at);
/* A plane that shows much of how the nodal values vary: a middle one if that will do, or else one
 * through an extreme. The normal may be ANY_AXIS. */
Plane plane_revealing(const Space *space, const double *values, int normal);
/* Height over width. */
double plane_aspect(const Plane *plane);

typedef struct {
    int width, height;
} Size;

/* The largest grid of square pixels within `most` that has the plane's shape. */
Size plane_fit(const Plane *plane, Size most);
/* The values at the pixels' centres, row by row from the bottom; NAN outside the domain. The
 * caller frees them. */
double *raster_sample(const Space *space, const double *values, const Plane *plane, Size size);

#endif
