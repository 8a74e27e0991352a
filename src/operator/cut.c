#include "operator/cut.h"

#include "base/memory.h"
#include "fem/locate.h"
#include "mesh/shapes.h"
#include "operator/functions.h"
#include "operator/levels.h"
#include "operator/roughness.h"

#include <math.h>
#include <stdlib.h>

enum { LOW_END = 1, HIGH_END = 2 };

static Mesh *cut_mesh(const Model *model, Cut cut, Error *error)
{
    const unsigned unbounded = model->problem.unbounded;
    const double origin =
        unbounded == (LOW_END | HIGH_END) ? 0 : model->problem.meshed[0][unbounded == LOW_END];
    double points[2 * (MOST_DOUBLINGS + 1)];
    int count = 0;
    for (int k = cut.doublings; k >= 0 && unbounded & LOW_END; k--)
        points[count++] = origin - ldexp(cut.reach, k);
    if (unbounded != (LOW_END | HIGH_END))
        points[count++] = origin;
    for (int k = 0; k <= cut.doublings && unbounded & HIGH_END; k++)
        points[count++] = origin + ldexp(cut.reach, k);
    return mesh_interval(points, count, error);
}

static Levels *levels_with_reach(const Model *model, const double *gains, double reach,
                                 int element_degree, Error *error)
{
    const Cut cut = {reach, 0};
    Mesh *mesh = cut_mesh(model, cut, error);
    Model *own = mesh ? model_centred(model, gains, error) : NULL;
    Levels *levels = own ? levels_create(own, mesh, element_degree, error) : NULL;
    if (!own)
        mesh_free(mesh);
    if (levels)
        levels->cut = cut;
    return levels;
}

/* How many widths of a typical solution the reach holds; NAN if the problem cannot be posed there.
 */
static double widths_in(const Model *model, double reach, double *gains)
{
    Error unfit;
    Levels *levels = levels_with_reach(model, NULL, reach, 1, &unfit);
    double widths = NAN;
    if (levels && levels_reach(levels, LEVEL_FOR_WIDTHS, NULL, &unfit)) {
        const Operator *op = levels->operators[LEVEL_FOR_WIDTHS];
        const Roughness typical = roughness_up_to(op, 1);
        widths = reach / thinnest_layer(op, 1).width;
        /* The translation then gets an eigenvalue of about the reaction's rate. */
        for (int i = 0; i < op->function_count; i++)
            gains[i] = fmax(typical.rate, op->scales->slowest_rate) * reach /
                       (fmax(widths, 1) * pow(op->scales->unit[i], 2));
    }
    levels_release(levels);
    return widths;
}

/* A problem with no length of its own takes that of its finite end. */
static double choose_reach(const Model *model, double *gains)
{
    const double end = fmax(fabs(model->problem.meshed[0][0]), fabs(model->problem.meshed[0][1]));
    const double usual = exp2(ceil(log2(end)));
    const int direction = widths_in(model, usual, gains) < WIDTHS_IN_REACH ? 1 : -1;
    for (int k = direction; abs(k) <= MOST_DOUBLINGS; k += direction) {
        const double widths = widths_in(model, ldexp(usual, k), gains);
        if (isnan(widths))
            break;
        if ((widths < WIDTHS_IN_REACH) != (direction > 0))
            return ldexp(usual, direction > 0 ? k : k + 1);
    }
    return usual * exp2(floor(log2(WIDTHS_IN_REACH)));
}

Levels *levels_cut_off(Model *model, Mesh *mesh, int element_degree, Error *error)
{
    double gains[MAX_FIELDS] = {0};
    const double reach = choose_reach(model, gains);
    const bool slides = model->problem.unbounded == (LOW_END | HIGH_END) && model->degree != 1 &&
                        model_ignores_axis(model, 0) && !isnan(widths_in(model, reach, gains));
    Levels *levels = levels_with_reach(model, slides ? gains : NULL, reach, element_degree, error);
    model_free(model);
    mesh_free(mesh);
    return levels;
}

bool levels_are_cut(const Levels *levels)
{
    return levels->model->problem.unbounded != 0;
}

Levels *levels_widened(Levels *levels, Cut cut, Error *error)
{
    Levels *narrow = levels_base(levels);
    Mesh *mesh = cut_mesh(narrow->model, cut, error);
    Levels *widened =
        mesh ? levels_on_mesh(narrow, mesh, levels_space(narrow, 0)->degree, error) : NULL;
    if (widened)
        widened->cut = cut;
    return widened;
}

static double value_at(const Space *space, Field field, double x)
{
    double barycentric[MAX_VERTICES] = {0};
    const int cell = space_nearest_cell(space, &x);
    space_depth_in_cell(space, cell, &x, barycentric);
    return space_value_in_cell(space, cell, barycentric, field);
}

double *function_continued(const Levels *from, int from_level, const double *u, double shift,
                           const Levels *to, int to_level)
{
    const Space *own = levels_space(from, from_level), *wider = levels_space(to, to_level);
    const System *system = from->operators[from_level]->system;
    const int m = system->field_count;
    double ends[2][MAX_DIMENSION];
    mesh_bounds(own->mesh, ends[0], ends[1]);
    double slopes[2][MAX_FIELDS] = {{0}};
    for (int k = 0; k < 2 * m; k++) {
        const int end = own->mesh->facet_patch[k / m], i = k % m;
        const Field field = {u + i, m, i};
        const double step = NEAR * (*ends[!end] - *ends[end]);
        if (!system->fixed[own->facet_nodes[k / m] * m + i] &&
            i < system->model->problem.field_count)
            slopes[end][i] =
                (value_at(own, field, *ends[end] + step) - value_at(own, field, *ends[end])) / step;
    }
    double *continued = function_create(to->operators[to_level], NULL);
    for (int node = 0; node < wider->node_count; node++) {
        const double x = *space_point(wider, node) + shift,
                     inside = fmax(*ends[0], fmin(*ends[1], x));
        for (int i = 0; i < m; i++)
            continued[node * m + i] =
                value_at(own, (Field){u + i, m, i}, inside) + slopes[x > inside][i] * (x - inside);
    }
    return continued;
}

int function_other_places(const Levels *levels, int level, const double *u, int most,
                          double *shifts)
{
    const PointTerm *phase = model_phase_condition(levels->model);
    if (!phase || levels->model->problem.unbounded != (LOW_END | HIGH_END))
        return 0;
    const Space *space = levels_space(levels, level);
    double *defects = function_values_of(levels->operators[level], phase->expr, u);
    double steepest = 0;
    int count = 0;
    for (int pass = 0; pass < 2 && defects; pass++)
        for (int cell = 0; cell < space->cells.count && count < most; cell++) {
            const int *ends = simplex_nodes(&space->cells, cell);
            const double a = *space_point(space, ends[0]), b = *space_point(space, ends[1]);
            const double slope = (defects[ends[1]] - defects[ends[0]]) / (b - a);
            const double shift = a - defects[ends[0]] / slope - phase->position[0];
            steepest = fmax(steepest, fabs(slope));
            if (pass > 0 && defects[ends[0]] * defects[ends[1]] < 0 &&
                fabs(slope) > NEAR * steepest && fabs(shift) > fabs(b - a))
                shifts[count++] = shift;
        }
    free(defects);
    return count;
}

double function_drift(const Levels *levels, const double *u)
{
    const int drift = levels->model->drift;
    return drift ? u[drift] / levels->scales.unit[drift] : NAN;
}
