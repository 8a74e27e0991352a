#include "lang/problem/lower.h"

#include "lang/eval/shape.h"
#include "lang/problem/declarations.h"
#include "lang/workspace/coordinate_names.h"

#include <math.h>

static bool check_unknowns(Evaluator *evaluator, const Survey *survey, const Domain *domain)
{
    const Definitions *given = &evaluator->workspace->state.given;
    Error *error = evaluator->error;
    if (survey->count > MAX_UNKNOWNS)
        return error_at(error, survey->unknowns[MAX_UNKNOWNS].place,
                        "a system has at most %d unknowns", MAX_UNKNOWNS);
    for (int i = 0; i < survey->count; i++) {
        const Unknown *unknown = &survey->unknowns[i];
        const int axis = spelling_axis(given, unknown->name);
        if (axis >= 0 && axis < domain->dimension) {
            error_at(error, unknown->place, "'%s' is a coordinate, so it cannot be an unknown",
                     unknown->name);
            return error_hint(
                error, "rename the unknown, or an interval's coordinate: domain t in [0, 1]");
        }
    }
    return true;
}

static bool check_equation_count(Evaluator *evaluator, const Survey *survey)
{
    const Clauses *equations = &evaluator->workspace->state.given.equations;
    if (equations->count == survey->count)
        return true;
    const bool too_few = equations->count < survey->count;
    for (int i = 0; too_few && i < survey->count; i++) {
        const Unknown *unknown = &survey->unknowns[i];
        if (!unknown->certain) {
            error_at(evaluator->error, unknown->place,
                     "'%s' has no value, and there are too few equations for it to be an unknown",
                     unknown->name);
            return error_hint(evaluator->error, "every unknown needs an equation of its own");
        }
    }
    Text names = {0};
    survey_print_unknowns(&names, survey);
    error_at(evaluator->error, clause_place(&equations->items[equations->count - 1]),
             "too %s equations: %d for %d unknown%s%s%s", too_few ? "few" : "many",
             equations->count, survey->count, plural(survey->count), survey->count ? ", " : "",
             text_string(&names));
    text_free(&names);
    return error_hint(evaluator->error,
                      "the unknowns are the names under the highest derivatives, and "
                      "each needs one equation; 'reset problem' starts afresh");
}

/* An end that no statement gives is where the mesh has it. */
static void set_extent(Evaluator *evaluator, Problem *problem)
{
    for (int axis = 0; axis < problem->dimension; axis++) {
        double *meshed = problem->meshed[axis];
        const Expr *const *ends = evaluator->extent[axis];
        domain_meshed(&evaluator->domain, axis, &meshed[0], &meshed[1]);
        for (int end = 0; end < 2 && !problem->unbounded && (ends[0] || ends[1]); end++)
            problem->extent[axis][end] =
                ends[end] ? ends[end] : expr_number(&evaluator->arena, meshed[end]);
    }
}

bool lower_problem(Evaluator *evaluator, Problem *problem, Origins *origins)
{
    *origins = (Origins){.culprit = -1};
    const Definitions *given = &evaluator->workspace->state.given;
    evaluator->purpose = FOR_PROBLEM;
    const Survey *survey = evaluator_survey(evaluator);
    const Domain *domain = evaluator_domain(evaluator);
    if (!domain || !check_unknowns(evaluator, survey, domain) ||
        !check_equation_count(evaluator, survey) || !domain_read_extent(evaluator))
        return false;
    *problem = (Problem){.dimension = domain->dimension,
                         .field_count = survey->count,
                         .is_box = domain->kind == DOMAIN_BOX,
                         .unbounded =
                             (isinf(domain->low[0]) ? 1U : 0) | (isinf(domain->high[0]) ? 2U : 0)};
    for (int axis = 0; axis < domain->dimension; axis++)
        problem->axes[axis] = spelling_coordinate(given, axis);
    for (int i = 0; i < survey->count; i++) {
        problem->fields[i] = survey->unknowns[i].name;
        if (!lower_clause(evaluator, &given->equations.items[i], &problem->equations[i]))
            return false;
    }
    if (!lower_declarations(evaluator, problem) || !lower_conditions(evaluator, problem, origins))
        return false;
    set_extent(evaluator, problem);
    return true;
}

bool lower_as_typed(Evaluator *evaluator, Problem *problem)
{
    Origins origins;
    evaluator->as_typed = evaluator->silent = true;
    return lower_problem(evaluator, problem, &origins);
}
