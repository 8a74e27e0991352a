/* A domain as numbers, and its mesh. */
#ifndef CBM_LANG_WORKSPACE_DOMAIN_H
#define CBM_LANG_WORKSPACE_DOMAIN_H

#include "lang/workspace/definitions.h"
#include "mesh/mesh.h"

/* What the domain is called on a blackboard. */
#define DOMAIN_SYMBOL "Omega"

typedef enum { DOMAIN_BOX, DOMAIN_DISK, DOMAIN_ANNULUS, DOMAIN_POLYGON, DOMAIN_FILE } DomainKind;

/* It owns its corners and a share of its file. What its kind does not use is zero. */
typedef struct {
    DomainKind kind;
    int dimension;
    double low[MAX_DIMENSION],
        high[MAX_DIMENSION]; /* of a box; an interval's may be infinite, or NAN if unknown */
    double inner, outer;     /* radii */
    int corner_count;
    double *corners; /* x and y of each */
    MeshFile *file;
} Domain;

/* The side of a box, or of a polygon's bounding box, on which a coordinate has this value. Fails at
 * `place` if there is none. */
bool domain_find_side(const Domain *domain, int axis, double value, Place place, int *side,
                      Error *error);
/* Is the value at that end of the interval, but for rounding? */
bool is_at_end(double value, double end, double length);

Domain domain_copy(const Domain *domain);
void domain_free(Domain *domain);
bool domain_equal(const Domain *a, const Domain *b);
/* Where the mesh of a box or a disk ends. It is of unit size if the domain is unbounded or unknown.
 */
void domain_meshed(const Domain *domain, int axis, double *low, double *high);
Mesh *domain_mesh(const Domain *domain, Error *error);
void domain_print(Text *text, const Domain *domain);

#endif
