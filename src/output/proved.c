#include "output/proved.h"

#include "output/wording.h"

#include <float.h>
#include <math.h>

double radius_rounded_up(double radius)
{
    if (!(radius > 0))
        return radius;
    radius = fmax(radius, 1e-300) * (1 + 8 * DBL_EPSILON);
    const double unit = pow(10, floor(log10(radius)));
    return unit * ceil(radius / unit);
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
        text_printf(text, "%s%d %ssolution%s", is_exact ? "exactly " : "", count,
                    count > 1 && !is_exact ? "distinct " : "", plural(count));
        text_printf(text, ", %swithin %.0e of %s in the maximum norm", count > 1 ? "one " : "",
                    radius_rounded_up(proved->radius),
                    count < proved->listed
                        ? (count > 1 ? "each that has a radius" : "the one that has a radius")
                    : count > 1 ? "each listed function"
                                : "the listed function");
        text_append(text, proved->is_complete && !is_exact ? ". It has no other" : "");
    }
    if (proved->is_complete && !is_exact)
        text_printf(text, " with |%s| <= %.15g", proved->field, proved->bound);
    text_append(text, ".\n");
}
