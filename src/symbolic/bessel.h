/* Bessel's functions of any real order. They are NaN where they have no real value. */
#ifndef CBM_SYMBOLIC_BESSEL_H
#define CBM_SYMBOLIC_BESSEL_H

#include "symbolic/interval.h"

typedef double Bessel(double order, double x);
Bessel bessel_j, bessel_y, bessel_i, bessel_k;

/* Bounds that close in as the interval shrinks. */
Interval bessel_bounds(Bessel *function, double order, Interval x);

#endif
