#include "mesh/mesh.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 24 }; /* names in a hint */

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

Mesh *mesh_copy(const Mesh *mesh)
{
    const size_t d = (size_t)mesh->dimension;
    Mesh *copy = COPY(Mesh, mesh, 1);
    copy->points = COPY(double, mesh->points, (d * mesh->vertex_count));
    copy->cells = COPY(int, mesh->cells, (d + 1) * mesh->cell_count);
    copy->facets = COPY(int, mesh->facets, (d * mesh->facet_count));
    copy->facet_patch = COPY(int, mesh->facet_patch, mesh->facet_count);
    if (mesh->curving.shifts) {
        copy->curving.positions = COPY(int, mesh->curving.positions, mesh->cell_count);
        copy->curving.shifts = COPY(double, mesh->curving.shifts, mesh->curving.length);
    }
    mesh_copy_parts(copy, mesh);
    copy->region_count = 0;
    copy->regions = NULL;
    return copy;
}

void mesh_free(Mesh *mesh)
{
    if (!mesh)
        return;
    for (int i = 0; i < mesh->part_count; i++) {
        free(mesh->parts[i].name);
        free(mesh->parts[i].patches);
    }
    for (int i = 0; i < mesh->region_count; i++) {
        free(mesh->regions[i].name);
        free(mesh->regions[i].holds);
    }
    free(mesh->regions);
    free(mesh->curving.positions);
    free(mesh->curving.shifts);
    free(mesh->parts);
    free(mesh->patch_radius);
    free(mesh->facet_patch);
    free(mesh->facets);
    free(mesh->cells);
    free(mesh->points);
    free(mesh);
}

CellGroup *mesh_region(Mesh *mesh, const char *name)
{
    for (int i = 0; i < mesh->region_count; i++)
        if (strcmp(mesh->regions[i].name, name) == 0)
            return &mesh->regions[i];
    int capacity = mesh->region_count;
    GROW(CellGroup, mesh->regions, mesh->region_count, capacity);
    mesh->regions[mesh->region_count] = (CellGroup){string_copy(name), NEW(bool, mesh->cell_count)};
    return &mesh->regions[mesh->region_count++];
}

void vertices_sort(int *vertices, int count)
{
    for (int i = 1; i < count; i++)
        for (int j = i; j > 0 && vertices[j] < vertices[j - 1]; j--) {
            const int lower = vertices[j];
            vertices[j] = vertices[j - 1];
            vertices[j - 1] = lower;
        }
}

int vertices_compare(const int *a, const int *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

double mesh_determinant(const Mesh *mesh, const int *vertices)
{
    double e[MAX_DIMENSION][MAX_DIMENSION] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int k = 0; k < mesh->dimension; k++)
        for (int axis = 0; axis < mesh->dimension; axis++)
            e[k][axis] =
                mesh_point(mesh, vertices[k + 1])[axis] - mesh_point(mesh, vertices[0])[axis];
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += e[0][i] *
               (e[1][(i + 1) % 3] * e[2][(i + 2) % 3] - e[1][(i + 2) % 3] * e[2][(i + 1) % 3]);
    return sum;
}

void mesh_describe_point(const Mesh *mesh, const double *point, Text *text)
{
    for (int axis = 0; axis < mesh->dimension; axis++)
        text_printf(text, "%s%g", axis ? ", " : "(", point[axis]);
    text_append(text, ")");
}

bool mesh_refuse_at_point(const Mesh *mesh, const double *point, const char *complaint,
                          Error *error)
{
    Text place = {0};
    mesh_describe_point(mesh, point, &place);
    error_set(error, "%s at %s", complaint, text_string(&place));
    text_free(&place);
    return false;
}

bool mesh_refuse_at(const Mesh *mesh, const int *vertices, int count, const char *complaint,
                    Error *error)
{
    double centre[MAX_DIMENSION] = {0};
    for (int axis = 0; axis < mesh->dimension; axis++) {
        for (int i = 0; i < count; i++)
            centre[axis] += mesh_point(mesh, vertices[i])[axis];
        centre[axis] /= count;
    }
    return mesh_refuse_at_point(mesh, centre, complaint, error);
}

typedef struct {
    int vertices[MAX_DIMENSION + 1]; /* rising; only as many as the dimension, and then zeros */
    int opposite;                    /* the position in `cells` of its cell's other vertex */
    bool side;                       /* on which its cell lies */
} Face;

