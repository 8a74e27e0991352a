#include "lang/workspace/unknowns.h"

#include "base/memory.h"
#include "lang/workspace/coordinate_names.h"

#include <ctype.h>
#include <stdlib.h>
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
    int order; /* of the derivatives that make a name an unknown */
    int fixed; /* how many points and integrals the present part lies in */
    bool only_alone;

    ApplicationVisitor *visitor; /* or NULL */
    void *context;
    int name_count, name_capacity;
    const char **names; /* those with no value, as they were met; only for a visitor */
} Walk;

static void visit(Walk *walk, const Node *node, const Scope *scope, Under under);

int survey_find(const Survey *survey, const char *name)
{
    for (int i = 0; i < survey->count; i++)
        if (strcmp(survey->unknowns[i].name, name) == 0)
            return i;
    return -1;
}

static void add_unknown(const Walk *walk, const Node *name, bool certain)
{
    Survey *survey = walk->survey;
    const int position = survey_find(survey, name->text);
    if (walk->fixed > 0 || (walk->only_alone && !certain))
        return;
    if (position >= 0)
        survey->unknowns[position].certain |= certain;
    else if (survey->count <= MAX_FIELDS)
        survey->unknowns[survey->count++] =
            (Unknown){name->text, name->place, certain, walk->order};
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

static bool is_defined(const Walk *walk, const Scope *scope, const Node *name)
{
    return !name->is_built_in &&
           (argument_for(scope, name->text) || meaning_of(walk, scope, name->text));
}

static const Node *translated(const Walk *walk, const Scope *scope, const Node *node)
{
    for (int i = 0; node->translation && i < LENGTH(node->foreign_names); i++) {
        const Node *name = node->foreign_names[i];
        if (name && (is_defined(walk, scope, name) || survey_find(walk->survey, name->text) >= 0))
            return node;
    }
    return node->translation ? node->translation : node;
}

static void visit_formula(Walk *walk, const Meaning *formula, const Node *call, const Scope *caller,
                          Under under)
{
    const Scope scope = {&formula->captured, formula, call, caller};
    visit(walk, formula->body, &scope, (Under){under.order, false});
}

static Under differentiated(Walk *walk, Under under, Partials partials)
{
    if (partials.axes[0] == TIME_AXIS)
        return walk->order == 1 ? (Under){under.order + 1, true} : (Under){under.order, false};
    for (int i = 0; i < partials.count; i++)
        walk->survey->differentiates_along[partials.axes[i]] = true;
    return (Under){under.order + partials.count, true};
}

static void visit_free_name(Walk *walk, const Node *name, const Scope *scope, Under under)
{
    const Partials subscript = spelling_subscript(walk->given, name);
    const int axis = spelling_axis(walk->given, name->text);
    if (subscript.count > 0) {
        visit(walk, name->left, scope, differentiated(walk, under, subscript));
        return;
    }
    if (definitions_find_number(walk->given, name->text) >= 0) {
        walk->survey->has_number = true;
        return;
    }
    if (walk->order < 2 && spelling_infinity(name->text))
        return;
    if (walk->visitor && !spelling_infinity(name->text) && !spelling_constant(name->text, NULL)) {
        GROW(const char *, walk->names, walk->name_count, walk->name_capacity);
        walk->names[walk->name_count++] = name->text;
    }
    if (under.order >= walk->order && under.alone && walk->order > 0)
        add_unknown(walk, name, true);
    else if (axis == 0 || (axis > 0 && !(walk->order == 0 && walk->survey->has_prime)))
        walk->survey->names_axis[axis] = true;
    else if (under.order >= walk->order && !spelling_constant(name->text, NULL))
        add_unknown(walk, name, false);
}

static void visit_name(Walk *walk, const Node *name, const Scope *scope, Under under)
{
    const Node *argument = argument_for(scope, name->text);
    const Meaning *meaning = meaning_of(walk, scope, name->text);
    if (!is_defined(walk, scope, name))
        visit_free_name(walk, name, scope, under);
    else if (argument)
        visit(walk, argument, scope->caller, under);
    else if (meaning->kind == MEANING_FORMULA && meaning->argument_count == 0)
        visit_formula(walk, meaning, NULL, scope, under);
    else if (meaning->kind == MEANING_VALUE && under.order >= walk->order && under.alone &&
             walk->order > 0 && !names_find(scope->captured, name->text))
        add_unknown(walk, name, true);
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
        const int is_normal = strcmp(name, "dn") == 0 && walk->order > 0;
        walk->survey->has_operator = true;
        walk->fixed += is_normal;
        visit_items(walk, call, scope, (Under){under.order + order, true});
        walk->fixed -= is_normal;
    } else if (strcmp(name, "integral") == 0 || strcmp(name, "norm") == 0) {
        walk->survey->has_number = true;
        walk->fixed++;
        visit_items(walk, call, scope, (Under){0});
        walk->fixed--;
    } else if (function_find(name) >= 0 && survey_find(walk->survey, name) < 0) {
        visit_items(walk, call, scope, (Under){under.order, false});
    } else {
        return false;
    }
    return true;
}

