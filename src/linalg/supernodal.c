/* L D L' and L U without pivoting, by supernodes, so that the work is products of dense blocks. */
#include "linalg/factorisation.h"

#include "base/memory.h"
#include "base/simd.h"
#include "linalg/supernodes.h"

#include <stdlib.h>
#include <string.h>

enum {
    WIDEST = 48,          /* a wider supernode is cut, so that its panel stays in the cache */
    TILE_ROWS = 2 * LANES /* with LANES columns, a tile fills half the registers */
};

typedef struct {
    const Pattern *pattern;
    const Supernodes *nodes;
    /* The panels of L and those of U', without their diagonals. For a symmetric matrix U' = L D,
     * and `upper` holds that of one supernode at a time. */
    double *lower, *upper;
    double *inverse_pivots;
    bool symmetric;
    double *work;
} Panels;

static void *supernodal_analyse(const Pattern *pattern)
{
    return supernodes_create(pattern, (PanelShape){WIDEST, LANES, true});
}

static void supernodal_free_symbolic(void *symbolic)
{
    supernodes_free(symbolic);
}

/* A tile may reach beyond the last panel. */
static void *panels_create(const Pattern *pattern, const Supernodes *nodes, bool symmetric)
{
    Panels *panels = NEW(Panels, 1);
    if (!nodes)
        return panels;
    *panels = (Panels){
        pattern,
        nodes,
        NEW(double, nodes->length + TILE_ROWS),
        NEW(double, (symmetric ? (long)nodes->tallest * WIDEST : nodes->length) + TILE_ROWS),
        NEW(double, pattern->size),
        symmetric,
        NEW(double, nodes->tallest)};
    return panels;
}

static void *ldl_panels_create(const Pattern *pattern, void *symbolic)
{
    return panels_create(pattern, symbolic, true);
}

static void *lu_panels_create(const Pattern *pattern, void *symbolic)
{
    return panels_create(pattern, symbolic, false);
}

static void panels_free(void *numeric)
{
    Panels *panels = numeric;
    free(panels->lower);
    free(panels->upper);
    free(panels->inverse_pivots);
    free(panels->work);
    free(panels);
}

/* The factors. Tiles and lanes may spill above the diagonal of a panel, where nothing is read. */

/* Column j of U' is row j of the matrix. */
static void load_panels(const Panels *panels, const double *values)
{
    const Supernodes *nodes = panels->nodes;
    memset(panels->lower, 0, (size_t)nodes->length * sizeof(double));
    if (!panels->symmetric)
        memset(panels->upper, 0, (size_t)nodes->length * sizeof(double));
    const int *row = nodes->entry_rows, *mirror = nodes->mirrors;
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++)
        for (int j = 0; j < node->width; j++) {
            const long column = node->panel + (long)j * node->stride;
            /* The first is on the diagonal, and is its own image. */
            for (int k = *mirror; k < panels->pattern->start[node->first + j + 1];
                 k++, row++, mirror++) {
                panels->lower[column + *row] = values[k];
                if (!panels->symmetric)
                    panels->upper[column + *row] = values[*mirror];
            }
        }
}

/* [column][half] */
typedef Lanes Tile[LANES][2];

/* Of the rows from `left` with those from `right`, over that many columns. */
__attribute__((always_inline)) static inline void
multiply_tile(const double *left, const double *right, long stride, int width, Tile tile)
{
    for (int j = 0; j < LANES; j++)
        tile[j][0] = tile[j][1] = (Lanes){0};
    for (int k = 0; k < width; k++, left += stride, right += stride)
        for (int j = 0; j < LANES; j++) {
            tile[j][0] += right[j] * *(const Lanes *)left;
            tile[j][1] += right[j] * *(const Lanes *)(left + LANES);
        }
}

/* Takes from the columns of a panel from `first` on what all earlier ones owe them. */
__attribute__((always_inline)) static inline void update_group(const Supernode *node, double *panel,
                                                               const double *other, int first)
{
    for (int i = first; i < node->stride && first > 0; i += TILE_ROWS) {
        Tile tile;
        multiply_tile(panel + i, other + first, node->stride, first, tile);
        for (int j = 0; j < LANES; j++)
            for (int half = 0; half < 2; half++)
                if (first + j < node->width && i + half * LANES < node->stride)
                    ((Lanes *)(panel + (long)(first + j) * node->stride + i))[half] -=
                        tile[j][half];
    }
}

