/* "The count", (5). The choices of orders, steps and frames are made in doubles, and any are sound.
 */
#include "proof/bundle.h"

#include <math.h>

enum { MOST_STEPS = 5000, SHORTENINGS = 6, LOWEST_ORDER = 7, ERROR = 0, TANGENT = 1 };
static const double MOST_BLUR = 30; /* times its tangent: till then a bundle may be seen to leave */
static const double LONGEST_STEP = 0.125,
                    CLOSE_STEP = 0.125; /* the second is a share of the usual */

/* The middle orbit is at centre + frame * errors, and each orbit's derivative by its datum is frame
 * * tangents, for some point of each of those two columns of `offsets`. */
typedef struct {
    Flow flow;
    arb_mat_t centre, frame, offsets, box;
    arb_t spread;      /* the data less the middle one */
    double truncation; /* in one step, over the length of the bundle */
    double rate;       /* by which a slope is divided, to compare it with a value */
} Bundle;

static void find_box(Bundle *bundle)
{
    MATRIX(offset, 2, 1);
    for (int i = 0; i < 2; i++) {
        arb_set(AT(offset, i, 0), AT(bundle->offsets, i, ERROR));
        arb_addmul(AT(offset, i, 0), AT(bundle->offsets, i, TANGENT), bundle->spread, BITS);
    }
    arb_mat_mul(bundle->box, bundle->frame, offset, BITS);
    arb_mat_add(bundle->box, bundle->box, bundle->centre, BITS);
    for (int i = 0; i < 2; i++)
        arb_union(AT(bundle->box, i, 0), AT(bundle->box, i, 0), AT(bundle->centre, i, 0), BITS);
}

/* `image` holds where the old centre has gone, and `map` is the derivative of that by the offsets.
 * The new frame lies along the tangent and across it. */
static bool move_frame(Bundle *bundle, arb_mat_t image, const arb_mat_t map)
{
    MATRIX(moved, 2, 2);
    MATRIX(inverse, 2, 2);
    MATRIX(error, 2, 1);
    arb_mat_mul(moved, map, bundle->offsets, BITS);
    const double a = ball_middle(AT(moved, 0, TANGENT)), b = ball_middle(AT(moved, 1, TANGENT));
    const double k = bundle->rate, length = hypot(a, b / k);
    for (int entry = 0; entry < 4; entry++)
        arb_set_d(AT(bundle->frame, entry / 2, entry % 2),
                  (double[]){a, -b / k, b, a * k}[entry] / length);
    if (!(length > 0) || !isfinite(length * k) || !arb_mat_inv(inverse, bundle->frame, BITS))
        return false;
    arb_mat_mul(moved, inverse, map, BITS);
    arb_mat_mul(bundle->offsets, moved, bundle->offsets, BITS);
    arb_mat_get_mid(bundle->centre, image);
    arb_mat_sub(image, image, bundle->centre, BITS);
    arb_mat_mul(error, inverse, image, BITS);
    for (int i = 0; i < 2; i++)
        arb_add(AT(bundle->offsets, i, ERROR), AT(bundle->offsets, i, ERROR), AT(error, i, 0),
                BITS);
    find_box(bundle);
    return true;
}

static bool begin(Bundle *bundle, const Confinement *confinement, const arb_t data)
{
    const Ode *ode = bundle->flow.ode;
    const int formulas[] = {confinement->start[0], confinement->start[1], confinement->tangent[0],
                            confinement->tangent[1]};
    Jets jets = jets_create(&ode->typed.graph, formulas, 4, 0);
    arb_ptr datum = jets_variable(&jets, state_variable(ode, confinement->datum));
    MATRIX(start, 2, 1);
    MATRIX(identity, 2, 2);
    arb_set(datum, data);
    bool finite = jets_advance(&jets, 0);
    for (int i = 0; i < 2; i++)
        arb_set(AT(bundle->offsets, i, TANGENT), jets_of(&jets, confinement->tangent[i]));
    arb_get_mid_arb(datum, data);
    arb_sub(bundle->spread, data, datum, BITS);
    finite = finite && jets_advance(&jets, 0);
    for (int i = 0; i < 2; i++)
        arb_set(AT(start, i, 0), jets_of(&jets, confinement->start[i]));
    jets_free(&jets);
    arb_mat_one(identity);
    return finite && move_frame(bundle, start, identity);
}

static double size_of_term(const Bundle *bundle, int k)
{
    return hypot(ball_size(flow_series(&bundle->flow, 0) + k),
                 ball_size(flow_series(&bundle->flow, 1) + k) / bundle->rate);
}

