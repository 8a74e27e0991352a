/* A hierarchy of bounding boxes, which finds those that meet another without trying them all. */
#ifndef CBM_MESH_BOX_TREE_H
#define CBM_MESH_BOX_TREE_H

#include "mesh/mesh.h"

/* Along an axis that the mesh lacks, both are 0. */
typedef struct {
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
} BoundingBox;

/* Of some vertices, widened on all sides by `margin` times its longest side. */
BoundingBox bounding_box(const Mesh *mesh, const int *vertices, int count, double margin);

typedef struct BoxTree BoxTree;

BoxTree *box_tree_create(const BoundingBox *boxes, int count);
void box_tree_free(BoxTree *tree);
/* The position of the next box that meets this one, or -1. The cursor starts at 0. */
int box_tree_next(const BoxTree *tree, const BoundingBox *box, int *cursor);
/* Writes the positions of the boxes that meet this one to `found`, and returns how many. */
int box_tree_search(const BoxTree *tree, const BoundingBox *box, int *found);

#endif
