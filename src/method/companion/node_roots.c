#include "method/companion/node_roots.h"

#include "base/memory.h"
#include "operator/node_equation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Roots nearer than this, relatively, are one choice: a multiple root splits by eps^(1/k). */
static const double SAME_ROOT = 1e-4;

bool *companion_new_nodes(const Levels *levels, int level, bool all)
{
    const System *system = levels_system(levels, level);
    bool *is_new = NEW(bool, system->space->node_count);
    for (int row = 0; row < system->size; row++)
        if (!system->fixed[row])
            is_new[row / system->field_count] = true;
    for (int n = 0; !all && level > 0 && n < system->space->coarser->node_count; n++)
        is_new[levels_transfer(levels, level)->fine_node[n]] = false;
    return is_new;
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
static void add_roots(Collector *collector, const double *own, const Sweep *sweep, int node)
{
    NodePolynomial polynomial;
    if (!sweep_polynomial(sweep, node, &polynomial))
        return;
    if (polynomial.degree > collector->choices.degree)
        collector->choices.degree = polynomial.degree;
    for (int r = 0; r < polynomial.root_count; r++) {
        double state[MAX_FIELDS];
        for (int i = 0; i < collector->scales->field_count; i++)
            state[i] = polynomial.base[i] + polynomial.real[r] * polynomial.direction[i];
        add_choice(collector, own, state);
    }
}

Choices companion_choices(const Levels *levels, int level, const double *parent, const bool *is_new)
{
    const System *system = levels_system(levels, level);
    const int nodes = system->space->node_count;
    const int count = sweep_count(levels->model);
    Sweep sweeps[MAX_FIELDS];
    for (int s = 0; s < count; s++)
        sweeps[s] = sweep_create(system, &levels->scales, parent, is_new, s);
    Collector collector = {
        &levels->scales,
        {.nodes = NEW(int, nodes), .start = NEW(int, nodes + 1), .values = NEW(double, nodes)},
        0,
        nodes};
    Choices *choices = &collector.choices;
    for (int node = 0; node < nodes; node++) {
        if (!is_new[node])
            continue;
        const double *own = parent + node * system->field_count;
        for (int s = 0; s < count; s++)
            add_roots(&collector, own, &sweeps[s], node);
        if (collector.count == choices->start[choices->node_count])
            add_choice(&collector, own, own);
        choices->nodes[choices->node_count++] = node;
        choices->start[choices->node_count] = collector.count;
    }
    for (int s = 0; s < count; s++)
        sweep_free(&sweeps[s]);
    return collector.choices;
}

void choices_free(Choices *choices)
{
    free(choices->nodes);
    free(choices->start);
    free(choices->values);
    *choices = (Choices){0};
}
