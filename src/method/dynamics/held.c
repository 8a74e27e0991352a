#include "method/dynamics/held.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include "linalg/vector.h"
#include "method/stability/spectrum.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Solver *solver;
    int size, count;    /* of a vector, and of the held directions */
    double *basis;      /* of those, orthonormal in L2 */
    double *weighted;   /* W times each */
    double highest;     /* of their eigenvalues' real parts */
    double lowest_free; /* of the others */
} Held;

static double *direction(const Held *held, double *vectors, int k)
{
    return vectors + (size_t)k * held->size;
}

/* Gram and Schmidt's process. It returns the length that was left of the vector. */
static double set_basis_vector(const Held *held, int k, const double *vector)
{
    const int n = held->solver->op->free_count;
    double *own = direction(held, held->basis, k), *weighted = direction(held, held->weighted, k);
    vector_copy(n, vector, own);
    for (int j = 0; j < k; j++)
        vector_add(n, -vector_dot(n, direction(held, held->weighted, j), own),
                   direction(held, held->basis, j), own);
    evaluation_gram(held->solver->at, own, weighted);
    const double length = sqrt(vector_dot(n, own, weighted));
    vector_scale(n, 1 / length, own);
    vector_scale(n, 1 / length, weighted);
    return length;
}

/* While all of the source's directions are unstable, the free one is that along which the path
 * heads. Those of the same eigenvalue are made orthogonal to the heading. */
static int free_rank(const Held *held, const Spectrum *spectrum, const double *heading)
{
    if (!(spectrum->real[held->count] < 0))
        return held->count;
    const int n = held->solver->op->free_count;
    double *weighted = held->solver->step;
    double *overlaps = NEW(double, held->count + 1);
    int best = 0;
    for (int k = 0; k <= held->count; k++) {
        double *vector = direction(held, spectrum->vectors, k);
        evaluation_gram(held->solver->at, vector, weighted);
        const double length = sqrt(vector_dot(n, vector, weighted));
        overlaps[k] = vector_dot(n, heading, weighted) / length;
        vector_scale(n, 1 / length, vector);
        best = fabs(overlaps[k]) > fabs(overlaps[best]) ? k : best;
    }
    for (int k = 0; k <= held->count; k++)
        if (k != best && spectrum_is_multiple(spectrum, k, best))
            vector_add(n, -overlaps[k] / overlaps[best], direction(held, spectrum->vectors, best),
                       direction(held, spectrum->vectors, k));
    free(overlaps);
    return best;
}

/* Fails where the eigenvalues do not converge, or a complex pair would have to be parted. */
static bool choose_directions(Held *held, const double *heading)
{
    Solver *solver = held->solver;
    solver->holds_phase = solver_is_on_family(solver);
    Spectrum spectrum = spectrum_compute(
        solver,
        &(SpectrumRequest){.least = held->count + 1, .tolerance = HELD_TOLERANCE, .vectors = true});
    bool chosen = spectrum.count > held->count;
    const int loose = chosen ? free_rank(held, &spectrum, heading) : 0;
    int unpaired = 0;
    for (int rank = 0, k = 0; chosen && k < held->count; rank++) {
        if (rank == loose)
            continue;
        unpaired += (spectrum.imaginary[rank] > 0) - (spectrum.imaginary[rank] < 0);
        held->highest = spectrum.real[rank];
        chosen = set_basis_vector(held, k++, direction(held, spectrum.vectors, rank)) > 0;
    }
    held->lowest_free = chosen ? spectrum.real[loose] : 0;
    spectrum_free(&spectrum);
    return chosen && unpaired == 0;
}

/* An implicit Euler step of length 1 / s has the components c along the held directions, on which
 * (J + s B)^-1 B is a matrix M. Backward by 1 / r, they are (1 - (s + r) M)^-1 c instead. Both
 * steps are short enough for what grows in them. */
static bool find_step(const Held *held, double damping, double *step)
{
    Solver *solver = held->solver;
    const int n = solver->op->free_count, m = held->count;
    const double forward = damping + 2 * fmax(0, -held->lowest_free);
    const double backward = damping + 2 * fmax(0, held->highest);
    double *matrix = NEW(double, (m * m)), *components = NEW(double, m);
    solver_linearise(solver, forward);
    bool found = true;
    for (int j = 0; j < m && found; j++) {
        vector_zero(solver->size, solver_spare(solver, 0));
        evaluation_mass(solver->at, direction(held, held->basis, j), solver_spare(solver, 0));
        found = solver_solve(solver, solver_spare(solver, 0), step, EXACT_SOLVE);
        for (int i = 0; i < m; i++)
            matrix[j * m + i] =
                (i == j) -
                (forward + backward) * vector_dot(n, direction(held, held->weighted, i), step);
    }
    found = found && solver_solve(solver, solver->at->residual, step, EXACT_SOLVE);
    vector_scale(n, -1, step);
    for (int i = 0; i < m; i++) {
        components[i] = vector_dot(n, direction(held, held->weighted, i), step);
        vector_add(n, -components[i], direction(held, held->basis, i), step);
    }
    found = found && dense_solve(m, matrix, 1, components);
    for (int i = 0; i < m; i++)
        vector_add(n, components[i], direction(held, held->basis, i), step);
    free(matrix);
    free(components);
    return found && vector_is_finite(n, step);
}

/* The damping keeps each step near a share of the way so far, and vanishes as it comes to rest. */
bool held_descent(Solver *solver, const Subgroup *symmetries, int count, double *push)
{
    const Operator *op = solver->op;
    const int n = op->free_count;
    Held held = {solver,
                 solver->size,
                 count,
                 NEW(double, ((size_t)count * solver->size)),
                 NEW(double, ((size_t)count * solver->size)),
                 0,
                 0};
    const double first = operator_amplitude(op, push);
    const double ceiling = SAFETY * (1 + operator_amplitude(op, solver->x));
    double *step = push;
    vector_add(n, 1, step, solver->x);
    subgroup_average(symmetries, op, solver->x, solver_spare(solver, 1));
    double damping = 0, way = first;
    bool rests = false;
    for (int k = 0; k < MOST_HELD_STEPS && !rests && operator_amplitude(op, solver->x) < ceiling &&
                    choose_directions(&held, step);
         k++) {
        damping = k == 0 ? GOLDEN * fabs(held.lowest_free) : damping;
        if (!find_step(&held, damping, step))
            break;
        subgroup_average(symmetries, op, step, solver_spare(solver, 1));
        const double length = operator_amplitude(op, step);
        const double wanted = fmax(FEW * first, HELD_STRIDE * fmin(way, ceiling / SAFETY));
        vector_add(n, fmin(1, wanted / length), step, solver->x);
        way += fmin(length, wanted);
        rests = length < NEAR * first && damping < fabs(held.lowest_free);
        damping *= fmax(1.0 / FEW, fmin(FEW, length / wanted));
    }
    free(held.basis);
    free(held.weighted);
    return rests;
}
