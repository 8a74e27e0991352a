/* Gauss's elimination by supernodes. The array has the panels of L; those of U', or for a symmetric
 * matrix room for one of them; and the right sides. */
#include "linalg/pack.h"

#include "base/memory.h"

#include <stdlib.h>

enum { WIDEST = 4 * TILE_WIDTH }; /* two panels of a hundred rows fill the first cache */

Pack *packs_create(long count)
{
    return memory_allocate_aligned((size_t)count, sizeof(Pack));
}

PackLayout pack_layout_create(const Analysis *analysis, bool symmetric)
{
    const int *rows = NULL;
    const Pattern *ordered = analysis_ordered(analysis, &rows);
    PackLayout layout = {.nodes = supernodes_create(ordered, (PanelShape){WIDEST, 1, false}),
                         .ranks = NEW(int, ordered->size),
                         .symmetric = symmetric};
    for (int rank = 0; rank < ordered->size; rank++)
        layout.ranks[rows[rank]] = rank;
    if (!layout.nodes)
        return layout;
    const int lower = (int)layout.nodes->length;
    layout.sides = lower + (symmetric ? layout.nodes->tallest * WIDEST : lower);
    layout.nowhere = layout.sides + ordered->size;
    layout.length = layout.nowhere + TILE_HEIGHT; /* a tile may read beyond a panel */
    return layout;
}

void pack_layout_free(PackLayout *layout)
{
    supernodes_free(layout->nodes);
    free(layout->ranks);
}

int pack_entry(const PackLayout *layout, int row, int column)
{
    if (row < 0 || column < 0)
        return layout->nowhere;
    const int i = layout->ranks[row], j = layout->ranks[column];
    if (i >= j)
        return (int)supernodes_place(layout->nodes, i, j);
    return layout->symmetric ? layout->nowhere
                             : (int)(layout->nodes->length + supernodes_place(layout->nodes, j, i));
}

int pack_side(const PackLayout *layout, int row)
{
    return row < 0 ? layout->nowhere : layout->sides + layout->ranks[row];
}

/* Tiles may spill above the diagonal of a panel, where nothing is read. */

/* Takes from the columns from `first` on what all earlier ones owe them. */
__attribute__((always_inline)) static inline void update_group(const Supernode *node, Pack *panel,
                                                               const Pack *other, int first)
{
    for (int top = first; top < node->height; top += TILE_HEIGHT) {
        PackTile tile;
        MULTIPLY_TILE(tile, first, panel + top, node->height, other + first, node->height);
        for (int j = 0; j < TILE_WIDTH && first + j < node->width; j++)
            for (int i = 0; i < TILE_HEIGHT && top + i < node->height; i++)
                panel[(first + j) * node->height + top + i] -= tile[j][i];
    }
}

/* The same for column j, and the earlier ones of its group. */
__attribute__((always_inline)) static inline void update_column(const Supernode *node, Pack *panel,
                                                                const Pack *other, int first, int j)
{
    const int height = node->height;
    for (int k = first; k < j; k++) {
        const Pack factor = other[k * height + j];
        for (int i = j; i < height; i++)
            panel[j * height + i] -= factor * panel[k * height + i];
    }
}

/* Leaves the inverse of each pivot on the diagonal, and carries the right sides along. */
__attribute__((always_inline)) static inline void
factor_panel(const Supernode *node, Pack *lower, Pack *upper, Pack *sides, bool symmetric)
{
    for (int j = 0; j < node->width; j++) {
        const int first = j - j % TILE_WIDTH;
        for (int side = 0; side < 2 - symmetric; side++) {
            if (j == first && j > 0)
                update_group(node, side ? upper : lower, side ? lower : upper, first);
            update_column(node, side ? upper : lower, side ? lower : upper, first, j);
        }
        Pack *column = lower + j * node->height, *row = upper + j * node->height;
        const Pack inverse = column[j] = 1 / column[j], known = sides[node->first + j];
        for (int i = j + 1; i < node->height; i++) {
            if (symmetric)
                row[i] = column[i];
            column[i] *= inverse;
            sides[node->rows[i]] -= known * column[i];
        }
    }
}

/* The first `columns` of `height` rows are columns of the target. Takes from its panel the product
 * of the rows of `left` with those rows of `right`. */
__attribute__((always_inline)) static inline void
subtract_product(const Supernode *node, const Pack *left, const Pack *right, int height,
                 int columns, const int *places, Pack *target, int target_height)
{
    for (int first = 0; first < columns; first += TILE_WIDTH)
        for (int top = first; top < height; top += TILE_HEIGHT) {
            PackTile tile;
            MULTIPLY_TILE(tile, node->width, left + top, node->height, right + first, node->height);
            for (int j = 0; j < TILE_WIDTH && first + j < columns; j++) {
                Pack *into = target + places[first + j] * target_height;
                for (int i = 0; i < TILE_HEIGHT && top + i < height; i++)
                    into[places[top + i]] -= tile[j][i];
            }
        }
}

__attribute__((always_inline)) static inline void eliminate(const PackLayout *layout, Pack *system,
                                                            bool symmetric)
{
    const Supernodes *nodes = layout->nodes;
    const int *places = nodes->places;
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++) {
        Pack *lower = system + node->panel;
        Pack *upper = system + nodes->length + (symmetric ? 0 : node->panel);
        factor_panel(node, lower, upper, system + layout->sides, symmetric);
        for (int top = node->width, end; top < node->height; top = end) {
            const Supernode *target = supernode_target(nodes, node, top, &end);
            for (int side = 0; side < 2 - symmetric; side++)
                subtract_product(node, (side ? upper : lower) + top, (side ? lower : upper) + top,
                                 node->height - top, end - top, places,
                                 system + side * nodes->length + target->panel, target->height);
            places += node->height - top;
        }
    }
}

__attribute__((always_inline)) static inline void substitute_back(const PackLayout *layout,
                                                                  Pack *system)
{
    const Supernodes *nodes = layout->nodes;
    const Pack *all = layout->symmetric ? system : system + nodes->length;
    Pack *x = system + layout->sides;
    for (int s = nodes->count - 1; s >= 0; s--) {
        const Supernode *node = &nodes->items[s];
        for (int j = node->width - 1; j >= 0; j--) {
            const long start = node->panel + (long)j * node->height;
            Pack sums[2] = {{0}}; /* two halve the chain of dependent additions */
            int i = node->height - 1;
            for (; i > j + 1; i -= 2) {
                sums[0] += all[start + i] * x[node->rows[i]];
                sums[1] += all[start + i - 1] * x[node->rows[i - 1]];
            }
            if (i > j)
                sums[0] += all[start + i] * x[node->rows[i]];
            const Pack sum = sums[0] + sums[1], inverse = system[start + j];
            Pack *own = x + node->first + j;
            *own = layout->symmetric ? *own * inverse - sum : (*own - sum) * inverse;
        }
    }
}

FUSED void pack_solve(const PackLayout *layout, Pack *system)
{
    if (layout->symmetric)
        eliminate(layout, system, true);
    else
        eliminate(layout, system, false);
    substitute_back(layout, system);
}
