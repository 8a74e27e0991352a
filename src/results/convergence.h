/* How a solution converges over the levels. */
#ifndef CBM_RESULTS_CONVERGENCE_H
#define CBM_RESULTS_CONVERGENCE_H

#include "method/study/study.h"
#include "output/orders.h"

/* `exact` has a function of position, or NULL, for each field. If all are NULL the table is of
 * u_h - u_H, and otherwise of the errors of the fields that have one. */
bool gather_orders(const Study *study, const Solution *solution, const Expr *const *exact,
                   const Progress *progress, OrderTable *table, Error *error);
/* The norm of those errors, for nodal values on some space. */
bool gather_error(const Space *space, const double *values, int field_count,
                  const Expr *const *exact, Measure measure, double *result, Error *error);

#endif
