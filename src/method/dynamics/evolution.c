#include "method/dynamics/evolution.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/functions.h"
#include "operator/levels.h"

#include <math.h>
#include <stdlib.h>

Evolution *evolution_share(Evolution *evolution)
{
    if (evolution)
        evolution->references++;
    return evolution;
}

void evolution_release(Evolution *evolution)
{
    if (!evolution || --evolution->references > 0)
        return;
    for (int k = 0; k < evolution->count; k++)
        free(evolution->moments[k].u);
    free(evolution->moments);
    levels_release(evolution->levels);
    free(evolution);
}

void evolution_add(Evolution *evolution, double time, double *u)
{
    GROW(Moment, evolution->moments, evolution->count, evolution->capacity);
    Moment *moment = &evolution->moments[evolution->count++];
    moment->time = time;
    moment->u = u;
}

static const Operator *operator_of(const Evolution *evolution)
{
    return evolution->levels->operators[evolution->level];
}

/* By Lagrange's formula, from the moments around. It leaves out any that crowd a neighbour, as
 * where the steps begin again, since those would magnify errors. */
double *evolution_state(const Evolution *evolution, double time)
{
    const Moment *first = evolution->moments, *last = evolution_last(evolution), *next = first;
    while (next < last && next->time < time)
        next++;
    if (next == first || next->time <= time)
        return function_create(operator_of(evolution), next->u);
    const double least_gap = (next->time - next[-1].time) / FEW;
    double times[2 * FEW] = {next[-1].time, next->time}, weights[2 * FEW];
    const double *states[2 * FEW] = {next[-1].u, next->u};
    int count = 2;
    for (int way = -1; way <= 1; way += 2) {
        const Moment *taken = way < 0 ? next - 1 : next, *end = way < 0 ? first : last;
        const int most = count + FEW - 1;
        for (const Moment *moment = taken; moment != end && count < most;) {
            moment += way;
            if (moment == first || fabs(moment->time - taken->time) < least_gap)
                continue;
            taken = moment;
            times[count] = moment->time;
            states[count++] = moment->u;
        }
    }
    for (int i = 0; i < count; i++) {
        weights[i] = 1;
        for (int j = 0; j < count; j++)
            weights[i] *= j == i ? 1 : (time - times[j]) / (times[i] - times[j]);
    }
    double *u = function_create(operator_of(evolution), NULL);
    vector_combine(operator_of(evolution)->value_count, count, weights, states, u);
    return u;
}

static double distance(const Operator *op, const double *u, const double *v)
{
    double *difference = function_create(op, u);
    vector_add(op->value_count, -1, v, difference);
    const double height = function_amplitude(op, difference);
    free(difference);
    return height;
}

double evolution_horizon(const Evolution *evolution)
{
    const Operator *op = operator_of(evolution);
    const Moment *first = evolution->moments, *last = evolution_last(evolution), *moment = last;
    if (evolution->end == FLOW_SETTLED) {
        double farthest = 0;
        for (const Moment *other = first; other < last; other++)
            farthest =
                fmax(farthest, fmin(2 * evolution->reference, distance(op, other->u, last->u)));
        while (moment > first + 1 && distance(op, moment[-1].u, last->u) < UNSEEN_CHANGE * farthest)
            moment--;
    } else if (evolution->end == FLOW_BLEW_UP || evolution->end == FLOW_GROWS) {
        const double ceiling = HEADROOM * fmax(1, function_amplitude(op, first->u));
        while (moment > first + 1 && (function_amplitude(op, moment[-1].u) > ceiling ||
                                      moment[-1].time > (1 - UNSEEN_CHANGE) * last->time))
            moment--;
    }
    return moment->time;
}

void evolution_even_times(const Evolution *evolution, int count, double *times)
{
    const Moment *moments = evolution->moments;
    const double horizon = evolution_horizon(evolution);
    double *ways = NEW(double, evolution->count);
    int last = 0;
    for (; moments[last].time < horizon; last++)
        ways[last + 1] =
            ways[last] + distance(operator_of(evolution), moments[last].u, moments[last + 1].u);
    for (int i = 0, k = 0; i < count; i++) {
        const double share = count > 1 ? (double)i / (count - 1) : 1, way = share * ways[last];
        while (k + 1 < last && ways[k + 1] < way)
            k++;
        times[i] = share == 1 || !(ways[last] > 0) || !(ways[k + 1] > ways[k])
                       ? share * horizon
                       : moments[k].time + (moments[k + 1].time - moments[k].time) *
                                               (way - ways[k]) / (ways[k + 1] - ways[k]);
    }
    free(ways);
}
