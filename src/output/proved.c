#include "output/proved.h"

#include "output/wording.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

double radius_rounded_up(double radius)
{
    if (!(radius > 0))
        return radius;
    radius = fmax(radius, 1e-300) * (1 + 8 * DBL_EPSILON);
    const double unit = pow(10, floor(log10(radius)));
    return unit * ceil(radius / unit);
}

/* With as many digits as give that double again. */
static void print_bound(Text *text, const Proved *proved)
{
    char digits[32];
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        (void)snprintf(digits, sizeof digits, "%.*g", count, proved->bound);
        if (strtod(digits, NULL) == proved->bound)
            break;
    }
    text_printf(text, " with |%s| <= %s", proved->field, digits);
}

void proved_print(Text *text, const Proved *proved)
{
    if (!proved->problem)
        return;
    const int count = proved->proved;
    const bool is_exact = proved->is_complete && isinf(proved->bound);
    text_printf(text, "Theorem%s. The problem %s, has ",
                proved->is_recorded ? " (as recorded in a file; prove checks it again)" : "",
                proved->problem);
    if (count == 0) {
        text_append(text, "no solution");
    } else {
        text_printf(text, "%s%d solution%s",
                    is_exact              ? "exactly "
                    : proved->is_complete ? ""
                                          : "at least ",
                    count, plural(count));
        text_printf(text, ", %swithin %.0e of %s in the maximum norm", count > 1 ? "one " : "",
                    radius_rounded_up(proved->radius),
                    count < proved->listed
                        ? (count > 1 ? "each that has a radius" : "the one that has a radius")
                    : count > 1 ? "each listed function"
                                : "the listed function");
        text_append(text, proved->is_complete && !is_exact ? ". It has no other" : "");
    }
    if (proved->is_complete && !is_exact)
        print_bound(text, proved);
    text_append(text, ".\n");
}