/* The same for column j, and the earlier ones of its group. */
__attribute__((always_inline)) static inline void
update_column(long stride, double *panel, const double *other, int first, int j)
{
    for (int k = first; k < j; k++) {
        const double factor = other[k * stride + j];
        for (int i = first; i < stride; i += LANES)
            *(Lanes *)(panel + j * stride + i) -= factor * *(const Lanes *)(panel + k * stride + i);
    }
}

FUSED static bool factor_panel(const Supernode *node, double *lower, double *upper,
                               double *inverse_pivots, bool symmetric)
{
    static const Lanes below_diagonal[LANES] = {{0, 1, 1, 1}, {0, 0, 1, 1}, {0, 0, 0, 1}, {0}};
    const long stride = node->stride;
    for (int j = 0; j < node->width; j++) {
        const int first = j - j % LANES;
        if (j == first) {
            update_group(node, lower, upper, first);
            if (!symmetric)
                update_group(node, upper, lower, first);
        }
        update_column(stride, lower, upper, first, j);
        if (!symmetric)
            update_column(stride, upper, lower, first, j);
        if (lower[j * stride + j] == 0)
            return false;
        const double inverse = inverse_pivots[j] = 1 / lower[j * stride + j];
        Lanes *column = (Lanes *)(lower + j * stride + first),
              *row = (Lanes *)(upper + j * stride + first);
        *column *= below_diagonal[j - first];
        *row *= below_diagonal[j - first];
        for (int i = 0; i < (stride - first) / LANES; i++) {
            row[i] = symmetric ? column[i] : row[i];
            column[i] *= inverse;
        }
    }
    return true;
}

/* The first `columns` of `height` rows are columns of the target. Takes from its panel the product
 * of the rows of `left` with those rows of `right`. */
__attribute__((always_inline)) static inline void
subtract_product(const Supernode *node, const double *left, const double *right, int height,
                 int columns, const int *places, double *target, long target_stride)
{
    for (int first = 0; first < columns; first += LANES) {
        const int count = columns - first < LANES ? columns - first : LANES;
        double *into[LANES];
        for (int j = 0; j < LANES; j++)
            into[j] = target + places[first + (j < count ? j : 0)] * target_stride;
        for (int i = first; i < height; i += TILE_ROWS) {
            Tile tile;
            multiply_tile(left + i, right + first, node->stride, node->width, tile);
            for (int half = 0; half < 2; half++) {
                const int *place = places + i + half * LANES, rows = height - i - half * LANES;
                const bool are_adjacent = rows >= LANES && place[LANES - 1] - place[0] == LANES - 1;
                for (int j = 0; j < LANES && j < count; j++)
                    if (are_adjacent)
                        *(Lanes *)(into[j] + *place) -= tile[j][half];
                    else
                        for (int k = 0; k < LANES && k < rows; k++)
                            into[j][place[k]] -= tile[j][half][k];
            }
        }
    }
}

/* Returns the places after its own. */
FUSED static const int *update_later(const Panels *panels, const Supernode *node,
                                     const double *lower, const double *upper, const int *places)
{
    for (int top = node->width, end; top < node->height; top = end) {
        const Supernode *target = supernode_target(panels->nodes, node, top, &end);
        for (int side = 0; side < 2 - panels->symmetric; side++)
            subtract_product(node, (side ? upper : lower) + top, (side ? lower : upper) + top,
                             node->height - top, end - top, places,
                             (side ? panels->upper : panels->lower) + target->panel,
                             target->stride);
        places += node->height - top;
    }
    return places;
}

// NOLINTNEXTLINE(readability-non-const-parameter): SuiteSparse's factorisations take no const
static bool supernodal_factor(void *numeric, double *values)
{
    const Panels *panels = numeric;
    const Supernodes *nodes = panels->nodes;
    if (!nodes)
        return false;
    load_panels(panels, values);
    const int *places = nodes->places;
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++) {
        double *lower = panels->lower + node->panel;
        double *upper = panels->upper + (panels->symmetric ? 0 : node->panel);
        if (!factor_panel(node, lower, upper, panels->inverse_pivots + node->first,
                          panels->symmetric))
            return false;
        places = update_later(panels, node, lower, upper, places);
    }
    return true;
}

