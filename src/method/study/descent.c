#include "method/study/descent.h"

#include "method/runs/runs.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* The solution of the level below that lies next to u, or NULL. */
static double *coarser_solution(Levels *levels, int level, const double *u,
                                const Progress *progress)
{
    double *coarse = levels_move(levels, u, level, level - 1);
    Solver *solver = solver_create(levels, level - 1, progress);
    solver_load(solver, coarse);
    const Fate fate = newton_run(solver, &(NewtonOptions){.patience = EXPLORING_PATIENCE,
                                                          .softness = {SOFTEST},
                                                          .starts_near = true})
                          .fate;
    operator_expand(solver->op, solver->x, coarse);
    solver_free(solver);
    if (fate == FATE_NEW)
        return coarse;
    free(coarse);
    return NULL;
}

/* A coarse solution far from the fine one is another solution. So is one that has lost all of the
 * fine one's variation, as a constant state has. */
static bool is_recognisable(const Operator *op, const double *fine, const double *parent,
                            Stage *stage)
{
    const double norm = function_l2_norm(op, fine);
    double *difference = function_create(op, NULL);
    measure_change(op, fine, norm, parent, difference, stage);
    free(difference);
    return stage->change < EXACT_CHANGE ||
           (stage->change < 2 * JUMP &&
            stage->h1_change < (1 - 2 * SMALL_CHANGE) *
                                   hypot(function_h1_seminorm(op, fine), stage->change * norm));
}

static bool step_down(Levels *levels, const Progress *progress, Descent *descent)
{
    const int level = descent->coarsest;
    DescentLevel *fine = &descent->levels[level];
    double *coarse = coarser_solution(levels, level, fine->values, progress);
    if (!coarse)
        return false;
    double *parent = levels_move(levels, coarse, level - 1, level);
    Stage stage;
    const bool found = is_recognisable(levels->operators[level], fine->values, parent, &stage);
    free(parent);
    if (!found) {
        free(coarse);
        return false;
    }
    fine->l2_change = stage.l2_change;
    fine->h1_change = stage.h1_change;
    descent->levels[--descent->coarsest] =
        (DescentLevel){levels_space(levels, level - 1), coarse, NAN, NAN};
    return true;
}

bool study_descend(const Study *study, const Solution *solution, const Progress *progress,
                   Descent *descent, Error *error)
{
    const int level = study->level;
    *descent = (Descent){.coarsest = level, .finest = level};
    descent->levels[level] = (DescentLevel){
        study_space(study), levels_move(study->levels, solution->values, level, level), NAN, NAN};
    while (descent->coarsest > 0 && step_down(study->levels, progress, descent))
        progress_show(progress, "solving on level %d", descent->coarsest);
    return progress_continue(progress, error);
}

void descent_free(Descent *descent)
{
    for (int level = descent->coarsest; level <= descent->finest; level++)
        free(descent->levels[level].values);
}