/* Returns the time that it has reached, or NAN. */
static double take_step(Bundle *bundle, double t, double *last_step, double share)
{
    Flow *flow = &bundle->flow;
    const double tolerance =
        bundle->truncation * ball_size(AT(bundle->offsets, 0, TANGENT)) * ball_size(bundle->spread);
    const double size =
        hypot(ball_size(AT(bundle->box, 0, 0)), ball_size(AT(bundle->box, 1, 0)) / bundle->rate);
    const int order = (int)fmin(HIGHEST_ORDER, fmax(LOWEST_ORDER, 1 + log(size / tolerance) / 2));
    if (!flow_begin(flow, t, AT(bundle->box, 0, 0), order))
        return NAN;
    double step = fmin(share * LONGEST_STEP, 2 * *last_step);
    for (int k = order - 1; k <= order; k++)
        step = fmin(step, share * pow(tolerance / size_of_term(bundle, k), 1.0 / k));
    const double longest = step;
    for (int tries = 0; tries < SHORTENINGS; tries++) {
        step = ldexp(longest, -tries);
        const double end = fmin(1, t + step);
        if (!flow_enclose(flow, end) ||
            size_of_term(bundle, order) * pow(end - t, order) > 8 * tolerance)
            continue;
        MATRIX(image, 2, 1);
        MATRIX(map, 2, 2);
        arb_mat_mul(map, flow->jacobian, bundle->frame, BITS);
        bundle->rate = 1 + sqrt(ball_size(AT(flow->jacobian, 1, 0)) / step);
        *last_step = step;
        return flow_carry(flow, AT(bundle->centre, 0, 0), AT(image, 0, 0)) &&
                       move_frame(bundle, image, map)
                   ? end
                   : NAN;
    }
    return NAN;
}

static bool is_blurred(const Bundle *bundle)
{
    arb_srcptr along = AT(bundle->offsets, 0, TANGENT);
    return !(mag_get_d(arb_radref(along)) + ball_size(AT(bundle->offsets, 1, TANGENT)) <
             MOST_BLUR * fabs(ball_middle(along)));
}

static bool land(const Bundle *bundle, Landing *landing)
{
    MATRIX(gradient, 1, 2);
    MATRIX(in_frame, 1, 2);
    MATRIX(changes, 1, 2);
    if (!ode_conditions(bundle->flow.ode, 1, AT(bundle->centre, 0, 0), landing->at_centre,
                        gradient) ||
        !ode_conditions(bundle->flow.ode, 1, AT(bundle->box, 0, 0), landing->over_all, gradient))
        return false;
    arb_mat_mul(in_frame, gradient, bundle->frame, BITS);
    arb_mat_mul(changes, in_frame, bundle->offsets, BITS);
    arb_add(landing->at_centre, landing->at_centre, AT(changes, 0, ERROR), BITS);
    arb_set(landing->slope, AT(changes, 0, TANGENT));
    arb_set(landing->over_all, landing->at_centre);
    arb_addmul(landing->over_all, landing->slope, bundle->spread, BITS);
    return true;
}

static Course follow(Bundle *bundle, Range values, double share, Landing *landing)
{
    landing->stays_inside = true;
    double t = 0, step = 1;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        const Range now = range_of_ball(AT(bundle->box, 0, 0));
        if (now.low > values.high || now.high < values.low)
            return COURSE_LEAVES;
        if (t == 1)
            return land(bundle, landing) ? COURSE_ARRIVES : COURSE_LOST;
        if (is_blurred(bundle) || isnan(t = take_step(bundle, t, &step, share)))
            break;
        landing->cost += bundle->flow.order * (bundle->flow.order + LOWEST_ORDER) *
                         bundle->flow.with_slopes.count;
        const Range tube = range_of_ball(bundle->flow.tube);
        landing->stays_inside =
            landing->stays_inside && tube.low >= values.low && tube.high <= values.high;
    }
    return COURSE_LOST;
}

void bundle_follow(const Ode *ode, const Confinement *confinement, const arb_t data,
                   double truncation, bool closely, Landing *landing)
{
    *landing = (Landing){0};
    arb_init(landing->at_centre);
    arb_init(landing->over_all);
    arb_init(landing->slope);
    Bundle bundle = {.truncation = truncation, .rate = 1};
    flow_open(&bundle.flow, ode);
    arb_init(bundle.spread);
    arb_mat_struct *matrices[] = {bundle.centre, bundle.box, bundle.frame, bundle.offsets};
    for (int k = 0; k < 4; k++)
        arb_mat_init(matrices[k], 2, 1 + k / 2);
    if (begin(&bundle, confinement, data))
        landing->course = follow(&bundle, confinement->values, closely ? CLOSE_STEP : 1, landing);
    for (int k = 0; k < 4; k++)
        arb_mat_clear(matrices[k]);
    arb_clear(bundle.spread);
    flow_close(&bundle.flow);
}

void landing_clear(Landing *landing)
{
    arb_clear(landing->at_centre);
    arb_clear(landing->over_all);
    arb_clear(landing->slope);
}