static bool is_in_domain(const Definitions *given, const char *name)
{
    const Node *shape = given->domain.left;
    return node_mentions(shape && shape->kind == NODE_IN ? shape->right : shape, name);
}

/* A name with no value yet is taken for an end in u'(L) and u''(L), but for a coordinate or a
 * factor in u''(t). */
static bool may_vary(const Walk *walk, const Node *node, const Node *callee, const Scope *scope)
{
    if (!node)
        return false;
    if (node->kind != NODE_NAME) {
        const bool is_call = node->kind == NODE_APPLY && node->left->kind == NODE_NAME &&
                             function_find(node->left->text) >= 0;
        bool varies = (!is_call && may_vary(walk, node->left, callee, scope)) ||
                      may_vary(walk, node->right, callee, scope);
        for (int i = 0; i < node->count; i++)
            varies = varies || may_vary(walk, node->items[i], callee, scope);
        return varies;
    }
    const char *name = node->text;
    if (argument_for(scope, name))
        return may_vary(walk, argument_for(scope, name), callee, scope->caller);
    if (is_defined(walk, scope, node))
        return meaning_of(walk, scope, name)->kind != MEANING_VALUE &&
               !is_in_domain(walk->given, name) && walk->order == 2;
    return spelling_axis(walk->given, name) >= 0 || node_mentions(callee, name) ||
           (walk->order != 1 && !isupper((unsigned char)name[0]) &&
            !spelling_constant(name, NULL) && !spelling_infinity(name) &&
            !is_in_domain(walk->given, name) && definitions_find_number(walk->given, name) < 0);
}

/* The callee has no definition, and is no operator. */
static void visit_open_call(Walk *walk, const Node *call, const Scope *scope, Under under)
{
    const int before = walk->name_count;
    int is_point = false;
    for (int i = 0; i < call->count; i++)
        is_point = is_point || !may_vary(walk, call->items[i], call->left, scope);
    /* Other brackets than a derivative's are followed by a factor. */
    is_point = is_point && call->left->kind != NODE_NUMBER &&
               (call->left->kind != NODE_GROUP || walk->order < 2);
    /* The f of f(u) is no unknown of an algebraic equation. */
    is_point = is_point || (walk->order == 0 && call->left->kind == NODE_NAME && call->count > 0 &&
                            !node_is_name(call->items[0], spelling_coordinate(walk->given, 0)));
    walk->fixed += is_point;
    visit(walk, call->left, scope, under);
    walk->fixed -= is_point;
    const int first = walk->name_count;
    Application application = {.call = call, .in_formula = scope->formula != NULL};
    for (int i = 0; i < call->count; i++) {
        const int count = walk->name_count;
        visit(walk, call->items[i], scope, under);
        if (call->count > 1 && call->items[i]->kind == NODE_NAME && walk->name_count == count + 1 &&
            spelling_axis(walk->given, walk->names[count]) == i) {
            walk->name_count--;
            application.coordinate_count++;
        }
    }
    if (!walk->visitor)
        return;
    application.head = first > before ? walk->names[first - 1] : "";
    application.name_count = walk->name_count - first;
    application.names = application.name_count > 0 ? walk->names + first : NULL;
    walk->visitor(&application, walk->context);
}