static int compare_faces(const void *a, const void *b)
{
    return vertices_compare(((const Face *)a)->vertices, ((const Face *)b)->vertices,
                            MAX_DIMENSION);
}

static Face *sorted_faces(const Mesh *mesh, int count)
{
    const int d = mesh->dimension;
    Face *faces = NEW(Face, count);
    for (int f = 0; f < count; f++) {
        const int *cell = mesh->cells + (f - f % (d + 1));
        for (int i = 0; i <= d; i++)
            faces[f].vertices[i] = cell[(f + 1 + i) % (d + 1)];
        vertices_sort(faces[f].vertices, d);
        faces[f].side = mesh_determinant(mesh, faces[f].vertices) > 0;
        faces[f].vertices[d] = 0;
        faces[f].opposite = f;
    }
    qsort(faces, (size_t)count, sizeof *faces, compare_faces);
    return faces;
}

bool mesh_find_boundary(Mesh *mesh, int patch_count, Error *error)
{
    return mesh_find_neighbours(mesh, patch_count, NULL, error);
}

bool mesh_find_neighbours(Mesh *mesh, int patch_count, Across *across, Error *error)
{
    const int d = mesh->dimension;
    const int count = mesh->cell_count * (d + 1);
    Face *faces = sorted_faces(mesh, count);
    int lone = 0;
    bool sound = true;
    for (int f = 0, copies = 0; f < count && sound; f += copies) {
        for (copies = 1; f + copies < count && !compare_faces(faces + f, faces + f + copies);)
            copies++;
        if (copies == 1)
            faces[lone++] = faces[f];
        else if (copies > 2 || faces[f].side == faces[f + 1].side)
            sound = mesh_refuse_at(mesh, faces[f].vertices, d, "two cells overlap", error);
        else if (across)
            for (int k = 0; k < 2; k++)
                across[faces[f + k].opposite] =
                    (Across){.number = faces[f + 1 - k].opposite / (d + 1)};
    }
    mesh->facet_count = lone;
    mesh->facets = NEW(int, (size_t)lone *d);
    for (int f = 0; f < lone; f++) {
        memcpy(mesh->facets + (size_t)f * d, faces[f].vertices, (size_t)d * sizeof(int));
        if (across)
            across[faces[f].opposite] = (Across){.is_boundary = true, .number = f};
    }
    mesh->facet_patch = NEW(int, lone);
    mesh->patch_count = patch_count;
    mesh->patch_radius = NEW(double, patch_count);
    free(faces);
    return sound;
}

