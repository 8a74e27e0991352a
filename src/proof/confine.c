/* "Confining the solutions". */
#include "proof/confine.h"

#include <math.h>

enum {
    TIME_PIECES = 32,
    VALUE_PIECES = 32,
    MOST_DERIVATIVES = 12, /* of f, to show its sign far out */
    MOST_DOUBLINGS = 80,
    MOST_DESCENTS = 400
};
static const double CLOSE_ENOUGH = 1.0 / 256; /* of a limit's size */
static const double NARROWEST = 1e-60;        /* keeps a range from closing */

static const double MOST_DRAG = 40; /* with more, a comparison gives a limit of no use */
static const Range ANY = {-INFINITY, INFINITY};

/* A condition as u = g or as u' = g(u). */
typedef struct {
    bool is_dirichlet;
    int g;
} End;

typedef struct {
    Formulas *graph;
    int value, slope; /* the two variables */
    int f;
    End ends[2];
} Scalar;

static bool solve_condition(const Scalar *problem, int condition, End *end)
{
    Formulas *graph = problem->graph;
    end->is_dirichlet = !formula_uses(graph, condition, problem->slope);
    const int variable = end->is_dirichlet ? problem->value : problem->slope;
    const int factor = formula_derivative(graph, condition, variable);
    const int rest = formula_with(graph, condition, (uint64_t)1 << variable, ZERO);
    end->g = formula_quotient(graph, formula_difference(graph, ZERO, rest), factor);
    return formula_value(graph, factor) && !arb_contains_zero(formula_value(graph, factor));
}

/* Over all times, for these values and slopes. */
static Range range_over(const Scalar *problem, int formula, Range values, Range slopes)
{
    const int pieces = formula_uses(problem->graph, formula, 0) ? TIME_PIECES : 1;
    Range box[MOST_VARIABLES] = {{0}}, all = {INFINITY, -INFINITY};
    box[problem->value] = values;
    box[problem->slope] = slopes;
    for (int piece = 0; piece < pieces; piece++) {
        box[0] = (Range){(double)piece / pieces, (double)(piece + 1) / pieces};
        const Range range = formula_range(problem->graph, formula, box);
        if (isnan(range.low))
            return range;
        all = (Range){fmin(all.low, range.low), fmax(all.high, range.high)};
    }
    return all;
}

/* Each side is an upper limit on sign * u. This is the least of sign * formula, where sign * u lies
 * between a and b and u' is zero; or NAN. */
static double least(const Scalar *problem, int formula, int sign, double a, double b)
{
    const Range range =
        range_over(problem, formula, sign > 0 ? (Range){a, b} : (Range){-b, -a}, (Range){0, 0});
    return sign > 0 ? range.low : -range.high;
}

/* The same is at least zero, or above it. Far out, it is enough that it is so at a and rises. */
static bool keeps_sign(const Scalar *problem, int formula, int sign, double a, double b,
                       bool strictly)
{
    Formulas *graph = problem->graph;
    for (int k = 0; k < MOST_DERIVATIVES; k++, strictly = false) {
        const double throughout = least(problem, formula, sign, a, b);
        if (strictly ? throughout > 0 : throughout >= 0)
            return true;
        const double at_start = least(problem, formula, sign, a, a);
        if (isnan(throughout) || isfinite(b) || !(strictly ? at_start > 0 : at_start >= 0))
            return false;
        formula = formula_product(graph, formula_whole(graph, sign),
                                  formula_derivative(graph, formula, problem->value));
    }
    return false;
}

/* Can the largest value of sign * u not lie in (a, b]? */
static bool holds_no_maximum(const Scalar *problem, int sign, double a, double b)
{
    bool holds = keeps_sign(problem, problem->f, sign, a, b, true);
    for (int side = 0; side < 2 && holds; side++) {
        const End *end = &problem->ends[side];
        const int negated = formula_difference(problem->graph, ZERO, end->g);
        holds = end->is_dirichlet ? -least(problem, negated, sign, 0, 0) <= a
                                  : keeps_sign(problem, side ? negated : end->g, sign, a, b, false);
    }
    return holds;
}

/* NAN stays. */
static double size_of(Range range)
{
    return fmax(-range.low, range.high);
}

/* The limit that both values and sign * f >= -M give; or NAN. */
static double limit_by_comparison(const Scalar *problem, int sign, double limit)
{
    if (!problem->ends[0].is_dirichlet || !problem->ends[1].is_dirichlet)
        return NAN;
    double given = -INFINITY;
    for (int side = 0; side < 2; side++) {
        const double value = -least(
            problem, formula_difference(problem->graph, ZERO, problem->ends[side].g), sign, 0, 0);
        if (!isfinite(value))
            return NAN;
        given = fmax(given, value);
    }
    const double lowest = least(problem, problem->f, sign, given, fmax(given, limit));
    const double top = fmax(given, limit);
    const Range values = sign > 0 ? (Range){given, top} : (Range){-top, -given};
    const double drag = size_of(range_over(
        problem, formula_derivative(problem->graph, problem->f, problem->slope), values, ANY));
    if (!(drag <= MOST_DRAG) || isnan(range_over(problem, problem->f, values, ANY).low))
        return NAN;
    BALL(sum);
    BALL(rise);
    arb_set_d(rise, lowest > 0 ? 0 : -lowest);
    arb_set_d(sum, drag);
    arb_mul_2exp_si(sum, sum, -1);
    arb_exp(sum, sum, BITS);
    arb_mul(rise, rise, sum, BITS);
    arb_mul_2exp_si(rise, rise, -3);
    arb_set_d(sum, given);
    arb_add(sum, sum, rise, BITS);
    return range_of_ball(sum).high;
}

