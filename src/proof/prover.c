#include "proof/prover.h"

#include "base/batch.h"
#include "base/memory.h"
#include "proof/contraction.h"
#include "proof/triangles.h"

#include <math.h>
#include <stdlib.h>

enum { WITNESSES_ALONG = 16 };
/* Of a field's size. A picture that is farther from a solution does not show it. */
static const double NEAR_ENOUGH = 0.1;
/* Of the picture's error: a finer approximation would lower the radius by no more. */
static const double WORTH_REFINING = 3, TRIMMED = 0.01;
/* Of its size. At a corner the radius falls only slowly with the degree. */
static const double SMALL_ENOUGH = 0.01;
/* A gap from an image is used if it keeps this share. */
static const double MOST_OF_GAP = 0.9;

/* What is known of the true solution near a claim. */
typedef struct {
    arb_ptr witnesses; /* its state at time 0, or its values on a grid */
    Centre *centre;    /* on a rectangle */
} Enclosure;

typedef struct {
    const Approximator *approximator;
    const Progress *progress;
    const Ode *ode; /* one of these two is NULL */
    const Rectangle *rectangle;
    int count, witness_count;
    Claim *claims;
    Enclosure *enclosures;
    arb_ptr witnesses;
    const int *batch; /* the claims that are being proved */
} Prover;

static Finding prove_on_interval(const Prover *prover, int k)
{
    Claim *claim = &prover->claims[k];
    const Ode *ode = prover->ode;
    Shots shots = {0};
    double distances[MAX_UNKNOWNS] = {0};
    Finding finding = prover->approximator->shots(prover->approximator->context, k, ode, &shots);
    if (finding == FINDING_PROVED && !shots_prove(ode, &shots, &claim->picture, prover->progress,
                                                  prover->enclosures[k].witnesses, distances))
        finding = FINDING_DEGENERATE;
    for (int i = 0; i < ode->m && finding == FINDING_PROVED; i++) {
        claim->radius = fmax(claim->radius, distances[i]);
        finding = distances[i] <= NEAR_ENOUGH * claim->sizes[i] ? finding : FINDING_NOT_NEAR;
    }
    if (shots.states)
        _arb_vec_clear(shots.states, 2L * ode->m * (shots.steps + 1));
    free(shots.times);
    free(shots.scales);
    free(shots.inverse);
    return finding;
}

static void discard(Centre *centre)
{
    if (centre)
        centre_close(centre);
    free(centre);
}

/* From the potential of a claim that has been finished, or of a rougher centre; or else anew. */
static double find_gap(const Prover *prover, int k, const Centre *centre, const Centre *rougher)
{
    for (int other = -1; other < (prover->claims[k].is_image ? prover->count : 0); other++) {
        const Centre *known = other < 0                        ? rougher
                              : prover->claims[other].is_image ? NULL
                                                               : prover->enclosures[other].centre;
        const double gap =
            known ? gap_from_image(prover->rectangle, centre->linear.potential, &known->linear) : 0;
        if (known && gap > MOST_OF_GAP * fmax(0, known->linear.gap))
            return gap;
    }
    return gap_enclose(prover->rectangle, centre->linear.potential, centre->range,
                       prover->progress);
}

static Finding enclose_on_rectangle(const Prover *prover, int k, double *radius)
{
    static const int terms[] = {24, 36, 52, 72};
    const Claim *claim = &prover->claims[k];
    Centre **best = &prover->enclosures[k].centre;
    Finding finding = FINDING_NOT_NEAR;
    *radius = INFINITY;
    for (int i = 0; i < LENGTH(terms) && !progress_stopped(prover->progress); i++) {
        double *coefficients = NEW(double, (terms[i] * terms[i]));
        const Finding given = prover->approximator->series(
            prover->approximator->context, k, prover->rectangle, terms[i], coefficients);
        Centre *centre = given == FINDING_PROVED ? NEW(Centre, 1) : NULL;
        if (centre)
            centre_open(centre, prover->rectangle, terms[i], coefficients);
        free(coefficients);
        if (!centre && (i > 0 || given == FINDING_DEGENERATE))
            return isfinite(*radius) ? FINDING_PROVED : given;
        if (!centre)
            continue;
        centre->linear.gap = find_gap(prover, k, centre, *best);
        const double own = centre_radius(centre, prover->rectangle);
        const bool has_gap = centre->linear.gap > 0, is_better = own <= *radius;
        discard(is_better ? *best : centre);
        *best = is_better ? centre : *best;
        *radius = fmin(*radius, own);
        finding = isfinite(*radius) ? FINDING_PROVED
                  : has_gap         ? FINDING_UNRESOLVED
                                    : FINDING_DEGENERATE;
        if (!has_gap || *radius <= WORTH_REFINING * claim->error * claim->sizes[0] ||
            (i > 0 && *radius <= SMALL_ENOUGH * claim->sizes[0]))
            break;
    }
    return finding;
}

static Finding prove_on_rectangle(const Prover *prover, int k)
{
    Claim *claim = &prover->claims[k];
    const Enclosure *enclosure = &prover->enclosures[k];
    double radius = INFINITY;
    const Finding finding = enclose_on_rectangle(prover, k, &radius);
    if (finding != FINDING_PROVED)
        return finding;
    const arb_mat_struct *series = enclosure->centre->series;
    BALL(sum);
    BALL(distance);
    arb_set_d(sum, radius);
    arb_set_d(distance,
              distance_on_triangles(series, prover->rectangle->frame, &claim->picture,
                                    TRIMMED * fmax(radius, claim->error * claim->sizes[0]),
                                    prover->progress));
    series_sample(enclosure->witnesses, WITNESSES_ALONG, series);
    for (int i = 0; i < prover->witness_count; i++)
        arb_add_error(enclosure->witnesses + i, sum);
    arb_add(sum, sum, distance, BITS);
    claim->radius = ball_size(sum);
    return claim->radius <= NEAR_ENOUGH * claim->sizes[0] ? FINDING_PROVED : FINDING_NOT_NEAR;
}

