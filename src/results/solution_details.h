/* The measures, eigenvalues and images of one solution. */
#ifndef CBM_RESULTS_SOLUTION_DETAILS_H
#define CBM_RESULTS_SOLUTION_DETAILS_H

#include "method/study/study.h"
#include "output/show.h"

/* Of one of the study's solutions. The details must be freed even if this fails. */
bool gather_details(const Study *study, Solution *solution, const Progress *progress,
                    SolutionDetails *details, Error *error);
void solution_details_free(SolutionDetails *details);

#endif
