#include "mesh/bisection.h"

#include "base/memory.h"
#include "mesh/curving.h"
#include "mesh/refine.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CORNERS = MAX_DIMENSION + 1 };

Bisection bisection_open(const Mesh *coarse)
{
    return (Bisection){.coarse = coarse};
}

Bisection bisection_copy(const Bisection *bisection, const Mesh *coarse)
{
    Bisection copy = bisection_open(coarse);
    bisection_include(&copy, bisection);
    return copy;
}

void bisection_free(Bisection *bisection)
{
    free(bisection->ends);
    arena_free(&bisection->arena);
    *bisection = (Bisection){0};
}

static int point_count(const Bisection *bisection)
{
    return bisection->coarse->vertex_count + bisection->count;
}

static const int *ends_of(const Bisection *bisection, int point)
{
    return bisection->ends + 2L * (point - bisection->coarse->vertex_count);
}

/* -1 if the edge is whole. */
static int midpoint(const Bisection *bisection, int a, int b)
{
    if (a == b)
        return a;
    const MemoValue *known = memo_find(&bisection->midpoints, edge_key(a, b));
    return known ? known->index : -1;
}

int bisection_halve(Bisection *bisection, int a, int b)
{
    if (midpoint(bisection, a, b) >= 0)
        return midpoint(bisection, a, b);
    const int point = point_count(bisection);
    GROW(int, bisection->ends, 2 * bisection->count + 1, bisection->capacity);
    memcpy(bisection->ends + 2L * bisection->count++, (int[]){a, b}, 2 * sizeof(int));
    memo_store(&bisection->arena, &bisection->midpoints, edge_key(a, b),
               (MemoValue){.index = point});
    return point;
}

/* The simplices. */

static int count_halved(const Bisection *bisection, int dimension, const int *points)
{
    int count = 0;
    for (int a = 0; a < dimension; a++)
        for (int b = a + 1; b <= dimension; b++)
            count += midpoint(bisection, points[a], points[b]) >= 0;
    return count;
}

static void find_child(const Bisection *bisection, int dimension, const int *points, int child,
                       int *own)
{
    for (int v = 0; v <= dimension; v++) {
        const int *ends = child_vertex(dimension, child, v);
        own[v] = midpoint(bisection, points[ends[0]], points[ends[1]]);
    }
}

typedef void LeafVisitor(void *context, const int *points);

/* Visits the descendants of a simplex that have no children. */
static void visit_leaves(const Bisection *bisection, int dimension, const int *points,
                         LeafVisitor *visit, void *context)
{
    if (dimension == 0 ||
        2 * count_halved(bisection, dimension, points) < dimension * (dimension + 1)) {
        visit(context, points);
        return;
    }
    for (int child = 0; child < 1 << dimension; child++) {
        int own[MAX_CORNERS];
        find_child(bisection, dimension, points, child, own);
        visit_leaves(bisection, dimension, own, visit, context);
    }
}

static void visit_cells(const Bisection *bisection, LeafVisitor *visit, void *context)
{
    const Mesh *coarse = bisection->coarse;
    for (long cell = 0; cell < coarse->cell_count; cell++)
        visit_leaves(bisection, coarse->dimension, coarse->cells + cell * (coarse->dimension + 1),
                     visit, context);
}

void bisection_split(Bisection *bisection, const int *points, int times)
{
    const int d = bisection->coarse->dimension;
    for (int a = 0; a < d && times > 0; a++)
        for (int b = a + 1; b <= d; b++)
            bisection_halve(bisection, points[a], points[b]);
    for (int child = 0; child < 1 << d && times > 1; child++) {
        int own[MAX_CORNERS];
        find_child(bisection, d, points, child, own);
        bisection_split(bisection, own, times - 1);
    }
}

/* The middle child is upside down, and has its vertices in the opposite order. */
void bisection_halve_along(Bisection *bisection, const int *points, int depth, int apex)
{
    enum { MIDDLE = 2 };
    if (depth == 0)
        bisection_halve(bisection, points[(apex + 1) % 3], points[(apex + 2) % 3]);
    for (int child = 0; child < 4 && depth > 0; child++) {
        int own[MAX_CORNERS];
        find_child(bisection, 2, points, child, own);
        bisection_halve_along(bisection, own, depth - 1, child == MIDDLE ? 2 - apex : apex);
    }
}