static double finite_limit(const Scalar *problem, int sign, double bound)
{
    const double limit = fmin(bound, limit_by_comparison(problem, sign, bound));
    for (int k = 0; k < MOST_DOUBLINGS && isinf(limit); k++)
        if (holds_no_maximum(problem, sign, ldexp(1, k), INFINITY))
            return ldexp(1, k);
    return limit;
}

/* Lowers it, but not below `floor`. */
static double tightened(const Scalar *problem, int sign, double limit, double floor)
{
    double step = (limit - floor) / 2;
    for (int k = 0; k < MOST_DESCENTS && step > CLOSE_ENOUGH * fabs(limit); k++) {
        const double lower = fmax(floor, limit - step);
        const bool holds = lower < limit && holds_no_maximum(problem, sign, lower, limit);
        limit = holds ? lower : limit;
        step = holds ? fmin(2 * step, fmax(fabs(limit), step)) : step / 2;
    }
    return limit;
}

/* At least the size of a formula over those values; or NAN. */
static double size_over(const Scalar *problem, int formula, Range values, Range slopes)
{
    double size = 0, from = values.low;
    for (int piece = 1; piece <= VALUE_PIECES; piece++) {
        const double to =
            piece == VALUE_PIECES
                ? values.high
                : fmax(from, fmin(values.high, from + (values.high - values.low) / VALUE_PIECES));
        const Range range = range_over(problem, formula, (Range){from, to}, slopes);
        if (isnan(range.low))
            return NAN;
        size = fmax(size, size_of(range));
        from = to;
    }
    return size;
}

/* (4), with the length that is about the best. */
static double largest_slope(const Scalar *problem, Range values)
{

    const double force = size_over(problem, problem->f, values, (Range){0, 0});
    const double drag = size_over(
        problem, formula_derivative(problem->graph, problem->f, problem->slope), values, ANY);
    if (!isfinite(force) || !isfinite(drag) || isnan(size_over(problem, problem->f, values, ANY)))
        return NAN;
    BALL(length);
    BALL(slope);
    BALL(x);
    arb_set_d(length, fmin(1 / fmax(1, drag), sqrt((values.high - values.low) / force)));
    arb_set_d(slope, values.high);
    arb_set_d(x, values.low);
    arb_sub(slope, slope, x, BITS);
    arb_div(slope, slope, length, BITS);
    arb_set_d(x, force);
    arb_addmul(slope, x, length, BITS);
    arb_set_d(x, drag);
    arb_mul(x, x, length, BITS);
    arb_exp(x, x, BITS);
    arb_mul(slope, slope, x, BITS);
    return range_of_ball(slope).high;
}

bool confine(Ode *ode, double bound, Confinement *confinement, Error *why)
{
    Formulas *graph = &ode->typed.graph;
    Scalar problem = {graph, state_variable(ode, 0), state_variable(ode, 1), ode->f[0], {{0}}};
    for (int side = 0; side < 2; side++)
        if (!solve_condition(&problem, ode->conditions[side][0], &problem.ends[side]))
            return error_set(why, "a condition gives neither the value nor the slope");
    if (problem.ends[0].is_dirichlet &&
        isinf(size_of(range_over(&problem, formula_derivative(graph, problem.f, problem.slope),
                                 (Range){1, 1}, ANY))))
        return error_set(why, "the equation grows more than linearly in the slope, so that has no "
                              "bound at the left end");
    double high = finite_limit(&problem, 1, bound), low = -finite_limit(&problem, -1, bound);
    if (isinf(high) || isinf(low))
        return error_set(why,
                         "no maximum principle was found that bounds the solutions from %s; "
                         "prove bound X counts those up to X",
                         isinf(high) ? "above" : "below");
    high = tightened(&problem, 1, high, low);
    low = -tightened(&problem, -1, -low, -high);
    const double margin = CLOSE_ENOUGH * fmax(fabs(high), fabs(low)) + NARROWEST;
    const Range values = {fmax(-bound, fmin(low, high) - margin),
                          fmin(bound, fmax(low, high) + margin)};
    const int datum = problem.ends[0].is_dirichlet,
              free = formula_variable(graph, state_variable(ode, datum));
    const double steepest = datum ? largest_slope(&problem, values) : 0;
    *confinement = (Confinement){
        .values = values, .datum = datum, .data = datum ? (Range){-steepest, steepest} : values};
    for (int i = 0; i < 2; i++) {
        confinement->start[i] = i == datum ? free : problem.ends[0].g;
        confinement->tangent[i] =
            formula_derivative(graph, confinement->start[i], state_variable(ode, datum));
    }
    if (!isfinite(steepest))
        return error_set(why,
                         "the equation is singular or overflows for some value from %g to %g; a "
                         "smaller bound may leave that out",
                         values.low, values.high);
    return !graph->is_too_large || error_set(why, "its formulas are too long");
}
