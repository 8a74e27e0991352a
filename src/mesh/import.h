/* From the nodes, elements and groups of a mesh file to a Mesh. */
#ifndef CBM_MESH_IMPORT_H
#define CBM_MESH_IMPORT_H

#include "mesh/pieces.h"

enum { MOST_ELEMENT_CORNERS = 8, NO_GROUP = -1 };

typedef enum {
    FORM_POINT,
    FORM_LINE,
    FORM_TRIANGLE,
    FORM_QUADRILATERAL,
    FORM_TETRAHEDRON,
    FORM_PYRAMID,
    FORM_PRISM,
    FORM_HEXAHEDRON
} ElementForm;

int form_dimension(ElementForm form);
int form_corner_count(ElementForm form);

typedef struct {
    double at[MAX_DIMENSION];
} FileNode;

/* An element that is in several groups comes once for each. */
typedef struct {
    ElementForm form;
    int group;
    int entity; /* the tag of the surface or volume of the geometry that it is in */
    int order;
    int first_edge_node;               /* among the import's */
    int corners[MOST_ELEMENT_CORNERS]; /* positions among the nodes, in Gmsh's order */
} FileElement;

typedef struct {
    int node_count, element_count, group_count;
    FileNode *nodes;
    FileElement *elements;
    int *edge_nodes; /* positions among the nodes: those inside each edge of an element, in turn */
    char **groups;   /* their names */
} Import;

/* What the user should know about the file. */
typedef struct {
    bool straightened; /* some cells are curved solids other than tetrahedra, so none is curved */
    bool folded;       /* nor is any, since one would fold over next to `fold` */
    double fold[MAX_DIMENSION];
    bool split;            /* some are no simplices */
    bool groups_are_empty; /* it names groups, and puts nothing in any */
    Slit slit;
} ImportNotes;

/* The cells are the elements of the highest dimension. The numbering of the mesh depends on the
 * geometry alone. */
Mesh *mesh_import(const Import *import, ImportNotes *notes, Error *error);

#endif
