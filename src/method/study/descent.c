#include "method/study/descent.h"

#include "method/runs/runs.h"

#include <math.h>
#include <stdlib.h>

enum { PATIENCE = 12 };

/* A coarse solution this far from the fine one, relatively, is another solution. So is one that has
 * lost all of the fine one's variation, as a constant state has. */
static const double UNRECOGNISABLE = 0.6, EXACT = 1e-8;

static bool step_down(Levels *levels, const Progress *progress, Descent *descent)
{
    const int level = descent->coarsest;
    DescentLevel *fine = &descent->levels[level];
    double *coarse = levels_move(levels, fine->values, level, level - 1);
    Solver *solver = solver_create(levels, level - 1, progress);
    bool found =
        newton_run(solver, coarse, &(NewtonOptions){.patience = PATIENCE, .starts_near = true})
            .fate == FATE_NEW;
    solver_free(solver);
    if (found) {
        double *parent = levels_move(levels, coarse, level - 1, level);
        Traits traits;
        Stage stage;
        solver = solver_create(levels, level, progress);
        solution_measure(solver, fine->values, parent, &traits, &stage);
        solver_free(solver);
        free(parent);
        const double variation =
            space_h1_seminorm(fine->space, levels->model->field_count, fine->values);
        found = stage.change < EXACT ||
                (stage.change < UNRECOGNISABLE &&
                 stage.h1_change < 0.9 * hypot(variation, stage.change * traits.norm));
        fine->l2_change = found ? stage.l2_change : NAN;
        fine->h1_change = found ? stage.h1_change : NAN;
    }
    if (found)
        descent->levels[--descent->coarsest] =
            (DescentLevel){fine->space->coarser, coarse, NAN, NAN};
    else
        free(coarse);
    return found;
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
