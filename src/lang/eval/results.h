/* The result that a statement refers to, or an error that says why there is none. */
#ifndef CBM_LANG_EVAL_RESULTS_H
#define CBM_LANG_EVAL_RESULTS_H

#include "method/study/study.h"

/* All return NULL on failure. */
Solution *solution_numbered(const Study *study, double number, Place place, Error *error);
const Diagram *require_diagram(const Study *study, Error *error);
const Map *require_map(const Study *study, Error *error);
const Evolution *require_evolution(const Study *study, Error *error);
const Connections *require_connections(const Study *study, Error *error);

#endif
