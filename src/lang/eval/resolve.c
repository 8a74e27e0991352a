#include "lang/eval/resolve.h"

#include "base/memory.h"
#include "lang/eval/arithmetic.h"
#include "lang/eval/known_names.h"
#include "lang/eval/results.h"

#include <math.h>
#include <string.h>

/* Sets `axis` to -1 unless the name is a coordinate of the domain. */
static bool find_coordinate(Evaluator *evaluator, const char *name, int *axis)
{
    const Definitions *given = &evaluator->workspace->state.given;
    *axis = evaluator->purpose == FOR_DOMAIN ? -1 : spelling_axis(given, name);
    if (*axis <= 0)
        return true;
    if (!definitions_fix_dimension(given)) {
        *axis = names_find(&given->names, name) ? -1 : *axis;
        return true;
    }
    const Domain *domain = evaluator_domain(evaluator);
    if (domain && *axis >= domain->dimension)
        *axis = -1;
    return domain != NULL;
}

static Referent resolve_built_in(Evaluator *evaluator, const Node *name)
{
    const Definitions *given = &evaluator->workspace->state.given;
    double constant = 0;
    if (spelling_constant(name->text, &constant))
        return (Referent){REFERS_TO_CONSTANT, .constant = constant};
    const Builtin *builtin = builtin_find(name->text);
    if (builtin)
        return (Referent){REFERS_TO_BUILTIN, .builtin = builtin};
    const int function = function_find(name->text);
    if (function >= 0)
        return (Referent){REFERS_TO_FUNCTION, .index = function};
    const Partials derivative = spelling_derivative(given, name->text);
    if (derivative.count > 0)
        return (Referent){REFERS_TO_DERIVATIVE, .partials = derivative};
    const Partials subscript = spelling_subscript(given, name);
    if (subscript.count > 0)
        return (Referent){REFERS_TO_SUBSCRIPT, .partials = subscript};
    return (Referent){.kind = spelling_normal(name) ? REFERS_TO_NORMAL : REFERS_TO_NOTHING};
}

static const Meaning *find_local(const Evaluator *evaluator, const Node *name)
{
    const Meaning *local = names_find(evaluator->locals, name->text);
    if (!local && evaluator->purpose == FOR_VALUE)
        local = names_find(&evaluator->workspace->counters, name->text);
    return local;
}

bool is_users_name(Evaluator *evaluator, const Node *name)
{
    return !name->is_built_in &&
           (find_local(evaluator, name) ||
            names_find(&evaluator->workspace->state.given.names, name->text) ||
            definitions_find_number(&evaluator->workspace->state.given, name->text) >= 0 ||
            survey_find(evaluator_survey(evaluator), name->text) >= 0);
}

bool resolve(Evaluator *evaluator, const Node *name, Referent *referent)
{
    const Workspace *workspace = evaluator->workspace;
    if (name->is_built_in) {
        *referent = resolve_built_in(evaluator, name);
        return true;
    }
    const Meaning *local = find_local(evaluator, name);
    const Meaning *meaning = local ? local : names_find(&workspace->state.given.names, name->text);
    int axis = -1;
    if (!local && (!meaning || evaluator->spatial) &&
        !find_coordinate(evaluator, name->text, &axis))
        return false;
    const int number = meaning ? -1 : definitions_find_number(&workspace->state.given, name->text);
    const int unknown = meaning       ? -1
                        : number >= 0 ? evaluator_survey(evaluator)->count + number
                                      : survey_find(evaluator_survey(evaluator), name->text);
    if (axis >= 0)
        *referent = (Referent){REFERS_TO_COORDINATE, .index = axis};
    else if (meaning)
        *referent = (Referent){REFERS_TO_MEANING, local != NULL, .meaning = meaning};
    else if (unknown >= 0)
        *referent = (Referent){REFERS_TO_UNKNOWN, .index = unknown};
    else
        *referent = resolve_built_in(evaluator, name);
    return true;
}

