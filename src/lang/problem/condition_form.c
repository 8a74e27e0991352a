/* The parts of a problem come in any order, so T(L) = L^2 may come before both the equation for T
 * and the value of L. It then has the form of f(u) = u^2, and only the rest of the script and the
 * custom of names can tell the two apart. */
#include "lang/problem/condition_form.h"

#include "lang/eval/builtins.h"
#include "lang/eval/known_names.h"
#include "lang/parse/parse.h"
#include "lang/syntax/dialects.h"
#include "lang/workspace/coordinate_names.h"

#include <string.h>

static const char forms[] = "an equation has the highest derivative of its unknown, as in -u'' = "
                            "u^2 or -lap u = u^2; a condition says "
                            "where it holds, as in u(0) = 0 or dn(u) = 0 on boundary";

typedef struct {
    const Workspace *workspace;
    const Node *statement;
    Arena arena;
    const Node *script; /* that holds the statement; parsed when first needed */

    bool has_point, may_have_point;
    const Node *stranger; /* an undefined name that is applied to an unknown, or NULL */
} Inquiry;

static bool defines(const Node *statement, const char *name)
{
    if (!statement || statement->kind < NODE_BLOCK)
        return false;
    if (statement->kind == NODE_EQUALITY)
        return !statement->left && node_is_name(statement->items[0], name);
    if ((statement->kind == NODE_FOR || statement->kind == NODE_FORMULA) &&
        strcmp(statement->text, name) == 0)
        return true;
    for (int i = 0; i < statement->count; i++)
        if (statement->kind == NODE_PROCEDURE ? node_is_name(statement->items[i], name)
                                              : defines(statement->items[i], name))
            return true;
    return defines(statement->left, name) || defines(statement->right, name);
}

static const Node *script_of(Inquiry *inquiry)
{
    Error impossible; /* it has been parsed before */
    if (!inquiry->script)
        inquiry->script = parse_source(&inquiry->arena, inquiry->workspace->language->commands,
                                       inquiry->statement->place.source, &impossible);
    return inquiry->script;
}

static bool will_have_value(Inquiry *inquiry, const char *name)
{
    const Node *shape = inquiry->workspace->state.given.domain.left;
    if (builtin_find(name) ||
        node_mentions(shape && shape->kind == NODE_IN ? shape->right : shape, name))
        return true;
    return defines(script_of(inquiry), name);
}

static bool is_customary_unknown(const char *name)
{
    return strlen(name) == 1 && strchr("uvwy", name[0]);
}

static bool seems_unknown(Inquiry *inquiry, const char *name)
{
    return survey_has_unknown(&inquiry->workspace->state.given, name) ||
           (is_customary_unknown(name) && !will_have_value(inquiry, name));
}

/* Is there a `use` in the tree that comes after the place? */
static bool uses_file_after(const Node *node, Place place)
{
    if (!node || node->place.end <= place.end)
        return false;
    if (node->kind == NODE_COMMAND)
        return place_reads(node_word(node), "use");
    if (node->kind == NODE_APPLY)
        return place_reads(node->left->place, "use");
    for (int i = 0; i < node->count; i++)
        if (uses_file_after(node->items[i], place))
            return true;
    return uses_file_after(node->left, place) || uses_file_after(node->right, place);
}

/* What is typed at the prompt is judged at once, since it can be typed again. */
static bool is_typed_at_prompt(const Workspace *workspace)
{
    return workspace->interactive && !workspace->use;
}

static bool more_sources_come(Inquiry *inquiry)
{
    return inquiry->workspace->sources_follow || inquiry->workspace->use ||
           uses_file_after(script_of(inquiry), inquiry->statement->place);
}

/* Like T(L) = 0 in a file of conditions, where another file has yet to give L. T(L) = L^2 may as
 * well be a formula that lacks its `def`, so it passes only if there is such a file. */
static bool may_await_other_file(Inquiry *inquiry, const Application *application)
{
    const Node *statement = inquiry->statement;
    if (is_typed_at_prompt(inquiry->workspace) || application->call != statement->items[0] ||
        application->call->count != 1 || builtin_find(application->head))
        return false;
    const Node *right = statement->items[statement->count - 1];
    return !node_mentions(right, application->names[0]) || more_sources_come(inquiry);
}

