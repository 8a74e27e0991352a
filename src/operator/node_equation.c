#include "operator/node_equation.h"

#include "base/memory.h"
#include "linalg/chebyshev.h"
#include "linalg/companion_matrix.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 33, MOST_NARROWINGS = 3 };

/* The range in play is this many times the larger of the problem's unit and the parent. */
static const double REACH = 3;
/* A series ends where its coefficients fall this far. Values that differ by more than the second
 * factor would drown the small ones, among which the roots are. */
static const double NEGLIGIBLE = 1e-10, WIDEST_SPREAD = 1e6;
/* Cutting a series short puts false roots on an ellipse around the range. A complex root counts if
 * it is this near the range, and the series converged so that the ellipse is far. */
static const double NEAR_RANGE = 0.3;

int sweep_count(const Model *model)
{
    return model->combination_count >= model->field_count - 1 ? 1 : model->field_count;
}

static Line line_of_one_field(const System *system, const double *parent, int node, int field)
{
    const int m = system->field_count;
    Line line = {.equation = system->fixed[node * m + field] ? -1 : field};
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
        if (!system->fixed[node * m + i]) {
            free_count++;
            first_free = i;
        }
    Line line;
    for (int driver = 0; driver < m && m > 1 && free_count == m; driver++)
        if (eliminate(system, parent, affine, node, driver, &line))
            return line;
    return line_of_one_field(system, parent, node, first_free);
}

static Line *lines_of(const System *system, const double *parent, const bool *is_new, int sweep)
{
    Line *lines = NEW(Line, system->space->node_count);
    double *affine = affine_residual(system, parent);
    for (int node = 0; node < system->space->node_count; node++)
        if (!is_new[node])
            lines[node].equation = -1;
        else if (sweep_count(system->model) == 1)
            lines[node] = only_line(system, parent, affine, node);
        else
            lines[node] = line_of_one_field(system, parent, node, sweep);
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
    for (int k = 1; k < SAMPLES; k++)
        smallest =
            fabs(values[k]) < fabs(values[smallest]) || isnan(values[smallest]) ? k : smallest;
    const int neighbour = smallest + (smallest + 1 < SAMPLES && isfinite(values[smallest + 1]) ? 1
                                      : smallest > 0                                           ? -1
                                                                                               : 0);
    const double limit = WIDEST_SPREAD * fmax(fabs(values[smallest]), fabs(values[neighbour]));
    int first = smallest;
    int last = smallest;
    while (first > 0 && fabs(values[first - 1]) <= limit)
        first--;
    while (last + 1 < SAMPLES && fabs(values[last + 1]) <= limit)
        last++;
    if (first == last || last - first == SAMPLES - 1)
        return false;
    const double middle = (line->low + line->high) / 2;
    const double radius = (line->high - line->low) / 2;
    line->low = middle + radius * chebyshev_point(first, SAMPLES);
    line->high = middle + radius * chebyshev_point(last, SAMPLES);
    return true;
}

static double *sample_lines(const System *system, const Scales *scales, const double *parent,
                            Line *lines)
{
    const int nodes = system->space->node_count;
    const double reach = REACH * fmax(1, scaled_height(scales, system->size, parent));
    for (Line *line = lines; line < lines + nodes; line++)
        if (line->equation >= 0)
            line->low = -(line->high = reach * scales->unit[driving_field(line)]);
    for (int pass = 0;; pass++) {
        double *values = local_samples(system, parent, lines, SAMPLES);
        bool narrowed = false;
        for (int node = 0; node < nodes && pass < MOST_NARROWINGS; node++)
            narrowed = (lines[node].equation >= 0 &&
                        narrow(&lines[node], values + (size_t)node * SAMPLES)) ||
                       narrowed;
        if (!narrowed)
            return values;
        free(values);
    }
}

Sweep sweep_create(const System *system, const Scales *scales, const double *parent,
                   const bool *is_new, int number)
{
    Line *lines = lines_of(system, parent, is_new, number);
    if (system->model->degree == NOT_POLYNOMIAL)
        return (Sweep){system, lines, SAMPLES, sample_lines(system, scales, parent, lines)};
    return (Sweep){system, lines, system->model->degree + 1,
                   local_polynomials(system, parent, lines)};
}

void sweep_free(Sweep *sweep)
{
    free(sweep->lines);
    free(sweep->numbers);
}

static void find_roots_of_series(NodePolynomial *series, const double *values)
{
    series->degree = chebyshev_fit(values, SAMPLES, NEGLIGIBLE, series->coefficients);
    const int count =
        chebyshev_roots(series->coefficients, series->degree, series->real, series->imaginary);
    const double farthest = series->degree < SAMPLES - 3 ? NEAR_RANGE : 0;
    const double radius = (series->high - series->low) / 2;
    series->root_count = 0;
    for (int k = 0; k < count; k++)
        if (fabs(series->real[k]) <= 1 && fabs(series->imaginary[k]) <= farthest) {
            series->real[series->root_count] = series->low + radius * (1 + series->real[k]);
            series->imaginary[series->root_count++] = radius * series->imaginary[k];
        }
}

bool sweep_polynomial(const Sweep *sweep, int node, NodePolynomial *polynomial)
{
    const Line *line = &sweep->lines[node];
    const double *numbers = sweep->numbers + (size_t)node * sweep->length;
    if (line->equation < 0)
        return false;
    polynomial->equation = line->equation;
    polynomial->field = driving_field(line);
    memcpy(polynomial->base, line->base, sizeof line->base);
    memcpy(polynomial->direction, line->direction, sizeof line->direction);
    polynomial->is_series = sweep->system->model->degree == NOT_POLYNOMIAL;
    polynomial->low = line->low;
    polynomial->high = line->high;
    if (polynomial->is_series) {
        find_roots_of_series(polynomial, numbers);
    } else {
        vector_copy(sweep->length, numbers, polynomial->coefficients);
        polynomial->degree = polynomial->root_count =
            polynomial_roots(numbers, sweep->length - 1, polynomial->real, polynomial->imaginary);
    }
    return true;
}
