#include "mesh/mesh.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Mesh *mesh_create(int dimension, int vertex_count, int cell_count)
{
    Mesh *mesh = NEW(Mesh, 1);
    mesh->dimension = dimension;
    mesh->vertex_count = vertex_count;
    mesh->cell_count = cell_count;
    mesh->points = NEW(double, (size_t)vertex_count *dimension);
    mesh->cells = NEW(int, (size_t)cell_count *(dimension + 1));
    return mesh;
}

void mesh_free(Mesh *mesh)
{
    if (!mesh)
        return;
    for (int i = 0; i < mesh->part_count; i++) {
        free(mesh->parts[i].name);
        free(mesh->parts[i].patches);
    }
    free(mesh->parts);
    free(mesh->patch_radius);
    free(mesh->facet_patch);
    free(mesh->facets);
    free(mesh->cells);
    free(mesh->points);
    free(mesh);
}

typedef struct {
    int vertices[MAX_DIMENSION];
} Face;

static int compare_integers(const void *a, const void *b)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

static int compare_faces(const void *a, const void *b)
{
    int order = 0;
    for (int i = 0; i < MAX_DIMENSION && order == 0; i++)
        order = compare_integers(((const Face *)a)->vertices + i, ((const Face *)b)->vertices + i);
    return order;
}

static Face *sorted_faces(const Mesh *mesh, int count)
{
    const int d = mesh->dimension;
    Face *faces = NEW(Face, count);
    for (int f = 0; f < count; f++) {
        const int *cell = mesh->cells + (f - f % (d + 1));
        for (int i = 0; i < d; i++)
            faces[f].vertices[i] = cell[(f + 1 + i) % (d + 1)];
        qsort(faces[f].vertices, (size_t)d, sizeof(int), compare_integers);
    }
    qsort(faces, (size_t)count, sizeof *faces, compare_faces);
    return faces;
}

bool mesh_find_boundary(Mesh *mesh, int patch_count, Error *error)
{
    const int d = mesh->dimension;
    const int count = mesh->cell_count * (d + 1);
    Face *faces = sorted_faces(mesh, count);
    int lone = 0;
    int copies = 0;
    for (int f = 0; f < count && copies <= 2; f += copies) {
        for (copies = 1; f + copies < count && !compare_faces(faces + f, faces + f + copies);)
            copies++;
        if (copies == 1)
            faces[lone++] = faces[f];
    }
    mesh->facet_count = lone;
    mesh->facets = NEW(int, (size_t)lone *d);
    for (int f = 0; f < lone; f++)
        memcpy(mesh->facets + (size_t)f * d, faces[f].vertices, (size_t)d * sizeof(int));
    mesh->facet_patch = NEW(int, lone);
    mesh->patch_count = patch_count;
    mesh->patch_radius = NEW(double, patch_count);
    free(faces);
    return copies <= 2 || error_set(error, "%d cells of the mesh share one side", copies);
}

static Part *find_part(const Mesh *mesh, const char *name)
{
    for (int i = 0; i < mesh->part_count; i++)
        if (strcmp(mesh->parts[i].name, name) == 0)
            return &mesh->parts[i];
    return NULL;
}

void mesh_name_patch(Mesh *mesh, int patch, const char *name)
{
    Part *part = find_part(mesh, name);
    if (!part) {
        int capacity = mesh->part_count;
        GROW(Part, mesh->parts, mesh->part_count, capacity);
        part = &mesh->parts[mesh->part_count++];
        *part = (Part){.name = string_copy(name)};
    }
    int capacity = part->patch_count;
    GROW(int, part->patches, part->patch_count, capacity);
    part->patches[part->patch_count++] = patch;
}

bool mesh_select_part(const Mesh *mesh, const char *name, bool *covered, Error *error)
{
    const Part *part = find_part(mesh, name);
    if (part) {
        for (int i = 0; i < part->patch_count; i++)
            covered[part->patches[i]] = true;
        return true;
    }
    if (strcmp(name, "boundary") == 0) {
        for (int patch = 0; patch < mesh->patch_count; patch++)
            covered[patch] = true;
        return true;
    }
    Text names = {0};
    for (int i = 0; i < mesh->part_count; i++)
        text_printf(&names, "'%s', ", mesh->parts[i].name);
    error_set(error, "this domain's boundary has no part named '%s'", name);
    error_hint(error, "its parts are %sand 'boundary' for all of it", text_string(&names));
    if (mesh->part_count == 0)
        error_hint(error, "it has no named parts: 'boundary' is all of it");
    text_free(&names);
    return false;
}

void mesh_bounds(const Mesh *mesh, double *low, double *high)
{
    for (int axis = 0; axis < mesh->dimension; axis++) {
        low[axis] = INFINITY;
        high[axis] = -INFINITY;
        for (int v = 0; v < mesh->vertex_count; v++) {
            low[axis] = fmin(low[axis], mesh_point(mesh, v)[axis]);
            high[axis] = fmax(high[axis], mesh_point(mesh, v)[axis]);
        }
    }
}

double point_distance(int dimension, const double *a, const double *b)
{
    double square = 0;
    for (int axis = 0; axis < dimension; axis++)
        square += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    return sqrt(square);
}

double mesh_diameter(const Mesh *mesh)
{
    double low[MAX_DIMENSION];
    double high[MAX_DIMENSION];
    mesh_bounds(mesh, low, high);
    return point_distance(mesh->dimension, low, high);
}

double mesh_longest_edge(const Mesh *mesh)
{
    const int d = mesh->dimension;
    double longest = 0;
    for (int c = 0; c < mesh->cell_count; c++) {
        const int *cell = mesh->cells + (size_t)c * (d + 1);
        for (int a = 0; a < d; a++)
            for (int b = a + 1; b <= d; b++)
                longest = fmax(longest, point_distance(d, mesh_point(mesh, cell[a]),
                                                       mesh_point(mesh, cell[b])));
    }
    return longest;
}

bool mesh_same_cells(const Mesh *a, const Mesh *b)
{
    return a->dimension == b->dimension && a->cell_count == b->cell_count &&
           !memcmp(a->cells, b->cells, (size_t)a->cell_count * (a->dimension + 1) * sizeof(int));
}