/* The solves. They take the columns in groups, whose triangle comes first and the rest in lanes. */

static inline void gather_rows(const Supernode *node, const double *x, double *own)
{
    *(Lanes *)(own + node->stride - LANES) = (Lanes){0};
    for (int i = 0; i < node->height; i++)
        own[i] = x[node->rows[i]];
}

FUSED static void substitute_forward(const Panels *panels, double *x)
{
    const Supernodes *nodes = panels->nodes;
    double *own = panels->work;
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++) {
        memset(own, 0, (size_t)node->stride * sizeof *own);
        for (int first = 0; first < node->width; first += LANES) {
            const double *columns[LANES];
            double values[LANES];
            Lanes sums = *(Lanes *)(own + first);
            for (int j = 0; j < LANES; j++) {
                const bool exists = first + j < node->width;
                columns[j] =
                    panels->lower + node->panel + (long)(first + exists * j) * node->stride;
                values[j] = exists ? (x[node->first + first + j] -= sums[j]) : 0;
                sums += values[j] * *(const Lanes *)(columns[j] + first);
            }
            *(Lanes *)(own + first) = sums;
            for (int i = first + LANES; i < node->stride; i += LANES)
                *(Lanes *)(own + i) += (values[0] * *(const Lanes *)(columns[0] + i) +
                                        values[1] * *(const Lanes *)(columns[1] + i)) +
                                       (values[2] * *(const Lanes *)(columns[2] + i) +
                                        values[3] * *(const Lanes *)(columns[3] + i));
        }
        for (int i = node->width; i < node->height; i++)
            x[node->rows[i]] -= own[i];
    }
}

FUSED static void substitute_back(const Panels *panels, double *x)
{
    const Supernodes *nodes = panels->nodes;
    const double *all = panels->symmetric ? panels->lower : panels->upper;
    double *own = panels->work;
    for (int s = nodes->count - 1; s >= 0; s--) {
        const Supernode *node = &nodes->items[s];
        gather_rows(node, x, own);
        for (int first = (node->width - 1) / LANES * LANES; first >= 0; first -= LANES) {
            const double *columns[LANES];
            Lanes sums[LANES] = {{0}};
            for (int j = 0; j < LANES; j++)
                columns[j] = all + node->panel +
                             (long)(first + j < node->width ? first + j : first) * node->stride;
            for (int i = first + LANES; i < node->stride; i += LANES)
                for (int j = 0; j < LANES; j++)
                    sums[j] += *(const Lanes *)(columns[j] + i) * *(const Lanes *)(own + i);
            for (int j = LANES - 1; j >= 0; j--) {
                if (first + j >= node->width)
                    continue;
                double sum = (sums[j][0] + sums[j][2]) + (sums[j][1] + sums[j][3]);
                for (int i = LANES - 1; i > j; i--)
                    sum += columns[j][first + i] * own[first + i];
                const double inverse = panels->inverse_pivots[node->first + first + j],
                             side = own[first + j];
                x[node->first + first + j] = own[first + j] =
                    panels->symmetric ? side * inverse - sum : (side - sum) * inverse;
            }
        }
    }
}

static void supernodal_solve(void *numeric, double *x)
{
    substitute_forward(numeric, x);
    substitute_back(numeric, x);
}

/* Sylvester's law of inertia. */
static int supernodal_negative_count(const void *numeric)
{
    const Panels *panels = numeric;
    int count = 0;
    for (int k = 0; k < panels->pattern->size; k++)
        count += panels->inverse_pivots[k] < 0;
    return count;
}

const Factorisation supernodal_ldl = {
    false,       supernodal_analyse, supernodal_free_symbolic, ldl_panels_create,
    panels_free, supernodal_factor,  supernodal_solve,         supernodal_negative_count};
const Factorisation supernodal_lu = {
    false,       supernodal_analyse, supernodal_free_symbolic, lu_panels_create,
    panels_free, supernodal_factor,  supernodal_solve,         NULL};
