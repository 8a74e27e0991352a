#include "linalg/vector.h"

#include "base/batch.h"
#include "base/simd.h"

#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

/* A long sum is always cut into this many pieces, so that its rounding is always the same. */
enum { PIECES = 64, SHORTEST_CUT_SUM = 4096 };

static int piece_start(int n, int piece)
{
    return (int)((long long)n * piece / PIECES);
}

void vector_copy(int n, const double *x, double *y)
{
    if (batch_worth_sharing(n))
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

typedef struct {
    int n;
    const double *x, *y;
    double pieces[PIECES];
} LongDot;

static void dot_piece(void *context, int piece, int worker)
{
    (void)worker;
    LongDot *dot = context;
    const int start = piece_start(dot->n, piece);
    dot->pieces[piece] =
        short_dot(piece_start(dot->n, piece + 1) - start, dot->x + start, dot->y + start);
}

double vector_dot(int n, const double *x, const double *y)
{
    if (n < SHORTEST_CUT_SUM)
        return short_dot(n, x, y);
    LongDot dot = {.n = n, .x = x, .y = y};
    batch_run(PIECES, batch_worth_sharing(n) ? batch_threads() : 1, dot_piece, &dot);
    double sum = 0;
    for (int piece = 0; piece < PIECES; piece++)
        sum += dot.pieces[piece];
    return sum;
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
