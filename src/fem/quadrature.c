#include "fem/quadrature.h"

#include "base/memory.h"
#include "linalg/dense.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this the alternating weights of Grundmann and Moeller cost more digits than they gain. */
enum { HIGHEST_DEGREE = 21 };

/* A point that stands for all permutations of its coordinates, of which the last is left out. */
typedef struct {
    int dimension, degree;
    double weight, barycentric[MAX_DIMENSION];
} Orbit;

/* The classical rules with positive weights (Hammer, Radon, Dunavant, Keast), by rising degree. */
static const Orbit ORBITS[] = {
    {2, 2, 1.0 / 3, {1.0 / 6, 1.0 / 6}},
    {2, 4, 0.22338158967801147, {0.44594849091596489, 0.44594849091596489}},
    {2, 4, 0.10995174365532187, {0.091576213509770743, 0.091576213509770743}},
    {2, 5, 0.225, {1.0 / 3, 1.0 / 3}},
    {2, 5, 0.13239415278850618, {0.47014206410511509, 0.47014206410511509}},
    {2, 5, 0.12593918054482715, {0.10128650732345634, 0.10128650732345634}},
    {2, 6, 0.11678627572637937, {0.24928674517091042, 0.24928674517091042}},
    {2, 6, 0.050844906370206817, {0.063089014491502228, 0.063089014491502228}},
    {2, 6, 0.082851075618373575, {0.053145049844816947, 0.31035245103378441}},
    {3, 2, 0.25, {0.13819660112501052, 0.13819660112501052, 0.13819660112501052}},
    {3, 5, 0.11268792571801585, {0.31088591926330061, 0.31088591926330061, 0.31088591926330061}},
    {3, 5, 0.073493043116361949, {0.09273525031089123, 0.09273525031089123, 0.09273525031089123}},
    {3, 5, 0.042546020777081466, {0.04550370412564965, 0.04550370412564965, 0.45449629587435035}},
};

void quadrature_add(Quadrature *rule, const double *barycentric, double weight)
{
    GROW(QuadraturePoint, rule->points, rule->count, rule->capacity);
    QuadraturePoint *point = &rule->points[rule->count++];
    memcpy(point->barycentric, barycentric, sizeof point->barycentric);
    point->weight = weight;
}

/* Golub and Welsch: the points are the eigenvalues of the Jacobi matrix. */
static Quadrature gauss_legendre(int n)
{
    double *jacobi = NEW(double, (n * n));
    double *points = NEW(double, n);
    for (int k = 1; k < n; k++)
        jacobi[k * n + k - 1] = k / sqrt(4.0 * k * k - 1);
    dense_symmetric_eigenvalues(n, jacobi, points);
    Quadrature rule = {0};
    for (int k = 0; k < n; k++) {
        const int mirror = n - 1 - k;
        const double t = (points[k] - points[mirror]) / 2;
        const double weight = (pow(jacobi[k * n], 2) + pow(jacobi[mirror * n], 2)) / 2;
        quadrature_add(&rule, (double[MAX_VERTICES]){(1 - t) / 2, (1 + t) / 2}, weight);
    }
    free(jacobi);
    free(points);
    return rule;
}

void quadrature_add_lattice(Quadrature *rule, int dimension, int sum, double offset, double weight)
{
    const int tuples = (int)lround(pow(sum + 1, dimension));
    const double total = sum + (dimension + 1) * offset;
    for (int tuple = 0; tuple < tuples; tuple++) {
        double barycentric[MAX_VERTICES] = {0};
        int left = sum;
        for (int v = 0, digits = tuple; v < dimension; v++, digits /= sum + 1) {
            barycentric[v] = (digits % (sum + 1) + offset) / total;
            left -= digits % (sum + 1);
        }
        barycentric[dimension] = (left + offset) / total;
        if (left >= 0)
            quadrature_add(rule, barycentric, weight);
    }
}