int mesh_find_facet(const Mesh *mesh, const int *vertices)
{
    const int d = mesh->dimension;
    int sorted[MAX_DIMENSION];
    memcpy(sorted, vertices, (size_t)d * sizeof(int));
    vertices_sort(sorted, d);
    for (int low = 0, high = mesh->facet_count; low < high;) {
        const int middle = low + (high - low) / 2;
        const int order = vertices_compare(sorted, mesh->facets + (long)middle * d, d);
        if (order == 0)
            return middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return -1;
}

static Part *find_part(const Mesh *mesh, const char *name)
{
    for (int i = 0; i < mesh->part_count; i++)
        if (strcmp(mesh->parts[i].name, name) == 0)
            return &mesh->parts[i];
    return NULL;
}

Part *mesh_part(Mesh *mesh, const char *name)
{
    Part *part = find_part(mesh, name);
    if (part)
        return part;
    int capacity = mesh->part_count;
    GROW(Part, mesh->parts, mesh->part_count, capacity);
    mesh->parts[mesh->part_count] = (Part){.name = string_copy(name)};
    return &mesh->parts[mesh->part_count++];
}

void mesh_name_patch(Mesh *mesh, int patch, const char *name)
{
    Part *part = mesh_part(mesh, name);
    int capacity = part->patch_count;
    GROW(int, part->patches, part->patch_count, capacity);
    part->patches[part->patch_count++] = patch;
}

void mesh_copy_parts(Mesh *mesh, const Mesh *from)
{
    mesh->patch_count = from->patch_count;
    mesh->patch_radius = COPY(double, from->patch_radius, from->patch_count);
    mesh->part_count = from->part_count;
    mesh->parts = NEW(Part, from->part_count);
    for (int i = 0; i < from->part_count; i++) {
        const Part *part = &from->parts[i];
        mesh->parts[i] = (Part){string_copy(part->name), part->patch_count,
                                COPY(int, part->patches, part->patch_count)};
    }
}

static bool hint_parts(const Mesh *mesh, Error *error)
{
    Text names = {0};
    const char *last = "";
    int count = 0;
    for (int p = 0; p < mesh->part_count; p++) {
        const Part *part = &mesh->parts[p];
        if (part->patch_count == 0 || strcmp(part->name, "boundary") == 0)
            continue;
        last = part->name;
        if (++count <= MOST_LISTED)
            text_printf(&names, "'%s', ", last);
    }
    if (count > MOST_LISTED)
        text_printf(&names, "..., '%s', ", last);
    if (mesh->part_count == 0)
        error_hint(error,
                   "its only part is 'boundary'. Others come from physical groups, which gmsh "
                   "-save_all leaves empty in format 2.2: omit it, or write -format msh41");
    else if (count == 0)
        error_hint(error, "its only part is 'boundary'");
    else
        error_hint(error, "its parts are %sand 'boundary'%s", text_string(&names),
                   find_part(mesh, "boundary") ? "" : " for all of it");
    text_free(&names);
    return false;
}

bool mesh_select_part(const Mesh *mesh, const char *name, bool *covered, Error *error)
{
    const Part *part = find_part(mesh, name);
    if (part && part->patch_count > 0) {
        for (int i = 0; i < part->patch_count; i++)
            covered[part->patches[i]] = true;
        return true;
    }
    if (!part && strcmp(name, "boundary") == 0) {
        for (int patch = 0; patch < mesh->patch_count; patch++)
            covered[patch] = true;
        return true;
    }
    if (part)
        error_set(error,
                  "the group '%s' is no part of the boundary: it reaches inside the domain, "
                  "or is not made of %s",
                  name, mesh->dimension == 2 ? "curves" : "surfaces");
    else
        error_set(error, "this domain's boundary has no part named '%s'", name);
    return hint_parts(mesh, error);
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

void mesh_edge_range(const Mesh *mesh, int first_cell, int count, double *shortest, double *longest)
{
    const int d = mesh->dimension;
    *shortest = INFINITY;
    *longest = 0;
    for (int c = first_cell; c < first_cell + count; c++) {
        const int *cell = mesh->cells + (size_t)c * (d + 1);
        for (int a = 0; a < d; a++)
            for (int b = a + 1; b <= d; b++) {
                const double length =
                    point_distance(d, mesh_point(mesh, cell[a]), mesh_point(mesh, cell[b]));
                *shortest = length < *shortest ? length : *shortest;
                *longest = length > *longest ? length : *longest;
            }
    }
}

double mesh_longest_edge(const Mesh *mesh)
{
    double shortest = 0, longest = 0;
    mesh_edge_range(mesh, 0, mesh->cell_count, &shortest, &longest);
    return longest;
}

bool mesh_same_cells(const Mesh *a, const Mesh *b)
{
    return a->dimension == b->dimension && a->cell_count == b->cell_count &&
           !memcmp(a->cells, b->cells, (size_t)a->cell_count * (a->dimension + 1) * sizeof(int));
}

static bool parts_equal(const Part *a, const Part *b)
{
    return strcmp(a->name, b->name) == 0 && a->patch_count == b->patch_count &&
           vertices_compare(a->patches, b->patches, a->patch_count) == 0;
}

bool mesh_equal(const Mesh *a, const Mesh *b)
{
    bool equal = mesh_same_cells(a, b) && a->vertex_count == b->vertex_count &&
                 a->patch_count == b->patch_count && a->part_count == b->part_count &&
                 a->curving.length == b->curving.length && a->region_count == b->region_count &&
                 vertices_compare(a->facet_patch, b->facet_patch, a->facet_count) == 0;
    for (long i = 0; equal && i < (long)a->vertex_count * a->dimension; i++)
        equal = a->points[i] == b->points[i];
    for (long i = 0; equal && i < a->curving.length; i++)
        equal = a->curving.shifts[i] == b->curving.shifts[i];
    for (int patch = 0; equal && patch < a->patch_count; patch++)
        equal = a->patch_radius[patch] == b->patch_radius[patch];
    for (int i = 0; equal && i < a->part_count; i++)
        equal = parts_equal(&a->parts[i], &b->parts[i]);
    for (int i = 0; equal && i < a->region_count; i++)
        equal = strcmp(a->regions[i].name, b->regions[i].name) == 0 &&
                memcmp(a->regions[i].holds, b->regions[i].holds,
                       (size_t)a->cell_count * sizeof(bool)) == 0;
    return equal;
}
