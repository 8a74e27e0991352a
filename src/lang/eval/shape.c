#include "lang/eval/shape.h"

#include "base/memory.h"
#include "lang/eval/arithmetic.h"
#include "lang/eval/default_domain.h"
#include "lang/eval/evaluate.h"

#include <math.h>

static const char forms[] =
    "a domain is [a, b], r in [a, b], [a, b] x [c, d], [a, b]^2, a box of three factors, square, "
    "cube, "
    "disk, disk(R), annulus(R1, R2), polygon((0,0), (1,0), ...) or a Gmsh file, \"part.msh\"";

typedef struct {
    const char *word;
    DomainKind kind;
    int dimension;
} ShapeWord;

static const ShapeWord shape_words[] = {{"interval", DOMAIN_BOX, 1},
                                        {"square", DOMAIN_BOX, 2},
                                        {"cube", DOMAIN_BOX, 3},
                                        {"disk", DOMAIN_DISK, 2},
                                        {"annulus", DOMAIN_ANNULUS, 2},
                                        {"polygon", DOMAIN_POLYGON, 2},
                                        {0}};

/* The word that a shape is or begins with, or NULL. A box takes no arguments. */
static const ShapeWord *find_word(const Node *shape)
{
    const bool applied = shape->kind == NODE_APPLY;
    for (const ShapeWord *word = shape_words; word->word; word++)
        if (place_reads((applied ? shape->left : shape)->place, word->word))
            return applied && word->kind == DOMAIN_BOX ? NULL : word;
    return NULL;
}

bool shape_has_word(const Node *shape)
{
    return find_word(shape) != NULL;
}

void vocabulary_add_shapes(Vocabulary *vocabulary)
{
    for (const ShapeWord *shape = shape_words; shape->word; shape++)
        vocabulary_add(vocabulary, shape->word);
}

bool shape_refuse(const Node *shape, Error *error)
{
    error_at(error, shape->place, "'%.*s' is not a domain", PLACE_TEXT(shape->place));
    error_hint(error, "%s", forms);
    Vocabulary words = {0};
    vocabulary_add_shapes(&words);
    return error_suggest(error, &words);
}

bool shape_is_product(const Node *shape)
{
    return shape->kind == NODE_CROSS ||
           (shape->kind == NODE_MULTIPLY && shape->right->kind == NODE_LIST &&
            (shape->left->kind == NODE_LIST || shape_is_product(shape->left)));
}

/* Outside a domain, the x of [0, 1]x[0, 1] reads as a name with brackets after it. */
static bool is_misread_cross(const Workspace *workspace, const Node *factor)
{
    const bool has_pair = factor->kind == NODE_INDEX
                              ? factor->right->kind == NODE_LIST
                              : factor->kind == NODE_APPLY && factor->count == 2;
    return has_pair && node_is_name(factor->left, "x") && !workspace_find(workspace, "x");
}

bool domain_is_written_in(const Workspace *workspace, const Node *expression)
{
    const Node *left = expression->left, *right = expression->right;
    if (expression->kind == NODE_CROSS)
        return true;
    if (expression->kind == NODE_POWER || expression->kind == NODE_MULTIPLY)
        return (left->kind == NODE_LIST || domain_is_written_in(workspace, left)) &&
               (expression->kind == NODE_POWER || right->kind == NODE_LIST ||
                is_misread_cross(workspace, right));
    const Node *word = expression->kind == NODE_APPLY ? left : expression;
    return word->kind == NODE_NAME && find_word(expression) &&
           !workspace_find(workspace, word->text);
}

/* Evaluation. */

/* An end that holds an unknown number is NAN. */
static bool read_end(Value end, double *number)
{
    *number = NAN;
    return value_constant(end, number) || (end.kind == VALUE_FUNCTION && !end.expr->has_profile);
}

static bool add_interval(Evaluator *evaluator, const Node *node, Domain *domain)
{
    Value ends;
    double low = 0, high = 0;
    if (!(node->kind == NODE_LIST ? evaluate_positions : evaluate)(evaluator, node, &ends))
        return false;
    if (ends.count != 2 || !read_end(ends.items[0], &low) || !read_end(ends.items[1], &high)) {
        error_at(evaluator->error, node->place, "an interval needs two numbers, as in [0, 1]");
        return error_hint(evaluator->error, "%s", forms);
    }
    if ((isnan(low) && isinf(high)) || (isinf(low) && isnan(high)))
        return error_at(evaluator->error, node->place,
                        "an unbounded interval cannot have an unknown end");
    if (domain->dimension > 0 && !isfinite(low + high + domain->low[0] + domain->high[0]))
        return error_at(evaluator->error, node->place,
                        "only an interval can be unbounded or have an unknown end");
    if (low >= high)
        return error_at(evaluator->error, node->place,
                        "this interval is empty: %.10g is not below %.10g", low, high);
    if (domain->dimension == MAX_DIMENSION)
        return error_at(evaluator->error, node->place, "a domain has at most three dimensions");
    for (int end = 0; end < 2; end++)
        scalar_of(evaluator, node, ends.items[end], &evaluator->extent[domain->dimension][end]);
    domain->low[domain->dimension] = low;
    domain->high[domain->dimension++] = high;
    return true;
}

