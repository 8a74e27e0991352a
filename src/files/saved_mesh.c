#include "files/saved_mesh.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "mesh/check.h"
#include "mesh/curving.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum { INDEX_WIDTH = 4 };

void put_indices(Buffer *buffer, const char *name, const int *indices, int count)
{
    const size_t opened = member_open(buffer, name);
    for (int i = 0; i < count; i++)
        buffer_append_number(buffer, INDEX_WIDTH, (uint64_t)indices[i]);
    member_close(buffer, opened);
}

static void put_curving(Buffer *buffer, const Mesh *mesh)
{
    const size_t opened = member_open(buffer, "curving");
    put_whole(buffer, "order", mesh->curving.order);
    const size_t cells = member_open(buffer, "curved");
    for (int cell = 0; cell < mesh->cell_count; cell++)
        buffer_append_number(buffer, INDEX_WIDTH, cell_is_curved(mesh, cell));
    member_close(buffer, cells);
    put_reals(buffer, "shifts", mesh->curving.shifts, (int)mesh->curving.length);
    member_close(buffer, opened);
}

static void put_region(Buffer *buffer, const CellGroup *region, int cell_count)
{
    const size_t opened = member_open(buffer, "region");
    put_text(buffer, "name", region->name);
    const size_t cells = member_open(buffer, "holds");
    for (int cell = 0; cell < cell_count; cell++)
        buffer_append_number(buffer, 1, region->holds[cell]);
    member_close(buffer, cells);
    member_close(buffer, opened);
}

void put_mesh(Buffer *buffer, const char *name, const Mesh *mesh)
{
    const size_t opened = member_open(buffer, name);
    put_whole(buffer, "dimension", mesh->dimension);
    put_reals(buffer, "points", mesh->points, mesh->vertex_count * mesh->dimension);
    put_indices(buffer, "cells", mesh->cells, mesh->cell_count * (mesh->dimension + 1));
    put_whole(buffer, "patch_count", mesh->patch_count);
    put_indices(buffer, "facet_patches", mesh->facet_patch, mesh->facet_count);
    for (int p = 0; p < mesh->part_count; p++) {
        const Part *part = &mesh->parts[p];
        const size_t part_opened = member_open(buffer, "part");
        put_text(buffer, "name", part->name);
        put_indices(buffer, "patches", part->patches, part->patch_count);
        member_close(buffer, part_opened);
    }
    for (int r = 0; r < mesh->region_count; r++)
        put_region(buffer, &mesh->regions[r], mesh->cell_count);
    if (mesh->curving.shifts)
        put_curving(buffer, mesh);
    member_close(buffer, opened);
}

/* How many items of that many bytes a member holds. */
static int item_count(Record member, size_t size)
{
    const bool valid = member.length % size == 0 && member.length < INT_MAX;
    return record_check(member, member.name, valid) ? (int)(member.length / size) : 0;
}

/* Exactly `count` of them, each below `limit`. */
bool record_indices(Record member, int *indices, int count, int limit)
{
    bool valid = member.length == (size_t)count * INDEX_WIDTH;
    for (int i = 0; valid && i < count; i++) {
        const uint64_t index = bytes_decode(member.bytes + (size_t)i * INDEX_WIDTH, INDEX_WIDTH);
        valid = index < (uint64_t)limit;
        indices[i] = (int)index;
    }
    return record_check(member, member.name, valid);
}

static void read_part(Record record, Mesh *mesh)
{
    Arena arena = {0};
    Part *part = mesh_part(mesh, record_text(record_require(record, "name"), &arena));
    arena_free(&arena);
    const Record patches = record_require(record, "patches");
    free(part->patches);
    part->patch_count = item_count(patches, INDEX_WIDTH);
    part->patches = NEW(int, part->patch_count);
    record_indices(patches, part->patches, part->patch_count, mesh->patch_count);
}

