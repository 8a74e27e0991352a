/* The domain, from its syntax to numbers and then to a mesh. */
#ifndef CBM_LANG_DOMAIN_H
#define CBM_LANG_DOMAIN_H

#include "lang/definitions.h"
#include "mesh/mesh.h"

struct Workspace;

typedef struct {
    int dimension;
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
} Domain;

/* Refuses at once what no later definition is likely to mend, such as a misspelt shape. */
bool domain_check(const struct Workspace *workspace, const Node *shape, Error *error);
/* The domain at the present values of its parameters; if none was given, the unit one of the
 * dimension that the problem uses. */
bool domain_evaluate(struct Workspace *workspace, Domain *domain, Error *error);
bool domain_equal(const Domain *a, const Domain *b);
Mesh *domain_mesh(const Domain *domain, Error *error);
void domain_print(Text *text, const Domain *domain);

/* As far as the syntax tells. */
int domain_shape_dimension(const Node *shape);
/* "interval", "square" or "cube". */
const char *unit_box_name(int dimension);

/* Side 2*axis of a box is at the low end of that axis, and the next at the high end. */
const char *box_side_name(int side);
/* The side of that name, or -1. */
int box_side(const char *name);

#endif
