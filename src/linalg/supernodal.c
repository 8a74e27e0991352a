/* L D L' and L U without pivoting, by supernodes: runs of columns that have the same rows, so that
 * the work is products of dense blocks. CHOLMOD finds the supernodes, but factors only definite
 * matrices with them. */
#include "linalg/factorisation.h"

#include "base/memory.h"
#include "base/simd.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <cholmod.h>
#include <stdlib.h>

enum { WIDEST = 32 }; /* a wider supernode is cut, since its own columns are the slow part */
/* Multiplications. Below this, threads lose more in waiting for BLAS's one lock than it gains. */
enum { SMALL_PRODUCT = 16384 };

/* Its panel holds its columns one after another, each with all its rows. */
typedef struct {
    int first, width; /* of its columns */
    int height;
    const int *rows; /* rising, and so its own columns first */
    long panel;      /* where that begins */
} Supernode;

typedef struct {
    int count, capacity;
    Supernode *items;
    int *rows;
    int *owners; /* the supernode of each column */
    int tallest;
    long length; /* of all panels */
} Supernodes;

typedef struct {
    const Pattern *pattern;
    const Supernodes *nodes;
    /* The panels of L, with the pivots on the diagonal, and those of U'. For a symmetric matrix
     * U' = L D, and `upper` holds that of one supernode at a time. */
    double *lower, *upper;
    bool symmetric;
    double *work;
    int *places;
} Panels;

/* The structure. */

static void add_supernode(Supernodes *nodes, int first, int width, const int *rows, int height)
{
    for (int column = first; column < first + width; column++)
        nodes->owners[column] = nodes->count;
    GROW(Supernode, nodes->items, nodes->count, nodes->capacity);
    nodes->items[nodes->count++] = (Supernode){first, width, height, rows, nodes->length};
    nodes->length += (long)width * height;
    nodes->tallest = height > nodes->tallest ? height : nodes->tallest;
}

static Supernodes *supernodes_of(const cholmod_factor *factor)
{
    const int *firsts = factor->super;
    const int *starts = factor->pi;
    Supernodes *nodes = NEW(Supernodes, 1);
    nodes->rows = COPY(int, factor->s, starts[factor->nsuper]);
    nodes->owners = NEW(int, factor->n);
    for (size_t s = 0; s < factor->nsuper; s++)
        for (int done = 0, left; (left = firsts[s + 1] - firsts[s] - done) > 0; done += WIDEST)
            add_supernode(nodes, firsts[s] + done, left < WIDEST ? left : WIDEST,
                          nodes->rows + starts[s] + done, starts[s + 1] - starts[s] - done);
    return nodes;
}

/* NULL if memory runs out, which has then been noted. */
static void *supernodal_analyse(const Pattern *pattern)
{
    cholmod_common common;
    cholmod_start(&common);
    common.print = 0;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_NATURAL;
    common.postorder = false;
    common.supernodal = CHOLMOD_SUPERNODAL;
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
    Supernodes *nodes = factor ? supernodes_of(factor) : NULL;
    if (!factor)
        memory_note_shortage();
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
    return nodes;
}

static void supernodal_free_symbolic(void *symbolic)
{
    Supernodes *nodes = symbolic;
    if (!nodes)
        return;
    free(nodes->items);
    free(nodes->rows);
    free(nodes->owners);
    free(nodes);
}

static void *panels_create(const Pattern *pattern, const Supernodes *nodes, bool symmetric)
{
    Panels *panels = NEW(Panels, 1);
    if (!nodes)
        return panels;
    const long largest = (long)nodes->tallest * WIDEST;
    *panels = (Panels){pattern,
                       nodes,
                       NEW(double, nodes->length),
                       NEW(double, symmetric ? largest : nodes->length),
                       symmetric,
                       NEW(double, largest),
                       NEW(int, pattern->size)};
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
    free(panels->work);
    free(panels->places);
    free(panels);
}

/* The factors. */

/* Column j of U' is row j of the matrix. The pattern is symmetric and sorted, so the entries of a
 * row are met in order as the columns go by; `unread` has the next of each column. */
static void load_panel(const Panels *panels, const Supernode *node, const double *values,
                       int *unread)
{
    const Pattern *pattern = panels->pattern;
    for (int i = 0; i < node->height; i++)
        panels->places[node->rows[i]] = i;
    vector_zero(node->width * node->height, panels->lower + node->panel);
    if (unread)
        vector_zero(node->width * node->height, panels->upper + node->panel);
    for (int j = 0; j < node->width; j++) {
        const int column = node->first + j;
        for (int k = pattern->start[column + 1] - 1;
             k >= pattern->start[column] && pattern->columns[k] >= column; k--) {
            const long place =
                node->panel + (long)j * node->height + panels->places[pattern->columns[k]];
            panels->lower[place] = values[k];
            if (unread)
                panels->upper[place] = values[unread[pattern->columns[k]]++];
        }
    }
}

/* Takes from a column, from row j on, the first columns of a panel, each times an entry of row j of
 * the other. */
static inline void reduce_column(double *restrict column, const double *panel, const double *other,
                                 long height, int count, int j)
{
    int k = 0;
    for (; k + 4 <= count; k += 4) {
        const double *a = panel + k * height;
        const double *b = other + k * height + j;
        const double by[4] = {b[0], b[height], b[2 * height], b[3 * height]};
        for (long i = j; i < height; i++)
            column[i] -= (by[0] * a[i] + by[1] * a[height + i]) +
                         (by[2] * a[2 * height + i] + by[3] * a[3 * height + i]);
    }
    for (; k < count; k++) {
        const double by = other[k * height + j];
        for (long i = j; i < height; i++)
            column[i] -= by * panel[k * height + i];
    }
}

