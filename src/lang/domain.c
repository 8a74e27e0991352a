#include "lang/domain.h"

#include "base/memory.h"
#include "lang/default_domain.h"
#include "lang/evaluate.h"
#include "lang/spelling.h"
#include "lang/vocabulary.h"
#include "mesh/polygon.h"
#include "mesh/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How near an end, relative to the interval's length, is at that end. */
static const double END_TOLERANCE = 1e-10;

static const char forms[] =
    "a domain is [a, b], r in [a, b], [a, b] x [c, d], [a, b]^2, a box of three factors, square, "
    "cube, "
    "disk, disk(R), annulus(R1, R2), polygon((0,0), (1,0), ...) or a Gmsh file, \"part.msh\"";

const ShapeWord shape_words[] = {{"interval", DOMAIN_BOX, 1},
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

static bool refuse_shape(const Node *shape, Error *error)
{
    error_at(error, shape->place, "'%.*s' is not a domain", PLACE_TEXT(shape->place));
    error_hint(error, "%s", forms);
    return error_suggest_operand(error, OPERAND_SHAPE);
}

/* With x, or with the star that × is outside the command. */
static bool is_product_of_intervals(const Node *shape)
{
    return shape->kind == NODE_CROSS ||
           (shape->kind == NODE_MULTIPLY && shape->right->kind == NODE_LIST &&
            (shape->left->kind == NODE_LIST || is_product_of_intervals(shape->left)));
}

static bool check_syntax(const Workspace *workspace, const Node *shape, Error *error)
{
    const Node *word = shape->kind == NODE_APPLY ? shape->left : shape;
    if (word->kind == NODE_NAME)
        return find_word(shape) || workspace_find(workspace, word->text) ||
               refuse_shape(find_word(word) ? shape : word, error);
    if (shape->kind == NODE_IN)
        return (shape->left->kind == NODE_NAME && !is_product_of_intervals(shape->right) &&
                shape->right->kind != NODE_POWER) ||
               refuse_shape(shape, error);
    return shape->kind == NODE_LIST || is_product_of_intervals(shape) ||
           shape->kind == NODE_INDEX || shape->kind == NODE_POWER || shape->kind == NODE_STRING ||
           refuse_shape(shape, error);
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
    if (is_product_of_intervals(node))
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

/* A domain holds no solution, so evaluating it changes nothing in the workspace. */
Mesh *domain_preview(const Workspace *workspace, Error *error)
{
    Workspace view = *workspace;
    Domain domain = {0};
    Mesh *mesh = domain_evaluate(&view, &domain, error) ? domain_mesh(&domain, error) : NULL;
    domain_free(&domain);
    return mesh;
}

/* The statement. */

/* Sets `file` if the shape is a string now. A word for a shape goes before a name. */
static bool read_named_file(Workspace *workspace, const Node *shape, MeshFile **file, Error *error)
{
    if (find_word(shape))
        return true;
    Error ignored;
    Evaluator evaluator = evaluator_start(workspace, &ignored);
    evaluator.purpose = FOR_DOMAIN;
    Value name;
    const bool is_file = evaluate(&evaluator, shape, &name) && name.kind == VALUE_STRING;
    if (is_file)
        *file = mesh_file_read(name.string,
                               source_resolve(shape->place.source, &evaluator.arena, name.string),
                               &workspace->console, error);
    evaluator_finish(&evaluator);
    return !is_file || *file || error_blame(error, shape->place);
}

static bool holds_name(const Node *node);

static bool items_hold_name(const Node *node)
{
    for (int i = 0; i < node->count; i++)
        if (holds_name(node->items[i]))
            return true;
    return false;
}

static bool holds_name(const Node *node)
{
    return node && (node->kind == NODE_NAME || holds_name(node->left) || holds_name(node->right) ||
                    items_hold_name(node));
}

/* A disk, annulus or polygon whose arguments are plain numbers can be judged at once. */
static bool check_literal(const Workspace *workspace, const Node *shape, Error *error)
{
    if (shape->kind != NODE_APPLY || !find_word(shape) || items_hold_name(shape))
        return true;
    Workspace view = *workspace;
    view.state.given.domain = (Clause){.left = shape};
    view.state.given.mesh_file = NULL;
    Mesh *mesh = domain_preview(&view, error);
    const bool sound = mesh != NULL;
    mesh_free(mesh);
    return sound || error_blame(error, shape->place);
}

bool domain_state(Workspace *workspace, const Node *shape, Error *error)
{
    MeshFile *file = NULL;
    if (!check_syntax(workspace, shape, error) || !check_literal(workspace, shape, error) ||
        !read_named_file(workspace, shape, &file, error))
        return false;
    Definitions *given = workspace_edit(workspace);
    names_clear(&given->domain.captured);
    mesh_file_release(given->mesh_file);
    given->domain = (Clause){.left = shape, .captured = names_copy(&workspace->locals)};
    given->mesh_file = file;
    return true;
}

/* The value. */

Domain domain_copy(const Domain *domain)
{
    Domain copy = *domain;
    copy.corners = domain->corners ? COPY(double, domain->corners, 2 * domain->corner_count) : NULL;
    copy.file = mesh_file_share(domain->file);
    return copy;
}

void domain_free(Domain *domain)
{
    free(domain->corners);
    mesh_file_release(domain->file);
    *domain = (Domain){0};
}

bool is_at_end(double value, double end, double length)
{
    return fabs(value - end) <= END_TOLERANCE * length;
}

static void find_extent(const Domain *domain, int axis, double *low, double *high)
{
    *low = domain->kind == DOMAIN_BOX ? domain->low[axis] : INFINITY;
    *high = domain->kind == DOMAIN_BOX ? domain->high[axis] : -INFINITY;
    for (long k = 0; k < domain->corner_count; k++) {
        *low = fmin(*low, domain->corners[2 * k + axis]);
        *high = fmax(*high, domain->corners[2 * k + axis]);
    }
}

bool domain_find_side(const Domain *domain, int axis, double value, Place place, int *side,
                      Error *error)
{
    if (domain->kind != DOMAIN_BOX && domain->kind != DOMAIN_POLYGON) {
        error_at(error, place, "only a box or a polygon has sides that a coordinate can name");
        return error_hint(error, "name a part of the boundary instead: u = 0 on boundary");
    }
    double low = 0, high = 0;
    find_extent(domain, axis, &low, &high);
    const bool is_high = fabs(value - high) < fabs(value - low);
    *side = 2 * axis + is_high;
    if (is_at_end(value, is_high ? high : low, high - low))
        return true;
    if (domain->dimension == 1) {
        error_at(error, place, "%.12g is not an end of the domain [%.12g, %.12g]", value, low,
                 high);
        return error_hint(
            error, "a boundary condition holds at one of the two ends, which domain [a, b] sets");
    }
    error_at(error, place,
             "%s = %.12g is not a side of the domain, where %s runs from %.12g to %.12g",
             axis_name(axis), value, axis_name(axis), low, high);
    return error_hint(error, "a boundary condition holds on an outermost side, or on a named part");
}

static bool numbers_equal(const double *a, const double *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

bool domain_equal(const Domain *a, const Domain *b)
{
    return a->kind == b->kind && a->dimension == b->dimension &&
           numbers_equal(a->low, b->low, a->dimension) &&
           numbers_equal(a->high, b->high, a->dimension) && a->inner == b->inner &&
           a->outer == b->outer && a->corner_count == b->corner_count &&
           numbers_equal(a->corners, b->corners, 2 * a->corner_count) &&
           (a->file == b->file || mesh_equal(a->file->mesh, b->file->mesh));
}

Mesh *domain_mesh(const Domain *domain, Error *error)
{
    switch (domain->kind) {
    case DOMAIN_DISK:
        return mesh_disk(domain->outer, error);
    case DOMAIN_ANNULUS:
        return mesh_annulus(domain->inner, domain->outer, error);
    case DOMAIN_POLYGON:
        return mesh_polygon(domain->corners, domain->corner_count, error);
    case DOMAIN_FILE:
        return mesh_copy(domain->file->mesh);
    case DOMAIN_BOX:
        break;
    }
    return mesh_box(domain->dimension, domain->low, domain->high, error);
}

void domain_print(Text *text, const Domain *domain)
{
    switch (domain->kind) {
    case DOMAIN_BOX:
        for (int axis = 0; axis < domain->dimension; axis++)
            text_printf(text, "%s[%.10g, %.10g]", axis ? " x " : "", domain->low[axis],
                        domain->high[axis]);
        break;
    case DOMAIN_DISK:
        text_printf(text, "disk(%.10g)", domain->outer);
        break;
    case DOMAIN_ANNULUS:
        text_printf(text, "annulus(%.10g, %.10g)", domain->inner, domain->outer);
        break;
    case DOMAIN_POLYGON:
        for (long k = 0; k < domain->corner_count; k++)
            text_printf(text, "%s(%.10g, %.10g)", k ? ", " : "polygon(", domain->corners[2 * k],
                        domain->corners[2 * k + 1]);
        text_append(text, ")");
        break;
    case DOMAIN_FILE:
        text_printf(text, "\"%s\"", domain->file->name);
        break;
    }
}