void bisection_split_uniform(Bisection *bisection, int level, long cell)
{
    const int d = bisection->coarse->dimension;
    int points[MAX_CORNERS];
    memcpy(points, bisection->coarse->cells + (cell >> d * level) * (d + 1), sizeof(int) * (d + 1));
    bisection_split(bisection, points, 1);
    while (level-- > 0) {
        int own[MAX_CORNERS] = {0};
        find_child(bisection, d, points, (int)(cell >> d * level) % (1 << d), own);
        memcpy(points, own, sizeof points);
        bisection_split(bisection, points, 1);
    }
}

/* Closing. */

static void split_if_hanging(void *context, const int *points)
{
    Bisection *bisection = context;
    const int d = bisection->coarse->dimension;
    bool hangs = count_halved(bisection, d, points) > (d == 2);
    for (int v = 0; v < 3 && d == 2; v++) {
        const int middle = midpoint(bisection, points[v], points[(v + 1) % 3]);
        hangs = hangs || (middle >= 0 && (midpoint(bisection, points[v], middle) >= 0 ||
                                          midpoint(bisection, middle, points[(v + 1) % 3]) >= 0));
    }
    bisection_split(bisection, points, hangs);
}

/* Of the points of `other`, which may be the bisection itself. The permutation may be NULL. */
static void add_images(Bisection *bisection, const Bisection *other, const int *permutation)
{
    const int count = point_count(other);
    int *images = NEW(int, count);
    for (int point = 0; point < count; point++)
        if (point < other->coarse->vertex_count)
            images[point] = permutation ? permutation[point] : point;
        else
            images[point] = bisection_halve(bisection, images[ends_of(other, point)[0]],
                                            images[ends_of(other, point)[1]]);
    free(images);
}

void bisection_include(Bisection *bisection, const Bisection *other)
{
    add_images(bisection, other, NULL);
}

/* The permutations form a group, so one pass through them is enough. */
void bisection_close(Bisection *bisection, int *const *permutations, int count)
{
    for (int k = 0; k < count; k++)
        if (permutations[k])
            add_images(bisection, bisection, permutations[k]);
    for (int before = -1; before < bisection->count;) {
        before = bisection->count;
        visit_cells(bisection, split_if_hanging, bisection);
    }
}

bool bisection_is_sound(Bisection *bisection, int most_halvings)
{
    int *halvings = NEW(int, point_count(bisection));
    bool shallow = true;
    for (int point = bisection->coarse->vertex_count; point < point_count(bisection); point++) {
        const int *ends = ends_of(bisection, point);
        halvings[point] =
            1 + (halvings[ends[0]] > halvings[ends[1]] ? halvings[ends[0]] : halvings[ends[1]]);
        shallow = shallow && halvings[point] <= most_halvings;
    }
    free(halvings);
    const int count = bisection->count;
    if (shallow)
        visit_cells(bisection, split_if_hanging, bisection);
    return shallow && bisection->count == count;
}

/* The mesh. */

typedef struct {
    const Bisection *bisection;
    Bisected result;
    int patch; /* of the facets being added */
} Builder;

static void count_simplex(void *context, const int *points)
{
    (void)points;
    ++*(int *)context;
}

/* Vertices are numbered as the cells meet them, which keeps an interval in order. */
static void add_cell(Builder *builder, const int *points, const int *whole)
{
    Mesh *mesh = builder->result.mesh;
    const long first = (long)mesh->cell_count++ * (mesh->dimension + 1);
    for (int v = 0; v <= mesh->dimension; v++) {
        int *vertex = &builder->result.vertices[points[v]];
        *vertex = *vertex < 0 ? mesh->vertex_count++ : *vertex;
        mesh->cells[first + v] = *vertex;
        builder->result.wholes[first + v] = whole[v];
    }
}

static void add_leaf(void *context, const int *points)
{
    Builder *builder = context;
    for (int v = 0; v < 3 && builder->bisection->coarse->dimension == 2; v++) {
        const int middle = midpoint(builder->bisection, points[v], points[(v + 1) % 3]);
        if (middle >= 0) {
            add_cell(builder, (int[MAX_CORNERS]){points[v], middle, points[(v + 2) % 3]}, points);
            add_cell(builder, (int[MAX_CORNERS]){middle, points[(v + 1) % 3], points[(v + 2) % 3]},
                     points);
            return;
        }
    }
    add_cell(builder, points, points);
}

static void add_facet(void *context, const int *points)
{
    Builder *builder = context;
    Mesh *mesh = builder->result.mesh;
    for (int v = 0; v < mesh->dimension; v++)
        mesh->facets[(long)mesh->facet_count * mesh->dimension + v] =
            builder->result.vertices[points[v]];
    mesh->facet_patch[mesh->facet_count++] = builder->patch;
}