static bool add_factors(Evaluator *evaluator, const Node *node, Domain *domain)
{
    if (shape_is_product(node))
        return add_factors(evaluator, node->left, domain) &&
               add_factors(evaluator, node->right, domain);
    if (node->kind != NODE_POWER)
        return add_interval(evaluator, node, domain);
    double count = 0;
    if (!evaluate_whole(evaluator, node->right, &count))
        return false;
    if (count < 1 || count > MAX_DIMENSION)
        return error_at(evaluator->error, node->right->place,
                        "a domain has one, two or three dimensions");
    for (int i = 0; i < (int)count; i++)
        if (!add_interval(evaluator, node->left, domain))
            return false;
    return true;
}

static bool read_radii(Evaluator *evaluator, const Node *shape, Domain *domain)
{
    const bool is_disk = domain->kind == DOMAIN_DISK;
    if (is_disk ? shape->count > 1 : shape->count != 2)
        return error_at(evaluator->error, shape->place, "%s",
                        is_disk ? "a disk takes one radius, as in disk(2)"
                                : "an annulus takes two radii, as in annulus(1, 2)");
    domain->outer = 1;
    for (int i = 0; i < shape->count; i++) {
        double *radius = i == shape->count - 1 ? &domain->outer : &domain->inner;
        if (!evaluate_number(evaluator, shape->items[i], radius))
            return false;
        if (!(*radius > 0))
            return error_at(evaluator->error, shape->items[i]->place,
                            "a radius must be positive, not %.10g", *radius);
    }
    Value radius;
    for (int axis = 0; axis < 2 && is_disk && shape->count == 1; axis++)
        if (evaluate(evaluator, shape->items[0], &radius) &&
            scalar_of(evaluator, shape, radius, &evaluator->extent[axis][1]))
            evaluator->extent[axis][0] = expr_negate(&evaluator->arena, evaluator->extent[axis][1]);
    return domain->inner < domain->outer ||
           error_at(evaluator->error, shape->place,
                    "this annulus is empty: %.10g is not below %.10g", domain->inner,
                    domain->outer);
}

/* The arguments are the corners, or one list of them. */
static bool read_corners(Evaluator *evaluator, const Node *shape, Domain *domain)
{
    static const char example[] =
        "write polygon((0,0), (1,0), (0,1)), or polygon(points) with a list of points";
    Value list = value_list(NULL, 0);
    if (shape->kind == NODE_APPLY && !evaluate_list(evaluator, shape, &list))
        return false;
    if (list.count == 1)
        list = list.items[0];
    if (list.count < 3) {
        error_at(evaluator->error, shape->place, "a polygon needs at least three corners");
        return error_hint(evaluator->error, "%s", example);
    }
    domain->corner_count = list.count;
    domain->corners = NEW(double, 2 * list.count);
    for (int k = 0; k < list.count; k++) {
        const Value corner = list.items[k];
        double *at = domain->corners + 2L * k;
        if (corner.count != 2 || !value_constant(corner.items[0], &at[0]) ||
            !value_constant(corner.items[1], &at[1])) {
            error_at(evaluator->error, shape->items[shape->count > 1 ? k : 0]->place,
                     "corner %d is not a pair of numbers", k + 1);
            return error_hint(evaluator->error, "%s", example);
        }
    }
    return true;
}

/* A list named `square` hides the shape; a number of that name could not be meant. */
static bool names_list(const Workspace *workspace, const Node *shape)
{
    const Meaning *meaning =
        shape->kind == NODE_NAME ? names_find(&workspace->state.given.names, shape->text) : NULL;
    return meaning && meaning->value.kind == VALUE_LIST;
}

static Domain unit_box(int dimension)
{
    return (Domain){.dimension = dimension, .high = {1, 1, 1}};
}

static bool read_shape(Evaluator *evaluator, const Node *shape, Domain *domain)
{
    const ShapeWord *word = names_list(evaluator->workspace, shape) ? NULL : find_word(shape);
    if (!word)
        return add_factors(evaluator, shape->kind == NODE_IN ? shape->right : shape, domain);
    if (word->kind == DOMAIN_BOX) {
        *domain = unit_box(word->dimension);
        return true;
    }
    *domain = (Domain){.kind = word->kind, .dimension = word->dimension};
    return (word->kind == DOMAIN_POLYGON ? read_corners : read_radii)(evaluator, shape, domain);
}

bool domain_evaluate(Workspace *workspace, Domain *domain, Error *error)
{
    const Definitions *given = &workspace->state.given;
    domain_free(domain);
    if (given->mesh_file) {
        *domain = (Domain){.kind = DOMAIN_FILE,
                           .dimension = given->mesh_file->mesh->dimension,
                           .file = mesh_file_share(given->mesh_file)};
        return true;
    }
    if (!given->domain.left) {
        *domain = default_domain(workspace);
        return true;
    }
    Evaluator evaluator = evaluator_start(workspace, error);
    evaluator.purpose = FOR_DOMAIN;
    evaluator.locals = &given->domain.captured;
    const bool done = read_shape(&evaluator, given->domain.left, domain);
    evaluator_finish(&evaluator);
    return done;
}

bool domain_read_extent(Evaluator *evaluator)
{
    const Definitions *given = &evaluator->workspace->state.given;
    if (!given->domain.left || given->mesh_file)
        return true;
    Domain domain = {0};
    evaluator->locals = &given->domain.captured;
    const bool done = read_shape(evaluator, given->domain.left, &domain);
    domain_free(&domain);
    return done;
}

/* A domain holds no solution, so evaluating it changes nothing in the workspace. */
Mesh *domain_preview(const Workspace *workspace, Error *error)
{
    Workspace view = *workspace;
    Domain domain = {0};
    Mesh *mesh = domain_evaluate(&view, &domain, error) ? domain_mesh(&domain, error) : NULL;
    domain_free(&domain);
    return mesh;
}
