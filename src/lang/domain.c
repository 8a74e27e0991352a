#include "lang/domain.h"

#include "base/memory.h"
#include "lang/evaluate.h"
#include "lang/vocabulary.h"
#include "mesh/shapes.h"

#include <string.h>

static const char forms[] =
    "a domain is [a, b], [a, b] x [c, d], a box of three factors, square, cube, or r in [a, b]";

const char *box_side_name(int side)
{
    static const char *const names[] = {"left", "right", "bottom", "top", "front", "back"};
    return names[side];
}

int box_side(const char *name)
{
    for (int side = 0; side < 2 * MAX_DIMENSION; side++)
        if (strcmp(name, box_side_name(side)) == 0)
            return side;
    return -1;
}

static Domain unit_box(int dimension)
{
    return (Domain){.dimension = dimension, .high = {1, 1, 1}};
}

const char *unit_box_name(int dimension)
{
    static const char *const names[MAX_DIMENSION] = {"interval", "square", "cube"};
    return names[dimension - 1];
}

/* The dimension of the unit box that a word names, or 0. */
static int unit_dimension(const Node *shape)
{
    for (int dimension = 1; dimension <= MAX_DIMENSION; dimension++)
        if (place_reads(shape->place, unit_box_name(dimension)))
            return dimension;
    return 0;
}

int domain_shape_dimension(const Node *shape)
{
    int dimension = unit_dimension(shape) > 0 ? unit_dimension(shape) : 1;
    for (; shape->kind == NODE_CROSS && dimension < MAX_DIMENSION; shape = shape->left)
        dimension++;
    return dimension;
}

static bool refuse_shape(const Node *shape, Error *error)
{
    error_at(error, shape->place, "'%.*s' is not a domain", PLACE_TEXT(shape->place));
    error_hint(error, "%s", forms);
    return error_suggest_operand(error, OPERAND_SHAPE);
}

bool domain_check(const Workspace *workspace, const Node *shape, Error *error)
{
    const Node *word = shape->kind == NODE_APPLY ? shape->left : shape;
    if (word->kind == NODE_NAME)
        return unit_dimension(shape) > 0 || workspace_find(workspace, word->text) ||
               refuse_shape(shape, error);
    if (shape->kind == NODE_IN)
        return (shape->left->kind == NODE_NAME && shape->right->kind != NODE_CROSS) ||
               refuse_shape(shape, error);
    return shape->kind == NODE_LIST || shape->kind == NODE_CROSS || shape->kind == NODE_INDEX ||
           refuse_shape(shape, error);
}

static bool add_interval(Evaluator *evaluator, const Node *node, Domain *domain)
{
    Value ends;
    double low = 0, high = 0;
    if (!evaluate(evaluator, node, &ends))
        return false;
    if (ends.count != 2 || !value_constant(ends.items[0], &low) ||
        !value_constant(ends.items[1], &high)) {
        error_at(evaluator->error, node->place, "an interval needs two numbers, as in [0, 1]");
        return error_hint(evaluator->error, "%s", forms);
    }
    if (!(low < high))
        return error_at(evaluator->error, node->place,
                        "this interval is empty: %.10g is not below %.10g", low, high);
    if (domain->dimension == MAX_DIMENSION)
        return error_at(evaluator->error, node->place, "a domain has at most three dimensions");
    domain->low[domain->dimension] = low;
    domain->high[domain->dimension++] = high;
    return true;
}

static bool add_factors(Evaluator *evaluator, const Node *node, Domain *domain)
{
    if (node->kind != NODE_CROSS)
        return add_interval(evaluator, node, domain);
    return add_factors(evaluator, node->left, domain) &&
           add_interval(evaluator, node->right, domain);
}

/* A list named `square` hides the shape; a number of that name could not be meant. */
static bool names_list(const Workspace *workspace, const Node *shape)
{
    const Meaning *meaning = names_find(&workspace->state.given.names, shape->text);
    return meaning && meaning->value.kind == VALUE_LIST;
}

bool domain_evaluate(Workspace *workspace, Domain *domain, Error *error)
{
    const Definitions *given = &workspace->state.given;
    const Node *shape = given->domain.left;
    if (!shape || (unit_dimension(shape) > 0 && !names_list(workspace, shape))) {
        *domain = unit_box(shape ? unit_dimension(shape) : survey_dimension(given));
        return true;
    }
    *domain = (Domain){0};
    Evaluator evaluator = evaluator_start(workspace, error);
    evaluator.purpose = FOR_DOMAIN;
    evaluator.locals = &given->domain.captured;
    const bool done =
        add_factors(&evaluator, shape->kind == NODE_IN ? shape->right : shape, domain);
    evaluator_finish(&evaluator);
    return done;
}

bool domain_equal(const Domain *a, const Domain *b)
{
    for (int axis = 0; axis < a->dimension; axis++)
        if (a->low[axis] != b->low[axis] || a->high[axis] != b->high[axis])
            return false;
    return a->dimension == b->dimension;
}

Mesh *domain_mesh(const Domain *domain, Error *error)
{
    return mesh_box(domain->dimension, domain->low, domain->high, error);
}

void domain_print(Text *text, const Domain *domain)
{
    for (int axis = 0; axis < domain->dimension; axis++)
        text_printf(text, "%s[%.10g, %.10g]", axis ? " x " : "", domain->low[axis],
                    domain->high[axis]);
}
