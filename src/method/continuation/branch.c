#include "method/continuation/branch.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/continuation/events.h"
#include "operator/assumptions.h"
#include "operator/functions.h"
#include "operator/local_error.h"

#include <math.h>
#include <stdlib.h>

/* A point of the curve, with what is known there. */
typedef struct {
    double *x, *tangent;
    int index;
} CurvePoint;

typedef struct {
    Tracing *tracing;
    Tracer *tracer;
    CurvePoint here;
    double step;
} Stepper;

static Branch *newest(const Tracing *tracing)
{
    return &tracing->diagram->branches[tracing->diagram->branch_count - 1];
}

/* Takes over x. */
static void add_point(Tracing *tracing, double *x, int index, int event)
{
    Branch *branch = newest(tracing);
    GROW(BranchPoint, branch->points, branch->count, branch->capacity);
    BranchPoint *point = &branch->points[branch->count++];
    *point = (BranchPoint){.index = index, .event = event};
    point->x = x;
    point->norm = sqrt(tracer_dot(&tracing->tracer, x, x));
    point->arc = branch->count > 1 ? tracer_distance(&tracing->tracer, point[-1].x, x) : 0;
}

/* A branch that passes a known event is tied to it. Where it was known only as a turn, with no
 * change of index, this passage is the better one to locate it by. */
static void add_event(Tracing *tracing, double *x, EventKind kind, int before, int after)
{
    Diagram *diagram = tracing->diagram;
    const Event event = {.kind = kind,
                         .branch = diagram->branch_count - 1,
                         .point = newest(tracing)->count,
                         .indices = {before, after}};
    int position =
        traced_find_event(diagram, &tracing->tracer, x,
                          kind == EVENT_BRANCH_POINT ? SAME_EVENT : SAME_EVENT / (2 * SAFETY));
    if (position == NO_EVENT || diagram->events[position].kind != kind) {
        GROW(Event, diagram->events, diagram->event_count, diagram->event_capacity);
        position = diagram->event_count++;
        diagram->events[position] = event;
    } else if (event_is_turn(&diagram->events[position]) && before != after) {
        diagram->events[position] = event;
    }
    add_point(tracing, x, after, position);
}

static void curve_point_free(CurvePoint *point)
{
    free(point->x);
    free(point->tangent);
}

static bool find_tangent_and_index(Tracer *tracer, CurvePoint *point, const double *heading)
{
    if (!tracer_tangent(tracer, point->x, heading, point->tangent))
        return false;
    point->index = tracer_index(tracer, point->x);
    return true;
}

/* A continuum of solutions at one value, as at an eigenvalue of a linear problem. Along it an
 * eigenvalue is zero, and its sign and that of the slope mean nothing. */
static bool is_vertical(const Stepper *stepper, const CurvePoint *next)
{
    const int n = stepper->tracer->size;
    return fabs(stepper->here.tangent[n]) < EVENT_ACCURACY &&
           fabs(next->tangent[n]) < EVENT_ACCURACY;
}

static bool turns(const Stepper *stepper, const CurvePoint *next)
{
    return !is_vertical(stepper, next) &&
           stepper->here.tangent[stepper->tracer->size] * next->tangent[stepper->tracer->size] < 0;
}

/* Corrects a prediction that lies beyond the range by landing on its end. */
static int correct_in_range(const Stepper *stepper, double *x)
{
    Tracer *tracer = stepper->tracer;
    const int n = tracer->size;
    int corrections = x[n] < 0 || x[n] > 1 ? 1 : tracer_correct(tracer, x, stepper->here.tangent);
    if (corrections && (x[n] < 0 || x[n] > 1)) {
        const double end = x[n] > 1;
        const double share = (end - stepper->here.x[n]) / (x[n] - stepper->here.x[n]);
        vector_scale(n, share, x);
        vector_add(n, 1 - share, stepper->here.x, x);
        x[n] = end;
        corrections = tracer_correct(tracer, x, NULL);
    }
    return corrections;
}

