#include "lang/problem/prepare.h"

#include "base/memory.h"
#include "lang/problem/boundary_parts.h"
#include "lang/problem/lower.h"
#include "lang/problem/overridden_conditions.h"
#include "linalg/libraries.h"
#include "method/study/study.h"
#include "proving/prove.h"
#include "results/free_parts.h"

#include <stdlib.h>
#include <string.h>

static bool is_up_to_date(const State *state, const Problem *problem, const Domain *domain)
{
    return state->study && domain_equal(&state->domain, domain) &&
           study_element_degree(state->study) == state->given.element_degree &&
           (!state->given.element_is_chosen ||
            study_space(state->study)->degree == state->given.element_degree) &&
           problem_equal(&study_model(state->study)->problem, problem);
}

static Study *create_study(const Evaluator *evaluator, const Problem *problem)
{
    const Definitions *given = &evaluator->workspace->state.given;
    Error *error = evaluator->error;
    Model *model = model_create(problem, error);
    if (!model)
        return NULL;
    Mesh *mesh = domain_mesh(&evaluator->domain, error);
    if (mesh)
        return study_create(model, mesh, given->element_degree, error);
    if (given->domain.left)
        error_blame(error, given->domain.left->place);
    model_free(model);
    return NULL;
}

/* With each of those parameters at the beginning of its range. The caller frees it. */
static Model *model_at_beginning(const Model *model, const ParameterRange *ranges, int count)
{
    Error ignored;
    Model *first = model_with_parameter(model, ranges->name, ranges->from, &ignored);
    if (!first || count == 1)
        return first;
    Model *rest = model_at_beginning(first, ranges + 1, count - 1);
    model_free(first);
    return rest;
}

/* Is the study's problem the old one's, but for the values of the diagram's parameters? */
static bool keeps_diagram(const State *state, const Study *study, const Domain *domain)
{
    ParameterRange ranges[2];
    const int count = study_diagram_ranges(state->study, ranges);
    const bool may_stretch =
        study_model(study)->problem.extent[0][0] && state->domain.kind == domain->kind;
    if (count == 0 || !(may_stretch || domain_equal(&state->domain, domain)) ||
        !study_has_same_cells(study, state->study) ||
        study_element_degree(state->study) != study_element_degree(study))
        return false;
    Model *before = model_at_beginning(study_model(state->study), ranges, count);
    Model *after = model_at_beginning(study_model(study), ranges, count);
    const bool same = before && after && problem_equal(&before->problem, &after->problem);
    model_free(before);
    model_free(after);
    return same;
}

static bool replace_study(Evaluator *evaluator, const Problem *problem)
{
    State *state = &evaluator->workspace->state;
    Study *study = create_study(evaluator, problem);
    if (!study ||
        (state->study &&
         !study_inherit(study, state->study, state->given.element_is_chosen, evaluator->error))) {
        study_free(study);
        return false;
    }
    if (state->study && keeps_diagram(state, study, &evaluator->domain)) {
        study->diagram = diagram_share(state->study->diagram);
        study->map = map_share(state->study->map);
    } else if (state->study && (state->study->diagram || state->study->map)) {
        console_note(&evaluator->workspace->console,
                     "the diagram was of the problem as it stood, and is dropped");
    }
    study_free(state->study);
    state->study = study;
    domain_free(&state->domain);
    state->domain = domain_copy(&evaluator->domain);
    return true;
}

/* The condition in whose text a place lies, or -1. The sides of a chain overlap; the later of two
 * that hold the place is the shorter. */
static int condition_at(const Clauses *conditions, Place place)
{
    for (int i = conditions->count - 1; i >= 0; i--)
        if (place_contains(conditions->items[i].part_place, place) ||
            place_contains(clause_place(&conditions->items[i]), place))
            return i;
    return -1;
}

static void suggest_part(const Workspace *workspace, const Clause *condition, Error *error)
{
    if (!condition->part || condition->plane ||
        !place_contains(condition->part_place, error->place))
        return;
    Vocabulary parts = {0};
    vocabulary_add_parts(&parts, workspace);
    error_suggest(error, &parts);
}

static bool update_study(Workspace *workspace, int *culprit, Error *error)
{
    const State *state = &workspace->state;
    Evaluator evaluator = evaluator_start(workspace, error);
    Problem problem;
    Origins origins;
    const bool done =
        lower_problem(&evaluator, &problem, &origins) &&
        (is_up_to_date(state, &problem, &evaluator.domain) || replace_study(&evaluator, &problem));
    if (done)
        warn_of_overridden(workspace, origins.clauses);
    evaluator_finish(&evaluator);
    *culprit = origins.culprit;
    if (!done && *culprit < 0)
        *culprit = condition_at(&state->given.conditions, error->place);
    if (!done && *culprit >= 0)
        suggest_part(workspace, &state->given.conditions.items[*culprit], error);
    return done;
}

