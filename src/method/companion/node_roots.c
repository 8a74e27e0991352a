#include "method/companion/node_roots.h"

#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Operator *op;
    Choices choices;
    int count, capacity; /* of the choices so far, and of their values */
} Collector;

/* Between two states, in units; from zero if b is NULL. */
static double distance(const Operator *op, const double *a, const double *b)
{
    double differences[MAX_FIELDS];
    for (int i = 0; i < op->field_count; i++)
        differences[i] = (a[i] - (b ? b[i] : 0)) / op->scales->unit[i];
    return vector_largest(op->field_count, differences, 1);
}

/* Inserts a choice among those of the last node, by distance from the parent's values there. */
static void add_choice(Collector *collector, const double *own, const double *state)
{
    const Operator *op = collector->op;
    const int m = op->field_count;
    const double height = distance(op, state, NULL);
    int place = collector->count;
    for (int c = collector->count - 1; c >= collector->choices.start[collector->choices.node_count];
         c--) {
        const double *other = collector->choices.values + c * m;
        if (distance(op, state, other) <= SAME_ROOT * (height + op->scales->smallest))
            return;
        if (distance(op, state, own) < distance(op, other, own))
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
static void add_roots(Collector *collector, const double *own, const NodeEquations *equations,
                      int node)
{
    NodePolynomial polynomial;
    if (!node_equation_solve(equations, node, &polynomial))
        return;
    if (polynomial.degree > collector->choices.degree)
        collector->choices.degree = polynomial.degree;
    for (int r = 0; r < polynomial.root_count; r++) {
        double state[MAX_FIELDS];
        for (int i = 0; i < collector->op->field_count; i++)
            state[i] = polynomial.base[i] + polynomial.real[r] * polynomial.direction[i];
        add_choice(collector, own, state);
    }
}

Choices node_roots(const Operator *op, const double *parent, const bool *is_new)
{
    const int nodes = op->node_count;
    const int rounds = node_equation_rounds(op);
    NodeEquations equations[MAX_FIELDS];
    for (int round = 0; round < rounds; round++)
        equations[round] = node_equations_create(op, parent, is_new, round);
    Collector collector = {.op = op,
                           .choices = {.nodes = NEW(int, nodes),
                                       .start = NEW(int, nodes + 1),
                                       .values = NEW(double, nodes)},
                           .capacity = nodes};
    Choices *choices = &collector.choices;
    for (int node = 0; node < nodes; node++) {
        if (!is_new[node])
            continue;
        const double *own = parent + node * op->field_count;
        for (int round = 0; round < rounds; round++)
            add_roots(&collector, own, &equations[round], node);
        if (collector.count == choices->start[choices->node_count])
            add_choice(&collector, own, own);
        choices->nodes[choices->node_count++] = node;
        choices->start[choices->node_count] = collector.count;
    }
    for (int round = 0; round < rounds; round++)
        node_equations_free(&equations[round]);
    return collector.choices;
}

void choices_free(Choices *choices)
{
    free(choices->nodes);
    free(choices->start);
    free(choices->values);
    *choices = (Choices){0};
}
