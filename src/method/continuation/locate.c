/* To reach an accuracy, each round locates the events with two neighbouring degrees on one mesh,
 * and splits the cells where their solutions and critical modes need it. */
#include "method/continuation/locate.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/accuracy/adapt.h"
#include "method/continuation/events.h"
#include "method/continuation/seeds.h"
#include "method/continuation/switching.h"
#include "operator/local_error.h"
#include "operator/refinement.h"

#include <math.h>
#include <stdlib.h>

/* An event on one level. */
typedef struct {
    double t;       /* NAN if it was not found */
    double *errors; /* the local ones, on an adapted level */
} Location;

/* All events on one level. */
typedef struct {
    const Diagram *diagram;
    const Tracer *traced;
    Levels *levels;
    int level;
    Location *locations;
    Carrier carrier; /* from the tracing level */
} Pass;

static bool can_be_located(const Event *event)
{
    return !event_is_turn(event) || event->kind == EVENT_FOLD;
}

/* A value that cannot be told from zero is zero. */
static double rounded_value(const Diagram *diagram, double t)
{
    const double value = diagram_value_at(diagram, t);
    const bool spans_zero = diagram->from <= 0 && diagram->to >= 0;
    return spans_zero && fabs(value) < EVENT_POLISH * (diagram->to - diagram->from) ? 0 : value;
}

/* The change of t that counts as a relative error of 1. */
static double scale_in_t(const Diagram *diagram, double t)
{
    return fmax(NEAR, fabs(diagram_value_at(diagram, t)) / (diagram->to - diagram->from));
}

static double *carry_point(const Pass *pass, const double *x)
{
    return carrier_apply(&pass->carrier, x, x[pass->traced->size]);
}

static void add_local_errors(Tracer *tracer, const double *x, int rank, LocalErrors *local)
{
    local_errors_add(local, tracer->op, x);
    if (rank == BY_TANGENT)
        return;
    Spectrum spectrum = tracer_spectrum(tracer, x, rank, 1, true);
    if (spectrum.count > rank) {
        double *mode = spectrum_random_sum(&spectrum, tracer->op, rank, 1, NULL);
        local_errors_add(local, tracer->op, mode);
        free(mode);
    }
    spectrum_free(&spectrum);
}

/* The point before the event has the branch's own symmetries; the event may have more. */
static void locate_event(void *context, int position, int worker)
{
    (void)worker;
    const Pass *pass = context;
    const Diagram *diagram = pass->diagram;
    const Tracer *traced = pass->traced;
    const Event *event = &diagram->events[position];
    const Branch *branch = &diagram->branches[event->branch];
    const BranchPoint *point = &branch->points[event->point];
    Location *location = &pass->locations[position];
    if (!can_be_located(event) || tracer_stopped(traced))
        return;

    Tracer fine = tracer_open(pass->levels, pass->level, traced->height, traced->solver->progress);
    if (diagram->accuracy > 0)
        tracer_aim_at(&fine,
                      diagram->accuracy * scale_in_t(diagram, diagram_t(diagram, point)) / SAFETY);
    double *traced_heading = branch_heading(traced, branch, event->point);
    double *heading = carry_point(pass, traced_heading);
    double *before = carry_point(pass, point[event->point > 0 ? -1 : 0].x);
    double *x = carry_point(pass, point->x);
    const int rank = diagram->lacks_dynamics && event->kind == EVENT_FOLD
                         ? BY_TANGENT
                         : (int)fmin(event->indices[0], event->indices[1]);
    tracer_keep_symmetries(&fine, before);
    if (polish_crossing(&fine, x, heading, rank)) {
        location->t = x[fine.size];
        if (location->errors)
            add_local_errors(
                &fine, x, rank,
                &(LocalErrors){.count = levels_space(pass->levels, pass->level)->cells.count,
                               .errors = location->errors});
    }
    free(traced_heading);
    free(heading);
    free(before);
    free(x);
    tracer_close(&fine);
}

static void share_location(void *context, int position, int owner)
{
    const Pass *pass = context;
    Location *location = &pass->locations[position];
    ranks_copy(owner, &location->t, sizeof location->t);
    if (location->errors)
        ranks_copy(owner, location->errors,
                   sizeof(double) * levels_space(pass->levels, pass->level)->cells.count);
}

/* Takes over the levels, which may be NULL. */
static Pass pass_run(const Diagram *diagram, const Tracer *traced, Levels *levels, int level,
                     bool with_errors)
{
    Pass pass = {diagram, traced, levels, level, NEW(Location, diagram->event_count), {0}};
    for (int e = 0; e < diagram->event_count; e++)
        pass.locations[e] = (Location){
            NAN,
            levels && with_errors ? NEW(double, levels_space(levels, level)->cells.count) : NULL};
    if (!levels)
        return pass;
    levels_symmetries(levels, level);
    progress_show(traced->solver->progress, "locating %d events on %d nodes", diagram->event_count,
                  levels->operators[level]->node_count);
    pass.carrier = carrier_open(traced->solver->levels, traced->solver->level, levels, level);
    ranks_run(diagram->event_count, batch_threads(), locate_event, share_location, &pass);
    carrier_close(&pass.carrier);
    return pass;
}

