#include "proof/range.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static const Range UNDEFINED = {NAN, NAN};

Range range_of_ball(const arb_t x)
{
    if (!arb_is_finite(x))
        return UNDEFINED;
    BALL(low);
    BALL(high);
    arb_get_interval_arf(arb_midref(low), arb_midref(high), x, BITS);
    return (Range){arf_get_d(arb_midref(low), ARF_RND_FLOOR),
                   arf_get_d(arb_midref(high), ARF_RND_CEIL)};
}

/* Of an operation at two finite numbers. */
static Range at_points(const FormulaNode *node, double a, double b)
{
    BALL(left);
    BALL(right);
    BALL(value);
    arb_set_d(left, a);
    arb_set_d(right, b);
    node_evaluate(node, value, left, right);
    return range_of_ball(value);
}

static Range hull(Range a, Range b)
{
    return isnan(a.low) || isnan(b.low) ? UNDEFINED
                                        : (Range){fmin(a.low, b.low), fmax(a.high, b.high)};
}

/* An infinite end stands for a limit, so that zero times it is zero. */
static Range at_corner(const FormulaNode *node, double a, double b)
{
    if (isfinite(a) && isfinite(b))
        return at_points(node, a, b);
    const bool vanishes = a == 0 || b == 0 || (node->operation == QUOTIENT && isinf(b));
    const double limit = node->operation == SUM ? a + b
                         : vanishes             ? 0
                                                : copysign(INFINITY, a) * copysign(1, b);
    return (Range){limit, limit};
}

/* All but the sine and the cosine rise. These bound their limits. */
static Range of_call(const FormulaNode *node, Range a)
{
    static const Range limits[] = {
        [EXP] = {0, INFINITY}, [LOG] = {NAN, INFINITY}, [SQRT] = {NAN, INFINITY},
        [SIN] = {-1, 1},       [COS] = {-1, 1},         [TANH] = {-1, 1},
        [ATAN] = {-2, 2},      [ASIN] = {NAN, NAN},     [ERF] = {-1, 1}};
    const Range limit = limits[node->index];
    if (node->index == SIN || node->index == COS) {
        BALL(x);
        BALL(value);
        ball_between(x, a.low, a.high);
        node_evaluate(node, value, x, x);
        const Range range = range_of_ball(value);
        return (Range){fmax(range.low, limit.low), fmin(range.high, limit.high)};
    }
    const Range range = {isinf(a.low) ? limit.low : at_points(node, a.low, 0).low,
                         isinf(a.high) ? limit.high : at_points(node, a.high, 0).high};
    const bool reaches_edge =
        node->index == SQRT ? a.low <= 0 : node->index == ASIN && (a.low <= -1 || a.high >= 1);
    return reaches_edge || isnan(range.low) || isnan(range.high) ? UNDEFINED : range;
}

static Range of_operation(const FormulaNode *node, Range a, Range b)
{
    if (isnan(a.low) || isnan(b.low) || (node->operation == QUOTIENT && b.low <= 0 && b.high >= 0))
        return UNDEFINED;
    if (node->operation == CALL)
        return of_call(node, a);
    Range range = hull(at_corner(node, a.low, b.low), at_corner(node, a.high, b.high));
    if (node->operation == PRODUCT && node->left == node->right)
        range.low = a.low > 0 || a.high < 0 ? range.low : 0;
    else if (node->operation != SUM)
        range = hull(range, hull(at_corner(node, a.low, b.high), at_corner(node, a.high, b.low)));
    return range;
}

static Range range_of(const Formulas *graph, int formula, const Range *box, Range *ranges,
                      bool *is_known)
{
    const FormulaNode *node = &graph->nodes[formula];
    if (node->operation < SUM)
        return node->operation == CONSTANT ? range_of_ball(node->value) : box[node->index];
    if (!is_known[formula]) {
        const Range a = range_of(graph, node->left, box, ranges, is_known);
        const Range b =
            node->operation == CALL ? a : range_of(graph, node->right, box, ranges, is_known);
        ranges[formula] = of_operation(node, a, b);
        is_known[formula] = true;
    }
    return ranges[formula];
}

Range formula_range(const Formulas *graph, int formula, const Range *box)
{
    Range *ranges = NEW(Range, formula + 1);
    bool *is_known = NEW(bool, formula + 1);
    const Range range = range_of(graph, formula, box, ranges, is_known);
    free(ranges);
    free(is_known);
    return range;
}
