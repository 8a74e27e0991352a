#include "mesh/import.h"

#include "base/memory.h"
#include "mesh/check.h"
#include "mesh/import_curves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Nodes are sorted on a grid of this many steps to the diameter, so that the rounding in a text
 * file changes no order. Two nodes in one place of the grid are duplicates. */
static const double GRID = 1 << 30;
static const double ALIKE = 1e-9;

/* The faces of a solid leave a -1 if they are triangles. */
static const struct {
    int dimension, corner_count, face_count;
    int faces[6][4];
} forms[] = {
    [FORM_POINT] = {0, 1, 0, {{0}}},
    [FORM_LINE] = {1, 2, 0, {{0}}},
    [FORM_TRIANGLE] = {2, 3, 0, {{0}}},
    [FORM_QUADRILATERAL] = {2, 4, 0, {{0}}},
    [FORM_TETRAHEDRON] = {3, 4, 0, {{0}}},
    [FORM_PYRAMID] = {3,
                      5,
                      5,
                      {{0, 1, 2, 3}, {0, 1, 4, -1}, {1, 2, 4, -1}, {2, 3, 4, -1}, {3, 0, 4, -1}}},
    [FORM_PRISM] = {3,
                    6,
                    5,
                    {{0, 1, 2, -1}, {3, 4, 5, -1}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
    [FORM_HEXAHEDRON] = {
        3,
        8,
        6,
        {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}};

int form_dimension(ElementForm form)
{
    return forms[form].dimension;
}

int form_corner_count(ElementForm form)
{
    return forms[form].corner_count;
}

typedef struct {
    int vertices[MAX_DIMENSION + 1];
    int entity, group;
} Simplex;

typedef struct {
    int count, capacity;
    Simplex *items;
} SimplexList;

typedef struct {
    const Import *import;
    Mesh *mesh;
    int *vertex_of_node; /* or -1 if no cell has it */
    Provenance provenance;
    Error *error;
} Importer;

static int compare_simplices(const void *a, const void *b)
{
    return vertices_compare(((const Simplex *)a)->vertices, ((const Simplex *)b)->vertices,
                            MAX_DIMENSION + 1);
}

static bool is_cell(const Importer *importer, const FileElement *element)
{
    return form_dimension(element->form) == importer->mesh->dimension;
}

/* Vertices. */

/* The nodes that cells have, in space. `nodes` gets their positions in the file. */
static Mesh *used_nodes(const Importer *importer, int *nodes)
{
    const Import *import = importer->import;
    bool *used = NEW(bool, import->node_count);
    for (int e = 0; e < import->element_count; e++) {
        const FileElement *element = &import->elements[e];
        for (int i = 0; is_cell(importer, element) && i < form_corner_count(element->form); i++)
            used[element->corners[i]] = true;
    }
    Mesh *cloud = mesh_create(MAX_DIMENSION, import->node_count, 0);
    cloud->vertex_count = 0;
    for (int node = 0; node < import->node_count; node++)
        if (used[node]) {
            memcpy(cloud->points + (long)MAX_DIMENSION * cloud->vertex_count,
                   import->nodes[node].at, sizeof(FileNode));
            nodes[cloud->vertex_count++] = node;
        }
    free(used);
    return cloud;
}

static bool check_cloud(const Mesh *cloud, int dimension, Error *error)
{
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
    mesh_bounds(cloud, low, high);
    if (dimension == 3 || high[2] - low[2] <= ALIKE * mesh_diameter(cloud))
        return true;
    error_set(error, "it is a surface in space, with z from %g to %g", low[2], high[2]);
    return error_hint(error, "a 2D mesh must lie in a plane of constant z; for a solid, define a "
                             "Physical Volume and run gmsh -3");
}

/* Each key is a vertex's place on the grid, and then its number. */
static Simplex *sorted_keys(const Mesh *mesh)
{
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
    mesh_bounds(mesh, low, high);
    const double step = mesh_diameter(mesh) / GRID;
    Simplex *keys = NEW(Simplex, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) {
        for (int axis = 0; axis < mesh->dimension; axis++)
            keys[v].vertices[axis] = (int)lround((mesh_point(mesh, v)[axis] - low[axis]) / step);
        keys[v].vertices[MAX_DIMENSION] = v;
    }
    qsort(keys, (size_t)mesh->vertex_count, sizeof *keys, compare_simplices);
    return keys;
}

static void place_vertex(const Importer *importer, int vertex, int node)
{
    const size_t d = (size_t)importer->mesh->dimension;
    memcpy(importer->mesh->points + d * vertex, importer->import->nodes[node].at,
           d * sizeof(double));
    importer->vertex_of_node[node] = vertex;
}

static void sort_vertices(const Importer *importer, const int *nodes)
{
    const Mesh *mesh = importer->mesh;
    bool *is_duplicate = importer->provenance.is_duplicate;
    Simplex *keys = sorted_keys(mesh);
    for (int v = 0; v < mesh->vertex_count; v++) {
        place_vertex(importer, v, nodes[keys[v].vertices[MAX_DIMENSION]]);
        if (v > 0 && vertices_compare(keys[v - 1].vertices, keys[v].vertices, MAX_DIMENSION) == 0)
            is_duplicate[v - 1] = is_duplicate[v] = true;
    }
    free(keys);
}

static bool import_vertices(const Importer *importer)
{
    Mesh *mesh = importer->mesh;
    int *nodes = NEW(int, importer->import->node_count);
    Mesh *cloud = used_nodes(importer, nodes);
    for (int node = 0; node < importer->import->node_count; node++)
        importer->vertex_of_node[node] = -1;
    mesh->vertex_count = cloud->vertex_count;
    for (int v = 0; v < mesh->vertex_count; v++)
        place_vertex(importer, v, nodes[v]);
    const bool done = check_cloud(cloud, mesh->dimension, importer->error) &&
                      mesh_check_extent(mesh, importer->error);
    if (done)
        sort_vertices(importer, nodes);
    mesh_free(cloud);
    free(nodes);
    return done;
}

/* Splitting into simplices. */

static void add_simplex(SimplexList *list, Simplex simplex, int count)
{
    vertices_sort(simplex.vertices, count);
    GROW(Simplex, list->items, list->count, list->capacity);
    list->items[list->count++] = simplex;
}

static int lowest_position(const int *vertices, int count)
{
    int lowest = 0;
    for (int i = 1; i < count; i++)
        lowest = vertices[i] < vertices[lowest] ? i : lowest;
    return lowest;
}

/* The triangles that fan out from one corner of a polygon; with an apex, the tetrahedra over them.
 */
static void add_fan(SimplexList *list, const int *ring, int count, int from, const int *apex)
{
    for (int i = 1; i + 1 < count; i++)
        add_simplex(list,
                    (Simplex){.vertices = {ring[from], ring[(from + i) % count],
                                           ring[(from + i + 1) % count], apex ? *apex : 0}},
                    apex ? 4 : 3);
}

/* The smaller of the two triangles, over the diagonal squared; negative if that lies outside. */
static double diagonal_merit(const Mesh *mesh, const int *ring, int from)
{
    const int a = ring[from], c = ring[(from + 2) % 4];
    const double first = mesh_determinant(mesh, (int[]){a, ring[(from + 1) % 4], c, 0});
    const double second = mesh_determinant(mesh, (int[]){a, c, ring[(from + 3) % 4], 0});
    const double length = point_distance(2, mesh_point(mesh, a), mesh_point(mesh, c));
    return copysign(fmin(fabs(first), fabs(second)), first * second) / (length * length);
}

static void split_plane_quadrilateral(SimplexList *list, const Mesh *mesh, const int *ring)
{
    const int lowest = lowest_position(ring, 4), other = (lowest + 1) % 4;
    const bool better =
        diagonal_merit(mesh, ring, other) > diagonal_merit(mesh, ring, lowest) + ALIKE;
    add_fan(list, ring, 4, better ? other : lowest, NULL);
}

/* Joins the lowest vertex to the faces that lack it. Every face is then cut from its own lowest
 * vertex, and so in the same way from both sides. */
static void split_solid(SimplexList *list, ElementForm form, const int *vertices)
{
    const int apex = lowest_position(vertices, form_corner_count(form));
    for (int f = 0; f < forms[form].face_count; f++) {
        const int *face = forms[form].faces[f];
        const int count = face[3] < 0 ? 3 : 4;
        int ring[4];
        bool has_apex = false;
        for (int i = 0; i < count; i++) {
            ring[i] = vertices[face[i]];
            has_apex = has_apex || face[i] == apex;
        }
        if (!has_apex)
            add_fan(list, ring, count, lowest_position(ring, count), &vertices[apex]);
    }
}

static void split_element(SimplexList *list, const Importer *importer, const FileElement *element)
{
    const int count = form_corner_count(element->form);
    const int first = list->count;
    int v[MOST_ELEMENT_CORNERS] = {0};
    for (int i = 0; i < count; i++)
        v[i] = importer->vertex_of_node[element->corners[i]];
    if (element->form > FORM_TETRAHEDRON)
        split_solid(list, element->form, v);
    else if (element->form != FORM_QUADRILATERAL)
        add_simplex(list, (Simplex){.vertices = {v[0], v[1], v[2], v[3]}}, count);
    else if (is_cell(importer, element))
        split_plane_quadrilateral(list, importer->mesh, v);
    else
        add_fan(list, v, 4, lowest_position(v, 4), NULL);
    for (int i = first; i < list->count; i++) {
        list->items[i].entity = element->entity;
        list->items[i].group = element->group;
    }
}

/* Cells. */

/* Twice the distance between the midpoints of edges 02 and 13, where refinement cuts. */
static double inner_diagonal(const Mesh *mesh, const int *cell)
{
    double sums[2][MAX_DIMENSION] = {{0}};
    for (int i = 0; i < 4; i++)
        for (int axis = 0; axis < 3; axis++)
            sums[i % 2][axis] += mesh_point(mesh, cell[i])[axis];
    return point_distance(3, sums[0], sums[1]);
}

static Simplex with_shortest_diagonal(const Mesh *mesh, Simplex cell)
{
    const int *v = cell.vertices;
    const Simplex others[] = {{.vertices = {v[0], v[2], v[1], v[3]}},
                              {.vertices = {v[0], v[1], v[3], v[2]}}};
    for (int i = 0; i < LENGTH(others); i++)
        if (inner_diagonal(mesh, others[i].vertices) <
            (1 - ALIKE) * inner_diagonal(mesh, cell.vertices))
            cell = others[i];
    return cell;
}

/* The list is sorted, and has a cell once for each of its groups. */
static void import_regions(const Importer *importer, const SimplexList *list)
{
    bool **holds = NEW(bool *, importer->import->group_count);
    for (int i = 0, cell = -1; i < list->count; i++) {
        const int group = list->items[i].group;
        cell += i == 0 || compare_simplices(&list->items[i - 1], &list->items[i]) != 0;
        if (group != NO_GROUP && !holds[group])
            holds[group] = mesh_region(importer->mesh, importer->import->groups[group])->holds;
        if (group != NO_GROUP)
            holds[group][cell] = true;
    }
    free((void *)holds);
}

static void import_cells(Importer *importer, ImportNotes *notes)
{
    const Import *import = importer->import;
    Mesh *mesh = importer->mesh;
    const size_t size = (size_t)mesh->dimension + 1;
    SimplexList list = {.capacity = import->element_count,
                        .items = NEW(Simplex, import->element_count)};
    for (int e = 0; e < import->element_count; e++) {
        const FileElement *element = &import->elements[e];
        if (is_cell(importer, element)) {
            split_element(&list, importer, element);
            notes->split = notes->split || form_corner_count(element->form) > (int)size;
        }
    }
    qsort(list.items, (size_t)list.count, sizeof(Simplex), compare_simplices);
    free(mesh->cells);
    mesh->cells = NEW(int, (size * list.count));
    importer->provenance.cell_entities = NEW(int, list.count);
    for (int i = 0; i < list.count; i++) {
        if (i > 0 && compare_simplices(&list.items[i - 1], &list.items[i]) == 0)
            continue;
        const Simplex cell =
            mesh->dimension == 3 ? with_shortest_diagonal(mesh, list.items[i]) : list.items[i];
        importer->provenance.cell_entities[mesh->cell_count] = list.items[i].entity;
        memcpy(mesh->cells + size * mesh->cell_count++, cell.vertices, size * sizeof(int));
    }
    import_regions(importer, &list);
    free(list.items);
}

/* Parts. */

/* The facets of a group. */
typedef struct {
    int count, capacity;
    int *facets;
    bool strays;       /* off the boundary */
    bool has_elements; /* of any dimension */
} Members;

static Members *group_members(const Importer *importer)
{
    const Import *import = importer->import;
    Members *groups = NEW(Members, import->group_count);
    SimplexList pieces = {0};
    for (int e = 0; e < import->element_count; e++) {
        const FileElement *element = &import->elements[e];
        if (element->group == NO_GROUP)
            continue;
        Members *group = &groups[element->group];
        group->has_elements = true;
        if (form_dimension(element->form) != importer->mesh->dimension - 1)
            continue;
        pieces.count = 0;
        split_element(&pieces, importer, element);
        for (int i = 0; i < pieces.count; i++) {
            const int facet = mesh_find_facet(importer->mesh, pieces.items[i].vertices);
            group->strays = group->strays || facet < 0;
            GROW(int, group->facets, group->count, group->capacity);
            group->facets[group->count++] = facet;
        }
    }
    free(pieces.items);
    return groups;
}

/* Gives the group's facets patches of their own, one for each patch that they were in. */
static void separate_patches(Mesh *mesh, const Members *group)
{
    const int old_count = mesh->patch_count;
    int *offshoot = NEW(int, old_count);
    for (int i = 0; i < group->count; i++) {
        int *patch = &mesh->facet_patch[group->facets[i]];
        if (*patch >= old_count)
            continue;
        if (offshoot[*patch] == 0)
            offshoot[*patch] = mesh->patch_count++;
        *patch = offshoot[*patch];
    }
    free(offshoot);
}

/* In the order of their first facets, leaving out those that have none. */
static void renumber_patches(Mesh *mesh)
{
    int *successor = NEW(int, mesh->patch_count);
    mesh->patch_count = 0;
    for (int *patch = mesh->facet_patch; patch < mesh->facet_patch + mesh->facet_count; patch++) {
        if (successor[*patch] == 0)
            successor[*patch] = ++mesh->patch_count;
        *patch = successor[*patch] - 1;
    }
    free(successor);
    free(mesh->patch_radius);
    mesh->patch_radius = NEW(double, mesh->patch_count);
}

static void name_group(Mesh *mesh, const Members *group, const char *name)
{
    bool *covered = NEW(bool, mesh->patch_count);
    for (int i = 0; i < group->count; i++)
        covered[mesh->facet_patch[group->facets[i]]] = true;
    for (int patch = 0; patch < mesh->patch_count; patch++)
        if (covered[patch])
            mesh_name_patch(mesh, patch, name);
    free(covered);
    if (strcmp(name, "boundary") != 0)
        mesh_part(mesh, name);
}

static bool groups_are_empty(const Import *import)
{
    for (int e = 0; e < import->element_count; e++)
        if (import->elements[e].group != NO_GROUP)
            return false;
    return import->group_count > 0;
}

/* A patch is the facets that are in the same groups. */
static void import_parts(const Importer *importer)
{
    const Import *import = importer->import;
    Members *groups = group_members(importer);
    for (Members *group = groups; group < groups + import->group_count; group++) {
        group->count = group->strays ? 0 : group->count;
        separate_patches(importer->mesh, group);
    }
    renumber_patches(importer->mesh);
    for (int g = 0; g < import->group_count; g++) {
        if (groups[g].has_elements)
            name_group(importer->mesh, &groups[g], import->groups[g]);
        free(groups[g].facets);
    }
    free(groups);
}

static bool find_dimension(const Import *import, int *dimension, Error *error)
{
    for (int e = 0; e < import->element_count; e++)
        if (form_dimension(import->elements[e].form) > *dimension)
            *dimension = form_dimension(import->elements[e].form);
    if (*dimension >= 2)
        return true;
    error_set(error, "it has no cells%s", *dimension == 1 ? ", only lines" : "");
    return error_hint(error, "run gmsh with -2 or -3; once there is a physical group it saves only "
                             "those, so add a Physical Surface or Volume");
}

Mesh *mesh_import(const Import *import, ImportNotes *notes, Error *error)
{
    int dimension = 0;
    *notes = (ImportNotes){.groups_are_empty = groups_are_empty(import)};
    if (!find_dimension(import, &dimension, error))
        return NULL;
    Mesh *mesh = mesh_create(dimension, import->node_count, 0);
    Importer importer = {.import = import,
                         .mesh = mesh,
                         .vertex_of_node = NEW(int, import->node_count),
                         .provenance.is_duplicate = NEW(bool, import->node_count),
                         .error = error};
    bool done = import_vertices(&importer);
    if (done)
        import_cells(&importer, notes);
    done = done && mesh_check(mesh, error) &&
           mesh_join_pieces(mesh, &importer.provenance, &notes->slit, error);
    if (done) {
        import_parts(&importer);
        import_curves(import, importer.vertex_of_node, mesh, notes);
    } else {
        mesh_free(mesh);
    }
    free(importer.vertex_of_node);
    free(importer.provenance.is_duplicate);
    free(importer.provenance.cell_entities);
    return done ? mesh : NULL;
}
