#include "fem/simplices.h"

#include "base/batch.h"
#include "base/memory.h"
#include "mesh/tangents.h"

#include <limits.h>
#include <stdlib.h>

enum { RUN = 16 * BLOCK, FEWEST_RUNS = 32, SHORT_ROW = 32, MOST_SMALL_NODES = 6 };

/* A sorted row's slot for a column is the number of smaller ones: no branch to mispredict. A long
 * row is halved first. */
static int slot_in(const int *row, int length, int column)
{
    int smaller = 0;
    for (; length > SHORT_ROW; length -= length / 2)
        smaller += row[smaller + length / 2 - 1] < column ? length / 2 : 0;
    for (int k = smaller, end = smaller + length; k < end; k++)
        smaller += row[k] < column;
    return smaller;
}

static void find_slots(const Simplices *simplices, int simplex, const Pattern *neighbours)
{
    const int n = simplices->element->node_count;
    const int *nodes = simplex_nodes(simplices, simplex);
    long slot = (long)simplex * n * n;
    for (int a = 0; a < n; a++) {
        const int *row = neighbours->columns + neighbours->start[nodes[a]];
        const int length = neighbours->start[nodes[a] + 1] - neighbours->start[nodes[a]];
        if (simplex + BLOCK < simplices->count)
            __builtin_prefetch(neighbours->columns + neighbours->start[nodes[BLOCK / 4 * n + a]]);
        for (int b = 0; b < n; b++) {
            const int smaller = length == COMMONEST_ROW ? slot_in(row, COMMONEST_ROW, nodes[b])
                                                        : slot_in(row, length, nodes[b]);
            if (simplices->high_slots)
                simplices->high_slots[slot] = (uint8_t)(smaller >> CHAR_BIT);
            simplices->slots[slot++] = (uint8_t)smaller;
        }
    }
}

static int run_length(const Simplices *simplices, int run)
{
    return simplices->count - run * RUN < RUN ? simplices->count - run * RUN : RUN;
}

/* Greedy colouring. Runs for which no colour is left get the last, which one thread works through.
 */
static void colour_runs(Simplices *simplices, int node_count)
{
    const int run_count = (simplices->count + RUN - 1) / RUN;
    uint64_t *colours_at = NEW(uint64_t, node_count);
    int *colours = NEW(int, run_count);
    for (int run = 0; run < run_count; run++) {
        const int *nodes = simplex_nodes(simplices, run * RUN);
        const int length = run_length(simplices, run) * simplices->element->node_count;
        uint64_t taken = 0;
        for (int k = 0; k < length; k++)
            taken |= colours_at[nodes[k]];
        const uint64_t lowest_free = ~taken & (taken + 1);
        for (int k = 0; k < length; k++)
            colours_at[nodes[k]] |= lowest_free;
        colours[run] = lowest_free ? __builtin_ctzll(lowest_free) : COLOURS - 1;
    }
    simplices->runs = NEW(int, run_count);
    for (int colour = 0, sorted = 0; colour < COLOURS; colour++) {
        for (int run = 0; run < run_count; run++)
            if (colours[run] == colour)
                simplices->runs[sorted++] = run;
        simplices->colour_start[colour + 1] = sorted;
    }
    free(colours_at);
    free(colours);
}

void simplices_prepare(Simplices *simplices, int dimension, const double *points,
                       const Pattern *neighbours)
{
    const size_t n = (size_t)simplices->element->node_count;
    simplices->volumes = NEW(double, simplices->count);
    simplices->slots = NEW(uint8_t, (n * n * simplices->count));
    for (int node = 0; node < neighbours->size && !simplices->high_slots; node++)
        if (neighbours->start[node + 1] - neighbours->start[node] > UINT8_MAX)
            simplices->high_slots = NEW(uint8_t, (n * n * simplices->count));
    PARALLEL_FOR(s, simplices->count, {
        const Tangents edges = tangents_between(points, dimension, simplex_nodes(simplices, s),
                                                simplices->element->dimension);
        simplices->volumes[s] = tangents_volume(&edges, simplices->element->dimension);
    });
    PARALLEL_FOR(s, simplices->count, find_slots(simplices, s, neighbours));
    if (simplices->count >= FEWEST_RUNS * RUN)
        colour_runs(simplices, neighbours->size);
}

void simplices_free(Simplices *simplices)
{
    free(simplices->owned_nodes);
    free(simplices->volumes);
    free(simplices->curved);
    free(simplices->slots);
    free(simplices->high_slots);
    free(simplices->runs);
}

typedef struct {
    const Simplices *simplices;
    const int *runs;
    BlockJob *job;
    void *context;
} Sweep;

static void visit_blocks(const Sweep *sweep, int first, int count, int worker)
{
    for (int done = 0; done < count; done += BLOCK)
        sweep->job(sweep->context, first + done, count - done < BLOCK ? count - done : BLOCK,
                   worker);
}

