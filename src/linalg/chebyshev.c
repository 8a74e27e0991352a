#include "linalg/chebyshev.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

double chebyshev_point(int k, int count)
{
    return sin(M_PI * (2 * k + 1 - count) / (2.0 * (count - 1)));
}

int chebyshev_fit(const double *values, int count, double tolerance, double *c)
{
    const int n = count - 1;
    vector_zero(count, c);
    for (int k = 0; k <= n; k++) {
        const double x = chebyshev_point(k, count);
        const double weight = values[k] * (k == 0 || k == n ? 1.0 : 2.0) / n;
        double before = x;
        double t = 1; /* T_j(x) */
        for (int j = 0; j <= n; j++) {
            c[j] += weight * t * (j == 0 || j == n ? 0.5 : 1);
            const double next = 2 * x * t - before;
            before = t;
            t = next;
        }
    }
    const double negligible = tolerance * vector_largest(count, c, 1);
    int degree = n;
    while (degree > 0 && !(fabs(c[degree]) > negligible))
        degree--;
    return degree;
}

/* x T_0 = T_1, x T_k = (T_(k-1) + T_(k+1)) / 2, and at a root T_n = -sum c_k T_k / c_n. */
/* Good's matrix, which multiplies by x modulo the series; stored by columns. */
static void colleague_matrix(const double *c, int degree, double *matrix)
{
    vector_zero(degree * degree, matrix);
    for (int k = 0; k + 1 < degree; k++) {
        matrix[k * degree + k + 1] = k == 0 ? 1 : 0.5;
        matrix[(k + 1) * degree + k] = 0.5;
    }
    for (int k = 0; k < degree; k++)
        matrix[(degree - 1) * degree + k] -= c[k] / c[degree] * (degree == 1 ? 1 : 0.5);
}

int chebyshev_roots(const double *c, int degree, double *real, double *imaginary)
{
    double *matrix = NEW(double, (degree * degree));
    colleague_matrix(c, degree, matrix);
    const bool found = dense_eigenvalues(degree, matrix, real, imaginary, NULL);
    free(matrix);
    return found ? degree : 0;
}
