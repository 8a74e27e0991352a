#include "operator/jumps.h"

#include "fem/locate.h"
#include "tuning/tuning.h"

#include <math.h>

/* From the middle of a cell's face, at t = 0, to the opposite vertex. */
typedef struct {
    const Space *space;
    int cell, vertex;
} Median;

static double value_along(const Expr *step, Median median, double t)
{
    const int d = median.space->dimension;
    double barycentric[MAX_VERTICES] = {0};
    for (int v = 0; v <= d; v++)
        barycentric[v] = v == median.vertex ? t : (1 - t) / d;
    double point[MAX_DIMENSION] = {0};
    space_position(median.space, median.cell, barycentric, point);
    return expr_evaluate(step, &(ExprPoint){.coordinates = point});
}

/* Beyond one dimension, the errors of jumps that the rule sees have both signs and mostly cancel,
 * and the solution shows what is left. So only those beside a face count. */
static double share_of_cell(const Expr *step, Median median)
{
    const int d = median.space->dimension;
    const double at_face = value_along(step, median, ON_A_FACE);
    double inside = d == 1 ? 0.5 : UNSAMPLED_RIM;
    if (!(fabs(value_along(step, median, inside) - at_face) > 0))
        return 0;
    while (value_along(step, median, inside / 2) != at_face && inside > 2 * ON_A_FACE)
        inside /= 2;
    return d * fmin(inside, UNSAMPLED_RIM);
}

static void add_jumps(const Space *space, const Expr *expr, double *shares)
{
    if (!expr || !expr->jumps || expr->kind == EXPR_INDICATOR) /* which jumps on faces only */
        return;
    if (expr->left->jumps || (expr->right && expr->right->jumps) || expr->uses & USES_FIELD) {
        add_jumps(space, expr->left, shares);
        add_jumps(space, expr->right, shares);
        return;
    }
    for (int cell = 0; cell < space->cells.count; cell++)
        for (int vertex = 0; vertex <= space->dimension; vertex++)
            shares[cell] = fmax(shares[cell], share_of_cell(expr, (Median){space, cell, vertex}) *
                                                  space->cells.volumes[cell] / space->volume);
}

static void add_jumps_of_sum(const Space *space, const Sum *sum, double *shares)
{
    for (int t = 0; t < sum->count; t++) {
        add_jumps(space, sum->terms[t].coefficient, shares);
        add_jumps(space, sum->terms[t].factor, shares);
    }
}

double jumps_misplaced(const System *system, double *shares)
{
    const Model *model = system->model;
    for (const Equation *e = model->equations; e < model->equations + model->field_count; e++) {
        for (int axis = 0; axis < model->dimension; axis++) {
            add_jumps(system->space, e->diffusion[axis], shares);
            add_jumps_of_sum(system->space, &e->flux[axis], shares);
        }
        add_jumps_of_sum(system->space, &e->reaction, shares);
    }
    double sum = 0;
    for (int cell = 0; cell < system->space->cells.count; cell++)
        sum += shares[cell];
    return sum;
}
