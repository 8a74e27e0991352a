/* Several linear systems with one pattern, solved side by side in the lanes of a vector register.
 * They are in single precision and take no pivots, so the solutions are good to a few digits at
 * most. What happens in one lane has no effect on another. */
#ifndef CBM_LINALG_PACK_H
#define CBM_LINALG_PACK_H

#include "linalg/direct.h"
#include "linalg/supernodes.h"

enum { PACK = 8 };
typedef float Pack
    __attribute__((vector_size(PACK * sizeof(float)), aligned(PACK * sizeof(float))));

/* A zeroed and aligned array, to be released with free. */
Pack *packs_create(long count);

/* Of one array that holds the matrices, with room for their factors, and then the right sides. */
typedef struct {
    Supernodes *nodes; /* NULL if memory ran out */
    int *ranks;        /* of the rows, in the order of elimination */
    bool symmetric;
    int sides;   /* where they begin */
    int nowhere; /* the place for what is to be left out */
    int length;
} PackLayout;

PackLayout pack_layout_create(const Analysis *analysis, bool symmetric);
void pack_layout_free(PackLayout *layout);
/* The places in that array. A row or a column that is negative is left out, as is half of a
 * symmetric matrix. */
int pack_entry(const PackLayout *layout, int row, int column);
int pack_side(const PackLayout *layout, int row);

/* Turns the right sides into the solutions, and the matrices into rubbish. */
void pack_solve(const PackLayout *layout, Pack *system);

/* The kernel of all work on packs. Its sums fill the registers. */
enum { TILE_HEIGHT = 4, TILE_WIDTH = 3 };
typedef Pack PackTile[TILE_WIDTH][TILE_HEIGHT];

/* tile[j][i] is the sum over k of left[k * stride + i] right[k * stride + j]. The entries of
 * `right` are packs, or single numbers with a stride of their own. */
#define MULTIPLY_TILE(tile, terms, left, left_stride, right, right_stride)                         \
    do {                                                                                           \
        for (int j_ = 0; j_ < TILE_WIDTH; j_++)                                                    \
            for (int i_ = 0; i_ < TILE_HEIGHT; i_++)                                               \
                (tile)[j_][i_] = (left)[i_] * (right)[j_];                                         \
        for (long k_ = 1; k_ < (terms); k_++)                                                      \
            for (int j_ = 0; j_ < TILE_WIDTH; j_++)                                                \
                for (int i_ = 0; i_ < TILE_HEIGHT; i_++)                                           \
                    (tile)[j_][i_] +=                                                              \
                        (left)[k_ * (left_stride) + i_] * (right)[k_ * (right_stride) + j_];       \
    } while (0)

#endif
