/* Dense vectors. Long ones are shared among threads, with results that do not depend on how many.
 */
#ifndef CBM_LINALG_VECTOR_H
#define CBM_LINALG_VECTOR_H

#include <stdbool.h>

void vector_copy(int n, const double *x, double *y);
void vector_zero(int n, double *x);
void vector_scale(int n, double a, double *x);
/* y += a x */
void vector_add(int n, double a, const double *x, double *y);
/* y = sum_k weights[k] x[k] */
void vector_combine(int n, int count, const double *weights, const double *const *x, double *y);
double vector_dot(int n, const double *x, const double *y);
double vector_norm(int n, const double *x);
/* The largest absolute value among x[0], x[stride], ..., of which there are n; NAN if any is. */
double vector_largest(int n, const double *x, int stride);
bool vector_is_finite(int n, const double *x);

#endif
