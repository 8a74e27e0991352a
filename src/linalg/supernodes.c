#include "linalg/supernodes.h"

#include "base/memory.h"

#include <cholmod.h>
#include <stdlib.h>

static void add_supernode(Supernodes *nodes, int alignment, int first, int width, const int *rows,
                          int height)
{
    const int stride = (height + alignment - 1) / alignment * alignment;
    for (int column = first; column < first + width; column++)
        nodes->owners[column] = nodes->count;
    GROW(Supernode, nodes->items, nodes->count, nodes->capacity);
    nodes->items[nodes->count++] = (Supernode){first, width, height, stride, rows, nodes->length};
    nodes->length += (long)width * stride;
    nodes->tallest = stride > nodes->tallest ? stride : nodes->tallest;
}

static void find_places(Supernodes *nodes)
{
    size_t count = 0;
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++)
        for (int top = node->width; top < node->height; supernode_target(nodes, node, top, &top))
            count += (size_t)(node->height - top);
    int *next = nodes->places = NEW(int, count);
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++)
        for (int top = node->width, end; top < node->height; top = end) {
            const Supernode *target = supernode_target(nodes, node, top, &end);
            for (int i = top, place = 0; i < node->height; i++) {
                while (target->rows[place] != node->rows[i])
                    place++;
                *next++ = place;
            }
        }
}

/* The pattern is symmetric and sorted, so the entries of a row are met in order as the columns go
 * by. */
static void find_entries(Supernodes *nodes, const Pattern *pattern)
{
    int *places = NEW(int, pattern->size), *unread = COPY(int, pattern->start, pattern->size);
    int *row = nodes->entry_rows = NEW(int, (pattern_entries(pattern) + pattern->size) / 2);
    int *mirror = nodes->mirrors = NEW(int, (pattern_entries(pattern) + pattern->size) / 2);
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++) {
        for (int i = 0; i < node->height; i++)
            places[node->rows[i]] = i;
        for (int column = node->first; column < node->first + node->width; column++)
            for (int k = unread[column]; k < pattern->start[column + 1]; k++) {
                *row++ = places[pattern->columns[k]];
                *mirror++ = unread[pattern->columns[k]]++;
            }
    }
    free(places);
    free(unread);
}

static Supernodes *supernodes_of(const cholmod_factor *factor, const Pattern *pattern,
                                 PanelShape shape)
{
    const int *firsts = factor->super;
    const int *starts = factor->pi;
    Supernodes *nodes = NEW(Supernodes, 1);
    nodes->rows = COPY(int, factor->s, starts[factor->nsuper]);
    nodes->owners = NEW(int, factor->n);
    for (size_t s = 0; s < factor->nsuper; s++)
        for (int done = 0, left; (left = firsts[s + 1] - firsts[s] - done) > 0;
             done += shape.widest)
            add_supernode(nodes, shape.alignment, firsts[s] + done,
                          left < shape.widest ? left : shape.widest, nodes->rows + starts[s] + done,
                          starts[s + 1] - starts[s] - done);
    find_places(nodes);
    find_entries(nodes, pattern);
    return nodes;
}

Supernodes *supernodes_create(const Pattern *pattern, PanelShape shape)
{
    cholmod_common common;
    cholmod_start(&common);
    common.print = 0;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_NATURAL;
    common.postorder = false;
    common.supernodal = CHOLMOD_SUPERNODAL;
    for (int k = 0; k < LENGTH(common.nrelax) && !shape.relaxed; k++) {
        common.nrelax[k] = 0;
        common.zrelax[k] = 0;
    }
    cholmod_sparse matrix = {.nrow = (size_t)pattern->size,
                             .ncol = (size_t)pattern->size,
                             .nzmax = (size_t)pattern_entries(pattern),
                             .p = pattern->start,
                             .i = pattern->columns,
                             .stype = 1,
                             .itype = CHOLMOD_INT,
                             .xtype = CHOLMOD_PATTERN,
                             .dtype = CHOLMOD_DOUBLE,
                             .sorted = true,
                             .packed = true};
    cholmod_factor *factor = cholmod_analyze(&matrix, &common);
    Supernodes *nodes = factor ? supernodes_of(factor, pattern, shape) : NULL;
    if (!factor)
        memory_note_shortage();
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
    return nodes;
}

void supernodes_free(Supernodes *nodes)
{
    if (!nodes)
        return;
    free(nodes->items);
    free(nodes->rows);
    free(nodes->owners);
    free(nodes->places);
    free(nodes->entry_rows);
    free(nodes->mirrors);
    free(nodes);
}

long supernodes_place(const Supernodes *nodes, int row, int column)
{
    const Supernode *node = &nodes->items[nodes->owners[column]];
    int place = 0;
    for (int left = node->height; left > 1; left -= left / 2)
        place += node->rows[place + left / 2] <= row ? left / 2 : 0;
    return node->panel + (long)(column - node->first) * node->stride + place;
}
