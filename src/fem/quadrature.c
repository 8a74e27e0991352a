#include "fem/quadrature.h"

#include "base/memory.h"
#include "linalg/dense.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this the alternating weights of Grundmann and Moeller cost more digits than they gain. */
enum { HIGHEST_DEGREE = 21 };

/* The classical rules above it leave wide gaps, in which a jump or a narrow source could hide. */
enum { HIGHEST_FOR_ANY_DATA = 6 };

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
    {2, 8, 0.14431560767778717, {1.0 / 3, 1.0 / 3}},
    {2, 8, 0.09509163426728462, {0.4592925882927232, 0.4592925882927232}},
    {2, 8, 0.10321737053471824, {0.1705693077517602, 0.1705693077517602}},
    {2, 8, 0.03245849762319808, {0.05054722831703098, 0.05054722831703098}},
    {2, 8, 0.027230314174434993, {0.008394777409957605, 0.2631128296346381}},
    {2, 10, 0.09081799038275358, {1.0 / 3, 1.0 / 3}},
    {2, 10, 0.036725957756466705, {0.4855776333836574, 0.4855776333836574}},
    {2, 10, 0.04532105943552794, {0.10948157548503705, 0.10948157548503705}},
    {2, 10, 0.07275791684542011, {0.14170721941487996, 0.30793983876412095}},
    {2, 10, 0.028327242531057485, {0.025003534762686387, 0.2466725606399027}},
    {2, 10, 0.009421666963732823, {0.009540815400299458, 0.06680325101220026}},
    {2, 12, 0.025731066440455336, {0.48821738977380486, 0.48821738977380486}},
    {2, 12, 0.043692544538038405, {0.43972439229446025, 0.43972439229446025}},
    {2, 12, 0.0628582242178851, {0.2712103850121159, 0.2712103850121159}},
    {2, 12, 0.034796112930708945, {0.12757614554158592, 0.12757614554158592}},
    {2, 12, 0.006166261051559018, {0.02131735045321037, 0.02131735045321037}},
    {2, 12, 0.040371557766380926, {0.115343494534698, 0.2757132696855142}},
    {2, 12, 0.022356773202303445, {0.022838332222257028, 0.28132558098993954}},
    {2, 12, 0.017316231108658892, {0.02573405054833023, 0.11625191590759715}},
    {2, 14, 0.02188358136942889, {0.4889639103621786, 0.4889639103621786}},
    {2, 14, 0.03278835354412535, {0.41764471934045394, 0.41764471934045394}},
    {2, 14, 0.051774104507291585, {0.27347752830883865, 0.27347752830883865}},
    {2, 14, 0.042162588736993016, {0.17720553241254344, 0.17720553241254344}},
    {2, 14, 0.014433699669776668, {0.0617998830908726, 0.0617998830908726}},
    {2, 14, 0.004923403602400082, {0.019390961248701048, 0.019390961248701048}},
    {2, 14, 0.024665753212563674, {0.05712475740364794, 0.17226668782135557}},
    {2, 14, 0.038571510787060684, {0.09291624935697182, 0.336861459796345}},
    {2, 14, 0.01443630811353384, {0.01464695005565441, 0.29837288213625773}},
    {2, 14, 0.005010228838500672, {0.001268330932872025, 0.11897449769695685}},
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
    if (kind == RULE_FEWEST ? degree != 3 : degree <= HIGHEST_FOR_ANY_DATA) {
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
