#include "assembly/points.h"

#include "base/memory.h"
#include "fem/locate.h"
#include "linalg/vector.h"

typedef struct LocatedPoint {
    const PointTerm *term;
    const int *nodes;
    double position[MAX_DIMENSION];
    double basis[1 + MAX_DIMENSION]
                [MAX_ELEMENT_NODES]; /* the values, and the derivative by each axis */
    const Expr *by_field[MAX_FIELDS][1 + MAX_DIMENSION], *by_input[MAX_INPUTS];
} LocatedPoint;

static void set_position(const Space *space, const PointTerm *term, double *position)
{
    vector_copy(space->dimension, term->is_anywhere ? space->points : term->position, position);
    for (int f = 0; term->side && f < space->mesh->facet_count; f++)
        if (space->mesh->facet_patch[f] == term->side - 1)
            *position = *space_point(space, space->facet_nodes[f]);
}

static void set_basis(const Space *space, int cell, const double *barycentric, LocatedPoint *point)
{
    const Element *element = space->cells.element;
    double slopes[MAX_ELEMENT_NODES][MAX_VERTICES];
    double gradients[MAX_VERTICES][MAX_DIMENSION];
    element_values(element, barycentric, point->basis[0]);
    element_slopes(element, barycentric, slopes);
    space_cell_gradients(space, cell, gradients);
    for (int axis = 0; axis < space->dimension; axis++)
        for (int a = 0; a < element->node_count; a++)
            for (int v = 0; v <= space->dimension; v++)
                point->basis[1 + axis][a] += slopes[a][v] * gradients[v][axis];
}

bool locate_points(System *system, Error *error)
{
    const Space *space = system->space;
    system->points = NEW(LocatedPoint, system->model->point_count);
    for (int k = 0; k < system->model->point_count; k++) {
        LocatedPoint *point = &system->points[k];
        point->term = &system->model->points[k];
        const Expr *expr = point->term->expr;
        set_position(space, point->term, point->position);
        double barycentric[MAX_VERTICES] = {0};
        const int cell = space_locate(space, point->position, barycentric);
        if (cell < 0)
            return error_at(error, expr->place, "the point in this term lies outside the domain");
        point->nodes = simplex_nodes(&space->cells, cell);
        set_basis(space, cell, barycentric, point);
        for (int i = 0; i < system->field_count; i++)
            for (int axis = VALUE; axis < space->dimension; axis++)
                point->by_field[i][1 + axis] = expr_derivative(&system->arena, expr, i, axis);
        for (int input = 0; input < MAX_INPUTS; input++)
            point->by_input[input] = expr_input_derivative(&system->arena, expr, input);
    }
    return true;
}

typedef struct {
    double fields[MAX_FIELDS], gradients[MAX_FIELDS * MAX_DIMENSION];
} PointState;

static ExprPoint sample(const System *system, const LocatedPoint *point, const double *u,
                        PointState *state)
{
    const int m = system->field_count;
    *state = (PointState){{0}, {0}};
    for (int a = 0; a < system->space->cells.element->node_count; a++)
        for (int i = 0; i < m; i++) {
            const double value = u[(long)point->nodes[a] * m + i];
            state->fields[i] += point->basis[0][a] * value;
            for (int axis = 0; axis < system->space->dimension; axis++)
                state->gradients[MAX_DIMENSION * i + axis] += point->basis[1 + axis][a] * value;
        }
    return (ExprPoint){point->position, state->fields, state->gradients, u + system->size};
}

static int row_of(const System *system, const LocatedPoint *point)
{
    return point->nodes[0] * system->field_count + point->term->field;
}

static void add_derivatives(const System *system, const LocatedPoint *point, const ExprPoint *at,
                            double *jacobian)
{
    const int m = system->field_count;
    for (int i = 0; i < m; i++)
        for (int c = 0; c <= system->space->dimension; c++) {
            const double slope = expr_evaluate(point->by_field[i][c], at);
            for (int a = 0; slope != 0 && a < system->space->cells.element->node_count; a++)
                jacobian[pattern_find(&system->pattern, row_of(system, point),
                                      point->nodes[a] * m + i)] += slope * point->basis[c][a];
        }
}

void points_add(const System *system, const double *u, double *residual, double *jacobian)
{
    for (int k = 0; k < system->model->point_count; k++) {
        const LocatedPoint *point = &system->points[k];
        PointState state;
        const ExprPoint at = sample(system, point, u, &state);
        residual[row_of(system, point)] += expr_evaluate(point->term->expr, &at);
        if (jacobian)
            add_derivatives(system, point, &at, jacobian);
    }
}

void points_add_slope(const System *system, const double *u, int input, double *slope)
{
    for (int k = 0; k < system->model->point_count; k++) {
        const LocatedPoint *point = &system->points[k];
        PointState state;
        const ExprPoint at = sample(system, point, u, &state);
        slope[row_of(system, point)] += expr_evaluate(point->by_input[input], &at);
    }
}
