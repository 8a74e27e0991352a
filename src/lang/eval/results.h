/* The result that a statement refers to, or an error that says why there is none. */
#ifndef CBM_LANG_EVAL_RESULTS_H
#define CBM_LANG_EVAL_RESULTS_H

#include "method/study/study.h"

/* Both return NULL on failure. */
Solution *solution_numbered(const Study *study, double number, Place place, Error *error);
const Diagram *require_diagram(const Study *study, Error *error);

#endif
