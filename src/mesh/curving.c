#include "mesh/curving.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "mesh/tangents.h"

#include <stdlib.h>

enum { MAX_CORNERS = MAX_DIMENSION + 1 };

int curving_point_count(int dimension, int order)
{
    return dimension == 0
               ? 1
               : curving_point_count(dimension - 1, order) * (order + dimension) / dimension;
}

/* Steps through the indices that add up to index[0]'s first value. Returns false after the last. */
static bool next_index(int dimension, int *index)
{
    for (int v = 1; v <= dimension; v++) {
        if (index[0] > 0) {
            index[0]--;
            index[v]++;
            return true;
        }
        index[0] = index[v];
        index[v] = 0;
    }
    return false;
}

static void point_of_index(const int *index, int order, double *barycentric)
{
    for (int v = 0; v < MAX_CORNERS; v++)
        barycentric[v] = (double)index[v] / order;
}

static double *shifts_of(const Mesh *mesh, int cell)
{
    return mesh->curving.shifts + (long)mesh->curving.positions[cell] * mesh->dimension *
                                      curving_point_count(mesh->dimension, mesh->curving.order);
}

void curving_create(Mesh *mesh, int order, const bool *chosen, ShiftFunction *shift,
                    const void *context)
{
    const int d = mesh->dimension;
    Curving *curving = &mesh->curving;
    *curving = (Curving){.order = order, .positions = NEW(int, mesh->cell_count)};
    int count = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        curving->positions[cell] = chosen[cell] ? count++ : -1;
    curving->length = (long)count * curving_point_count(d, order) * d;
    double *next = curving->shifts = NEW(double, curving->length);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        int index[MAX_CORNERS] = {order};
        for (bool more = chosen[cell]; more; more = next_index(d, index), next += d) {
            double barycentric[MAX_CORNERS];
            point_of_index(index, order, barycentric);
            shift(context, cell, barycentric, next);
        }
    }
    if (count == 0)
        curving_free(mesh);
}

void curving_free(Mesh *mesh)
{
    free(mesh->curving.positions);
    free(mesh->curving.shifts);
    mesh->curving = (Curving){0};
}

/* Lagrange's basis on the lattice is a product of one factor for each barycentric coordinate. */
void curving_shift(const Mesh *mesh, int cell, const double *barycentric, double *shift)
{
    const int d = mesh->dimension;
    const int order = mesh->curving.order;
    double factors[MAX_CORNERS][MAX_CURVING_ORDER + 1] = {{0}};
    for (int v = 0; v <= d; v++) {
        factors[v][0] = 1;
        for (int k = 0; k < order; k++)
            factors[v][k + 1] = factors[v][k] * (order * barycentric[v] - k) / (k + 1);
    }
    const double *next = shifts_of(mesh, cell);
    int index[MAX_CORNERS] = {order};
    vector_zero(d, shift);
    do {
        double basis = 1;
        for (int v = 0; v <= d; v++)
            basis *= factors[v][index[v]];
        for (int axis = 0; axis < d; axis++)
            shift[axis] += basis * *next++;
    } while (next_index(d, index));
}

/* Inheritance. */

/* The vertices of a straight child: their coordinates in its parent, and the parent's shift there.
 */
typedef struct {
    int parent;
    double places[MAX_CORNERS][MAX_CORNERS];
    double shifts[MAX_CORNERS][MAX_DIMENSION];
} Child;

typedef struct {
    const Mesh *coarse;
    int *positions; /* of each curved cell among the children */
    Child *children;
} Family;

