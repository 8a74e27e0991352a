/* The domain, from its syntax to numbers and then to a mesh. */
#ifndef CBM_LANG_DOMAIN_H
#define CBM_LANG_DOMAIN_H

#include "lang/definitions.h"
#include "mesh/mesh.h"

struct Workspace;

/* What the domain is called on a blackboard. */
#define DOMAIN_SYMBOL "Omega"

typedef enum { DOMAIN_BOX, DOMAIN_DISK, DOMAIN_ANNULUS, DOMAIN_POLYGON, DOMAIN_FILE } DomainKind;

/* It owns its corners and a share of its file. What its kind does not use is zero. */
typedef struct {
    DomainKind kind;
    int dimension;
    double low[MAX_DIMENSION], high[MAX_DIMENSION]; /* of a box */
    double inner, outer;                            /* radii */
    int corner_count;
    double *corners; /* x and y of each */
    MeshFile *file;
} Domain;

typedef struct {
    const char *word;
    DomainKind kind;
    int dimension;
} ShapeWord;

/* The last has no word. */
extern const ShapeWord shape_words[];

/* Runs `domain SHAPE`. A mesh file is read now. What no later definition is likely to mend, such
 * as a misspelt shape, is refused at once. */
bool domain_state(struct Workspace *workspace, const Node *shape, Error *error);
/* Replaces `domain` by that at the present values of its parameters; if none was given, by the
 * default one. It must be freed after a failure too. */
bool domain_evaluate(struct Workspace *workspace, Domain *domain, Error *error);
/* The mesh of that domain. */
Mesh *domain_preview(const struct Workspace *workspace, Error *error);

/* Is the expression like square, disk(2) or [0, 1]x[0, 1], which are domains and no values? */
bool domain_is_written_in(const struct Workspace *workspace, const Node *expression);
/* The side of a box, or of a polygon's bounding box, on which a coordinate has this value. Fails at
 * `place` if there is none. */
bool domain_find_side(const Domain *domain, int axis, double value, Place place, int *side,
                      Error *error);
/* Is the value at that end of the interval, but for rounding? */
bool is_at_end(double value, double end, double length);

Domain domain_copy(const Domain *domain);
void domain_free(Domain *domain);
bool domain_equal(const Domain *a, const Domain *b);
Mesh *domain_mesh(const Domain *domain, Error *error);
void domain_print(Text *text, const Domain *domain);

#endif
