#include "method/stability/continuum.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/newton/newton.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double norm, size;
} Outline;

static Outline outline_of(Solver *solver)
{
    evaluation_move(solver->at, solver->x);
    const Operator *op = solver->op;
    Outline outline = {.norm = function_l2_norm(op, solver->at->u)};
    for (int i = 0; i < op->function_count; i++) /* an unknown number would drown the rest */
        outline.size =
            fmax(outline.size, vector_largest(op->node_count, solver->at->u + i, op->field_count));
    return outline;
}

/* Pushes x aside, and lets Newton's method bring it back in all directions but the flat ones.
 * Returns how far from x it ends, or 0 if it fails. */
static double distance_after_push(Solver *solver, const double *x, double length,
                                  const double *direction, double *work)
{
    const int n = solver->op->free_count;
    vector_copy(solver->size, x, solver->x);
    vector_add(n, length, direction, solver->x);
    const NewtonOptions options = {.patience = EXPLORING_PATIENCE,
                                   .most_steps = FOLLOWING_PATIENCE,
                                   .shift = NEGLIGIBLE_RATE * solver_rate(solver)};
    if (newton_run(solver, &options).fate != FATE_NEW)
        return 0;
    vector_copy(n, solver->x, work);
    vector_add(n, -1, x, work);
    return vector_largest(n, work, 1);
}

/* On a continuum a push leads to another solution, and a shorter push to a nearer one. If the
 * matrix was too singular to give the kernel, any direction has a part along it. */
bool lies_on_continuum(Solver *solver, double gap)
{
    const Operator *op = solver->op;
    double *x = COPY(double, solver->x, solver->size);
    double *direction = COPY(double, solver->step, solver->size);
    double *work = NEW(double, solver->size);
    const double height = operator_height(op, x) + op->scales->smallest * SMALL_CHANGE;
    for (int k = 0; k < op->free_count && gap == 0; k++)
        direction[k] = x[k] / height + GOLDEN;
    vector_scale(op->free_count, 1 / vector_largest(op->free_count, direction, 1), direction);
    const Outline own = outline_of(solver);
    /* Fronts feel each other like exp(-k d). Where that is lost, one seems to slide freely. */
    const bool may_slide =
        solver_roughness(solver).wavenumber * operator_diameter(op) > -log(FLAT_GAP);
    bool lies = false;
    for (int sign = -1; sign <= 1 && !lies; sign += 2) {
        const double push = sign * TRUST_RADIUS * height;
        const double far = distance_after_push(solver, x, push, direction, work);
        const Outline other = outline_of(solver);
        if (!(far > NEAR * height) ||
            (may_slide && fabs(other.norm - own.norm) <= SLID_NORM * own.norm &&
             fabs(other.size - own.size) <= NEAR * own.size))
            continue;
        const double near = distance_after_push(solver, x, push / 3, direction, work);
        lies = near > far / SAFETY && near < STEADY * far;
    }
    vector_copy(solver->size, x, solver->x);
    free(x);
    free(direction);
    free(work);
    return lies;
}
