#include "lang/workspace/coordinate_names.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

const char *axis_name(int axis)
{
    static const char *const names[MAX_DIMENSION] = {"x", "y", "z"};
    return names[axis];
}

const char *spelling_coordinate(const Definitions *given, int axis)
{
    const Node *shape = given->domain.left;
    const bool named = shape && shape->kind == NODE_IN && shape->left->kind == NODE_NAME;
    return named && axis == 0 ? shape->left->text : axis_name(axis);
}

int spelling_axis(const Definitions *given, const char *name)
{
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        if (strcmp(name, spelling_coordinate(given, axis)) == 0)
            return axis;
    return -1;
}

/* An x always means the first axis, whatever the domain calls it; and t is time unless it is that.
 */
static Partials spelt_by(const Definitions *given, const char *letters)
{
    Partials partials = {0};
    if (strcmp(letters, "t") == 0 && spelling_axis(given, "t") < 0)
        return (Partials){1, {TIME_AXIS}};
    for (; *letters; letters++) {
        const int axis = spelling_axis(given, (char[]){*letters, '\0'});
        if ((axis < 0 && *letters != 'x') || partials.count == LENGTH(partials.axes))
            return (Partials){0};
        partials.axes[partials.count++] = axis < 0 ? 0 : axis;
    }
    return partials;
}

Partials spelling_derivative(const Definitions *given, const char *name)
{
    return name[0] == 'd' ? spelt_by(given, name + 1) : (Partials){0};
}

Partials spelling_subscript(const Definitions *given, const Node *name)
{
    return name->left ? spelt_by(given, strrchr(name->text, '_') + 1) : (Partials){0};
}

bool spelling_normal(const Node *name)
{
    return name->left && strcmp(strrchr(name->text, '_'), "_n") == 0;
}

int spelling_operator_order(const char *name)
{
    if (strcmp(name, "lap") == 0)
        return 2;
    return strcmp(name, "grad") == 0 || strcmp(name, "div") == 0 || strcmp(name, "dn") == 0;
}

bool spelling_constant(const char *name, double *value)
{
    const bool is_pi = strcmp(name, "pi") == 0 || strcmp(name, "Pi") == 0;
    if (!is_pi && strcmp(name, "e") != 0)
        return false;
    if (value)
        *value = is_pi ? M_PI : M_E;
    return true;
}

bool spelling_infinity(const char *name)
{
    return strcmp(name, "inf") == 0 || strcmp(name, "Inf") == 0 || strcmp(name, "Infinity") == 0;
}
