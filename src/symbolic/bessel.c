#include "symbolic/bessel.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <math.h>
#include <pthread.h>

enum { HIGHEST_ORDER = 10000 }; /* the recurrences take as many steps */

/* By default GSL aborts, even at an underflow. A host's own handler stays. */
static void silence_gsl(void)
{
    gsl_error_handler_t *hosts = gsl_set_error_handler_off();
    if (hosts)
        gsl_set_error_handler(hosts);
}

static bool can_compute(double order, double x)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, silence_gsl);
    return fabs(order) <= HIGHEST_ORDER && isfinite(x);
}

static bool is_whole(double order)
{
    return order == floor(order);
}

double bessel_j(double order, double x)
{
    if (!can_compute(order, x))
        return NAN;
    if (is_whole(order))
        return jn((int)order, x);
    return x == 0 && order > 0 ? 0 : gsl_sf_bessel_Jnu(order, x);
}

double bessel_y(double order, double x)
{
    if (!can_compute(order, x))
        return NAN;
    return is_whole(order) ? yn((int)order, x) : gsl_sf_bessel_Ynu(order, x);
}

double bessel_k(double order, double x)
{
    if (!can_compute(order, x))
        return NAN;
    return x == 0 ? INFINITY : exp(-x) * gsl_sf_bessel_Knu_scaled(fabs(order), x);
}

double bessel_i(double order, double x)
{
    if (!can_compute(order, x))
        return NAN;
    if (is_whole(order))
        return exp(fabs(x)) * gsl_sf_bessel_In_scaled((int)order, x);
    if (order < 0)
        return bessel_i(-order, x) - M_2_PI * sin(M_PI * order) * bessel_k(order, x);
    return x == 0 ? 0 : exp(x) * gsl_sf_bessel_Inu_scaled(order, x);
}

/* On the size. K and the modulus sqrt(J^2 + Y^2) fall as x grows, and I rises. */
static double envelope(Bessel *function, double order, Interval x)
{
    const bool is_regular = is_whole(order) || order > 0;
    const double size = fabs(order), far = interval_magnitude(x);
    if (function == bessel_k)
        return bessel_k(size, x.low);
    if (function == bessel_i)
        return bessel_i(size, far) + (is_regular ? 0 : bessel_k(size, x.low));
    if (function == bessel_j && is_regular)
        return fmin(1, pow(far / 2, size) / tgamma(size + 1));
    return hypot(bessel_j(size, x.low), bessel_y(size, x.low));
}

/* The mean value theorem, where a slope is half the sum or difference of the neighbouring orders.
 */
Interval bessel_bounds(Bessel *function, double order, Interval x)
{
    const bool is_entire = is_whole(order) && (function == bessel_j || function == bessel_i);
    const double size = envelope(function, order, x);
    if (!isfinite(size) || (x.low < 0 && !is_entire))
        return (Interval){-INFINITY, INFINITY, !is_entire};
    const double slope = (envelope(function, order - 1, x) + envelope(function, order + 1, x)) / 2;
    const double middle = function(order, x.low / 2 + x.high / 2),
                 reach = slope * (x.high - x.low) / 2;
    return interval_between(fmax(-size, middle - reach), fmin(size, middle + reach));
}
