/* Conforming meshes of simplices in one, two or three dimensions. */
#ifndef CBM_MESH_MESH_H
#define CBM_MESH_MESH_H

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

#include <stdint.h>

/* A named part of the boundary: a union of patches. With none, it is a group of a mesh file that
 * does not lie on the boundary. */
typedef struct {
    char *name;
    int patch_count;
    int *patches;
} Part;

/* A named group of cells. Only the mesh of a file has them, and no copy or refinement of it. */
typedef struct {
    char *name;
    bool *holds; /* for each cell */
} CellGroup;

/* See curving.h. All zero if every cell is straight. */
typedef struct {
    int order;
    int *positions; /* of each cell among the curved ones, or -1 */
    long length;
    double *shifts; /* [curved cell][point][axis] */
} Curving;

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
    Part *parts; /* "boundary" is every patch, unless a mesh file has a part of that name */
    Curving curving;
    int region_count;
    CellGroup *regions;
} Mesh;

/* What lies across a face of a cell. */
typedef struct {
    bool is_boundary;
    int number; /* of the facet, or else of the other cell */
} Across;

static inline const double *mesh_point(const Mesh *mesh, int vertex)
{
    return mesh->points + (long)mesh->dimension * vertex;
}

/* The same for both orders of the ends. */
static inline uint64_t edge_key(int a, int b)
{
    return (uint64_t)(a < b ? a : b) << 32 | (uint64_t)(a < b ? b : a);
}

double point_distance(int dimension, const double *a, const double *b);

Mesh *mesh_create(int dimension, int vertex_count, int cell_count);
Mesh *mesh_copy(const Mesh *mesh);
void mesh_free(Mesh *mesh);
/* Sets the facets to those that belong to one cell only, all in patch 0 of `patch_count`, each with
 * its vertices in rising order and sorted by them. Fails if two cells lie on the same side of a
 * facet. */
bool mesh_find_boundary(Mesh *mesh, int patch_count, Error *error);
/* The same, and fills `across` for the face opposite each entry of `cells`, unless it is NULL. */
bool mesh_find_neighbours(Mesh *mesh, int patch_count, Across *across, Error *error);
/* The facet with these vertices, in any order, or -1. The facets must still be sorted. */
int mesh_find_facet(const Mesh *mesh, const int *vertices);
/* The part of that name, which is created if need be. */
Part *mesh_part(Mesh *mesh, const char *name);
/* Adds a patch to the part of that name. */
void mesh_name_patch(Mesh *mesh, int patch, const char *name);
/* Likewise for a region. */
CellGroup *mesh_region(Mesh *mesh, const char *name);
/* Gives a mesh that has no parts yet the patches and parts of another. */
void mesh_copy_parts(Mesh *mesh, const Mesh *from);
/* Sets covered[patch] for each patch of the named part. An unknown name is an error that lists the
 * names there are. */
bool mesh_select_part(const Mesh *mesh, const char *name, bool *covered, Error *error);
void mesh_bounds(const Mesh *mesh, double *low, double *high);
/* The length of the diagonal of the bounding box. */
double mesh_diameter(const Mesh *mesh);
/* The shortest and the longest edge of some cells. */
void mesh_edge_range(const Mesh *mesh, int first_cell, int count, double *shortest,
                     double *longest);
double mesh_longest_edge(const Mesh *mesh);
/* Of the edges from the first of dimension + 1 vertices: dimension! times the signed volume. */
double mesh_determinant(const Mesh *mesh, const int *vertices);
/* Appends "(x, y)". */
void mesh_describe_point(const Mesh *mesh, const double *point, Text *text);
/* Fails with "`complaint` at (x, y)". */
bool mesh_refuse_at_point(const Mesh *mesh, const double *point, const char *complaint,
                          Error *error);
/* The same, at the centre of some vertices. */
bool mesh_refuse_at(const Mesh *mesh, const int *vertices, int count, const char *complaint,
                    Error *error);
/* The same cells, wherever the vertices lie? */
bool mesh_same_cells(const Mesh *a, const Mesh *b);
bool mesh_equal(const Mesh *a, const Mesh *b);

/* Puts a few vertex numbers in rising order. */
void vertices_sort(int *vertices, int count);
/* As strcmp does. */
int vertices_compare(const int *a, const int *b, int count);

#endif