/* Returns the number of corrections, or 0 if the step was too long to trust. */
static int try_step(const Stepper *stepper, CurvePoint *next)
{
    Tracer *tracer = stepper->tracer;
    const CurvePoint *here = &stepper->here;
    const int n = tracer->length;
    vector_copy(n, here->x, next->x);
    vector_add(n, stepper->step, here->tangent, next->x);
    const int corrections = correct_in_range(stepper, next->x);
    if (!corrections || corrections > HARD_CORRECTIONS)
        return 0;
    vector_copy(n, next->x, next->tangent);
    vector_add(n, -1, here->x, next->tangent);
    tracer_normalise(tracer, next->tangent);
    if (!(tracer_dot(tracer, next->tangent, here->tangent) > STRAIGHT) ||
        !find_tangent_and_index(tracer, next, here->tangent) ||
        !(tracer_dot(tracer, next->tangent, here->tangent) > STRAIGHT))
        return 0;
    next->index =
        next->index == INDEX_UNKNOWN || is_vertical(stepper, next) ? here->index : next->index;
    const int change = abs(next->index - here->index);
    return stepper->step > SHORT_STEP && turns(stepper, next) && change != 1 ? 0 : corrections;
}

static double longest_step(const Stepper *stepper)
{
    const Tracer *tracer = stepper->tracer;
    const double t = stepper->here.x[tracer->size];
    const double t_slope = fabs(stepper->here.tangent[tracer->size]);
    const double norm = sqrt(fmax(0, tracer_dot(tracer, stepper->here.x, stepper->here.x) - t * t));
    return fmin(LONGEST_STEP_IN_T / t_slope,
                2 * LONGEST_STEP_IN_T * (norm + 1 / SAFETY) / sqrt(fmax(0, 1 - t_slope * t_slope)));
}

static bool take_step(Stepper *stepper, CurvePoint *next)
{
    while (stepper->step >= EVENT_ACCURACY && !tracer_stopped(stepper->tracer)) {
        stepper->step = fmin(stepper->step, longest_step(stepper));
        const int corrections = try_step(stepper, next);
        if (corrections) {
            stepper->step *= corrections <= EASY_CORRECTIONS ? STEP_GROWTH : 1;
            return true;
        }
        stepper->step /= 2;
    }
    return false;
}

/* A fold is a crossing at which t is extreme. A turn with no crossing is a pitchfork, met from one
 * of its tines. */
static void add_events(const Stepper *stepper, const CurvePoint *next)
{
    Tracer *tracer = stepper->tracer;
    const CurvePoint *here = &stepper->here;
    const int n = tracer->size;
    const bool rising = next->index > here->index;
    bool turn = turns(stepper, next);
    for (int index = here->index; index != next->index && here->index != INDEX_UNKNOWN;) {
        const Crossing crossing = locate_crossing(tracer, here->x, next->x, index, next->index);
        const int jump = crossing.multiplicity;
        const bool last = jump == abs(next->index - index);
        const bool fold = turn && !crossing.oscillates && jump == 1 &&
                          (last || (crossing.x[n] - here->x[n]) * (crossing.x[n] - next->x[n]) > 0);
        if (crossing.oscillates && stepper->tracing->diagram->lacks_dynamics)
            free(crossing.x);
        else
            add_event(stepper->tracing, crossing.x,
                      fold                  ? EVENT_FOLD
                      : crossing.oscillates ? EVENT_HOPF
                                            : EVENT_BRANCH_POINT,
                      index, index + (rising ? jump : -jump));
        index += rising ? jump : -jump;
        turn = turn && !fold;
    }
    /* With no dynamics the count of eigenvalues can miss a fold, and a pitchfork needs a symmetry.
     */
    const bool is_fold =
        stepper->tracing->diagram->lacks_dynamics && tracer->matcher.group->count == 1;
    if (turn && (next->index == here->index || is_fold))
        add_event(stepper->tracing,
                  locate_turn(tracer, here->x, next->x, here->tangent[n], next->tangent[n]),
                  is_fold ? EVENT_FOLD : EVENT_BRANCH_POINT, here->index, here->index);
}

