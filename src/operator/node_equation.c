#include "operator/node_equation.h"

#include "base/memory.h"
#include "linalg/chebyshev.h"
#include "linalg/companion_matrix.h"
#include "linalg/dense.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A value that is shared has only a part of its equation at any one node. */
static bool has_own_equation(const System *system, int row)
{
    return !system->fixed[row] && !system->model->roles[row % system->field_count].is_number &&
           (!system->sources || (system->sources[row] == row && system->equations[row] == row));
}

bool *new_nodes(const Levels *levels, int level, bool all)
{
    const Operator *op = levels->operators[level];
    bool *is_new = NEW(bool, op->node_count);
    for (int row = 0; row < op->value_count; row++)
        is_new[row / op->field_count] =
            is_new[row / op->field_count] || has_own_equation(op->system, row);
    for (int n = 0;
         !all && level > levels_root(levels, level) && n < levels->operators[level - 1]->node_count;
         n++)
        if (levels_transfer(levels, level)->fine_node[n] >= 0)
            is_new[levels_transfer(levels, level)->fine_node[n]] = false;
    return is_new;
}

int *last_node_in_equations(const Operator *op, const int *nodes, int count)
{
    const Pattern *neighbours = &op->system->space->neighbours;
    int *last = NEW(int, op->free_count);
    for (int k = 0; k < count; k++)
        for (int e = neighbours->start[nodes[k]]; e < neighbours->start[nodes[k] + 1]; e++)
            for (int i = 0; i < op->field_count; i++) {
                const int position = op->positions[neighbours->columns[e] * op->field_count + i];
                if (position >= 0)
                    last[position] = k + 1;
            }
    return last;
}

static int rounds_of(const Model *model)
{
    return model->combination_count >= model->field_count - 1 ? 1 : model->field_count;
}

int node_equation_rounds(const Operator *op)
{
    return rounds_of(op->system->model);
}

int node_equation_most_roots(const Operator *op)
{
    return op->system->model->degree == NOT_POLYNOMIAL ? SERIES_POINTS : op->system->model->degree;
}

static Line line_of_one_field(const System *system, const double *parent, int node, int field)
{
    const int m = system->field_count;
    Line line = {.equation = has_own_equation(system, node * m + field) ? field : -1};
    memcpy(line.base, parent + node * m, (size_t)m * sizeof(double));
    line.base[field] = 0;
    line.direction[field] = 1;
    return line;
}

/* With field `driver` at t, the linear combinations of the node's equations fix the others. */
static bool eliminate(const System *system, const double *parent, const double *affine, int node,
                      int driver, Line *line)
{
    const int m = system->field_count;
    const int n = m - 1;
    double matrix[MAX_FIELDS * MAX_FIELDS] = {0};
    double sides[2 * MAX_FIELDS] = {0}; /* the others' changes at t = 0, and their slopes */
    for (int c = 0; c < n; c++)
        for (int i = 0; i < m; i++) {
            const double weight = system->model->weights[c][i] * system->signs[i];
            const double driving = weight * local_coupling(system, node, i, driver);
            sides[c] += driving * parent[node * m + driver] - weight * affine[node * m + i];
            sides[n + c] -= driving;
            for (int k = 0; k < n; k++)
                matrix[k * n + c] += weight * local_coupling(system, node, i, k + (k >= driver));
        }
    if (!dense_solve(n, matrix, 2, sides))
        return false;
    *line = line_of_one_field(system, parent, node, driver);
    line->equation = system->model->nonlinear_equation;
    for (int k = 0; k < n; k++) {
        line->base[k + (k >= driver)] += sides[k];
        line->direction[k + (k >= driver)] = sides[n + k];
    }
    return true;
}

static Line only_line(const System *system, const double *parent, const double *affine, int node)
{
    const int m = system->field_count;
    int free_count = 0;
    int first_free = 0;
    for (int i = m - 1; i >= 0; i--)
        if (has_own_equation(system, node * m + i)) {
            free_count++;
            first_free = i;
        }
    Line line;
    for (int driver = 0; driver < m && m > 1 && free_count == m; driver++)
        if (eliminate(system, parent, affine, node, driver, &line))
            return line;
    return line_of_one_field(system, parent, node, first_free);
}

static Line *lines_of(const System *system, const double *parent, const bool *is_new, int round)
{
    Line *lines = NEW(Line, system->space->node_count);
    double *affine = affine_residual(system, parent);
    for (int node = 0; node < system->space->node_count; node++)
        if (!is_new[node])
            lines[node].equation = -1;
        else if (rounds_of(system->model) == 1)
            lines[node] = only_line(system, parent, affine, node);
        else
            lines[node] = line_of_one_field(system, parent, node, round);
    free(affine);
    return lines;
}