VECTORISED static bool factor_panel(const Supernode *node, double *lower, double *upper,
                                    bool symmetric)
{
    const long height = node->height;
    for (int j = 0; j < node->width; j++) {
        double *column = lower + j * height;
        reduce_column(column, lower, upper, height, j, j);
        if (!symmetric)
            reduce_column(upper + j * height, upper, lower, height, j, j);
        for (long i = j; symmetric && i < height; i++)
            upper[j * height + i] = column[i];
        if (column[j] == 0)
            return false;
        const double inverse = 1 / column[j];
        for (long i = j + 1; i < height; i++)
            column[i] *= inverse;
    }
    return true;
}

/* The rows of a supernode from `top` to `end` are columns of one later one. Takes from its panel
 * the product of the rows of `left` from `top` on with those rows of `right`. */
VECTORISED static void subtract_product(const Panels *panels, const Supernode *node, int top,
                                        int end, const double *left, const double *right,
                                        double *all)
{
    const Supernode *target = &panels->nodes->items[panels->nodes->owners[node->rows[top]]];
    const int height = node->height - top;
    const int *places = panels->places;
    if ((long)height * (end - top) * node->width < SMALL_PRODUCT) {
        for (int j = top; j < end; j++) {
            double *column = all + target->panel + (long)places[j - top] * target->height;
            vector_zero(node->height - j, panels->work + j);
            reduce_column(panels->work, left, right, node->height, node->width, j);
            for (int i = j; i < node->height; i++)
                column[places[i - top]] += panels->work[i];
        }
        return;
    }
    dense_multiply(height, end - top, node->width, (Block){left + top, node->height, false},
                   (Block){right + top, node->height, false}, panels->work, height);
    for (int j = 0; j < end - top; j++) {
        double *column = all + target->panel + (long)places[j] * target->height;
        const double *product = panels->work + (long)j * height;
        for (int i = j; i < height; i++)
            column[places[i]] -= product[i];
    }
}

static void update_later(const Panels *panels, const Supernode *node, const double *lower,
                         const double *upper)
{
    for (int top = node->width, end = top; top < node->height; top = end) {
        const Supernode *target = &panels->nodes->items[panels->nodes->owners[node->rows[top]]];
        while (end < node->height && node->rows[end] < target->first + target->width)
            end++;
        for (int i = top, place = 0; i < node->height; i++) {
            while (target->rows[place] != node->rows[i])
                place++;
            panels->places[i - top] = place;
        }
        subtract_product(panels, node, top, end, lower, upper, panels->lower);
        if (!panels->symmetric)
            subtract_product(panels, node, top, end, upper, lower, panels->upper);
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): SuiteSparse's factorisations take no const
static bool supernodal_factor(void *numeric, double *values)
{
    const Panels *panels = numeric;
    if (!panels->nodes)
        return false;
    const Supernode *first = panels->nodes->items;
    const Supernode *end = first + panels->nodes->count;
    int *unread =
        panels->symmetric ? NULL : COPY(int, panels->pattern->start, panels->pattern->size);
    for (const Supernode *node = first; node < end; node++)
        load_panel(panels, node, values, unread);
    free(unread);
    for (const Supernode *node = first; node < end; node++) {
        double *lower = panels->lower + node->panel;
        double *upper = panels->upper + (panels->symmetric ? 0 : node->panel);
        if (!factor_panel(node, lower, upper, panels->symmetric))
            return false;
        update_later(panels, node, lower, upper);
    }
    return true;
}

/* The solves. */

VECTORISED static void substitute_forward(const Panels *panels, double *x)
{
    const Supernodes *nodes = panels->nodes;
    double *restrict own = panels->work;
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++) {
        for (int i = 0; i < node->height; i++)
            own[i] = x[node->rows[i]];
        for (int j = 0; j < node->width; j++) {
            const double *column = panels->lower + node->panel + (long)j * node->height;
            const double value = own[j];
            for (int i = j + 1; i < node->height; i++)
                own[i] -= value * column[i];
        }
        for (int i = 0; i < node->height; i++)
            x[node->rows[i]] = own[i];
    }
}

static inline double short_dot(int count, const double *a, const double *b)
{
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

VECTORISED static void substitute_back(const Panels *panels, double *x)
{
    const Supernodes *nodes = panels->nodes;
    const double *all = panels->symmetric ? panels->lower : panels->upper;
    double *own = panels->work;
    for (int s = nodes->count - 1; s >= 0; s--) {
        const Supernode *node = &nodes->items[s];
        for (int i = 0; i < node->height; i++)
            own[i] = x[node->rows[i]];
        for (int j = node->width - 1; j >= 0; j--) {
            const double *pivot = all + node->panel + (long)j * node->height + j;
            const double sum = short_dot(node->height - j - 1, pivot + 1, own + j + 1);
            own[j] = panels->symmetric ? own[j] / *pivot - sum : (own[j] - sum) / *pivot;
            x[node->first + j] = own[j];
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
    const Supernodes *nodes = panels->nodes;
    int count = 0;
    for (const Supernode *node = nodes->items; node < nodes->items + nodes->count; node++)
        for (int j = 0; j < node->width; j++)
            count += panels->lower[node->panel + (long)j * node->height + j] < 0;
    return count;
}

const Factorisation supernodal_ldl = {
    false,       supernodal_analyse, supernodal_free_symbolic, ldl_panels_create,
    panels_free, supernodal_factor,  supernodal_solve,         supernodal_negative_count};
const Factorisation supernodal_lu = {
    false,       supernodal_analyse, supernodal_free_symbolic, lu_panels_create,
    panels_free, supernodal_factor,  supernodal_solve,         NULL};