bool workspace_has_new_problem(Workspace *workspace)
{
    Error ignored;
    Evaluator evaluator = evaluator_start(workspace, &ignored);
    evaluator.silent = true;
    Problem problem;
    Origins origins;
    const bool is_new = lower_problem(&evaluator, &problem, &origins) &&
                        !is_up_to_date(&workspace->state, &problem, &evaluator.domain);
    evaluator_finish(&evaluator);
    return is_new;
}

/* Drops a faulty condition if newer ones have superseded it. */
static bool excuse_condition(Workspace *workspace, int position, const Error *error)
{
    Clauses *conditions = &workspace->state.given.conditions;
    const Clause *condition = &conditions->items[position];
    if (!condition->yields) {
        workspace->blamed = condition->left;
        return false;
    }
    Text text = {0};
    clause_print(&text, condition);
    console_warn(&workspace->console, "the earlier condition %s is dropped: %s", text_string(&text),
                 error->message);
    text_free(&text);
    clauses_remove(conditions, position);
    return true;
}

/* Is the text other than it was the last time? Remembers it. */
static bool is_news(char **last, const Text *text)
{
    const bool news = !*last || strcmp(*last, text_string(text)) != 0;
    free(*last);
    *last = string_copy(text_string(text));
    return news && text->length > 0;
}

/* Whoever writes domain = [0, 2] or Omega = [0, 2] has only set a parameter. */
static void warn_of_domain_as_parameter(Workspace *workspace)
{
    static const char *const names[] = {"domain", DOMAIN_SYMBOL};
    for (int i = 0; i < LENGTH(names); i++) {
        const Meaning *meaning = names_find(&workspace->state.given.names, names[i]);
        if (!meaning || meaning->value.kind != VALUE_LIST || meaning->value.count != 2)
            continue;
        Text interval = {0};
        value_print(&interval, meaning->value);
        console_warn(&workspace->console,
                     "%s = %s is only a parameter; the domain is set with no '=': domain %s",
                     names[i], text_string(&interval), text_string(&interval));
        text_free(&interval);
    }
}

static void print_assumptions(Text *text, const Clauses *declarations)
{
    int count = 0;
    for (int i = 0; i < declarations->count; i++)
        if (clause_declares(&declarations->items[i], "assume"))
            text_printf(text, "%s%.*s", count++ ? ", " : "only solutions are looked for with ",
                        PLACE_TEXT(declarations->items[i].left->place));
    text_append(text, count ? "\n" : "");
}

static void announce(Workspace *workspace)
{
    const State *state = &workspace->state;
    Text echo = {0}, notes = {0};
    problem_print_equations(&echo, study_model(state->study));
    if (!state->given.domain.left) {
        text_append(&notes, "no domain was given, so it is ");
        domain_print(&notes, &state->domain);
        text_append(&notes, "\n");
    }
    for (int field = 0; field < study_model(state->study)->problem.field_count; field++) {
        const FreeParts parts = gather_free_parts(state->study, field);
        problem_print_free_parts(&notes, &parts);
    }
    print_assumptions(&notes, &state->given.declarations);
    if (is_news(&workspace->echo, &echo))
        console_say(&workspace->console, &echo);
    if (is_news(&workspace->notes, &notes)) {
        console_note(&workspace->console, "%s", text_string(&notes));
        if (!state->given.domain.left)
            warn_of_domain_as_parameter(workspace);
    }
    text_free(&echo);
    text_free(&notes);
}

/* Two problems may be the same in doubles, and yet differ. */
static void review_theorem(Workspace *workspace)
{
    Error ignored;
    Evaluator evaluator = evaluator_start(workspace, &ignored);
    Problem problem;
    study_review_theorem(workspace->state.study,
                         lower_as_typed(&evaluator, &problem) ? &problem : NULL);
    evaluator_finish(&evaluator);
}

Study *workspace_study(Workspace *workspace, Error *error)
{
    State *state = &workspace->state;
    if (state->checked)
        return state->study;
    if (state->given.equations.count == 0) {
        error_set(error, "there is no equation yet");
        error_hint(error, "state one, such as -u'' = 1 + u^4, and its boundary conditions");
        return NULL;
    }
    if (!libraries_prepare(error))
        return NULL;
    for (int culprit = -1; !update_study(workspace, &culprit, error);)
        if (culprit < 0 || error->interrupted || !excuse_condition(workspace, culprit, error))
            return NULL;
    for (int i = 0; i < state->given.conditions.count; i++) {
        state->given.conditions.items[i].used = true;
        state->given.conditions.items[i].yields = false;
    }
    if (state->study->theorem)
        review_theorem(workspace);
    workspace->blamed = NULL;
    state->checked = true;
    announce(workspace);
    return state->study;
}
