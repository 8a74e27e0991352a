#include "fem/nodes.h"

#include "base/batch.h"
#include "base/memo.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "mesh/curving.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* P2 has the vertices of the refined mesh. */

static int *midpoint_nodes(const Edges *edges, const Element *element, const int *vertices,
                           int count)
{
    const int n = element->node_count;
    int *nodes = NEW(int, ((size_t)count * n));
    for (int a = 0; a < n; a++) {
        int ends[2];
        element_node_ends(element, a, ends);
        PARALLEL_FOR(s, count, {
            const int *simplex = vertices + (long)s * (element->dimension + 1);
            nodes[(long)s * n + a] = edges_midpoint(edges, simplex[ends[0]], simplex[ends[1]]);
        });
    }
    return nodes;
}

static void number_midpoints(Space *space, const Edges *edges)
{
    const Mesh *mesh = space->mesh;
    space->node_count = edges_point_count(edges);
    space->owned_points = edges_points(edges, mesh);
    space->cells.owned_nodes =
        midpoint_nodes(edges, space->cells.element, mesh->cells, mesh->cell_count);
    space->owned_facet_nodes = midpoint_nodes(edges, element_lagrange(mesh->dimension - 1, 2),
                                              mesh->facets, mesh->facet_count);
}

/* Higher degrees number their nodes as the cells meet them. */

/* The vertices at which a node's index is not zero, in rising order, each with that index: the same
 * from every simplex that has the node. */
typedef struct {
    int64_t parts[MAX_VERTICES];
} NodeName;

typedef struct {
    Arena arena;
    Memo numbers;
    int count, capacity;
    NodeName *names;
} Numbering;

static NodeName name_of(const uint8_t *index, const int *vertices, int corners)
{
    NodeName name = {{0}};
    int count = 0;
    for (int v = 0; v < corners; v++) {
        if (index[v] == 0)
            continue;
        const int64_t part = (int64_t)vertices[v] * (MAX_ELEMENT_DEGREE + 1) + index[v];
        int place = count++;
        for (; place > 0 && name.parts[place - 1] > part; place--)
            name.parts[place] = name.parts[place - 1];
        name.parts[place] = part;
    }
    return name;
}

/* A node that is not known yet gets the next number. */
static int number_of(Numbering *numbering, NodeName name)
{
    uint64_t key = 0;
    for (int v = 0; v < MAX_VERTICES; v++)
        key = hash_mix(key, (uint64_t)name.parts[v]);
    for (const MemoValue *known; (known = memo_find(&numbering->numbers, key)); key++)
        if (memcmp(&numbering->names[known->index], &name, sizeof name) == 0)
            return known->index;
    GROW(NodeName, numbering->names, numbering->count, numbering->capacity);
    numbering->names[numbering->count] = name;
    memo_store(&numbering->arena, &numbering->numbers, key, (MemoValue){.index = numbering->count});
    return numbering->count++;
}

/* The nodes of some simplices. */
static int *number_simplices(Numbering *numbering, const Element *element, const int *vertices,
                             int count)
{
    const int corners = element->dimension + 1;
    int *nodes = NEW(int, ((size_t)count * element->node_count));
    for (long s = 0; s < count; s++)
        for (int a = 0; a < element->node_count; a++)
            nodes[s * element->node_count + a] =
                number_of(numbering, name_of(element->indices[a], vertices + s * corners, corners));
    return nodes;
}

static void numbering_free(Numbering *numbering)
{
    arena_free(&numbering->arena);
    free(numbering->names);
}

static void place_on_straight_cells(Space *space)
{
    const Mesh *mesh = space->mesh;
    const Element *element = space->cells.element;
    const int d = mesh->dimension;
    space->owned_points = NEW(double, ((size_t)space->node_count * d));
    for (long cell = 0; cell < mesh->cell_count; cell++)
        for (int a = 0; a < element->node_count; a++) {
            /* From the vertex with the largest share, so that a coordinate which the node's own
             * vertices have in common stays exact. */
            int base = 0;
            for (int v = 1; v <= d; v++)
                base = element->nodes[a][v] > element->nodes[a][base] ? v : base;
            const double *origin = mesh_point(mesh, mesh->cells[cell * (d + 1) + base]);
            double *point = space->owned_points +
                            (long)d * space->cells.owned_nodes[cell * element->node_count + a];
            for (int axis = 0; axis < d; axis++) {
                double offset = 0;
                for (int v = 0; v <= d; v++)
                    offset +=
                        element->nodes[a][v] *
                        (mesh_point(mesh, mesh->cells[cell * (d + 1) + v])[axis] - origin[axis]);
                point[axis] = origin[axis] + offset;
            }
        }
}

static void number_by_names(Space *space)
{
    const Mesh *mesh = space->mesh;
    Numbering numbering = {0};
    space->cells.owned_nodes =
        number_simplices(&numbering, space->cells.element, mesh->cells, mesh->cell_count);
    space->node_count = numbering.count;
    space->owned_facet_nodes =
        number_simplices(&numbering, element_lagrange(mesh->dimension - 1, space->degree),
                         mesh->facets, mesh->facet_count);
    assert(numbering.count == space->node_count);
    numbering_free(&numbering);
    place_on_straight_cells(space);
}

/* The position in a cell of each node of another, whose vertices go to these positions. */
static void match_nodes(const Element *element, const int *positions, int *matches)
{
    for (int a = 0; a < element->node_count; a++) {
        uint8_t index[MAX_VERTICES] = {0};
        for (int v = 0; v <= element->dimension; v++)
            index[positions[v]] = element->indices[a][v];
        matches[a] = 0;
        while (memcmp(element->indices[matches[a]], index, sizeof index) != 0)
            matches[a]++;
    }
}

