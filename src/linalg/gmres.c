#include "linalg/gmres.h"

#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* What the last step of `combine` is counted on to gain. A multigrid cycle gains twice that. */
static const double LAST_GAIN = 4;

/* The least squares problem min |beta e_1 - H y|, kept triangular by Givens rotations. */
typedef struct {
    double columns[GMRES_MOST_STEPS][GMRES_MOST_STEPS + 1];
    double cosines[GMRES_MOST_STEPS], sines[GMRES_MOST_STEPS];
    double side[GMRES_MOST_STEPS + 1];
} LeastSquares;

static void rotate(double *pair, double cosine, double sine)
{
    const double first = cosine * pair[0] + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * pair[0];
    pair[0] = first;
}

/* Takes in column k and returns the residual's norm. */
static double triangulate(LeastSquares *problem, int k)
{
    double *column = problem->columns[k];
    for (int i = 0; i < k; i++)
        rotate(column + i, problem->cosines[i], problem->sines[i]);
    const double length = hypot(column[k], column[k + 1]);
    problem->cosines[k] = column[k] / length;
    problem->sines[k] = column[k + 1] / length;
    rotate(column + k, problem->cosines[k], problem->sines[k]);
    problem->side[k + 1] = 0;
    rotate(problem->side + k, problem->cosines[k], problem->sines[k]);
    return fabs(problem->side[k + 1]);
}

/* The minimiser plus its own residual, which is in the span of the basis: one more step of the
 * preconditioner, for nothing. The last basis vector still has its `length`. */
static void combine(const Gmres *gmres, LeastSquares *problem, int count, double length, double *x)
{
    double weights[GMRES_MOST_STEPS + 1] = {0};
    weights[count] = problem->side[count];
    for (int k = count - 1; k >= 0; k--)
        rotate(weights + k, problem->cosines[k], -problem->sines[k]);
    weights[count] = length > 0 ? weights[count] / length : 0;
    for (int k = count - 1; k >= 0; k--) {
        const double y = problem->side[k] / problem->columns[k][k];
        for (int i = 0; i < k; i++)
            problem->side[i] -= y * problem->columns[k][i];
        weights[k] += y;
    }
    vector_combine(gmres->size, count + 1, weights, (const double *const *)gmres->basis, x);
}

static double *basis_vector(Gmres *gmres, int k)
{
    if (!gmres->basis[k])
        gmres->basis[k] = NEW(double, gmres->size);
    return gmres->basis[k];
}

bool gmres_solve(Gmres *gmres, LinearMap *apply, void *context, double *b, double tolerance)
{
    const int n = gmres->size;
    const double initial = vector_norm(n, b);
    if (initial == 0)
        return true;
    LeastSquares problem;
    problem.side[0] = initial;
    double length = initial;
    gmres->basis[0] = b;
    for (int k = 0; k < GMRES_MOST_STEPS && isfinite(length); k++) {
        vector_scale(n, 1 / length, gmres->basis[k]);
        double *next = basis_vector(gmres, k + 1);
        if (!apply(context, gmres->basis[k], next))
            return false;
        for (int i = 0; i <= k; i++) {
            problem.columns[k][i] = vector_dot(n, gmres->basis[i], next);
            vector_add(n, -problem.columns[k][i], gmres->basis[i], next);
        }
        length = problem.columns[k][k + 1] = vector_norm(n, next);
        if (triangulate(&problem, k) <= LAST_GAIN * tolerance * initial) {
            combine(gmres, &problem, k + 1, length, b);
            return true;
        }
    }
    return false;
}

void gmres_free(Gmres *gmres)
{
    for (int k = 1; k <= GMRES_MOST_STEPS; k++) {
        free(gmres->basis[k]);
        gmres->basis[k] = NULL;
    }
}