static Child locate_child(const Mesh *fine, int cell, const Mesh *coarse, int parent)
{
    const int d = fine->dimension;
    const int *corners = coarse->cells + (long)parent * (d + 1);
    const Tangents edges = tangents_between(coarse->points, d, corners, d);
    double gradients[MAX_CORNERS][MAX_DIMENSION];
    tangents_invert(&edges, d, gradients);
    Child child = {.parent = parent};
    for (int v = 0; v <= d; v++) {
        const double *point = mesh_point(fine, fine->cells[(long)cell * (d + 1) + v]);
        child.places[v][0] = 1;
        for (int w = 0; w <= d; w++)
            for (int axis = 0; axis < d; axis++)
                child.places[v][w] +=
                    gradients[w][axis] * (point[axis] - mesh_point(coarse, corners[0])[axis]);
        curving_shift(coarse, parent, child.places[v], child.shifts[v]);
    }
    return child;
}

/* What is left of the parent's once the vertices have moved. */
static void shift_of_child(const void *context, int cell, const double *barycentric, double *shift)
{
    const Family *family = context;
    const Child *child = &family->children[family->positions[cell]];
    const int d = family->coarse->dimension;
    double place[MAX_CORNERS] = {0};
    for (int v = 0; v <= d; v++)
        for (int w = 0; w <= d; w++)
            place[w] += barycentric[v] * child->places[v][w];
    curving_shift(family->coarse, child->parent, place, shift);
    for (int v = 0; v <= d; v++)
        for (int axis = 0; axis < d; axis++)
            shift[axis] -= barycentric[v] * child->shifts[v][axis];
}

void curving_inherit(Mesh *fine, const Mesh *coarse, const int *parents)
{
    if (!coarse->curving.shifts)
        return;
    const int d = fine->dimension;
    Family family = {coarse, NEW(int, fine->cell_count), NULL};
    bool *chosen = NEW(bool, fine->cell_count);
    double *shifts = NEW(double, ((size_t)fine->vertex_count * d));
    for (int cell = 0, count = 0, capacity = 0; cell < fine->cell_count; cell++) {
        const int parent = parents ? parents[cell] : cell >> d;
        chosen[cell] = cell_is_curved(coarse, parent);
        if (!chosen[cell])
            continue;
        GROW(Child, family.children, count, capacity);
        family.children[count] = locate_child(fine, cell, coarse, parent);
        for (int v = 0; v <= d; v++)
            vector_copy(d, family.children[count].shifts[v],
                        shifts + (long)d * fine->cells[(long)cell * (d + 1) + v]);
        family.positions[cell] = count++;
    }
    curving_create(fine, coarse->curving.order, chosen, shift_of_child, &family);
    vector_add(fine->vertex_count * d, 1, shifts, fine->points);
    free(family.positions);
    free(family.children);
    free(shifts);
    free(chosen);
}

/* Folds. */

/* Does a small copy of the cell about that point keep its orientation? */
static bool is_upright_at(const Mesh *mesh, int cell, const double *barycentric)
{
    static const double SMALL = 1e-4;
    const int d = mesh->dimension;
    const int *vertices = mesh->cells + (long)cell * (d + 1);
    double corners[MAX_CORNERS * MAX_DIMENSION];
    for (long v = 0; v <= d; v++) {
        double beside[MAX_CORNERS];
        for (int w = 0; w <= d; w++)
            beside[w] = (1 - SMALL) * barycentric[w] + SMALL * (w == v);
        curving_shift(mesh, cell, beside, corners + v * d);
        vector_add(d, SMALL, mesh_point(mesh, vertices[v]), corners + v * d);
    }
    const Mesh copy = {.dimension = d, .points = corners};
    return mesh_determinant(&copy, (int[]){0, 1, 2, 3}) / mesh_determinant(mesh, vertices) > 0;
}

int curving_find_fold(const Mesh *mesh)
{
    const int order = 2 * mesh->curving.order;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        int index[MAX_CORNERS] = {order};
        for (bool more = cell_is_curved(mesh, cell); more;
             more = next_index(mesh->dimension, index)) {
            double barycentric[MAX_CORNERS];
            point_of_index(index, order, barycentric);
            if (!is_upright_at(mesh, cell, barycentric))
                return cell;
        }
    }
    return -1;
}