/* A cell is named like a node at its centre. The permutation may be NULL. */
static NodeName name_cell(const Mesh *mesh, long cell, const int *permutation, int *vertices)
{
    const int corners = mesh->dimension + 1;
    for (int v = 0; v < corners; v++) {
        const int vertex = mesh->cells[cell * corners + v];
        vertices[v] = permutation ? permutation[vertex] : vertex;
    }
    return name_of((uint8_t[]){1, 1, 1, 1}, vertices, corners);
}

int *nodes_permute(const Space *space, const int *vertex_permutation)
{
    enum { ORDERS = 1 << 2 * MAX_VERTICES }; /* of a cell's vertices, with two bits for each */
    const Mesh *mesh = space->mesh;
    const Element *element = space->cells.element;
    int vertices[MAX_VERTICES];
    Numbering cells = {0};
    for (long cell = 0; cell < mesh->cell_count; cell++)
        number_of(&cells, name_cell(mesh, cell, NULL, vertices));
    bool known[ORDERS] = {0};
    int matches[ORDERS][MAX_ELEMENT_NODES];
    int *permutation = NEW(int, space->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const long image = number_of(&cells, name_cell(mesh, cell, vertex_permutation, vertices));
        assert(image < mesh->cell_count);
        int positions[MAX_VERTICES] = {0};
        int order = 0;
        for (int v = 0; v <= mesh->dimension; v++) {
            while (mesh->cells[image * (mesh->dimension + 1) + positions[v]] != vertices[v])
                positions[v]++;
            order = MAX_VERTICES * order + positions[v];
        }
        if (!known[order])
            match_nodes(element, positions, matches[order]);
        known[order] = true;
        for (int a = 0; a < element->node_count; a++)
            permutation[simplex_nodes(&space->cells, cell)[a]] =
                simplex_nodes(&space->cells, (int)image)[matches[order][a]];
    }
    numbering_free(&cells);
    return permutation;
}

/* Curved cells. */

/* Moves the nodes of a triangle whose edge from vertex v to w is a chord of a circle about the
 * origin. The arc's distance from the chord is blended inward as Szabo and Babuska do it: the shift
 * is smooth, so the cell keeps the full order, and it vanishes on the other two edges. */
static void bend_cell(Space *space, int cell, int v, int w)
{
    const Element *element = space->cells.element;
    const int *nodes = simplex_nodes(&space->cells, cell);
    const double *a = space_point(space, nodes[v]);
    const double *b = space_point(space, nodes[w]);
    const double angle = atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
    for (int node = 0; node < element->node_count; node++) {
        const double *lambda = element->nodes[node];
        if (lambda[v] == 0 || lambda[w] == 0)
            continue;
        const double t = (1 + lambda[w] - lambda[v]) / 2;
        const double blend = lambda[v] * lambda[w] / (t * (1 - t));
        const double of_a = sin((1 - t) * angle) / sin(angle) - (1 - t);
        const double of_b = sin(t * angle) / sin(angle) - t;
        for (int axis = 0; axis < 2; axis++)
            space->owned_points[2L * nodes[node] + axis] +=
                blend * (of_a * a[axis] + of_b * b[axis]);
    }
}

static void bend_cells(Space *space)
{
    const Mesh *mesh = space->mesh;
    int *arc_ends =
        NEW(int, 2L * mesh->vertex_count); /* 1 + a vertex's two neighbours on a circle */
    bool any = false;
    for (long k = 0; k < 2L * mesh->facet_count; k++)
        if (mesh->patch_radius[mesh->facet_patch[k / 2]] > 0) {
            int *ends = arc_ends + 2L * mesh->facets[k];
            ends[ends[0] != 0] = 1 + mesh->facets[k ^ 1];
            any = true;
        }
    bool *curved = any ? NEW(bool, mesh->cell_count) : NULL;
    for (int cell = 0; cell < mesh->cell_count && any; cell++)
        for (int v = 0; v < 3; v++) {
            const int w = (v + 1) % 3;
            const int *ends = arc_ends + 2L * mesh->cells[3L * cell + v];
            const int other = 1 + mesh->cells[3L * cell + w];
            if (ends[0] == other || ends[1] == other) {
                bend_cell(space, cell, v, w);
                curved[cell] = true;
            }
        }
    space->cells.curved = curved;
    free(arc_ends);
}

static void shift_nodes(Space *space)
{
    const Element *element = space->cells.element;
    const int d = space->dimension;
    double *shifts = NEW(double, ((size_t)space->node_count * d));
    space->cells.curved = NEW(bool, space->cells.count);
    for (int cell = 0; cell < space->cells.count; cell++) {
        space->cells.curved[cell] = cell_is_curved(space->mesh, cell);
        for (int a = d + 1; a < element->node_count && space->cells.curved[cell]; a++)
            curving_shift(space->mesh, cell, element->nodes[a],
                          shifts + (long)d * simplex_nodes(&space->cells, cell)[a]);
    }
    vector_add(space->node_count * d, 1, shifts, space->owned_points);
    free(shifts);
}

void nodes_create(Space *space, const Edges *edges)
{
    const Mesh *mesh = space->mesh;
    if (space->degree == 1) {
        space->node_count = mesh->vertex_count;
        space->points = mesh->points;
        space->cells.nodes = mesh->cells;
        space->facet_nodes = mesh->facets;
        return;
    }
    if (space->degree == 2)
        number_midpoints(space, edges);
    else
        number_by_names(space);
    space->points = space->owned_points;
    space->cells.nodes = space->cells.owned_nodes;
    space->facet_nodes = space->owned_facet_nodes;
    if (mesh->curving.shifts)
        shift_nodes(space);
    else if (mesh->dimension == 2)
        bend_cells(space);
}
