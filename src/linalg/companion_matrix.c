#include "linalg/companion_matrix.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* The degree of sum c[k] x^k without leading coefficients that vanish, or that are so small that
 * dividing by them overflows. */
static int companion_size(const double *c, int degree)
{
    while (degree > 0 && !isfinite(vector_largest(degree, c, 1) / c[degree]))
        degree--;
    return degree;
}

void companion_matrix(const double *c, int degree, double *matrix)
{
    vector_zero(degree * degree, matrix);
    for (int k = 0; k + 1 < degree; k++)
        matrix[k * degree + k + 1] = 1;
    for (int k = 0; k < degree; k++)
        matrix[(degree - 1) * degree + k] = -c[k] / c[degree];
}

int polynomial_roots(const double *c, int degree, double *real, double *imaginary)
{
    const int n = companion_size(c, degree);
    double *matrix = NEW(double, (n * n));
    companion_matrix(c, n, matrix);
    const bool found = dense_eigenvalues(n, matrix, real, imaginary, NULL);
    free(matrix);
    return found ? n : 0;
}