/* Of degree 2s + 1 in any dimension. */
static Quadrature grundmann_moeller(int dimension, int s)
{
    Quadrature rule = {0};
    const int degree = 2 * s + 1;
    for (int i = 0; i <= s; i++) {
        const double weight = pow(degree + dimension - 2 * i, degree) * tgamma(dimension + 1) /
                              (pow(4, s) * tgamma(i + 1) * tgamma(degree + dimension - i + 1));
        quadrature_add_lattice(&rule, dimension, s - i, 0.5, i % 2 ? -weight : weight);
    }
    return rule;
}

/* The medians cut a triangle into three quadrilaterals, each the bilinear image of a square. Its
 * Jacobian is of degree 1 in either variable. */
static Quadrature gauss_on_three_kites(int degree)
{
    Quadrature line = gauss_legendre((degree + 1) / 2 + 1);
    Quadrature rule = {0};
    for (int corner = 0; corner < 3; corner++)
        for (int k = 0; k < line.count * line.count; k++) {
            const QuadraturePoint *first = &line.points[k / line.count];
            const QuadraturePoint *second = &line.points[k % line.count];
            const double s = first->barycentric[1];
            const double t = second->barycentric[1];
            double barycentric[MAX_VERTICES] = {0};
            barycentric[(corner + 1) % 3] = s * (3 - t) / 6;
            barycentric[(corner + 2) % 3] = t * (3 - s) / 6;
            barycentric[corner] = 1 - (s + t) / 2 + s * t / 3;
            quadrature_add(&rule, barycentric, first->weight * second->weight * (3 - s - t) / 6);
        }
    quadrature_free(&line);
    return rule;
}

static bool has_point(const Quadrature *rule, const double *barycentric)
{
    for (int q = 0; q < rule->count; q++) {
        double distance = 0;
        for (int v = 0; v < MAX_VERTICES; v++)
            distance += fabs(rule->points[q].barycentric[v] - barycentric[v]);
        if (distance < 1e-12)
            return true;
    }
    return false;
}

static void add_permutations(Quadrature *rule, const Orbit *orbit, double *barycentric, int from)
{
    if (from == orbit->dimension && !has_point(rule, barycentric))
        quadrature_add(rule, barycentric, orbit->weight);
    for (int v = from; v <= orbit->dimension && v < MAX_VERTICES; v++) {
        double swapped[MAX_VERTICES];
        memcpy(swapped, barycentric, sizeof swapped);
        swapped[from] = barycentric[v];
        swapped[v] = barycentric[from];
        add_permutations(rule, orbit, swapped, from + 1);
    }
}

/* Empty if the table has none of that degree. */
static Quadrature positive_rule(int dimension, int degree)
{
    Quadrature rule = {0};
    int chosen = 0;
    for (const Orbit *orbit = ORBITS; orbit < ORBITS + LENGTH(ORBITS); orbit++) {
        if (orbit->dimension != dimension || orbit->degree < degree ||
            (chosen && orbit->degree != chosen))
            continue;
        chosen = orbit->degree;
        double barycentric[MAX_VERTICES] = {0};
        barycentric[dimension] = 1;
        for (int v = 0; v < dimension; v++)
            barycentric[dimension] -= barycentric[v] = orbit->barycentric[v];
        add_permutations(&rule, orbit, barycentric, 0);
    }
    return rule;
}

Quadrature quadrature_create(int dimension, int degree, RuleKind kind)
{
    if (dimension == 1)
        return gauss_legendre(degree / 2 + 1);
    if (dimension == 0 || degree <= 1)
        return grundmann_moeller(dimension, 0);
    if (!(kind == RULE_FEWEST && degree == 3)) {
        const Quadrature rule = positive_rule(dimension, degree);
        if (rule.count > 0)
            return rule;
    }
    if (kind == RULE_POSITIVE && dimension == 2)
        return gauss_on_three_kites(degree);
    return grundmann_moeller(dimension, (degree < HIGHEST_DEGREE ? degree : HIGHEST_DEGREE) / 2);
}

void quadrature_free(Quadrature *rule)
{
    free(rule->points);
    *rule = (Quadrature){0};
}
