#include "lang/eval/default_domain.h"

#include "lang/eval/evaluate.h"
#include "lang/workspace/coordinate_names.h"
#include "mesh/shapes.h"

#include <math.h>
#include <string.h>

/* The distinct positions along one axis at which conditions are stated. */
typedef struct {
    int count; /* exact up to 3 */
    double low, high;
} Positions;

typedef struct {
    Evaluator evaluator;
    Survey equations;
    Positions positions[MAX_DIMENSION];
    int point_size; /* the most coordinates of any point in the present condition */
} Gathering;

static void include_position(Positions *positions, double at)
{
    if (positions->count == 0) {
        *positions = (Positions){1, at, at};
        return;
    }
    const double size = fmax(fabs(positions->low), fabs(positions->high));
    if (is_at_end(at, positions->low, size) || is_at_end(at, positions->high, size))
        return;
    *positions =
        (Positions){positions->count + 1, fmin(positions->low, at), fmax(positions->high, at)};
}

/* What has no value here is passed over: lowering the condition will find the fault. */
static void add_position(Gathering *gathering, int axis, const Node *node)
{
    double at = 0;
    Value position;
    if (evaluate_position(&gathering->evaluator, node, &position) && value_constant(position, &at))
        include_position(&gathering->positions[axis], at);
}

/* In u(0), u'(0), u_n(0) and dx(u)(0), but not in the product u(1)(1 + p). */
static bool is_of_unknown(const Gathering *gathering, const Application *application)
{
    const Node *callee = application->call->left;
    if (callee->kind == NODE_NAME && spelling_normal(callee) &&
        survey_find(&gathering->equations, callee->left->text) >= 0)
        return true;
    const bool is_function = callee->kind == NODE_NAME || callee->kind == NODE_PRIME ||
                             (callee->kind == NODE_APPLY && callee->count == 1 &&
                              node_is_name(callee->items[0], application->head) &&
                              callee->left->kind == NODE_NAME && callee->left->text[0] == 'd');
    return is_function && survey_find(&gathering->equations, application->head) >= 0;
}

static void add_point(const Application *application, void *context)
{
    Gathering *gathering = context;
    const Node *call = application->call;
    if (call->count > MAX_DIMENSION || !is_of_unknown(gathering, application))
        return;
    if (call->count > gathering->point_size)
        gathering->point_size = call->count;
    /* The numbers in u(1 - u) or u(a*x) are no point. */
    if (application->in_formula || application->name_count > 0)
        return;
    for (int axis = 0; axis < call->count; axis++)
        if (!node_is_name(call->items[axis], axis_name(axis)))
            add_position(gathering, axis, call->items[axis]);
}

/* Returns the dimension that the condition's place needs, or 0 if it fits any. */
static int add_condition(Gathering *gathering, const Definitions *given, const Clause *condition)
{
    gathering->evaluator.locals = &condition->captured;
    if (condition->plane) {
        const int axis = spelling_axis(given, condition->plane->left->text);
        if (axis >= 0)
            add_position(gathering, axis, condition->plane->right);
        return axis + 1;
    }
    if (condition->part)
        return box_side(condition->part) < 0 ? 0 : box_side(condition->part) / 2 + 1;
    gathering->point_size = 1;
    survey_applications(given, condition->left, &condition->captured, add_point, gathering);
    survey_applications(given, condition->right, &condition->captured, add_point, gathering);
    return gathering->point_size;
}

/* Of the equations and the conditions that do not yield. */
static int gather_dimension(Gathering *gathering, const Definitions *given)
{
    Survey survey = gathering->equations;
    bool on_line = survey.has_prime;
    int dimension = 1;
    for (int i = 0; i < given->conditions.count; i++) {
        const Clause *condition = &given->conditions.items[i];
        if (condition->yields)
            continue;
        survey_clause(&survey, given, condition);
        const int needed = add_condition(gathering, given, condition);
        on_line = on_line || (!condition->part && needed == 1);
        dimension = needed > dimension ? needed : dimension;
    }
    for (int i = 0; i < given->declarations.count; i++)
        if (clause_declares(&given->declarations.items[i], "periodic"))
            dimension = (int)fmax(
                dimension, spelling_axis(given, given->declarations.items[i].left->text) + 1);
    if (gathering->equations.has_operator && !on_line && dimension < 2)
        dimension = 2;
    for (int axis = dimension; axis < MAX_DIMENSION; axis++)
        if (survey.differentiates_along[axis] ||
            (survey.names_axis[axis] && !on_line && survey_find(&survey, axis_name(axis)) < 0))
            dimension = axis + 1;
    return dimension;
}

static bool spans_own_interval(Positions positions)
{
    return positions.count == 2 &&
           !(is_at_end(positions.low, 0, 1) && is_at_end(positions.high, 1, 1));
}

/* The conditions of an earlier problem count only where the new ones leave an end open. Dropping
 * those that do not fit must leave the result as it is, since their warnings name it. */
static Positions choose_ends(Positions newer, Positions earlier)
{
    if (newer.count >= 2 || earlier.count == 0)
        return newer;
    Positions ends = {earlier.count > 1 ? 2 : 1, earlier.low, earlier.high};
    if (newer.count == 0)
        return ends;
    Positions all = ends;
    include_position(&all, newer.low);
    if (all.count <= 2)
        return all;
    if (newer.low < ends.low)
        ends.low = newer.low;
    else if (newer.low > ends.high || spans_own_interval(ends))
        ends.high = newer.low;
    return ends;
}

Domain default_domain(Workspace *workspace)
{
    const Definitions *given = &workspace->state.given;
    Error ignored;
    Gathering gathering = {.evaluator = evaluator_start(workspace, &ignored),
                           .equations = survey_equations(given)};
    gathering.evaluator.purpose = FOR_DOMAIN;
    Domain domain = {.dimension = gather_dimension(&gathering, given), .high = {1, 1, 1}};
    Positions newer[MAX_DIMENSION];
    memcpy(newer, gathering.positions, sizeof newer);
    memset(gathering.positions, 0, sizeof gathering.positions);
    for (int i = 0; i < given->conditions.count; i++)
        if (given->conditions.items[i].yields)
            add_condition(&gathering, given, &given->conditions.items[i]);
    evaluator_finish(&gathering.evaluator);
    for (int axis = 0; axis < domain.dimension; axis++) {
        const Positions ends = choose_ends(newer[axis], gathering.positions[axis]);
        if (spans_own_interval(ends)) {
            domain.low[axis] = ends.low;
            domain.high[axis] = ends.high;
        }
    }
    return domain;
}
