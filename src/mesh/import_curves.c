#include "mesh/import_curves.h"

#include "base/memo.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "mesh/curving.h"

#include <math.h>
#include <stdlib.h>

/* Of an edge's length: its nodes are that near to the chord by the rounding of a text file. */
static const double STRAIGHT = 1e-9;

/* In Gmsh's order. */
static const struct {
    int count;
    int ends[6][2];
} edges_of[FORM_HEXAHEDRON + 1] = {
    [FORM_TRIANGLE] = {3, {{0, 1}, {1, 2}, {2, 0}}},
    [FORM_QUADRILATERAL] = {4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
    [FORM_TETRAHEDRON] = {6, {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}}}};

/* An edge whose point at t lies t (1 - t) g(t) from the chord's. The polynomial g is known at
 * t = k / order, for 0 < k < order. */
typedef struct {
    int from, order;
    double values[MAX_CURVING_ORDER][MAX_DIMENSION];
} Arc;

typedef struct {
    const Mesh *mesh;
    Arena arena;
    Memo positions; /* by the ends */
    int count, capacity, order;
    Arc *items;
} Arcs;

int form_edge_count(ElementForm form)
{
    return edges_of[form].count;
}

static const Arc *find_arc(const Arcs *arcs, int a, int b)
{
    const MemoValue *known = memo_find(&arcs->positions, edge_key(a, b));
    return known ? &arcs->items[known->index] : NULL;
}

static void add_arc(Arcs *arcs, const Import *import, int a, int b, const int *nodes, int order)
{
    const int d = arcs->mesh->dimension;
    const double *start = mesh_point(arcs->mesh, a);
    const double *end = mesh_point(arcs->mesh, b);
    Arc arc = {.from = a, .order = order};
    double largest = 0;
    for (int k = 1; k < order; k++) {
        const double t = (double)k / order;
        for (int axis = 0; axis < d; axis++)
            arc.values[k][axis] =
                (import->nodes[nodes[k - 1]].at[axis] - (1 - t) * start[axis] - t * end[axis]) /
                (t * (1 - t));
        largest = fmax(largest, vector_norm(d, arc.values[k]));
    }
    if (!(largest > STRAIGHT * point_distance(d, start, end)) || find_arc(arcs, a, b))
        return;
    GROW(Arc, arcs->items, arcs->count, arcs->capacity);
    arcs->items[arcs->count] = arc;
    memo_store(&arcs->arena, &arcs->positions, edge_key(a, b), (MemoValue){.index = arcs->count++});
    arcs->order = order > arcs->order ? order : arcs->order;
}

/* Each arc is blended inward as Szabo and Babuska do it. The shift is smooth, so the cell keeps the
 * full order, and it vanishes on the faces that lack the arc. */
static void blend_arcs(const void *context, int cell, const double *lambda, double *shift)
{
    const Arcs *arcs = context;
    const int d = arcs->mesh->dimension;
    const int *vertices = arcs->mesh->cells + (long)cell * (d + 1);
    vector_zero(d, shift);
    for (int v = 0; v <= d; v++)
        for (int w = 0; w <= d; w++) {
            const Arc *arc = find_arc(arcs, vertices[v], vertices[w]);
            const double t = (1 + lambda[w] - lambda[v]) / 2;
            for (int k = 1; arc && arc->from == vertices[v] && k < arc->order; k++) {
                double weight = lambda[v] * lambda[w];
                for (int j = 1; j < arc->order; j++)
                    weight *= j == k ? 1 : (arc->order * t - j) / (k - j);
                vector_add(d, weight, arc->values[k], shift);
            }
        }
}

static bool *cells_with_arcs(const Arcs *arcs)
{
    const Mesh *mesh = arcs->mesh;
    const int corners = mesh->dimension + 1;
    bool *chosen = NEW(bool, mesh->cell_count);
    for (long cell = 0; cell < mesh->cell_count; cell++)
        for (int v = 0; v < corners; v++)
            for (int w = 0; w < v; w++)
                chosen[cell] = chosen[cell] || find_arc(arcs, mesh->cells[cell * corners + v],
                                                        mesh->cells[cell * corners + w]);
    return chosen;
}

void import_curves(const Import *import, const int *vertex_of_node, Mesh *mesh, ImportNotes *notes)
{
    Arcs arcs = {.mesh = mesh};
    for (int e = 0; e < import->element_count; e++) {
        const FileElement *element = &import->elements[e];
        if (form_dimension(element->form) != mesh->dimension || element->order == 1)
            continue;
        notes->straightened = notes->straightened || form_edge_count(element->form) == 0;
        for (int k = 0; k < form_edge_count(element->form); k++) {
            const int *ends = edges_of[element->form].ends[k];
            add_arc(&arcs, import, vertex_of_node[element->corners[ends[0]]],
                    vertex_of_node[element->corners[ends[1]]],
                    import->edge_nodes + element->first_edge_node + (long)k * (element->order - 1),
                    element->order);
        }
    }
    if (arcs.count > 0 && !notes->straightened) {
        bool *chosen = cells_with_arcs(&arcs);
        curving_create(mesh, arcs.order, chosen, blend_arcs, &arcs);
        free(chosen);
    }
    const int folded = curving_find_fold(mesh);
    if (folded >= 0) {
        notes->folded = true;
        vector_copy(mesh->dimension,
                    mesh_point(mesh, mesh->cells[(long)folded * (mesh->dimension + 1)]),
                    notes->fold);
        curving_free(mesh);
    }
    arena_free(&arcs.arena);
    free(arcs.items);
}
