#include "method/continuation/events.h"

#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* The branch near a straight line, by the distance s along that. */
typedef struct {
    Tracer *tracer;
    const double *origin;
    double *direction;
    double *x; /* the last point found */
    int rank;  /* of the eigenvalue that is to vanish; or BY_TANGENT */
} Section;

/* NAN on failure. */
static double value_at(const Section *section, double s)
{
    Tracer *tracer = section->tracer;
    double *x = tracer_new_point(tracer, section->origin);
    vector_add(tracer->length, s, section->direction, x);
    double value = NAN;
    if (tracer_correct(tracer, x, section->direction)) {
        vector_copy(tracer->length, x, section->x);
        Spectrum spectrum =
            section->rank < 0 ? (Spectrum){0} : tracer_spectrum(tracer, x, section->rank, 1, false);
        if (section->rank < 0 && tracer_tangent(tracer, section->x, section->direction, x))
            value = x[tracer->size];
        else if (section->rank >= 0 && spectrum.count > section->rank)
            value = spectrum.real[section->rank];
        spectrum_free(&spectrum);
    }
    free(x);
    return value;
}

/* The Illinois form of false position. Right at a branch point the corrector may fail; the point is
 * then reached in a straight line from the last that it found. */
static void find_root(const Section *section, double length, double at_start, double at_end)
{
    const int n = section->tracer->length;
    double s[2] = {0, length};
    double value[2] = {at_start, at_end};
    vector_copy(n, section->origin, section->x);
    if (!(at_start * at_end < 0)) {
        value_at(section, fabs(at_start) < fabs(at_end) ? 0 : length);
        return;
    }
    const double negligible = EVENT_ACCURACY * fabs(at_end - at_start) / length;
    for (int k = 0, last_side = -1; k < MOST_EVALUATIONS && s[1] - s[0] > EVENT_ACCURACY; k++) {
        const double between = s[0] + (s[1] - s[0]) * value[0] / (value[0] - value[1]);
        const double found = value_at(section, between);
        if (isnan(found))
            vector_add(n, between - s[last_side > 0], section->direction, section->x);
        if (!(fabs(found) > negligible))
            return;
        const int side = found * value[0] < 0;
        s[side] = between;
        value[side] = found;
        value[!side] /= side == last_side ? 2 : 1;
        last_side = side;
    }
}

static Section section_between(Tracer *tracer, const double *start, const double *end, int rank,
                               double *length)
{
    const Section section = {tracer, start, tracer_chord(tracer, start, end),
                             tracer_new_point(tracer, start), rank};
    *length = tracer_normalise(tracer, section.direction);
    return section;
}

Crossing locate_crossing(Tracer *tracer, const double *start, const double *end, int index,
                         int end_index)
{
    const bool rising = end_index > index;
    const int rank = rising ? index : index - 1, most = abs(end_index - index);
    double length = 0;
    const Section section = section_between(tracer, start, end, rank, &length);
    const double at_start = value_at(&section, 0);
    const double at_end = value_at(&section, length);
    find_root(&section, length, at_start, at_end);
    free(section.direction);
    Crossing crossing = {section.x, 1, false};
    Spectrum spectrum =
        tracer_spectrum(tracer, crossing.x, rising ? index : end_index, most, false);
    if (spectrum.count > rank) {
        const double slack = CROSS_TOGETHER * fabs(at_end - at_start);
        const int way = rising ? 1 : -1;
        for (int k = rank + way; crossing.multiplicity < most && k < spectrum.count &&
                                 fabs(spectrum.real[k] - spectrum.real[rank]) <= slack;
             k += way)
            crossing.multiplicity++;
        crossing.oscillates = fabs(spectrum.imaginary[rank]) > SAFETY * slack;
    }
    spectrum_free(&spectrum);
    return crossing;
}

double *locate_turn(Tracer *tracer, const double *start, const double *end, double start_slope,
                    double end_slope)
{
    double length = 0;
    const Section section = section_between(tracer, start, end, BY_TANGENT, &length);
    find_root(&section, length, start_slope, end_slope);
    free(section.direction);
    return section.x;
}

/* The last few points of a branch at which an eigenvalue is known, the latest first. */
typedef struct {
    int count;
    double values[3], ts[3];
} History;

static void remember(History *known, double value, double t)
{
    *known = (History){(int)fmin(3, known->count + 1),
                       {value, known->values[0], known->values[1]},
                       {t, known->ts[0], known->ts[1]}};
}

/* By Lagrange's formula, with t as a function of the eigenvalue. */
static double t_at_zero(const History *known)
{
    double t = known->ts[0];
    for (int i = 1; i < known->count; i++) {
        double term = known->ts[i] - known->ts[0];
        for (int j = 0; j < known->count; j++)
            term *= j == i ? 1 : known->values[j] / (known->values[j] - known->values[i]);
        t += term;
    }
    return t;
}

/* The secant method. The last step is left to interpolation, since right at a branch point it could
 * not be corrected. */
bool polish_crossing(Tracer *tracer, double *x, const double *heading, int rank)
{
    const int n = tracer->size;
    const Section section = {tracer, x, tracer_new_point(tracer, heading),
                             tracer_new_point(tracer, NULL), rank};
    tracer_normalise(tracer, section.direction);
    History known = {0};
    double s = -SAME_EVENT;
    double step = 2 * SAME_EVENT;
    bool found = false;
    for (int k = 0, hits = 0; k < MOST_EVALUATIONS && !found; k++) {
        const double value = value_at(&section, s);
        if (isnan(value) && known.count < 2)
            break;
        if (isnan(value)) { /* it has hit the singular point, and stops short of it */
            found = ++hits > FEW;
            s -= step / SAFETY;
            step -= step / SAFETY;
            continue;
        }
        remember(&known, value, section.x[n]);
        if (k > 0) {
            const double share =
                fmax(-SMALL_CHANGE / fabs(step),
                     fmin(SMALL_CHANGE / fabs(step), value / (known.values[1] - value)));
            found = fabs(share * step * step) < tracer->accuracy && fabs(share) < 1;
            step *= share;
        }
        s += step;
    }
    found = found && isfinite(t_at_zero(&known));
    if (found) {
        vector_copy(n, section.x, x);
        x[n] = t_at_zero(&known);
    }
    free(section.direction);
    free(section.x);
    return found;
}
