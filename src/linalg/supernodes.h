/* The structure of a factor: runs of columns that have the same rows. CHOLMOD finds them, but
 * factors only definite matrices with them. */
#ifndef CBM_LINALG_SUPERNODES_H
#define CBM_LINALG_SUPERNODES_H

#include "linalg/sparse.h"

typedef struct {
    int widest;    /* a wider supernode is cut */
    int alignment; /* of the columns of a panel */
    bool relaxed;  /* small supernodes are joined, at the price of some zeros */
} PanelShape;

/* Its panel holds its columns one after another, each with all its rows and then zeros. */
typedef struct {
    int first, width;   /* of its columns */
    int height, stride; /* the second is a multiple of the alignment */
    const int *rows;    /* rising, and so its own columns first */
    long panel;         /* where that begins */
} Supernode;

typedef struct {
    int count, capacity;
    Supernode *items;
    int *rows;
    int *owners; /* the supernode of each column */
    /* In the order of the work. For each later supernode that one updates: where its rows stand in
     * that. For each entry of the matrix on or below the diagonal: its row in its panel, and the
     * position of its mirror image. */
    int *places, *entry_rows, *mirrors;
    int tallest;
    long length; /* of all panels */
} Supernodes;

/* The pattern is in its order of elimination. NULL if memory runs out, which has then been noted.
 */
Supernodes *supernodes_create(const Pattern *pattern, PanelShape shape);
void supernodes_free(Supernodes *nodes);
/* Where an entry on or below the diagonal stands among all panels. */
long supernodes_place(const Supernodes *nodes, int row, int column);

/* The one that the row `top` of a supernode is a column of. Sets the end of such rows. */
static inline const Supernode *supernode_target(const Supernodes *nodes, const Supernode *node,
                                                int top, int *end)
{
    const Supernode *target = &nodes->items[nodes->owners[node->rows[top]]];
    for (*end = top; *end < node->height && node->rows[*end] < target->first + target->width;)
        ++*end;
    return target;
}

#endif
