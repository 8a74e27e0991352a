#include "lang/problem/domain_statement.h"

#include "lang/eval/evaluate.h"
#include "lang/eval/shape.h"

static bool check_syntax(const Workspace *workspace, const Node *shape, Error *error)
{
    const Node *word = shape->kind == NODE_APPLY ? shape->left : shape;
    if (word->kind == NODE_NAME)
        return shape_has_word(shape) || workspace_find(workspace, word->text) ||
               shape_refuse(shape_has_word(word) ? shape : word, error);
    if (shape->kind == NODE_IN)
        return (shape->left->kind == NODE_NAME && !shape_is_product(shape->right) &&
                shape->right->kind != NODE_POWER) ||
               shape_refuse(shape, error);
    return shape->kind == NODE_LIST || shape_is_product(shape) || shape->kind == NODE_INDEX ||
           shape->kind == NODE_POWER || shape->kind == NODE_STRING || shape_refuse(shape, error);
}

/* Sets `file` if the shape is a string now. A word for a shape goes before a name. */
static bool read_named_file(Workspace *workspace, const Node *shape, MeshFile **file, Error *error)
{
    if (shape_has_word(shape))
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
    if (shape->kind != NODE_APPLY || !shape_has_word(shape) || items_hold_name(shape))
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
