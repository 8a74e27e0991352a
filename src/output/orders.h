/* The table that `convergence` prints. */
#ifndef CBM_OUTPUT_ORDERS_H
#define CBM_OUTPUT_ORDERS_H

#include "method/study/study.h"

/* `exact` has a function of position, or NULL, for each field. If all are NULL the table is of
 * u_h - u_H, and otherwise of the errors of the fields that have one. */
bool orders_print(Text *text, const Study *study, const Solution *solution,
                  const Expr *const *exact, const Progress *progress, Error *error);
/* The norm of those errors, for nodal values on some space. */
bool orders_error(const Space *space, const double *values, int field_count,
                  const Expr *const *exact, Measure measure, double *result, Error *error);

#endif