/* Otherwise a small radius would say little. */
static bool covers_domain(const Prover *prover, const Claim *claim)
{
    static const double SLIGHT = 1e-6; /* of a side */
    bool covers = true;
    for (int axis = 0; axis < (prover->ode ? 1 : MOST_AXES); axis++) {
        const Translation *typed = prover->ode ? &prover->ode->typed : NULL;
        const double half = typed ? ball_middle(formula_value(&typed->graph, typed->lengths[0])) / 2
                                  : ball_middle(AT(prover->rectangle->frame, axis, 1));
        const double centre =
            typed ? ball_middle(formula_value(&typed->graph, typed->origins[0])) + half
                  : ball_middle(AT(prover->rectangle->frame, axis, 0));
        covers = covers && fabs(claim->ends[axis][0] - centre + half) +
                                   fabs(claim->ends[axis][1] - centre - half) <
                               SLIGHT * half;
    }
    return covers;
}

static void prove_claim(void *context, int position, int worker)
{
    (void)worker;
    const Prover *prover = context;
    const int k = prover->batch[position];
    if (progress_stopped(prover->progress))
        return;
    const Finding finding = !covers_domain(prover, &prover->claims[k]) ? FINDING_NOT_NEAR
                            : prover->ode ? prove_on_interval(prover, k)
                                          : prove_on_rectangle(prover, k);
    prover->claims[k].finding =
        finding != FINDING_PROVED && progress_stopped(prover->progress) ? FINDING_STOPPED : finding;
}

static void prove_claims(Prover *prover)
{
    int *order = NEW(int, prover->count);
    const int most = batch_threads() * (prover->ode ? 4 : 1);
    for (int images = 0, done = 0, count = 0; images < 2; images++) {
        for (int k = 0; k < prover->count; k++)
            if (prover->claims[k].is_image == images)
                order[count++] = k;
        for (int length; (length = FLINT_MIN(most, count - done)) > 0; done += length) {
            progress_show(prover->progress, "proving %d of %d", done + 1, prover->count);
            prover->batch = order + done;
            batch_run(length, batch_threads(), prove_claim, prover);
        }
    }
    free(order);
}

/* Two solutions differ if they differ in a witness. */
static void tell_apart(const Prover *prover)
{
    for (int k = 0; k < prover->count; k++)
        for (int other = 0; other < k && prover->claims[k].finding == FINDING_PROVED; other++) {
            bool may_be_same = prover->claims[other].finding == FINDING_PROVED;
            for (int i = 0; i < prover->witness_count && may_be_same; i++)
                may_be_same = arb_overlaps(prover->enclosures[k].witnesses + i,
                                           prover->enclosures[other].witnesses + i);
            if (!may_be_same)
                continue;
            const bool is_nearer = prover->claims[k].radius < prover->claims[other].radius;
            prover->claims[is_nearer ? other : k].finding = FINDING_TWIN;
            prover->claims[is_nearer ? other : k].twin = is_nearer ? k : other;
        }
}

static bool take_count(const Prover *prover, Ode *ode, const ProofOptions *options, Tally *tally,
                       Error *why)
{
    if (!prover->ode || ode->m > 1)
        return error_set(why, "a count needs a single equation on an interval");
    for (int k = 0; k < prover->count; k++)
        if (prover->claims[k].finding != FINDING_PROVED)
            return error_set(why, "some listed solutions are not proved");
    Confinement confinement; /* the bound as a decimal may lie above its double */
    if (!confine(ode, nextafter(options->bound, INFINITY), &confinement, why))
        return false;
    tally->datum = confinement.datum;
    tally->length = ball_middle(formula_value(&ode->typed.graph, ode->typed.lengths[0]));
    tally->count = count_solutions(ode, &confinement, prover->witnesses, prover->count,
                                   options->budget, options->progress);
    return true;
}

bool prove(const Statement *statement, Claim *claims, int count, const Approximator *approximator,
           const ProofOptions *options, Tally *tally, Error *why)
{
    Ode ode;
    Rectangle rectangle;
    const bool on_interval = statement->dimension == 1;
    const bool in_class = on_interval ? ode_create(&ode, statement, why)
                                      : rectangle_create(&rectangle, statement, why);
    const int witness_count =
        on_interval ? 2 * statement->field_count : WITNESSES_ALONG * WITNESSES_ALONG;
    Prover prover = {.approximator = approximator,
                     .progress = options->progress,
                     .ode = on_interval ? &ode : NULL,
                     .rectangle = on_interval ? NULL : &rectangle,
                     .count = count,
                     .witness_count = witness_count,
                     .claims = claims,
                     .enclosures = NEW(Enclosure, count),
                     .witnesses = _arb_vec_init((long)(count + 1) * witness_count)};
    for (int k = 0; k < count; k++) {
        claims[k].finding = FINDING_STOPPED;
        claims[k].radius = 0;
        prover.enclosures[k].witnesses = prover.witnesses + (long)k * witness_count;
    }
    *tally = (Tally){0};
    if (in_class) {
        prove_claims(&prover);
        tell_apart(&prover);
        tally->is_counted = take_count(&prover, &ode, options, tally, why);
    }
    for (int k = 0; k < count; k++)
        discard(prover.enclosures[k].centre);
    free(prover.enclosures);
    _arb_vec_clear(prover.witnesses, (long)(count + 1) * witness_count);
    if (on_interval)
        ode_free(&ode);
    else
        rectangle_free(&rectangle);
    return in_class;
}