static bool has_met_branch_point(const Tracing *tracing, int count_before)
{
    const Branch *branch = newest(tracing);
    const int event = branch->points[branch->count - 1].event;
    return branch->count > count_before && event != NO_EVENT &&
           tracing->diagram->events[event].kind == EVENT_BRANCH_POINT;
}

/* The step has ended on known ground. It got there through an event, if it holds one; or else it
 * has come round to where this branch, or an image of it, began. */
static Ending join(Stepper *stepper, const TracedPlace *place, int count_before)
{
    Tracing *tracing = stepper->tracing;
    const Branch *branch = newest(tracing);
    if (has_met_branch_point(tracing, count_before))
        return END_JOIN;
    const Branch *met = &tracing->diagram->branches[place->branch];
    const BranchPoint *end = &met->points[place->segment < met->count / 2 ? 0 : met->count - 1];
    double *x = tracer_image(stepper->tracer, place->symmetry, end->x);
    if (fabs(x[stepper->tracer->size] - stepper->here.x[stepper->tracer->size]) <
        2 * LONGEST_STEP_IN_T)
        add_point(tracing, x, stepper->here.index, end->event);
    else
        free(x);
    return met == branch && end->event == NO_EVENT ? END_LOOP : END_JOIN;
}

/* The point at that share of the step to `next`. The caller frees it. */
static bool step_partly(const Stepper *stepper, const CurvePoint *next, double share,
                        CurvePoint *point)
{
    Tracer *tracer = stepper->tracer;
    Stepper shorter = *stepper;
    shorter.step = share * (tracer_dot(tracer, stepper->here.tangent, next->x) -
                            tracer_dot(tracer, stepper->here.tangent, stepper->here.x));
    *point = (CurvePoint){tracer_new_point(tracer, NULL), tracer_new_point(tracer, NULL), 0};
    return try_step(&shorter, point);
}

/* Cuts the step short where the solution reaches the bound. */
static bool stop_at_bound(const Stepper *stepper, CurvePoint *next)
{
    const double bound = stepper->tracing->diagram->bound;
    const double before = function_size(stepper->tracer->op, stepper->here.x);
    const double after = function_size(stepper->tracer->op, next->x);
    if (after <= bound)
        return false;
    CurvePoint point;
    const bool found =
        step_partly(stepper, next, fmax(SHORT_STEP, (bound - before) / (after - before)), &point);
    curve_point_free(found ? next : &point);
    *next = found ? point : *next;
    return true;
}

static bool is_excluded(const Tracer *tracer, const double *x)
{
    return !assumptions_hold(tracer->op, x, NEAR * NEAR, false);
}

/* Cuts the step short where an assumption begins to fail, by bisection. An event may be that place,
 * as where a positive branch passes through u = 0, so a step that holds one is left whole. */
static bool stop_at_assumption(const Stepper *stepper, CurvePoint *next)
{
    if (!is_excluded(stepper->tracer, next->x))
        return false;
    if (next->index != stepper->here.index || turns(stepper, next))
        return true;
    const CurvePoint whole = {tracer_new_point(stepper->tracer, next->x), NULL, 0};
    for (double allowed = 0, excluded = 1; excluded - allowed > NEAR * NEAR;) {
        CurvePoint point;
        const double share = (allowed + excluded) / 2;
        const bool fails =
            step_partly(stepper, &whole, share, &point) && is_excluded(stepper->tracer, point.x);
        curve_point_free(fails ? next : &point);
        *next = fails ? point : *next;
        *(fails ? &excluded : &allowed) = share;
    }
    free(whole.x);
    return true;
}

static bool is_leaving_range(const Stepper *stepper, double margin)
{
    const double t = stepper->here.x[stepper->tracer->size];
    return stepper->here.tangent[stepper->tracer->size] > 0 ? t >= 1 - margin : t <= margin;
}

/* The reaction does not show a layer that the diffusion makes, but the rise within a cell does. The
 * cells of an adapted level are not all meant for the shortest waves. */
