/* How a facet of the boundary meets a cell other than its own. */
#ifndef CBM_MESH_CONTACT_H
#define CBM_MESH_CONTACT_H

#include "mesh/mesh.h"

/* A gap or an overlap below this fraction of the cell's height is the rounding of coordinates. */
static const double CONTACT_TOLERANCE = 1e-6;

typedef enum {
    CONTACT_NONE,   /* or only in a point, or in 3D a line */
    CONTACT_TOUCH,  /* they lie face to face */
    CONTACT_OVERLAP /* the facet's own cell reaches into the other */
} ContactKind;

typedef struct {
    ContactKind kind;
    double at[MAX_DIMENSION]; /* the middle of what they have in common */
} Contact;

/* `apex` is the vertex of the facet's own cell that is not in the facet. */
Contact facet_contact(const Mesh *mesh, const int *facet, int apex, const int *cell);

#endif