static void inspect(const Application *application, void *context)
{
    Inquiry *inquiry = context;
    const Definitions *given = &inquiry->workspace->state.given;
    const Node *callee = application->call->left;
    const bool of_unknown = callee->kind == NODE_PRIME ||
                            survey_has_unknown(given, application->head) ||
                            is_customary_unknown(application->head);
    bool varies = application->coordinate_count == application->call->count;
    bool holds_unknown = false, is_settled = true;
    for (int i = 0; i < application->name_count; i++) {
        const char *name = application->names[i];
        holds_unknown =
            holds_unknown || strcmp(name, application->head) == 0 || seems_unknown(inquiry, name);
        varies = varies || holds_unknown || spelling_axis(given, name) == 0;
        is_settled = is_settled && (of_unknown || will_have_value(inquiry, name));
    }
    if (!varies && of_unknown)
        inquiry->has_point = true;
    else if (!varies && (is_settled || may_await_other_file(inquiry, application)))
        inquiry->may_have_point = true;
    else if (holds_unknown && !of_unknown && callee->kind == NODE_NAME &&
             !will_have_value(inquiry, application->head))
        inquiry->stranger = callee;
}

/* Like f(w) = w^2, where `def` is missing. */
static bool resembles_formula(const Inquiry *inquiry)
{
    const Node *left = inquiry->statement->items[0];
    if (left->kind != NODE_APPLY || left->left->kind != NODE_NAME ||
        builtin_find(left->left->text) || (inquiry->stranger && inquiry->stranger != left->left) ||
        survey_has_unknown(&inquiry->workspace->state.given, left->left->text))
        return false;
    for (int i = 0; i < left->count; i++)
        if (left->items[i]->kind != NODE_NAME)
            return false;
    return left->count > 0;
}

static bool hint_formula(const Inquiry *inquiry, Error *error)
{
    const Place place = inquiry->statement->place;
    const Node *left = inquiry->statement->items[0];
    const char *argument = left->items[0]->text;
    if (!inquiry->stranger && left->count == 1 &&
        spelling_axis(&inquiry->workspace->state.given, argument) < 0)
        return error_hint(error,
                          "a formula begins with def: def %.*s\nif %s is an end of the domain, "
                          "give it its value first\n%s",
                          PLACE_TEXT(place), argument, forms);
    return error_hint(error, "a formula begins with def: def %.*s\n%s", PLACE_TEXT(place), forms);
}

/* The first part like u''[x] or u[0]; or NULL. */
static const Node *find_indexed_unknown(Inquiry *inquiry, const Node *node)
{
    if (!node)
        return NULL;
    const Node *name = dialect_indexed_name(node);
    if (name && (name != node->left || seems_unknown(inquiry, name->text)))
        return node;
    const Node *found = find_indexed_unknown(inquiry, node->left);
    for (int i = 0; !found && i < node->count; i++)
        found = find_indexed_unknown(inquiry, node->items[i]);
    return found ? found : find_indexed_unknown(inquiry, node->right);
}

/* The operator of a part like du/dt; or NULL. With no diffusion beside it, t was meant as a
 * coordinate. */
static const Node *find_time_derivative(const Inquiry *inquiry, const Node *node)
{
    if (!node)
        return NULL;
    if (node->kind == NODE_NAME && dialect_variable(node))
        return spelling_derivative(&inquiry->workspace->state.given, node->text).axes[0] ==
                       TIME_AXIS
                   ? node
                   : NULL;
    const Node *found =
        find_time_derivative(inquiry, node->translation ? node->translation : node->left);
    for (int i = 0; !found && i < node->count; i++)
        found = find_time_derivative(inquiry, node->items[i]);
    return found ? found : find_time_derivative(inquiry, node->right);
}

static bool refuse(const Inquiry *inquiry, Error *error)
{
    const Node *stranger =
        inquiry->stranger ? inquiry->stranger : find_time_derivative(inquiry, inquiry->statement);
    const bool is_formula = resembles_formula(inquiry);
    if (stranger && dialect_variable(stranger))
        return dialect_refuse_variable(stranger, error);
    if (stranger && !is_formula) {
        error_at(error, stranger->place, "'%s' is no function or operator, so this is no equation",
                 stranger->text);
        error_hint(error, "%s", forms);
        return error_suggest_name(error, inquiry->workspace);
    }
    error_at(error, inquiry->statement->place,
             "this is no equation, boundary condition or assignment");
    return is_formula ? hint_formula(inquiry, error) : error_hint(error, "%s", forms);
}

bool condition_check_form(const Workspace *workspace, const Node *statement, Error *error)
{
    Inquiry inquiry = {.workspace = workspace, .statement = statement};
    survey_applications(&workspace->state.given, statement, &workspace->locals, inspect, &inquiry);
    const bool is_condition = inquiry.has_point || (inquiry.may_have_point && !inquiry.stranger);
    const Node *indexed = is_condition || resembles_formula(&inquiry)
                              ? NULL
                              : find_indexed_unknown(&inquiry, statement);
    arena_free(&inquiry.arena);
    return is_condition ||
           (indexed ? dialect_refuse_square_brackets(indexed, error) : refuse(&inquiry, error));
}
