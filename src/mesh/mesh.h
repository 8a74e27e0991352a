/* Conforming meshes of simplices in one, two or three dimensions. */
#ifndef CBM_MESH_MESH_H
#define CBM_MESH_MESH_H

#include "base/error.h"
#include "base/limits.h"

/* A named part of the boundary: a union of patches. */
typedef struct {
    char *name;
    int patch_count;
    int *patches;
} Part;

/* A mesh owns its arrays. */
typedef struct {
    int dimension;
    int vertex_count, cell_count, facet_count;
    double *points;   /* [dimension * vertex + axis] */
    int *cells;       /* dimension + 1 vertices each, in either orientation */
    int *facets;      /* of the boundary: dimension vertices each */
    int *facet_patch; /* every facet lies in one patch */
    int patch_count;
    double *patch_radius; /* positive if the patch follows a circle about the origin */
    int part_count;
    Part *parts; /* "boundary", which is every patch, is not among them */
} Mesh;

static inline const double *mesh_point(const Mesh *mesh, int vertex)
{
    return mesh->points + (long)mesh->dimension * vertex;
}

double point_distance(int dimension, const double *a, const double *b);

Mesh *mesh_create(int dimension, int vertex_count, int cell_count);
void mesh_free(Mesh *mesh);
/* Sets the facets to those that belong to one cell only, all in patch 0 of `patch_count`, each with
 * its vertices in rising order and sorted by them. Fails if a facet belongs to three cells. */
bool mesh_find_boundary(Mesh *mesh, int patch_count, Error *error);
/* Adds a patch to the part of that name, which is created if need be. */
void mesh_name_patch(Mesh *mesh, int patch, const char *name);
/* Sets covered[patch] for each patch of the named part. An unknown name is an error that lists the
 * names there are. */
bool mesh_select_part(const Mesh *mesh, const char *name, bool *covered, Error *error);
void mesh_bounds(const Mesh *mesh, double *low, double *high);
/* The length of the diagonal of the bounding box. */
double mesh_diameter(const Mesh *mesh);
double mesh_longest_edge(const Mesh *mesh);
/* The same cells, wherever the vertices lie? */
bool mesh_same_cells(const Mesh *a, const Mesh *b);

#endif