static bool read_boundary(Record record, Mesh *mesh)
{
    const Record patches = record_require(record, "facet_patches");
    const int patch_count = (int)record_whole(record_require(record, "patch_count"), 1,
                                              item_count(patches, INDEX_WIDTH));
    Error error;
    if (!mesh_check(mesh, &error) || !mesh_find_boundary(mesh, patch_count, &error))
        return record_refuse(record, "in its mesh, %s", error.message);
    record_indices(patches, mesh->facet_patch, mesh->facet_count, patch_count);
    for (Record rest = record, part; record_next(&rest, "part", &part);)
        read_part(part, mesh);
    return !record.reading->failed;
}

static bool read_curving(Record whole, Mesh *mesh)
{
    Record record;
    if (!record_next(&whole, "curving", &record))
        return true;
    Curving *curving = &mesh->curving;
    curving->order = (int)record_whole(record_require(record, "order"), 2, MAX_CURVING_ORDER);
    curving->positions = NEW(int, mesh->cell_count);
    if (!record_indices(record_require(record, "curved"), curving->positions, mesh->cell_count, 2))
        return false;
    int count = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        curving->positions[cell] = curving->positions[cell] ? count++ : -1;
    curving->length =
        (long)count * curving_point_count(mesh->dimension, curving->order) * mesh->dimension;
    const Record shifts = record_require(record, "shifts");
    if (!record_check(shifts, "shifts", curving->length == item_count(shifts, sizeof(double))))
        return false;
    curving->shifts = record_reals(shifts, (int)curving->length);
    return !record.reading->failed &&
           record_check(shifts, "shifts",
                        vector_is_finite((int)curving->length, curving->shifts) &&
                            curving_find_fold(mesh) < 0);
}

static bool read_regions(Record whole, Mesh *mesh)
{
    for (Record record; record_next(&whole, "region", &record);) {
        const Record holds = record_require(record, "holds");
        if (!record_check(record, "holds", holds.length == (size_t)mesh->cell_count))
            return false;
        Arena arena = {0};
        const CellGroup *region =
            mesh_region(mesh, record_text(record_require(record, "name"), &arena));
        arena_free(&arena);
        for (int cell = 0; cell < mesh->cell_count; cell++)
            region->holds[cell] = holds.bytes[cell] != 0;
    }
    return !whole.reading->failed;
}

Mesh *record_mesh(Record record)
{
    const int d = (int)record_whole(record_require(record, "dimension"), 2, MAX_DIMENSION);
    const Record points = record_require(record, "points"), cells = record_require(record, "cells");
    Mesh *mesh = mesh_create(d, item_count(points, d * sizeof(double)),
                             item_count(cells, (size_t)(d + 1) * INDEX_WIDTH));
    free(mesh->points);
    mesh->points = record_reals(points, mesh->vertex_count * d);
    if (record_indices(cells, mesh->cells, mesh->cell_count * (d + 1), mesh->vertex_count) &&
        record_check(cells, "cells", mesh->cell_count > 0) && read_boundary(record, mesh) &&
        read_curving(record, mesh) && read_regions(record, mesh))
        return mesh;
    mesh_free(mesh);
    return NULL;
}

void put_bisection(Buffer *buffer, const char *name, const int *ends, int count)
{
    double *reals = NEW(double, 2L * count);
    for (int k = 0; k < 2 * count; k++)
        reals[k] = ends[k];
    put_reals(buffer, name, reals, 2 * count);
    free(reals);
}

bool record_bisection(Record record, Bisection *bisection)
{
    enum { MOST_HALVINGS = 48 }; /* more leave a cell with no width */
    const int count = (int)(record.length / (2 * sizeof(double)));
    double *ends = record_reals(record, 2 * count);
    bool sound = !record.reading->failed;
    for (long k = 0; k < count && sound; k++) {
        const double *pair = ends + 2 * k;
        const int next = bisection->coarse->vertex_count + (int)k;
        sound = fmin(pair[0], pair[1]) >= 0 && fmax(pair[0], pair[1]) < next &&
                bisection_halve(bisection, (int)pair[0], (int)pair[1]) == next;
    }
    free(ends);
    return record_check(record, "ends", sound && bisection_is_sound(bisection, MOST_HALVINGS));
}
