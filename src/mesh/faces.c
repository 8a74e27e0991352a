#include "mesh/faces.h"

#include "base/limits.h"
#include "base/memo.h"
#include "base/memory.h"

#include <string.h>

/* The same for any order of the vertices, which it sorts. */
static uint64_t facet_key(int *vertices, int count)
{
    vertices_sort(vertices, count);
    uint64_t key = 0;
    for (int v = 0; v < count; v++)
        key = hash_mix(key, (uint64_t)vertices[v]);
    return key;
}

Face *mesh_boundary_faces(const Mesh *mesh)
{
    const int d = mesh->dimension;
    Arena arena = {0};
    Memo facets = {0};
    int vertices[MAX_DIMENSION] = {0};
    for (int facet = 0; facet < mesh->facet_count; facet++) {
        memcpy(vertices, mesh->facets + (long)facet * d, (size_t)d * sizeof(int));
        memo_store(&arena, &facets, facet_key(vertices, d), (MemoValue){.index = facet});
    }
    Face *faces = NEW(Face, mesh->facet_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int opposite = 0; opposite <= d; opposite++) {
            for (int v = 0; v < d; v++)
                vertices[v] = mesh->cells[(long)cell * (d + 1) + v + (v >= opposite)];
            const MemoValue *facet = memo_find(&facets, facet_key(vertices, d));
            if (facet)
                faces[facet->index] = (Face){cell, opposite};
        }
    arena_free(&arena);
    return faces;
}
