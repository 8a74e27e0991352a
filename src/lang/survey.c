#include "lang/survey.h"

#include "lang/spelling.h"
#include "mesh/shapes.h"
#include "output/wording.h"

#include <string.h>

/* A formula being substituted: its arguments stand for the items of `call`. */
typedef struct Scope {
    const Names *captured;
    const Meaning *formula;
    const Node *call;
    const struct Scope *caller;
} Scope;

/* How a part of the tree is differentiated. */
typedef struct {
    int order;
    bool alone; /* only brackets lie between it and the derivative */
} Under;

/* Past its limits a walk just stops: evaluation will meet them too, and say so. */
typedef struct {
    Survey *survey;
    const Definitions *given;
    int depth, steps;
} Walk;

static void visit(Walk *walk, const Node *node, const Scope *scope, Under under);

int survey_find(const Survey *survey, const char *name)
{
    for (int i = 0; i < survey->count; i++)
        if (strcmp(survey->unknowns[i].name, name) == 0)
            return i;
    return -1;
}

static void add_unknown(Survey *survey, const Node *name, bool certain)
{
    const int position = survey_find(survey, name->text);
    if (position >= 0)
        survey->unknowns[position].certain |= certain;
    else if (survey->count <= MAX_FIELDS)
        survey->unknowns[survey->count++] = (Unknown){name->text, name->place, certain};
}

static const Node *argument_for(const Scope *scope, const char *name)
{
    for (int i = 0; scope->call && i < scope->call->count; i++)
        if (strcmp(scope->formula->arguments[i]->text, name) == 0)
            return scope->call->items[i];
    return NULL;
}

static const Meaning *meaning_of(const Walk *walk, const Scope *scope, const char *name)
{
    const Meaning *local = names_find(scope->captured, name);
    return local ? local : names_find(&walk->given->names, name);
}

static void visit_formula(Walk *walk, const Meaning *formula, const Node *call, const Scope *caller,
                          Under under)
{
    const Scope scope = {&formula->captured, formula, call, caller};
    visit(walk, formula->body, &scope, (Under){under.order, false});
}

static Under differentiated(Walk *walk, Under under, Partials partials)
{
    for (int i = 0; i < partials.count; i++)
        walk->survey->differentiates_along[partials.axes[i]] = true;
    return (Under){under.order + partials.count, true};
}

static void visit_free_name(Walk *walk, const Node *name, const Scope *scope, Under under)
{
    const Partials subscript = spelling_subscript(walk->given, name);
    const int axis = spelling_axis(walk->given, name->text);
    if (subscript.count > 0)
        visit(walk, name->left, scope, differentiated(walk, under, subscript));
    else if (under.order >= 2 && under.alone)
        add_unknown(walk->survey, name, true);
    else if (axis >= 0)
        walk->survey->names_axis[axis] = true;
    else if (under.order >= 2 && !spelling_constant(name->text, NULL))
        add_unknown(walk->survey, name, false);
}

static void visit_name(Walk *walk, const Node *name, const Scope *scope, Under under)
{
    const Node *argument = argument_for(scope, name->text);
    const Meaning *meaning = meaning_of(walk, scope, name->text);
    if (argument)
        visit(walk, argument, scope->caller, under);
    else if (!meaning)
        visit_free_name(walk, name, scope, under);
    else if (meaning->kind == MEANING_FORMULA && meaning->argument_count == 0)
        visit_formula(walk, meaning, NULL, scope, under);
    else if (meaning->kind == MEANING_VALUE && under.order >= 2 && under.alone &&
             !names_find(scope->captured, name->text))
        add_unknown(walk->survey, name, true);
}

static void visit_items(Walk *walk, const Node *node, const Scope *scope, Under under)
{
    for (int i = 0; i < node->count; i++)
        visit(walk, node->items[i], scope, under);
}