static void pass_free(Pass *pass)
{
    for (int e = 0; e < pass->diagram->event_count; e++)
        free(pass->locations[e].errors);
    free(pass->locations);
    levels_release(pass->levels);
}

/* Keeps the better value, and splits cells for it if need be. Returns whether any were split. */
static bool review_event(Diagram *diagram, int e, const Pass *lower, const Pass *higher,
                         double misplaced, Bisection *bisection)
{
    Event *event = &diagram->events[e];
    const Location *location = &higher->locations[e];
    const double change = fabs(location->t - lower->locations[e].t);
    const double own = adapt_singular_share(higher->levels->operators[higher->level]) * change /
                       scale_in_t(diagram, location->t);
    const double error = fmax(own, misplaced);
    const double traced =
        diagram_t(diagram, &diagram->branches[event->branch].points[event->point]);
    const bool is_another =
        fabs(location->t - traced) > UNRECOGNISABLE * scale_in_t(diagram, location->t);
    if (isnan(change) || is_another ||
        (event->refined && error >= event->error && event->error < NEWTON_ACCURACY))
        return false;
    if (error < SMALL_CHANGE) {
        event->refined = true;
        event->value = rounded_value(diagram, location->t);
        event->error = fmax(error, BEST_ACCURACY);
    }
    /* An eigenvalue's error is the square of its mode's. */
    return own > diagram->accuracy &&
           refine_for_errors(bisection, higher->levels, location->errors,
                             allowance_for_gain(higher->levels, location->errors,
                                                AIM * sqrt(diagram->accuracy / own)));
}

static bool review_round(Diagram *diagram, const Pass *lower, const Pass *higher,
                         Bisection *bisection)
{
    const LocalErrors jumps = local_errors_of_jumps(higher->levels->operators[higher->level]);
    bool split = diagram->event_count > 0 && jumps.misplaced > diagram->accuracy &&
                 refine_for_errors(bisection, higher->levels, jumps.errors, diagram->accuracy);
    for (int e = 0; e < diagram->event_count; e++)
        split = review_event(diagram, e, lower, higher, jumps.misplaced, bisection) || split;
    free(jumps.errors);
    return split;
}

static Bisection first_mesh(const Diagram *diagram, const Solver *traced, int degree)
{
    const Levels *levels = traced->levels;
    if (levels->uniform)
        return bisection_copy(&levels->bisection, levels->bisection.coarse);
    Bisection bisection = refinement_for_data(levels, traced->level, degree);
    for (const Event *event = diagram->events; event < diagram->events + diagram->event_count;
         event++)
        refine_for_function(&bisection, levels, traced->level, degree,
                            diagram->branches[event->branch].points[event->point].x);
    return bisection;
}

static bool has_unlocated(const Diagram *diagram)
{
    for (int e = 0; e < diagram->event_count; e++)
        if (can_be_located(&diagram->events[e]) && !diagram->events[e].refined)
            return true;
    return false;
}

static void locate_to_accuracy(Diagram *diagram, const Tracer *traced, const SolveOptions *options)
{
    Levels *uniform = levels_uniform(traced->solver->levels);
    const int level = diagram->trace_level + (diagram->trace_degree == 0);
    const int degree = adapt_degree(uniform, options);
    Bisection bisection = first_mesh(diagram, traced->solver, degree);
    double budget =
        options->effort * (options->accuracy > 0 ? ADAPTING_BUDGET : DEFAULT_ADAPTING_BUDGET);
    for (int round = 0, split = true; split && budget > 0 && !tracer_stopped(traced); round++) {
        refinement_close(&bisection, uniform->group);
        const double size = refinement_nodes(&bisection, degree) * traced->op->field_count;
        if (round > 0 && size > LARGEST_REVISIT)
            break;
        budget -= COST_OF_EVENT * size * diagram->event_count;
        Pass passes[2];
        Error unfit;
        for (int higher = 0; higher < 2; higher++)
            passes[higher] = pass_run(
                diagram, traced, levels_adapt(uniform, level, &bisection, degree - !higher, &unfit),
                level, higher);
        split = passes[1].levels && review_round(diagram, &passes[0], &passes[1], &bisection);
        if (!split && round < 2 && has_unlocated(diagram)) {
            refine_everywhere(&bisection);
            split = true;
        }
        pass_free(&passes[0]);
        pass_free(&passes[1]);
    }
    bisection_free(&bisection);
}

bool locate_events(Diagram *diagram, const Tracer *traced, const SolveOptions *options,
                   Error *error)
{
    for (Event *event = diagram->events; event < diagram->events + diagram->event_count; event++)
        event->value = rounded_value(
            diagram, diagram_t(diagram, &diagram->branches[event->branch].points[event->point]));
    if (diagram->event_count == 0)
        return true;
    if (diagram->accuracy > 0) {
        locate_to_accuracy(diagram, traced, options);
        return true;
    }
    Levels *levels = traced->solver->levels;
    if (!levels_reach(levels, diagram->level, NULL, error))
        return false;
    Pass pass = pass_run(diagram, traced, levels_share(levels), diagram->level, false);
    for (int e = 0; e < diagram->event_count; e++) {
        diagram->events[e].refined = isfinite(pass.locations[e].t);
        if (diagram->events[e].refined)
            diagram->events[e].value = rounded_value(diagram, pass.locations[e].t);
    }
    pass_free(&pass);
    return true;
}
