#include "lang/eval/ranges.h"

#include "base/limits.h"
#include "lang/eval/arithmetic.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* 0.1 + 2*0.1 is to be 0.3, and -0.3 + 3*0.1 is to be 0. So only the digits are kept that the
 * rounding of the larger end leaves. */
static double tidied(double number, double size)
{
    enum { DIGITS = 15 };
    const double digits = DIGITS - floor(log10(size)) + floor(log10(fabs(number)));
    if (!(digits >= 1))
        return 0;
    char text[32];
    (void)snprintf(text, sizeof text, "%.*g", (int)fmin(DIGITS, digits), number);
    return strtod(text, NULL);
}

/* The last is `last` itself, if a step comes that near. */
static bool evenly_spaced(Evaluator *evaluator, const Node *node, double first, double last,
                          double step, Value *value)
{
    static const double SLACK = 1e-9; /* of a step */
    const int count =
        (int)fmax(0, fmin(floor((last - first) / step + SLACK) + 1, MAX_LIST_ITEMS + 1));
    const bool is_exact = first == floor(first) && step == floor(step);
    Value *items = ARENA_NEW(&evaluator->arena, Value, count);
    for (int i = 0; i < count; i++) {
        const double number = first + i * step;
        items[i] = value_number(i == 0 || is_exact ? number
                                : fabs(number - last) <= SLACK * fabs(step)
                                    ? last
                                    : tidied(number, fmax(fabs(first), fabs(last))));
    }
    return settle_list(evaluator, node, value_list(items, count), value);
}

bool evaluate_range(Evaluator *evaluator, const Node *node, Value *value)
{
    double first = 0, last = 0, step = 1;
    if (node->count == 0)
        return range_ends(evaluator, node, &first, &last) &&
               evenly_spaced(evaluator, node, first, last, 1, value);
    if (!evaluate_number(evaluator, node->left, &first) ||
        !evaluate_number(evaluator, node->right, &last) ||
        !evaluate_number(evaluator, node->items[0], &step))
        return false;
    if (step == 0)
        return error_at(evaluator->error, node->items[0]->place, "a step cannot be 0");
    return evenly_spaced(evaluator, node, first, last, step, value);
}

bool range_ends(Evaluator *evaluator, const Node *node, double *first, double *last)
{
    if (evaluate_whole(evaluator, node->left, first) &&
        evaluate_whole(evaluator, node->right, last))
        return true;
    if (*first != floor(*first) || *last != floor(*last))
        error_hint(evaluator->error, "other ends need a step, as in 0..0.5 step 0.1");
    return false;
}

bool linspace_of(Evaluator *evaluator, const Node *call, Value *value)
{
    double first = 0, last = 0, count = 0;
    if (!evaluate_number(evaluator, call->items[0], &first) ||
        !evaluate_number(evaluator, call->items[1], &last) ||
        !evaluate_whole(evaluator, call->items[2], &count))
        return false;
    if (count < 2 || first == last)
        return error_at(evaluator->error, call->place,
                        "linspace needs two different ends, and at least 2 points");
    return evenly_spaced(evaluator, call, first, last, (last - first) / (count - 1), value);
}