/* The prime of f'(u) is no derivative in space. */
static bool is_primed_formula(const Walk *walk, const Scope *scope, const Node *callee)
{
    const Node *name = node_unprimed(callee);
    const Meaning *meaning = name->kind == NODE_NAME && !argument_for(scope, name->text)
                                 ? meaning_of(walk, scope, name->text)
                                 : NULL;
    return meaning && meaning->kind == MEANING_FORMULA && meaning->argument_count > 0;
}

static void visit_application(Walk *walk, const Node *call, const Scope *scope, Under under)
{
    const Node *callee =
        is_primed_formula(walk, scope, call->left) ? node_unprimed(call->left) : call->left;
    const bool is_name = callee->kind == NODE_NAME;
    const bool is_free = is_name && !is_defined(walk, scope, callee);
    const Meaning *meaning = is_name && !is_free && !argument_for(scope, callee->text)
                                 ? meaning_of(walk, scope, callee->text)
                                 : NULL;
    const Under within = {under.order, false};
    if (meaning && meaning->kind == MEANING_FORMULA && meaning->argument_count == call->count) {
        visit_formula(walk, meaning, call, scope, under);
    } else if (meaning) {
        visit(walk, callee, scope, within);
        visit_items(walk, call, scope, within);
    } else if (!is_free || !visit_operator(walk, call, scope, under)) {
        visit_open_call(walk, call, scope, within);
    }
}

static void visit(Walk *walk, const Node *node, const Scope *scope, Under under)
{
    if (!node || walk->depth > MAX_EVALUATION_DEPTH || walk->steps++ > MAX_EVALUATION_STEPS)
        return;
    walk->depth++;
    node = translated(walk, scope, node);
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

void survey_applications(const Definitions *given, const Node *node, const Names *locals,
                         ApplicationVisitor *visitor, void *context)
{
    Survey survey = survey_equations(given);
    Walk walk = {
        .survey = &survey, .given = given, .order = 2, .visitor = visitor, .context = context};
    visit(&walk, node, &(Scope){.captured = locals}, (Under){0});
    free((void *)walk.names);
}

void survey_expression(Survey *survey, const Definitions *given, const Node *node,
                       const Names *locals, int order)
{
    Walk walk = {.survey = survey, .given = given, .order = order};
    visit(&walk, node, &(Scope){.captured = locals}, (Under){0});
}

static void survey_sides(Survey *survey, const Definitions *given, const Clause *clause, int order,
                         bool only_alone)
{
    Walk walk = {.survey = survey, .given = given, .order = order, .only_alone = only_alone};
    visit(&walk, clause->left, &(Scope){.captured = &clause->captured}, (Under){0});
    visit(&walk, clause->right, &(Scope){.captured = &clause->captured}, (Under){0});
}

static bool finds_any(const Definitions *given, const Clause *clause, int order, bool only_alone)
{
    Survey own = {0};
    survey_sides(&own, given, clause, order, only_alone);
    return own.count > 0;
}

void survey_clause(Survey *survey, const Definitions *given, const Clause *clause)
{
    if (clause->is_algebraic)
        survey_sides(survey, given, clause, 0, false);
    else if (finds_any(given, clause, 2, false))
        survey_sides(survey, given, clause, 2, false);
    else
        survey_sides(survey, given, clause, 1, finds_any(given, clause, 1, true));
}

/* An algebraic equation's unknown is the name that the others leave. */
Survey survey_equations(const Definitions *given)
{
    Survey survey = {0};
    for (int algebraic = 0; algebraic < 2; algebraic++)
        for (int i = 0; i < given->equations.count; i++)
            if (given->equations.items[i].is_algebraic == algebraic)
                survey_clause(&survey, given, &given->equations.items[i]);
    return survey;
}

bool survey_has_unknown(const Definitions *given, const char *name)
{
    const Survey survey = survey_equations(given);
    const int position = survey_find(&survey, name);
    return position >= 0 && survey.unknowns[position].certain;
}

void survey_print_unknowns(Text *text, const Survey *survey)
{
    for (int i = 0; i < survey->count; i++)
        text_printf(text, "%s%s", list_separator(i, survey->count), survey->unknowns[i].name);
}
