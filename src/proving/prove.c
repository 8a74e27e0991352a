#include "proving/prove.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/levels.h"
#include "proving/approximations.h"
#include "proving/typed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TRIANGLES =
        150000,     /* their distance from a polynomial takes some seconds for each solution */
    MOST_NAMED = 12 /* solutions in one sentence */
};
static const double COUNT_BUDGET = 1.6e9; /* about half a minute on two cores */
static const double LEAST_ERROR = 1e-12, UNKNOWN_ERROR = 1e-3;

static Claim *make_claims(const Study *study, const Listed *listed)
{
    const Space *space = study_space(study);
    const Element *element = space->cells.element;
    const Scales *scales = &study->levels->scales;
    const int m = study_model(study)->field_count;
    int *classes = study_classes(study);
    Claim *claims = NEW(Claim, study->solutions.count);
    for (int k = 0; k < study->solutions.count; k++) {
        const Solution *solution = study->solutions.items[k];
        claims[k] = (Claim){
            .picture = {element->degree, space->cells.count, element->node_count, element->nodes,
                        space->cells.nodes, space->points, solution->values, m},
            .error = isnan(solution->error) ? UNKNOWN_ERROR : fmax(LEAST_ERROR, solution->error),
            .is_image = classes[k] != solution->number};
        for (int axis = 0; axis < space->dimension; axis++) {
            claims[k].ends[axis][0] = listed->low[axis];
            claims[k].ends[axis][1] = listed->high[axis];
        }
        for (int i = 0; i < m; i++)
            claims[k].sizes[i] =
                scales->unit[i] * scaled_reference(scales, vector_largest(space->node_count,
                                                                          solution->values + i, m) /
                                                               scales->unit[i]);
    }
    free(classes);
    return claims;
}

/* What is not proved. */

static void tell_finding(Text *text, const Study *study, const Claim *claims, Finding finding,
                         const char *reason)
{
    int count = 0;
    for (int k = 0; k < study->solutions.count; k++)
        count += claims[k].finding == finding;
    for (int k = 0, named = 0; k < study->solutions.count && named < MOST_NAMED; k++)
        if (claims[k].finding == finding) {
            text_append(text, named > 0   ? list_separator(named, count)
                              : count > 1 ? "Solutions "
                                          : "Solution ");
            text_printf(text, "%d", study->solutions.items[k]->number);
            named++;
        }
    if (count > MOST_NAMED)
        text_printf(text, " and %d more", count - MOST_NAMED);
    if (count > 0)
        text_printf(text, " %s not proved, because %s.\n", count > 1 ? "are" : "is", reason);
}

static void tell_findings(Text *text, const Study *study, const Claim *claims)
{
    static const char *const reasons[] = {
        [FINDING_STOPPED] = "the proof was stopped",
        [FINDING_NOT_NEAR] =
            ("no solution of the equation itself was found nearby. The mesh may be "
             "too coarse, or have solutions that the equation lacks"),
        [FINDING_UNRESOLVED] = "the layers or corners are too sharp for the polynomials of a proof",
        [FINDING_SINGULAR] = "the equation is singular, or not analytic, at some point on the way",
        [FINDING_DEGENERATE] =
            "the linearisation is singular or too nearly so, as at a fold or a branch point"};
    for (int finding = 0; finding < LENGTH(reasons); finding++)
        if (reasons[finding])
            tell_finding(text, study, claims, (Finding)finding, reasons[finding]);
    for (int k = 0; k < study->solutions.count; k++)
        if (claims[k].finding == FINDING_TWIN)
            text_printf(text,
                        "Solution %d is not proved, because it may stand for the same true "
                        "solution as %d.\n",
                        study->solutions.items[k]->number,
                        study->solutions.items[claims[k].twin]->number);
}

static void tell_datum(Text *text, const Problem *problem, const Tally *tally, double datum)
{
    text_printf(text, "%s%s = %.5g", problem->fields[0], tally->datum ? "'" : "",
                tally->datum ? datum / tally->length : datum);
}

static void tell_count(Text *text, const Problem *problem, const Tally *tally, const Error *why)
{
    const Count *count = &tally->count;
    if (!tally->is_counted) {
        text_printf(text, "The list is not proved complete, because %s.\n", why->message);
    } else if (count->lacking > 0) {
        text_append(text, "The list is not complete: it lacks a solution with about ");
        for (int k = 0; k < count->lacking && k < MOST_LACKING; k++) {
            text_append(text, k > 0 ? ", one with " : "");
            tell_datum(text, problem, tally, count->data[k]);
        }
        text_printf(
            text, " at the left end%s.%s\n", count->lacking > MOST_LACKING ? ", and others" : "",
            problem->assumption_count > 0 ? " The count pays no heed to what is assumed." : "");
    } else if (!isnan(count->undecided)) {
        text_append(text, "The list is not proved complete, because the orbits from about ");
        tell_datum(text, problem, tally, count->undecided);
        text_append(text,
                    " at the left end could not be decided. They may hold a degenerate solution, "
                    "meet a singularity, or drift apart by more than twenty digits.\n");
    } else if (!count->is_complete) {
        text_printf(text, "The list is not proved complete, because the count %s.\n",
                    count->is_out_of_budget
                        ? "ran out of budget. A larger effort or a smaller bound goes further"
                        : "was stopped");
    }
}

static bool is_small_enough(const Study *study, Error *why)
{
    const Space *space = study_space(study);
    return space->dimension == 1 || space->cells.count <= MOST_TRIANGLES ||
           error_set(why, "the mesh has more than %d cells; a bare solve needs far fewer",
                     MOST_TRIANGLES);
}

bool study_prove(Study *study, const Problem *problem, const SolveOptions *options,
                 const Progress *progress, Text *failures, Error *error)
{
    theorem_release(study->theorem);
    study->theorem = NULL;
    Typed typed;
    Error why;
    Tally tally;
    const bool is_stated =
        typed_create(&typed, problem, study_model(study), &why) && is_small_enough(study, &why);
    Listed listed = {.space = study_space(study), .progress = progress};
    mesh_bounds(listed.space->mesh, listed.low, listed.high);
    Claim *claims = is_stated ? make_claims(study, &listed) : NULL;
    listed.claims = claims;
    if (is_stated &&
        prove(&typed.statement, claims, study->solutions.count,
              &(Approximator){approximate_shots, approximate_series, &listed},
              &(ProofOptions){options->bound, options->effort * COUNT_BUDGET, progress}, &tally,
              &why)) {
        Theorem *theorem = study->theorem = theorem_create(text_string(&typed.words));
        for (int k = 0; k < study->solutions.count; k++)
            if (claims[k].finding == FINDING_PROVED)
                theorem_add(theorem, study->solutions.items[k], claims[k].radius);
        theorem->is_complete = tally.count.is_complete;
        theorem->bound = options->bound;
        tell_findings(failures, study, claims);
        tell_count(failures, problem, &tally, &why);
    } else {
        text_printf(failures, "Nothing is proved, because %s.\n", why.message);
    }
    free(claims);
    typed_free(&typed);
    return progress_continue(progress, error);
}

void study_review_theorem(Study *study, const Problem *problem)
{
    Typed typed = {0};
    Error why;
    if (!problem || !typed_create(&typed, problem, study_model(study), &why) ||
        strcmp(text_string(&typed.words), study->theorem->problem) != 0) {
        theorem_release(study->theorem);
        study->theorem = NULL;
    }
    typed_free(&typed);
}
