#include "results/measures.h"

#include <math.h>

/* A value this far below a solution's size is shown as 0. */
static const double ROUNDING_NOISE = 1e-13;

bool gather_measure(const Study *study, const Solution *solution, int field, Measure measure,
                    double *result, Error *error)
{
    Arena arena = {0};
    const Field values = study_field(study, solution, field);
    const Expr *expr = expr_field(&arena, study_model(study)->problem.fields[field], 0);
    const bool done = quantity_measure(
        &(Quantity){study_space(study), expr, &values, 1, study_ripple(study), study_system(study)},
        measure, result, error);
    arena_free(&arena);
    const double scale = measure == MEASURE_INTEGRAL ? study_space(study)->volume : 1;
    if (measure < MEASURE_NORM && fabs(*result) <= ROUNDING_NOISE * scale * solution->traits.size)
        *result = 0;
    return done;
}

Counts gather_counts(const Study *study)
{
    return (Counts){.level = study->level,
                    .nodes = study_space(study)->node_count,
                    .unknowns = study_unknown_count(study),
                    .solutions = study->solutions.count,
                    .guesses = study->guesses.count,
                    .adapted_cells =
                        study_adapted_level(study) > 0 ? study_space(study)->cells.count : 0,
                    .degree = study_space(study)->degree};
}

Proved gather_proved(const Study *study)
{
    const Theorem *theorem = study->theorem;
    Proved proved = {.field = study_model(study)->problem.fields[0],
                     .listed = study->solutions.count,
                     .is_complete = theorem_completes(theorem, &study->solutions)};
    for (int k = 0; k < study->solutions.count; k++) {
        const double radius = theorem_radius(theorem, study->solutions.items[k]);
        proved.proved += !isnan(radius);
        proved.radius = fmax(proved.radius, radius);
    }
    if (proved.proved > 0 || proved.is_complete) {
        proved.problem = theorem->problem;
        proved.bound = theorem->bound;
        proved.is_recorded = theorem->is_recorded;
    }
    return proved;
}

Summary gather_summary(const Study *study)
{
    return (Summary){.proved = gather_proved(study),
                     .counts = gather_counts(study),
                     .verdict = &study->verdict,
                     .is_unbounded = study_model(study)->problem.unbounded != 0,
                     .has_assumptions = study_model(study)->problem.assumption_count > 0,
                     .has_translates = study_model(study)->problem.periodic ||
                                       study_model(study)->problem.unbounded};
}
