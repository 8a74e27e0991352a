#include "fem/element.h"

#include "base/memory.h"
#include "base/simd.h"
#include "linalg/dense.h"

#include <assert.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

int element_node_count(int dimension, int degree)
{
    int count = 1;
    for (int k = 1; k <= dimension; k++)
        count = count * (degree + k) / k;
    return count;
}

int element_highest_degree(int dimension)
{
    return dimension == MAX_DIMENSION ? MAX_ELEMENT_DEGREE_IN_SPACE : MAX_ELEMENT_DEGREE;
}

/* The nodes. */

/* Point i of n + 1 in [0, 1]. The inner ones are the roots of P_n', by Newton's method from
 * Chebyshev's. */
static double lobatto_point(int i, int n)
{
    enum { STEPS = 8 };
    if (i == 0 || 2 * i >= n)
        return i == 0 ? 0 : 2 * i == n ? 0.5 : 1 - lobatto_point(n - i, n);
    double t = -cos(M_PI * i / n);
    for (int step = 0; step < STEPS; step++) {
        double before = 1;
        double legendre = t;
        for (int k = 2; k <= n; k++) {
            const double next = ((2 * k - 1) * t * legendre - (k - 1) * before) / k;
            before = legendre;
            legendre = next;
        }
        t -= (t * legendre - before) / ((n + 1) * legendre);
    }
    return (1 + t) / 2;
}

/* A recursive rule: a weighted mean of the node's projections
 * on the facets. It is symmetric, and a facet has the nodes of its own element. `active` has a bit
 * for each vertex that is left. */
static void place_node(const uint8_t *index, unsigned active, double *barycentric)
{
    int sum = 0;
    int count = 0;
    for (int v = 0; v < MAX_VERTICES; v++) {
        sum += active >> v & 1 ? index[v] : 0;
        count += (int)(active >> v & 1);
    }
    double total = 0;
    for (int v = 0; v < MAX_VERTICES; v++)
        barycentric[v] = count == 1 && active >> v & 1;
    for (int v = 0; v < MAX_VERTICES && count > 1; v++) {
        if (!(active >> v & 1) || index[v] == sum)
            continue;
        double projection[MAX_VERTICES];
        place_node(index, active & ~(1U << v), projection);
        const double weight = lobatto_point(sum - index[v], sum);
        for (int w = 0; w < MAX_VERTICES; w++)
            barycentric[w] += weight * projection[w];
        total += weight;
    }
    for (int v = 0; v < MAX_VERTICES && count > 1; v++)
        barycentric[v] /= total;
}

static void add_node(Element *element, const uint8_t *index)
{
    const int a = element->node_count++;
    unsigned active = 0;
    for (int v = 0; v <= element->dimension; v++) {
        element->indices[a][v] = index[v];
        active |= (unsigned)(index[v] > 0) << v;
    }
    place_node(index, active, element->nodes[a]);
}

/* Saved workspaces rely on this order for the midpoints of P2: by the gap between their ends. */
static void list_nodes(Element *element)
{
    const int d = element->dimension;
    const int p = element->degree;
    for (int gap = 0; gap <= (p == 2 ? d : 0); gap++)
        for (int v = 0; v + gap <= d; v++) {
            uint8_t index[MAX_VERTICES] = {0};
            index[v] = (uint8_t)(gap ? 1 : p);
            index[v + gap] = index[v];
            add_node(element, index);
        }
    const int tuples = p > 2 ? (int)lround(pow(p, d + 1)) : 0;
    for (int tuple = 0; tuple < tuples; tuple++) {
        uint8_t index[MAX_VERTICES] = {0};
        int sum = 0;
        for (int v = 0, digits = tuple; v <= d; v++, digits /= p)
            sum += index[v] = (uint8_t)(digits % p);
        if (sum == p)
            add_node(element, index);
    }
    assert(element->node_count == element_node_count(d, p));
}

/* The basis. Sums of the monomials cancel by three digits, which long doubles make up for. */

/* The monomials lambda^index, or their derivatives by one coordinate if `by` is not negative. */
static void monomials(const Element *element, const double *barycentric, int by,
                      long double *values)
{
    long double powers[MAX_VERTICES][MAX_ELEMENT_DEGREE + 1];
    for (int v = 0; v <= element->dimension; v++) {
        long double power = 1;
        powers[v][0] = v != by;
        for (int k = 1; k <= element->degree; k++) {
            powers[v][k] = power * (v == by ? k : barycentric[v]);
            power *= barycentric[v];
        }
    }
    for (int b = 0; b < element->node_count; b++) {
        values[b] = 1;
        for (int v = 0; v <= element->dimension; v++)
            values[b] *= powers[v][element->indices[b][v]];
    }
}

/* Each basis function from the monomials. Four sums at a time hide the latency of long double. */
static void combine(const Element *element, const long double *products, double *values)
{
    enum { SUMS = 4 };
    const int n = element->node_count;
    for (int first = 0; first < n; first += SUMS) {
        long double sums[SUMS] = {0};
        for (int b = 0; b < n; b++)
            for (int k = 0; k < SUMS; k++)
                sums[k] +=
                    element->coefficients[b][first + k < n ? first + k : first] * products[b];
        for (int k = 0; k < SUMS && first + k < n; k++)
            values[first + k] = (double)sums[k];
    }
}

