/* What `solve` says when it has finished: the table, and how far to trust it. */
#ifndef CBM_OUTPUT_SUMMARY_H
#define CBM_OUTPUT_SUMMARY_H

#include "method/study/study.h"
#include "output/console.h"

/* A quiet console gets only the reasons for doubt, as warnings. */
bool summary_print(const Console *console, const Study *study, const Progress *progress,
                   Error *error);

#endif