static void add_boundary(Builder *builder)
{
    const Mesh *coarse = builder->bisection->coarse;
    Mesh *mesh = builder->result.mesh;
    const int d = coarse->dimension;
    int count = 0;
    for (long f = 0; f < coarse->facet_count; f++)
        visit_leaves(builder->bisection, d - 1, coarse->facets + f * d, count_simplex, &count);
    mesh->facets = NEW(int, ((size_t)count * d));
    mesh->facet_patch = NEW(int, count);
    for (long f = 0; f < coarse->facet_count; f++) {
        builder->patch = coarse->facet_patch[f];
        visit_leaves(builder->bisection, d - 1, coarse->facets + f * d, add_facet, builder);
    }
    mesh_copy_parts(mesh, coarse);
}

/* A point's ends come before it. One on a round patch moves out to the circle. */
static void place_vertices(const Bisection *bisection, const Bisected *bisected)
{
    Mesh *mesh = bisected->mesh;
    const int d = mesh->dimension;
    double *radii = NEW(double, mesh->vertex_count);
    for (long k = 0; k < (long)mesh->facet_count * d; k++)
        radii[mesh->facets[k]] = mesh->patch_radius[mesh->facet_patch[k / d]];
    double *places = NEW(double, ((size_t)point_count(bisection) * d));
    memcpy(places, bisection->coarse->points, sizeof(double) * d * bisection->coarse->vertex_count);
    for (int point = 0; point < point_count(bisection); point++) {
        const int vertex = bisected->vertices[point];
        double *place = places + (long)point * d;
        if (point >= bisection->coarse->vertex_count) {
            const int *ends = ends_of(bisection, point);
            for (int axis = 0; axis < d; axis++)
                place[axis] =
                    (places[(long)ends[0] * d + axis] + places[(long)ends[1] * d + axis]) / 2;
            const double stretch =
                vertex >= 0 && radii[vertex] > 0 ? radii[vertex] / hypot(place[0], place[1]) : 1;
            for (int axis = 0; axis < d; axis++)
                place[axis] *= stretch;
        }
        if (vertex >= 0)
            memcpy(mesh->points + (long)vertex * d, place, sizeof(double) * d);
    }
    free(places);
    free(radii);
}

Bisected bisection_mesh(const Bisection *bisection)
{
    const int d = bisection->coarse->dimension;
    const int points = point_count(bisection);
    int leaves = 0;
    visit_cells(bisection, count_simplex, &leaves);
    Builder builder = {
        bisection,
        {mesh_create(d, points, 2 * leaves), NEW(int, points), NEW(int, (2L * leaves * (d + 1)))},
        0};
    builder.result.mesh->vertex_count = builder.result.mesh->cell_count = 0;
    memset(builder.result.vertices, -1, sizeof(int) * points);
    int *parents = NEW(int, 2L * leaves);
    for (int cell = 0, done = 0; cell < bisection->coarse->cell_count; cell++) {
        visit_leaves(bisection, d, bisection->coarse->cells + (long)cell * (d + 1), add_leaf,
                     &builder);
        while (done < builder.result.mesh->cell_count)
            parents[done++] = cell;
    }
    add_boundary(&builder);
    place_vertices(bisection, &builder.result);
    curving_inherit(builder.result.mesh, bisection->coarse, parents);
    free(parents);
    return builder.result;
}

void bisected_free(Bisected *bisected)
{
    free(bisected->vertices);
    free(bisected->wholes);
    *bisected = (Bisected){0};
}

int *bisected_permutation(const Bisection *bisection, const Bisected *bisected,
                          const int *permutation)
{
    int *images = NEW(int, point_count(bisection));
    int *result = NEW(int, bisected->mesh->vertex_count);
    bool keeps = true;
    for (int point = 0; point < point_count(bisection) && keeps; point++) {
        images[point] = point < bisection->coarse->vertex_count
                            ? permutation[point]
                            : midpoint(bisection, images[ends_of(bisection, point)[0]],
                                       images[ends_of(bisection, point)[1]]);
        keeps = images[point] >= 0 && bisected->vertices[point] >= 0 &&
                bisected->vertices[images[point]] >= 0;
        if (keeps)
            result[bisected->vertices[point]] = bisected->vertices[images[point]];
    }
    free(images);
    if (keeps)
        return result;
    free(result);
    return NULL;
}