/* Inverts the Vandermonde matrix. The second pass is a step of iterative refinement. */
static void find_coefficients(Element *element)
{
    const int n = element->node_count;
    double *matrix = NEW(double, (n * n));
    double *defects = NEW(double, (n * n));
    for (int pass = 0; pass < 2; pass++) {
        for (int node = 0; node < n; node++) {
            long double values[MAX_ELEMENT_NODES];
            monomials(element, element->nodes[node], -1, values);
            double basis[MAX_ELEMENT_NODES];
            combine(element, values, basis);
            for (int a = 0; a < n; a++) {
                matrix[a * n + node] = (double)values[a];
                defects[a * n + node] = (a == node) - basis[a];
            }
        }
        dense_solve(n, matrix, n, defects);
        for (int k = 0; k < n * n; k++)
            element->coefficients[k % n][k / n] += defects[k];
    }
    free(matrix);
    free(defects);
}

const Element *element_lagrange(int dimension, int degree)
{
    static Element elements[MAX_DIMENSION + 1][MAX_ELEMENT_DEGREE];
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    assert(degree >= 1 && degree <= element_highest_degree(dimension));
    Element *element = &elements[dimension][degree - 1];
    pthread_mutex_lock(&lock);
    if (element->node_count == 0) {
        element->dimension = dimension;
        element->degree = degree;
        list_nodes(element);
        if (degree > 2)
            find_coefficients(element);
    }
    pthread_mutex_unlock(&lock);
    return element;
}

void element_node_ends(const Element *element, int node, int *ends)
{
    assert(element->degree <= 2);
    ends[0] = 0;
    ends[1] = element->dimension;
    while (element->indices[node][ends[0]] == 0)
        ends[0]++;
    while (element->indices[node][ends[1]] == 0)
        ends[1]--;
}

void element_values(const Element *element, const double *barycentric, double *values)
{
    if (element->degree > 2) {
        long double products[MAX_ELEMENT_NODES];
        monomials(element, barycentric, -1, products);
        combine(element, products, values);
        return;
    }
    for (int a = 0; a < element->node_count; a++) {
        int ends[2];
        element_node_ends(element, a, ends);
        const double s = barycentric[ends[0]];
        if (element->degree == 1)
            values[a] = s;
        else
            values[a] = a <= element->dimension ? s * (2 * s - 1) : 4 * s * barycentric[ends[1]];
    }
}

VECTORISED void element_rough_values(const Element *element, const double *barycentric,
                                     double *values)
{
    if (element->degree <= 2) {
        element_values(element, barycentric, values);
        return;
    }
    long double products[MAX_ELEMENT_NODES];
    monomials(element, barycentric, -1, products);
    double sums[MAX_ELEMENT_NODES] = {0};
    for (int b = 0; b < element->node_count; b++)
        for (int a = 0; a < element->node_count; a++)
            sums[a] += element->coefficients[b][a] * (double)products[b];
    memcpy(values, sums, sizeof(double) * element->node_count);
}

void element_slopes(const Element *element, const double *barycentric,
                    double slopes[][MAX_VERTICES])
{
    memset(slopes, 0, (size_t)element->node_count * sizeof *slopes);
    for (int v = 0; v <= element->dimension && element->degree > 2; v++) {
        long double products[MAX_ELEMENT_NODES];
        monomials(element, barycentric, v, products);
        double along[MAX_ELEMENT_NODES];
        combine(element, products, along);
        for (int a = 0; a < element->node_count; a++)
            slopes[a][v] = along[a];
    }
    for (int a = 0; a < element->node_count && element->degree <= 2; a++) {
        int ends[2];
        element_node_ends(element, a, ends);
        if (ends[0] == ends[1]) {
            slopes[a][ends[0]] = element->degree == 1 ? 1 : 4 * barycentric[ends[0]] - 1;
        } else {
            slopes[a][ends[0]] = 4 * barycentric[ends[1]];
            slopes[a][ends[1]] = 4 * barycentric[ends[0]];
        }
    }
}

/* The node whose index has these partial sums from the end; or -1. */
static int node_with_sums(const Element *element, const int *sums)
{
    for (int a = 0; a < element->node_count; a++) {
        int v = element->dimension;
        for (int sum = 0; v > 0 && (sum += element->indices[a][v]) == sums[v - 1];)
            v--;
        if (v == 0)
            return a;
    }
    return -1;
}

/* Freudenthal's: in the partial sums the lattice is one of cubes, and a simplex is a path through a
 * cube that takes one step along each axis. Those that lie in the cell are kept. */
int element_subdivide(const Element *element, int **vertices)
{
    const int d = element->dimension;
    const int cubes = (int)lround(pow(element->degree, d));
    const int paths = (int)lround(pow(d, d));
    int count = 0;
    *vertices = NEW(int, ((cubes + 1) * (d + 1)));
    for (int k = 0; k < cubes * paths; k++) {
        int sums[MAX_DIMENSION] = {0};
        for (int axis = 0, digits = k / paths; axis < d; axis++, digits /= element->degree)
            sums[axis] = digits % element->degree;
        int *simplex = *vertices + (long)count * (d + 1);
        unsigned stepped = 0;
        bool inside = (simplex[0] = node_with_sums(element, sums)) >= 0;
        for (int v = 1, digits = k % paths; v <= d && inside; v++, digits /= d) {
            sums[digits % d]++;
            stepped |= 1U << digits % d;
            inside = (simplex[v] = node_with_sums(element, sums)) >= 0;
        }
        count += inside && stepped == (1U << d) - 1;
    }
    assert(count == cubes);
    return count;
}
