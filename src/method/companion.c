#include "method/companion.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include "linalg/roots.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Roots nearer than this, relatively, are one choice: a multiple root splits by eps^(1/k). */
static const double SAME_ROOT = 1e-4;

bool *companion_new_nodes(const Ladder *ladder, int level, bool all)
{
    const System *system = ladder_system(ladder, level);
    bool *is_new = NEW(bool, system->space->node_count);
    for (int row = 0; row < system->size; row++)
        if (!system->fixed[row])
            is_new[row / system->field_count] = true;
    for (int n = 0; !all && level > 0 && n < system->space->coarser->node_count; n++)
        is_new[ladder_transfer(ladder, level)->fine_node[n]] = false;
    return is_new;
}

int companion_sweeps(const Model *model)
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

Line *companion_lines(const System *system, const double *parent, const bool *is_new, int sweep)
{
    Line *lines = NEW(Line, system->space->node_count);
    double *affine = affine_residual(system, parent);
    for (int node = 0; node < system->space->node_count; node++)
        if (!is_new[node])
            lines[node].equation = -1;
        else if (companion_sweeps(system->model) == 1)
            lines[node] = only_line(system, parent, affine, node);
        else
            lines[node] = line_of_one_field(system, parent, node, sweep);
    free(affine);
    return lines;
}

typedef struct {
    const Scales *scales;
    Choices choices;
    int count, capacity; /* of the choices so far, and of their values */
} Collector;

static double distance(const Scales *scales, const double *a, const double *b)
{
    double difference[MAX_FIELDS];
    for (int i = 0; i < scales->field_count; i++)
        difference[i] = a[i] - b[i];
    return scaled_height(scales, scales->field_count, difference);
}

/* Inserts a choice among those of the last node, by distance from the parent's values there. */
static void add_choice(Collector *collector, const double *own, const double *state)
{
    const Scales *scales = collector->scales;
    const int m = scales->field_count;
    const double height = scaled_height(scales, m, state);
    int place = collector->count;
    for (int c = collector->count - 1; c >= collector->choices.start[collector->choices.node_count];
         c--) {
        const double *other = collector->choices.values + c * m;
        if (distance(scales, state, other) <= SAME_ROOT * (height + scales->smallest))
            return;
        if (distance(scales, state, own) < distance(scales, other, own))
            place = c;
    }
    if (!isfinite(height))
        return;
    GROW(double, collector->choices.values, (collector->count + 1) * m, collector->capacity);
    double *slot = collector->choices.values + place * m;
    memmove(slot + m, slot, (size_t)(collector->count++ - place) * m * sizeof(double));
    memcpy(slot, state, (size_t)m * sizeof(double));
}

/* A complex pair stands for two real roots that a finer level may have, so its real part counts. */
static void add_roots(Collector *collector, const double *own, const Line *line, const double *c,
                      int degree)
{
    double real[MAX_DEGREE];
    double imaginary[MAX_DEGREE];
    const int count = line->equation < 0 ? 0 : polynomial_roots(c, degree, real, imaginary);
    if (count > collector->choices.degree)
        collector->choices.degree = count;
    for (int r = 0; r < count; r++) {
        double state[MAX_FIELDS];
        for (int i = 0; i < collector->scales->field_count; i++)
            state[i] = line->base[i] + real[r] * line->direction[i];
        add_choice(collector, own, state);
    }
}

Choices companion_choices(const Ladder *ladder, int level, const double *parent, const bool *is_new)
{
    const System *system = ladder_system(ladder, level);
    const int nodes = system->space->node_count;
    const int degree = ladder->model->degree;
    const int sweeps = degree == NOT_POLYNOMIAL ? 0 : companion_sweeps(ladder->model);
    Line *lines[MAX_FIELDS];
    double *polynomials[MAX_FIELDS];
    for (int s = 0; s < sweeps; s++) {
        lines[s] = companion_lines(system, parent, is_new, s);
        polynomials[s] = local_polynomials(system, parent, lines[s]);
    }
    Collector collector = {
        &ladder->scales, {.nodes = NEW(int, nodes), .start = NEW(int, nodes + 1)}, 0, 0};
    Choices *choices = &collector.choices;
    for (int node = 0; node < nodes; node++) {
        if (!is_new[node])
            continue;
        const double *own = parent + node * system->field_count;
        for (int s = 0; s < sweeps; s++)
            add_roots(&collector, own, &lines[s][node],
                      polynomials[s] + (size_t)node * (degree + 1), degree);
        if (collector.count == choices->start[choices->node_count])
            add_choice(&collector, own, own);
        choices->nodes[choices->node_count++] = node;
        choices->start[choices->node_count] = collector.count;
    }
    for (int s = 0; s < sweeps; s++) {
        free(lines[s]);
        free(polynomials[s]);
    }
    return collector.choices;
}

void choices_free(Choices *choices)
{
    free(choices->nodes);
    free(choices->start);
    free(choices->values);
    *choices = (Choices){0};
}