static void visit_run(void *context, int position, int worker)
{
    const Sweep *sweep = context;
    const int run = sweep->runs[position];
    visit_blocks(sweep, run * RUN, run_length(sweep->simplices, run), worker);
}

int simplices_workers(const Simplices *simplices)
{
    return simplices->runs ? batch_threads() : 1;
}

void simplices_for_each_block(const Simplices *simplices, BlockJob *job, void *context)
{
    Sweep sweep = {simplices, NULL, job, context};
    if (!simplices->runs) {
        visit_blocks(&sweep, 0, simplices->count, 0);
        return;
    }
    for (int colour = 0; colour < COLOURS; colour++) {
        sweep.runs = simplices->runs + simplices->colour_start[colour];
        batch_run(simplices->colour_start[colour + 1] - simplices->colour_start[colour],
                  colour < COLOURS - 1 ? batch_threads() : 1, visit_run, &sweep);
    }
}

/* The scatters are written for any n, and compiled for the commonest, whose loops then unroll. */

static inline void add_vectors(int n, const int *nodes, int count, ElementVectors vectors,
                               int stride, double *values)
{
    for (int a = 0; a < n; a++)
        for (int s = 0; s < count; s++)
            values[nodes[s * n + a] * stride] += vectors[a][s];
}

void scatter_vectors(const Simplices *simplices, int first, int count, ElementVectors vectors,
                     const Coupling *coupling, double *values)
{
    const int n = simplices->element->node_count;
    const int *nodes = simplex_nodes(simplices, first);
    for (int s = 0; s < count; s++)
        simplices_prefetch(simplices, first + s, values, coupling->field_count);
    if (n == 3)
        add_vectors(3, nodes, count, vectors, coupling->field_count, values + coupling->row);
    else
        add_vectors(n, nodes, count, vectors, coupling->field_count, values + coupling->row);
}

static inline double *row_of(const Simplices *simplices, long place, const Coupling *coupling,
                             double *values)
{
    return values + coupling->column +
           coupling->pattern
               ->start[simplices->nodes[place] * coupling->field_count + coupling->row];
}

/* On a large mesh the rows are not in the cache, so all are sent for before the first is needed. */
__attribute__((always_inline)) static inline void
add_small_matrices(int n, const Simplices *simplices, int first, int count,
                   ElementMatrices matrices, const Coupling *coupling, double *values)
{
    double *rows[BLOCK * MOST_SMALL_NODES];
    for (int k = 0; k < count * n; k++) {
        rows[k] = row_of(simplices, (long)first * n + k, coupling, values);
        __builtin_prefetch(rows[k], 1);
        __builtin_prefetch(rows[k] + 2 * n, 1);
    }
    const int m = coupling->field_count;
    const uint8_t *slot = simplices->slots + (long)first * n * n;
    for (int s = 0; s < count; s++)
        for (int a = 0; a < n; a++)
            for (int b = 0; b < n; b++)
                rows[s * n + a][*slot++ * m] += a > b ? matrices[b][a][s] : matrices[a][b][s];
}

/* A row at a time, which stays in the cache. */
static void add_any_matrices(const Simplices *simplices, int first, int count,
                             ElementMatrices matrices, bool symmetric, const Coupling *coupling,
                             double *values)
{
    const int n = simplices->element->node_count, m = coupling->field_count;
    for (int a = 0; a < n; a++)
        for (int s = 0; s < count; s++) {
            const long place = (long)(first + s) * n + a;
            const uint8_t *low = simplices->slots + place * n;
            const uint8_t *high = simplices->high_slots ? simplices->high_slots + place * n : NULL;
            double *row = row_of(simplices, place, coupling, values);
            for (int b = 0; b < n; b++)
                row[(low[b] + (high ? high[b] << CHAR_BIT : 0)) * m] +=
                    symmetric && a > b ? matrices[b][a][s] : matrices[a][b][s];
        }
}

void scatter_matrices(const Simplices *simplices, int first, int count, ElementMatrices matrices,
                      bool symmetric, const Coupling *coupling, double *values)
{
    const int n = symmetric && !simplices->high_slots ? simplices->element->node_count : 0;
    if (n == 2)
        add_small_matrices(2, simplices, first, count, matrices, coupling, values);
    else if (n == 3)
        add_small_matrices(3, simplices, first, count, matrices, coupling, values);
    else if (n == 4)
        add_small_matrices(4, simplices, first, count, matrices, coupling, values);
    else if (n == MOST_SMALL_NODES)
        add_small_matrices(MOST_SMALL_NODES, simplices, first, count, matrices, coupling, values);
    else
        add_any_matrices(simplices, first, count, matrices, symmetric, coupling, values);
}
