#include "linalg/vector.h"

#include "base/batch.h"
#include "base/simd.h"

#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

void vector_copy(int n, const double *x, double *y)
{
    enum { COPIES_IN_A_ROW = 16 }; /* of a sparse product, by time */
    if (batch_worth_sharing(n / COPIES_IN_A_ROW))
        PARALLEL_FOR(i, n, y[i] = x[i]);
    else
        memcpy(y, x, (size_t)n * sizeof *x);
}

void vector_zero(int n, double *x)
{
    PARALLEL_FOR(i, n, x[i] = 0);
}

VECTORISED void vector_scale(int n, double a, double *x)
{
    PARALLEL_FOR(i, n, x[i] *= a);
}

VECTORISED void vector_add(int n, double a, const double *x, double *y)
{
    PARALLEL_FOR(i, n, y[i] += a * x[i]);
}

void vector_combine(int n, int count, const double *weights, const double *const *x, double *y)
{
    PARALLEL_FOR(i, n, {
        double sum = 0;
        for (int k = 0; k < count; k++)
            sum += weights[k] * x[k][i];
        y[i] = sum;
    });
}

VECTORISED static double short_dot(int n, const double *x, const double *y)
{
    enum { SUMS = 8 };
    double lanes[SUMS] = {0};
    int i = 0;
    for (; i + SUMS <= n; i += SUMS)
        for (int lane = 0; lane < SUMS; lane++)
            lanes[lane] += x[i + lane] * y[i + lane];
    double sum = 0;
    for (; i < n; i++)
        sum += x[i] * y[i];
    for (int lane = 0; lane < SUMS; lane++)
        sum += lanes[lane];
    return sum;
}

static double partial_dot(const void *context, int first, int end)
{
    const double *const *factors = context;
    return short_dot(end - first, factors[0] + first, factors[1] + first);
}

double vector_dot(int n, const double *x, const double *y)
{
    return batch_sum(n, partial_dot, (const double *[]){x, y});
}

double vector_norm(int n, const double *x)
{
    return sqrt(vector_dot(n, x, x));
}

/* Without their signs, doubles sort as their bits do, NAN above all; and that loop vectorises. */
static inline long long larger_bits(long long largest, const double *value)
{
    long long bits = 0;
    memcpy(&bits, value, sizeof bits);
    bits &= LLONG_MAX;
    return bits > largest ? bits : largest;
}

VECTORISED double vector_largest(int n, const double *x, int stride)
{
    long long largest = 0;
    if (stride == 1)
        for (int i = 0; i < n; i++)
            largest = larger_bits(largest, x + i);
    else
        for (int i = 0; i < n; i++)
            largest = larger_bits(largest, x + (ptrdiff_t)i * stride);
    double result = 0;
    memcpy(&result, &largest, sizeof result);
    return result;
}

/* A sum of squares is quicker than a maximum, and settles it unless it overflows. */
bool vector_is_finite(int n, const double *x)
{
    return isfinite(short_dot(n, x, x)) || isfinite(vector_largest(n, x, 1));
}