/* The arguments come first, so that they hide what the formula has captured. */
static Names formula_scope(Arena *arena, const Meaning *formula, const Value *arguments)
{
    const int count = arguments ? formula->argument_count : 0;
    Names scope = {.count = count + formula->captured.count};
    scope.items = ARENA_NEW(arena, Meaning *, scope.count);
    for (int i = 0; i < count; i++) {
        scope.items[i] = ARENA_NEW(arena, Meaning, 1);
        *scope.items[i] = (Meaning){.name = formula->arguments[i]->text, .value = arguments[i]};
    }
    for (int i = count; i < scope.count; i++)
        scope.items[i] = formula->captured.items[i - count];
    return scope;
}

bool substitute_formula(Evaluator *evaluator, const Node *use, const Meaning *formula,
                        const Value *arguments, Value *value)
{
    if (evaluator->calls == MAX_CALL_DEPTH) {
        error_at(evaluator->error, use->place, "formulas are nested more than %d deep",
                 MAX_CALL_DEPTH);
        return error_hint(evaluator->error, "is '%s' defined by itself?", formula->name);
    }
    const Names *outer = evaluator->locals;
    const Names scope = formula_scope(&evaluator->arena, formula, arguments);
    evaluator->locals = &scope;
    evaluator->calls++;
    const bool done = evaluate(evaluator, formula->body, value);
    evaluator->calls--;
    evaluator->locals = outer;
    return done;
}

static bool refuse_bare(Evaluator *evaluator, const Node *name)
{
    error_at(evaluator->error, name->place, "'%s' needs its arguments in brackets: %s(...)",
             name->text, name->text);
    const Survey *survey = evaluator_survey(evaluator);
    if (evaluator->subject.given && survey->count > 0 && builtin_find(name->text))
        error_hint(evaluator->error, "write %s(%s)", name->text, survey->unknowns[0].name);
    return false;
}

static bool constant_value(Evaluator *evaluator, const Node *name, double number, Value *value)
{
    return settle(evaluator, name, expr_parameter(&evaluator->arena, name->text, number), value);
}

static bool meaning_value(Evaluator *evaluator, const Node *name, Referent referent, Value *value)
{
    const Meaning *meaning = referent.meaning;
    if (meaning->kind == MEANING_PROCEDURE) {
        error_at(evaluator->error, name->place, "'%s' is a procedure, which has no value",
                 name->text);
        return error_hint(evaluator->error, "a formula has one: def f(w) = w^2");
    }
    if (meaning->argument_count > 0)
        return refuse_bare(evaluator, name);
    if (meaning->kind == MEANING_FORMULA)
        return substitute_formula(evaluator, name, meaning, NULL, value);
    *value = meaning->value;
    const bool symbolic =
        evaluator->purpose == FOR_PROBLEM && !referent.is_local && value->kind == VALUE_NUMBER;
    return !symbolic || constant_value(evaluator, name, value->number, value);
}

static bool unknown_value(Evaluator *evaluator, const Node *name, int index, Value *value)
{
    Subject *subject = &evaluator->subject;
    const bool is_number = index >= evaluator_survey(evaluator)->count;
    if (is_number && evaluator->purpose != FOR_VALUE)
        return settle(evaluator, name, expr_unknown_number(&evaluator->arena, name->text, index),
                      value);
    if (evaluator->purpose != FOR_PROBLEM) {
        const Study *study = evaluator_study(evaluator, name);
        if (!study)
            return false;
        if (!subject->given) {
            error_at(evaluator->error, name->place, "'%s' of which solution?", name->text);
            return error_hint(evaluator->error, "write %s[1] for that of solution 1", name->text);
        }
        const Solution *solution =
            solution_numbered(study, subject->number, subject->place, evaluator->error);
        if (!solution)
            return false;
        subject->used = true;
        if (is_number) {
            *value = value_number(solution->values[index]);
            return true;
        }
        index = evaluator_bind_field(evaluator, study_field(study, solution, index));
    }
    return settle(evaluator, name, expr_field(&evaluator->arena, name->text, index), value);
}