static int driving_field(const Line *line)
{
    int field = 0;
    while (line->direction[field] != 1 || line->base[field] != 0)
        field++;
    return field;
}

/* Narrows a line's range to the samples around the smallest that are finite and not far larger. */
static bool narrow(Line *line, const double *values)
{
    int smallest = 0;
    for (int k = 1; k < SERIES_POINTS; k++)
        smallest =
            fabs(values[k]) < fabs(values[smallest]) || isnan(values[smallest]) ? k : smallest;
    const int neighbour =
        smallest + (smallest + 1 < SERIES_POINTS && isfinite(values[smallest + 1]) ? 1
                    : smallest > 0                                                 ? -1
                                                                                   : 0);
    const double limit = SERIES_SPREAD * fmax(fabs(values[smallest]), fabs(values[neighbour]));
    int first = smallest;
    int last = smallest;
    while (first > 0 && fabs(values[first - 1]) <= limit)
        first--;
    while (last + 1 < SERIES_POINTS && fabs(values[last + 1]) <= limit)
        last++;
    if (first == last || last - first == SERIES_POINTS - 1)
        return false;
    const double middle = (line->low + line->high) / 2;
    const double radius = (line->high - line->low) / 2;
    line->low = middle + radius * chebyshev_point(first, SERIES_POINTS);
    line->high = middle + radius * chebyshev_point(last, SERIES_POINTS);
    return true;
}

static double *sample_lines(const Operator *op, const double *parent, Line *lines)
{
    const System *system = op->system;
    const int nodes = system->space->node_count;
    const double reach = SERIES_REACH * fmax(1, function_height(op, parent));
    for (Line *line = lines; line < lines + nodes; line++)
        if (line->equation >= 0)
            line->low = -(line->high = reach * op->scales->unit[driving_field(line)]);
    for (int pass = 0;; pass++) {
        double *values = local_samples(system, parent, lines, SERIES_POINTS);
        bool narrowed = false;
        for (int node = 0; node < nodes && pass < MOST_NARROWINGS; node++)
            narrowed = (lines[node].equation >= 0 &&
                        narrow(&lines[node], values + (size_t)node * SERIES_POINTS)) ||
                       narrowed;
        if (!narrowed)
            return values;
        free(values);
    }
}

NodeEquations node_equations_create(const Operator *op, const double *parent, const bool *is_new,
                                    int round)
{
    const System *system = op->system;
    Line *lines = lines_of(system, parent, is_new, round);
    if (system->model->degree == NOT_POLYNOMIAL)
        return (NodeEquations){system, lines, SERIES_POINTS, sample_lines(op, parent, lines)};
    return (NodeEquations){system, lines, system->model->degree + 1,
                           local_polynomials(system, parent, lines)};
}

void node_equations_free(NodeEquations *equations)
{
    free(equations->lines);
    free(equations->numbers);
}

static void find_roots_of_series(NodePolynomial *series, const double *values)
{
    series->degree = chebyshev_fit(values, SERIES_POINTS, SERIES_TAIL, series->coefficients);
    const int count =
        chebyshev_roots(series->coefficients, series->degree, series->real, series->imaginary);
    const double farthest = series->degree + 1 < SERIES_POINTS - 2 ? SERIES_NEAR_RANGE : 0;
    const double radius = (series->high - series->low) / 2;
    series->root_count = 0;
    for (int k = 0; k < count; k++)
        if (fabs(series->real[k]) <= 1 && fabs(series->imaginary[k]) <= farthest) {
            series->real[series->root_count] = series->low + radius * (1 + series->real[k]);
            series->imaginary[series->root_count++] = radius * series->imaginary[k];
        }
}

bool node_equation_solve(const NodeEquations *equations, int node, NodePolynomial *polynomial)
{
    const Line *line = &equations->lines[node];
    const double *numbers = equations->numbers + (size_t)node * equations->length;
    if (line->equation < 0)
        return false;
    polynomial->equation = line->equation;
    polynomial->field = driving_field(line);
    memcpy(polynomial->base, line->base, sizeof line->base);
    memcpy(polynomial->direction, line->direction, sizeof line->direction);
    polynomial->is_series = equations->system->model->degree == NOT_POLYNOMIAL;
    polynomial->low = line->low;
    polynomial->high = line->high;
    if (polynomial->is_series) {
        find_roots_of_series(polynomial, numbers);
    } else {
        vector_copy(equations->length, numbers, polynomial->coefficients);
        polynomial->degree = polynomial->root_count = polynomial_roots(
            numbers, equations->length - 1, polynomial->real, polynomial->imaginary);
    }
    return true;
}
