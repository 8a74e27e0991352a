#include "method/study.h"

#include "method/filter.h"

#include <math.h>

bool study_solve(Study *study, const SolveOptions *options, const Progress *progress, Error *error)
{
    const int top = options->level == LEVEL_AUTOMATIC
                        ? (study_model(study)->dimension == 1 ? 10 : 6)
                        : options->level;
    if (!ladder_check_fit(study->ladder, top, 2, error))
        return false;
    study_reset(study);
    for (int level = 0; level <= top; level++) {
        NewtonReport report;
        CandidateReport candidates;
        if ((level > 0 && !study_refine(study, error)) ||
            (study_unknown_count(study) < 100 &&
             !study_candidates(study, progress, &candidates, error)) ||
            !study_newton(study, progress, &report, error))
            return false;
    }
    study->verdict.given = true;
    return true;
}