static bool refuse_undefined(Evaluator *evaluator, const Node *name)
{
    Error *error = evaluator->error;
    const Definitions *given = &evaluator->workspace->state.given;
    error_at(error, name->place, "'%s' has no value", name->text);
    if (evaluator->subject.given && evaluator_survey(evaluator)->count == 0)
        return error_hint(
            error, "it is no list, and there is no equation of which it could be the unknown");
    if (ascii_begins_with(name->text, PARTIAL_SIGN))
        return error_hint(error, "write ∂u/∂x, dx(u) or u_x for a partial derivative, and ∂u/∂n or "
                                 "dn(u) for the normal one");
    if (evaluator->subject.given && strcmp(name->text, "u") == 0)
        return error_hint(error, "no unknown is named u: write %s",
                          evaluator_survey(evaluator)->unknowns[0].name);
    if (spelling_infinity(name->text))
        return error_hint(error,
                          "it can be an end of an interval, as in domain [0, inf] and u(inf) = 0");
    if (spelling_axis(given, name->text) >= 0 && evaluator->purpose != FOR_DOMAIN)
        return error_hint(error, "the domain has no such coordinate");
    if (evaluator->purpose == FOR_PROBLEM && strcmp(name->text, "t") == 0)
        return error_hint(error, "give it one, as in t = 1: a problem cannot depend on the time");
    if (evaluator->purpose == FOR_PROBLEM && strstr(name->text, "_tt"))
        return error_hint(error, "only first derivatives in time are taken, as in u_t");
    error_hint(error, "give it one, as in %s = 1, or a formula, as in def %s = sin(x)%s",
               name->text, name->text,
               evaluator->purpose == FOR_PROBLEM
                   ? "; an unknown needs an equation with its derivative"
                   : "");
    return error_suggest_name(error, evaluator->workspace);
}

/* D_x is an undefined name of its own, unless D is a function. */
static bool subscript_value(Evaluator *evaluator, const Node *name, Referent referent, Value *value)
{
    Referent stem;
    const Expr *operand = NULL;
    if (!resolve(evaluator, name->left, &stem))
        return false;
    const bool is_function = stem.kind == REFERS_TO_UNKNOWN ||
                             (stem.kind == REFERS_TO_MEANING &&
                              (stem.is_local || stem.meaning->kind == MEANING_FORMULA));
    if (!is_function)
        return refuse_undefined(evaluator, name);
    if (!evaluate_function(evaluator, name->left, &operand))
        return false;
    return referent.kind == REFERS_TO_NORMAL
               ? differentiate_outward(evaluator, name, operand, value)
               : differentiate(evaluator, name, value_function(operand), referent.partials, value);
}

static bool referent_value(Evaluator *evaluator, const Node *name, Referent referent, Value *value)
{
    switch (referent.kind) {
    case REFERS_TO_NOTHING:
        return refuse_undefined(evaluator, name);
    case REFERS_TO_MEANING:
        return meaning_value(evaluator, name, referent, value);
    case REFERS_TO_UNKNOWN:
        return unknown_value(evaluator, name, referent.index, value);
    case REFERS_TO_COORDINATE:
        return settle(evaluator, name,
                      expr_coordinate(&evaluator->arena, name->text, referent.index), value);
    case REFERS_TO_CONSTANT:
        return constant_value(evaluator, name, referent.constant, value);
    case REFERS_TO_SUBSCRIPT:
    case REFERS_TO_NORMAL:
        return subscript_value(evaluator, name, referent, value);
    default:
        if (referent.kind == REFERS_TO_BUILTIN && builtin_stands_alone(evaluator, referent.builtin))
            return referent.builtin->evaluate(evaluator, name, value);
        return refuse_bare(evaluator, name);
    }
}

bool evaluate_name(Evaluator *evaluator, const Node *name, Product *product)
{
    Referent referent;
    if (!resolve(evaluator, name, &referent) ||
        !referent_value(evaluator, name, referent, &product->last))
        return false;
    const bool varies = product->last.kind == VALUE_FUNCTION && product->last.expr->has_profile;
    const bool is_formula =
        referent.kind == REFERS_TO_MEANING && referent.meaning->kind == MEANING_FORMULA;
    product->is_named = is_formula || referent.kind == REFERS_TO_SUBSCRIPT ||
                        referent.kind == REFERS_TO_NORMAL ||
                        (varies && referent.kind != REFERS_TO_COORDINATE);
    return true;
}
