/* What `solve` says when it has finished. */
#ifndef CBM_OUTPUT_SUMMARY_H
#define CBM_OUTPUT_SUMMARY_H

#include "method/study.h"
#include "output/console.h"

bool summary_print(const Console *console, const Study *study, Error *error);

#endif