static bool is_too_rough(Tracing *tracing, const double *x)
{
    const Operator *op = tracing->tracer.op;
    if (tracing->diagram->trace_degree == 0)
        return tracer_roughness(&tracing->tracer, x) > tracing->roughest ||
               (op->is_quasilinear &&
                function_largest_rise(op, x) > TRACING_ROUGHNESS * op->dimension * op->dimension);
    LocalErrors local = local_errors_open(op);
    local_errors_add(&local, op, x);
    const double error = vector_largest(local.count, local.errors, 1);
    free(local.errors);
    /* An eigenvalue near zero is the small difference of terms as large as the sharpest rate. */
    const double sharpness = pow(roughness_of(op, x).wavenumber / op->scales->wavenumber, 2);
    const int d = op->dimension;
    return error >
           fmin(TRACING_ERROR[d - 1], fmax(SAFETY * SHARPENED_ERROR[d - 1], NEAR / sharpness));
}

/* `next` is working space. Returns whether the branch has ended. */
static bool advance(Stepper *stepper, CurvePoint *next, Ending *ending)
{
    Tracing *tracing = stepper->tracing;
    Tracer *tracer = stepper->tracer;
    if (!take_step(stepper, next)) {
        *ending = tracer_stopped(tracer)                  ? END_STOPPED
                  : is_leaving_range(stepper, SHORT_STEP) ? END_RANGE
                                                          : END_FAILURE;
        return true;
    }
    const bool too_rough = is_too_rough(tracing, next->x);
    const bool at_bound = stop_at_bound(stepper, next);
    const bool excluded = stop_at_assumption(stepper, next);
    const TracedPlace place = traced_find(tracing->diagram, tracer, next->x);
    const int count_before = newest(tracing)->count;

    add_events(stepper, next);
    if (excluded && has_met_branch_point(tracing, count_before)) {
        *ending = END_JOIN;
        return true;
    }
    if (place.branch >= 0) {
        *ending = join(stepper, &place, count_before);
        return true;
    }
    add_point(tracing, tracer_new_point(tracer, next->x), next->index, NO_EVENT);
    const CurvePoint passed = stepper->here;
    stepper->here = *next;
    *next = passed;
    *ending = excluded ? END_ASSUMPTION : at_bound ? END_BOUND : END_MESH;
    return excluded || at_bound || too_rough;
}

/* Goes on from the newest branch's last point. */
static Ending follow(Tracing *tracing, const double *heading)
{
    Tracer *tracer = &tracing->tracer;
    BranchPoint *last = &newest(tracing)->points[newest(tracing)->count - 1];
    Stepper stepper = {tracing,
                       tracer,
                       {tracer_new_point(tracer, last->x), tracer_new_point(tracer, NULL), 0},
                       FIRST_ARC};
    CurvePoint next = {tracer_new_point(tracer, NULL), tracer_new_point(tracer, NULL), 0};
    Ending ending = END_FAILURE;
    bool ended = !find_tangent_and_index(tracer, &stepper.here, heading);
    last->index = stepper.here.index;
    while (!ended) {
        progress_show(tracer->solver->progress, "branch %d: %s = %g",
                      tracing->diagram->branch_count, tracing->diagram->parameter,
                      diagram_value_at(tracing->diagram, stepper.here.x[tracer->size]));
        ending = is_leaving_range(&stepper, 0) ? END_RANGE : END_STOPPED;
        tracing->budget -= fmax(fmax(tracer->size, SAFETY * SMALLEST_TRACING),
                                tracer->solver->cost / tracer->op->dimension);
        tracer->solver->cost = 0;
        ended = ending == END_RANGE || tracing->budget <= 0 || advance(&stepper, &next, &ending);
    }
    curve_point_free(&stepper.here);
    curve_point_free(&next);
    return ending;
}