/* Visits lap(...), dx(...), sin(...) and the like. False if the name is none of these. */
static bool visit_operator(Walk *walk, const Node *call, const Scope *scope, Under under)
{
    const char *name = call->left->text;
    const Partials partials = spelling_derivative(walk->given, name);
    const int order = spelling_operator_order(name);
    if (partials.count > 0) {
        visit_items(walk, call, scope, differentiated(walk, under, partials));
    } else if (order > 0) {
        walk->survey->has_operator = true;
        visit_items(walk, call, scope, (Under){under.order + order, true});
    } else if (function_find(name) >= 0 && survey_find(walk->survey, name) < 0) {
        visit_items(walk, call, scope, (Under){under.order, false});
    } else {
        return false;
    }
    return true;
}

static void visit_application(Walk *walk, const Node *call, const Scope *scope, Under under)
{
    const Node *callee = call->left;
    const bool named = callee->kind == NODE_NAME && !argument_for(scope, callee->text);
    const Meaning *meaning = named ? meaning_of(walk, scope, callee->text) : NULL;
    if (meaning && meaning->kind == MEANING_FORMULA && meaning->argument_count == call->count) {
        visit_formula(walk, meaning, call, scope, under);
    } else if (!named || meaning || !visit_operator(walk, call, scope, under)) {
        if (!meaning && !walk->survey->point)
            walk->survey->point = call;
        visit(walk, callee, scope, (Under){under.order, false});
        visit_items(walk, call, scope, (Under){under.order, false});
    }
}

static void visit(Walk *walk, const Node *node, const Scope *scope, Under under)
{
    if (!node || walk->depth > MAX_EVALUATION_DEPTH || walk->steps++ > MAX_EVALUATION_STEPS)
        return;
    walk->depth++;
    if (node->kind == NODE_NAME) {
        visit_name(walk, node, scope, under);
    } else if (node->kind == NODE_APPLY) {
        visit_application(walk, node, scope, under);
    } else if (node->kind == NODE_PRIME) {
        walk->survey->has_prime = true;
        visit(walk, node->left, scope, (Under){under.order + 1, true});
    } else if (node->kind != NODE_INDEX) { /* u[k] is known, and no unknown */
        under.alone = under.alone && node->kind == NODE_GROUP;
        visit(walk, node->left, scope, under);
        visit(walk, node->right, scope, under);
        visit_items(walk, node, scope, under);
    }
    walk->depth--;
}

void survey_expression(Survey *survey, const Definitions *given, const Node *node,
                       const Names *locals)
{
    Walk walk = {.survey = survey, .given = given};
    visit(&walk, node, &(Scope){.captured = locals}, (Under){0});
}

void survey_clause(Survey *survey, const Definitions *given, const Clause *clause)
{
    survey_expression(survey, given, clause->left, &clause->captured);
    survey_expression(survey, given, clause->right, &clause->captured);
}

Survey survey_equations(const Definitions *given)
{
    Survey survey = {0};
    for (int i = 0; i < given->equations.count; i++)
        survey_clause(&survey, given, &given->equations.items[i]);
    return survey;
}

void survey_print_unknowns(Text *text, const Survey *survey)
{
    for (int i = 0; i < survey->count; i++)
        text_printf(text, "%s%s", list_separator(i, survey->count), survey->unknowns[i].name);
}

int survey_dimension(const Definitions *given)
{
    Survey survey = survey_equations(given);
    bool on_line = survey.has_prime;
    const bool has_operator = survey.has_operator;
    for (int i = 0; i < given->conditions.count; i++) {
        const Clause *condition = &given->conditions.items[i];
        const int side = condition->part ? box_side(condition->part) : 0;
        if (condition->yields)
            continue;
        survey_clause(&survey, given, condition);
        on_line = on_line || !condition->part;
        if (side >= 0)
            survey.differentiates_along[side / 2] = true;
    }
    int dimension = has_operator && !on_line ? 2 : 1;
    for (int axis = dimension; axis < MAX_DIMENSION; axis++)
        if (survey.differentiates_along[axis] ||
            (survey.names_axis[axis] && !on_line && survey_find(&survey, axis_name(axis)) < 0))
            dimension = axis + 1;
    return dimension;
}
