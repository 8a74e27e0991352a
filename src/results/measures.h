/* Single numbers about a study and its solutions. */
#ifndef CBM_RESULTS_MEASURES_H
#define CBM_RESULTS_MEASURES_H

#include "method/study/study.h"
#include "output/counts.h"
#include "output/summary.h"

Counts gather_counts(const Study *study);
/* With no table yet. */
Proved gather_proved(const Study *study);
Summary gather_summary(const Study *study);
/* One measure of one field, with rounding noise as zero. */
bool gather_measure(const Study *study, const Solution *solution, int field, Measure measure,
                    double *result, Error *error);

#endif