static void begin_branch(Tracing *tracing, const double *x)
{
    Diagram *diagram = tracing->diagram;
    tracer_keep_symmetries(&tracing->tracer, x);
    GROW(Branch, diagram->branches, diagram->branch_count, diagram->branch_capacity);
    diagram->branches[diagram->branch_count++] =
        (Branch){.images = tracing->tracer.matcher.group->count / tracing->tracer.symmetries.count,
                 .rotates = tracer_rotates(&tracing->tracer, x)};
    if (newest(tracing)->rotates)
        newest(tracing)->images = 1;
}

/* A point's index is of the segment after it and its arc of that before, so they move by one. */
static void reverse_newest(Tracing *tracing)
{
    Diagram *diagram = tracing->diagram;
    Branch *branch = newest(tracing);
    for (int k = 0; k < branch->count / 2; k++) {
        const BranchPoint point = branch->points[k];
        branch->points[k] = branch->points[branch->count - 1 - k];
        branch->points[branch->count - 1 - k] = point;
    }
    for (int k = 0; k + 1 < branch->count; k++)
        branch->points[k].index = branch->points[k + 1].index;
    for (int k = branch->count - 1; k > 0; k--)
        branch->points[k].arc = branch->points[k - 1].arc;
    for (int e = 0; e < diagram->event_count; e++) {
        Event *event = &diagram->events[e];
        if (event->branch == diagram->branch_count - 1)
            *event = (Event){.kind = event->kind,
                             .branch = event->branch,
                             .point = branch->count - 1 - event->point,
                             .indices = {event->indices[1], event->indices[0]}};
    }
}

static bool is_known(Tracing *tracing, const double *x)
{
    return traced_find(tracing->diagram, &tracing->tracer, x).branch >= 0 ||
           (tracer_rotates(&tracing->tracer, x) &&
            traced_has_family(tracing->diagram, &tracing->tracer, x));
}

void branch_trace_through(Tracing *tracing, const double *x)
{
    Tracer *tracer = &tracing->tracer;
    if (is_known(tracing, x))
        return;
    begin_branch(tracing, x);
    add_point(tracing, tracer_new_point(tracer, x), INDEX_UNKNOWN, NO_EVENT);
    double *heading = tracer_new_point(tracer, NULL);
    heading[tracer->size] = -1;
    const Ending first = follow(tracing, heading);
    reverse_newest(tracing);
    heading[tracer->size] = 1;
    const Ending second = first == END_LOOP ? END_LOOP : follow(tracing, heading);
    newest(tracing)->ends[0] = first;
    newest(tracing)->ends[1] = second;
    free(heading);
}

void branch_trace_onward(Tracing *tracing, const double *x, const double *heading)
{
    begin_branch(tracing, x);
    add_point(tracing, tracer_new_point(&tracing->tracer, x), INDEX_UNKNOWN, NO_EVENT);
    const Ending ending = follow(tracing, heading);
    newest(tracing)->ends[1] = ending;
}

void branch_trace_from(Tracing *tracing, int event, const double *x)
{
    Tracer *tracer = &tracing->tracer;
    const Diagram *diagram = tracing->diagram;
    if (x[tracer->size] < 0 || x[tracer->size] > 1 ||
        function_size(tracer->op, x) > diagram->bound || is_excluded(tracer, x) ||
        is_known(tracing, x))
        return;
    if (event_is_turn(&diagram->events[event])) { /* x is on the handle, which passes through */
        branch_trace_through(tracing, x);
        return;
    }
    const double *origin =
        diagram->branches[diagram->events[event].branch].points[diagram->events[event].point].x;
    begin_branch(tracing, x);
    add_point(tracing, tracer_new_point(tracer, origin), INDEX_UNKNOWN, event);
    add_point(tracing, tracer_new_point(tracer, x), INDEX_UNKNOWN, NO_EVENT);
    double *heading = tracer_new_point(tracer, x);
    vector_add(tracer->length, -1, origin, heading);
    const Ending ending = follow(tracing, heading);
    Branch *branch = newest(tracing);
    branch->points[0].index = branch->points[1].index;
    branch->ends[0] = END_JOIN;
    branch->ends[1] = ending;
    free(heading);
}
