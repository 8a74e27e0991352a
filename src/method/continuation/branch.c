#include "method/continuation/branch.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/continuation/events.h"

#include <math.h>
#include <stdlib.h>

/* Lengths of steps. The range is 1 long, and so is the largest solution. */
static const double FIRST_STEP = 0.005, SHORTEST_STEP = 1e-6, LONGEST_IN_T = 0.02,
                    LONGEST_RELATIVE = 0.04;
/* A step that holds more than one event is halved, unless it is this short. */
static const double SHORT_STEP = 1e-3;
/* The cosine of the largest turn in one step. */
static const double STRAIGHT = 0.97;
static const double SAME_EVENT = 2e-3, VERTICAL = 1e-6;

enum { EASY_CORRECTIONS = 3, HARD_CORRECTIONS = 7 };

/* A point of the curve, with what is known there. */
typedef struct {
    double *x, *tangent;
    int index;
} Station;

typedef struct {
    Mapper *mapper;
    Tracer *tracer;
    Station here;
    double step;
} Walker;

static Branch *newest(const Mapper *mapper)
{
    return &mapper->diagram->branches[mapper->diagram->branch_count - 1];
}

/* Takes over x. */
static void add_point(Mapper *mapper, double *x, int index, int event)
{
    Branch *branch = newest(mapper);
    GROW(BranchPoint, branch->points, branch->count, branch->capacity);
    BranchPoint *point = &branch->points[branch->count++];
    *point = (BranchPoint){.index = index, .event = event};
    point->x = x;
}

/* A branch that passes a known event is tied to it. Where it was known only as a turn, with no
 * change of index, this sighting is the better one to locate it by. */
static void add_event(Mapper *mapper, double *x, EventKind kind, int before, int after)
{
    Diagram *diagram = mapper->diagram;
    const Event event = {kind, diagram->branch_count - 1, newest(mapper)->count, {before, after}, 0,
                         false};
    int position = traced_find_event(diagram, &mapper->tracer, x,
                                     kind == EVENT_BRANCH_POINT ? SAME_EVENT : SAME_EVENT / 20);
    if (position == NO_EVENT || diagram->events[position].kind != kind) {
        GROW(Event, diagram->events, diagram->event_count, diagram->event_capacity);
        position = diagram->event_count++;
        diagram->events[position] = event;
    } else if (diagram->events[position].indices[0] == diagram->events[position].indices[1] &&
               before != after) {
        diagram->events[position] = event;
    }
    add_point(mapper, x, after, position);
}

static void station_free(Station *station)
{
    free(station->x);
    free(station->tangent);
}

static bool survey(Tracer *tracer, Station *station, const double *heading)
{
    if (!tracer_tangent(tracer, station->x, heading, station->tangent))
        return false;
    station->index = tracer_index(tracer, station->x);
    return true;
}

/* A continuum of solutions at one value, as at an eigenvalue of a linear problem. Along it an
 * eigenvalue is zero, and its sign and that of the slope mean nothing. */
static bool is_vertical(const Walker *walker, const Station *next)
{
    const int n = walker->tracer->size;
    return fabs(walker->here.tangent[n]) < VERTICAL && fabs(next->tangent[n]) < VERTICAL;
}

static bool turns(const Walker *walker, const Station *next)
{
    return !is_vertical(walker, next) &&
           walker->here.tangent[walker->tracer->size] * next->tangent[walker->tracer->size] < 0;
}

/* Corrects a prediction that lies beyond the range by landing on its end. */
static int correct_in_range(const Walker *walker, double *x)
{
    Tracer *tracer = walker->tracer;
    const int n = tracer->size;
    int corrections = x[n] < 0 || x[n] > 1 ? 1 : tracer_correct(tracer, x, walker->here.tangent);
    if (corrections && (x[n] < 0 || x[n] > 1)) {
        const double end = x[n] > 1;
        const double share = (end - walker->here.x[n]) / (x[n] - walker->here.x[n]);
        vector_scale(n, share, x);
        vector_add(n, 1 - share, walker->here.x, x);
        x[n] = end;
        corrections = tracer_correct(tracer, x, NULL);
    }
    return corrections;
}

/* Returns the number of corrections, or 0 if the step was too long to trust. */
static int try_step(const Walker *walker, Station *next)
{
    Tracer *tracer = walker->tracer;
    const Station *here = &walker->here;
    const int n = tracer->size + 1;
    vector_copy(n, here->x, next->x);
    vector_add(n, walker->step, here->tangent, next->x);
    const int corrections = correct_in_range(walker, next->x);
    if (!corrections || corrections > HARD_CORRECTIONS)
        return 0;
    vector_copy(n, next->x, next->tangent);
    vector_add(n, -1, here->x, next->tangent);
    tracer_normalise(tracer, next->tangent);
    if (!(tracer_dot(tracer, next->tangent, here->tangent) > STRAIGHT) ||
        !survey(tracer, next, here->tangent) ||
        !(tracer_dot(tracer, next->tangent, here->tangent) > STRAIGHT))
        return 0;
    next->index =
        next->index == INDEX_UNKNOWN || is_vertical(walker, next) ? here->index : next->index;
    const int change = abs(next->index - here->index);
    return walker->step > SHORT_STEP && turns(walker, next) && change != 1 ? 0 : corrections;
}

static double longest_step(const Walker *walker)
{
    const Tracer *tracer = walker->tracer;
    const double t = walker->here.x[tracer->size];
    const double t_slope = fabs(walker->here.tangent[tracer->size]);
    const double norm = sqrt(fmax(0, tracer_dot(tracer, walker->here.x, walker->here.x) - t * t));
    return fmin(LONGEST_IN_T / t_slope,
                LONGEST_RELATIVE * (norm + 0.1) / sqrt(fmax(0, 1 - t_slope * t_slope)));
}

static bool take_step(Walker *walker, Station *next)
{
    while (walker->step >= SHORTEST_STEP && !progress_stopped(walker->tracer->family->progress)) {
        walker->step = fmin(walker->step, longest_step(walker));
        const int corrections = try_step(walker, next);
        if (corrections) {
            walker->step *= corrections <= EASY_CORRECTIONS ? 1.6 : 1;
            return true;
        }
        walker->step /= 2;
    }
    return false;
}

/* A fold is a crossing at which t is extreme. A turn with no crossing is a pitchfork, met from one
 * of its tines. */
static void add_events(const Walker *walker, const Station *next)
{
    Tracer *tracer = walker->tracer;
    const Station *here = &walker->here;
    const int n = tracer->size;
    const bool rising = next->index > here->index;
    bool turn = turns(walker, next);
    for (int index = here->index; index != next->index && here->index != INDEX_UNKNOWN;) {
        const Crossing crossing =
            locate_crossing(tracer, here->x, next->x, rising ? index : index - 1, rising);
        const int jump = crossing.multiplicity < abs(next->index - index)
                             ? crossing.multiplicity
                             : abs(next->index - index);
        const bool last = jump == abs(next->index - index);
        const bool fold = turn && !crossing.oscillates && jump == 1 &&
                          (last || (crossing.x[n] - here->x[n]) * (crossing.x[n] - next->x[n]) > 0);
        add_event(walker->mapper, crossing.x,
                  fold                  ? EVENT_FOLD
                  : crossing.oscillates ? EVENT_HOPF
                                        : EVENT_BRANCH_POINT,
                  index, index + (rising ? jump : -jump));
        index += rising ? jump : -jump;
        turn = turn && !fold;
    }
    if (turn && next->index == here->index)
        add_event(walker->mapper,
                  locate_turn(tracer, here->x, next->x, here->tangent[n], next->tangent[n]),
                  EVENT_BRANCH_POINT, here->index, here->index);
}

/* The step has ended on known ground. It got there through an event, if it holds one; or else it
 * has come round to where this branch, or an image of it, began. */
static Ending join(Walker *walker, const Sighted *sighted, int count_before)
{
    Mapper *mapper = walker->mapper;
    const Branch *branch = newest(mapper);
    if (branch->count > count_before && branch->points[branch->count - 1].event != NO_EVENT &&
        mapper->diagram->events[branch->points[branch->count - 1].event].kind == EVENT_BRANCH_POINT)
        return END_JOIN;
    const Branch *met = &mapper->diagram->branches[sighted->branch];
    const BranchPoint *end = &met->points[sighted->segment < met->count / 2 ? 0 : met->count - 1];
    double *x = traced_image(walker->tracer, sighted->symmetry, end->x);
    if (fabs(x[walker->tracer->size] - walker->here.x[walker->tracer->size]) < 2 * LONGEST_IN_T)
        add_point(mapper, x, walker->here.index, end->event);
    else
        free(x);
    return met == branch && end->event == NO_EVENT ? END_LOOP : END_JOIN;
}

/* Cuts the step short where the solution reaches the bound. */
static bool stop_at_bound(const Walker *walker, Station *next)
{
    Tracer *tracer = walker->tracer;
    const double bound = walker->mapper->diagram->bound;
    const double before = vector_largest(tracer->size, walker->here.x, 1);
    const double after = vector_largest(tracer->size, next->x, 1);
    if (after <= bound)
        return false;
    const double share = fmax(1e-3, (bound - before) / (after - before));
    Walker shorter = *walker;
    shorter.step = share * (tracer_dot(tracer, walker->here.tangent, next->x) -
                            tracer_dot(tracer, walker->here.tangent, walker->here.x));
    Station station = {tracer_new_point(tracer, NULL), tracer_new_point(tracer, NULL), 0};
    const bool found = try_step(&shorter, &station);
    station_free(found ? next : &station);
    *next = found ? station : *next;
    return true;
}

static bool is_leaving_range(const Walker *walker, double margin)
{
    const double t = walker->here.x[walker->tracer->size];
    return walker->here.tangent[walker->tracer->size] > 0 ? t >= 1 - margin : t <= margin;
}

/* `next` is working space. Returns whether the branch has ended. */
static bool walk_one_step(Walker *walker, Station *next, Ending *ending)
{
    Mapper *mapper = walker->mapper;
    Tracer *tracer = walker->tracer;
    if (!take_step(walker, next)) {
        *ending = progress_stopped(tracer->family->progress) ? END_STOPPED
                  : is_leaving_range(walker, 1e-3)           ? END_RANGE
                                                             : END_FAILURE;
        return true;
    }
    const bool too_rough = tracer_roughness(tracer, next->x) > mapper->roughest;
    const bool at_bound = stop_at_bound(walker, next);
    const Sighted sighted = traced_find(mapper->diagram, tracer, next->x);
    const int count_before = newest(mapper)->count;

    add_events(walker, next);
    if (sighted.branch >= 0) {
        *ending = join(walker, &sighted, count_before);
        return true;
    }
    add_point(mapper, tracer_new_point(tracer, next->x), next->index, NO_EVENT);
    const Station passed = walker->here;
    walker->here = *next;
    *next = passed;
    *ending = at_bound ? END_BOUND : END_MESH;
    return at_bound || too_rough;
}

/* Goes on from the newest branch's last point. */
static Ending walk(Mapper *mapper, const double *heading)
{
    Tracer *tracer = &mapper->tracer;
    BranchPoint *last = &newest(mapper)->points[newest(mapper)->count - 1];
    Walker walker = {mapper,
                     tracer,
                     {tracer_new_point(tracer, last->x), tracer_new_point(tracer, NULL), 0},
                     FIRST_STEP};
    Station next = {tracer_new_point(tracer, NULL), tracer_new_point(tracer, NULL), 0};
    Ending ending = END_FAILURE;
    bool ended = !survey(tracer, &walker.here, heading);
    last->index = walker.here.index;
    while (!ended) {
        progress_show(tracer->family->progress, "branch %d: %s = %g", mapper->diagram->branch_count,
                      tracer->family->parameter,
                      family_value(tracer->family, walker.here.x[tracer->size]));
        ending = is_leaving_range(&walker, 0) ? END_RANGE : END_STOPPED;
        ended = ending == END_RANGE || mapper->steps_left-- <= 0 ||
                walk_one_step(&walker, &next, &ending);
    }
    station_free(&walker.here);
    station_free(&next);
    return ending;
}

static void begin_branch(Mapper *mapper, const double *x)
{
    Diagram *diagram = mapper->diagram;
    tracer_keep_symmetries(&mapper->tracer, x);
    GROW(Branch, diagram->branches, diagram->branch_count, diagram->branch_capacity);
    diagram->branches[diagram->branch_count++] =
        (Branch){.images = mapper->tracer.matcher.group->count / mapper->tracer.symmetries.count,
                 .rotates = tracer_rotates(&mapper->tracer, x)};
    if (newest(mapper)->rotates)
        newest(mapper)->images = 1;
}

/* Each point's index is of the segment after it, so the indices move by one. */
static void reverse_newest(Mapper *mapper)
{
    Diagram *diagram = mapper->diagram;
    Branch *branch = newest(mapper);
    for (int k = 0; k < branch->count / 2; k++) {
        const BranchPoint point = branch->points[k];
        branch->points[k] = branch->points[branch->count - 1 - k];
        branch->points[branch->count - 1 - k] = point;
    }
    for (int k = 0; k + 1 < branch->count; k++)
        branch->points[k].index = branch->points[k + 1].index;
    for (int e = 0; e < diagram->event_count; e++) {
        Event *event = &diagram->events[e];
        if (event->branch == diagram->branch_count - 1)
            *event = (Event){event->kind,
                             event->branch,
                             branch->count - 1 - event->point,
                             {event->indices[1], event->indices[0]},
                             0,
                             false};
    }
}

static bool is_known(Mapper *mapper, const double *x)
{
    return traced_find(mapper->diagram, &mapper->tracer, x).branch >= 0 ||
           (tracer_rotates(&mapper->tracer, x) &&
            traced_has_family(mapper->diagram, &mapper->tracer, x));
}

void branch_trace_through(Mapper *mapper, const double *x)
{
    Tracer *tracer = &mapper->tracer;
    if (is_known(mapper, x))
        return;
    begin_branch(mapper, x);
    add_point(mapper, tracer_new_point(tracer, x), INDEX_UNKNOWN, NO_EVENT);
    double *heading = tracer_new_point(tracer, NULL);
    heading[tracer->size] = -1;
    const Ending first = walk(mapper, heading);
    reverse_newest(mapper);
    heading[tracer->size] = 1;
    const Ending second = first == END_LOOP ? END_LOOP : walk(mapper, heading);
    newest(mapper)->ends[0] = first;
    newest(mapper)->ends[1] = second;
    free(heading);
}

void branch_trace_from(Mapper *mapper, int event, const double *x)
{
    Tracer *tracer = &mapper->tracer;
    const Diagram *diagram = mapper->diagram;
    if (x[tracer->size] < 0 || x[tracer->size] > 1 ||
        vector_largest(tracer->size, x, 1) > diagram->bound || is_known(mapper, x))
        return;
    const double *origin =
        diagram->branches[diagram->events[event].branch].points[diagram->events[event].point].x;
    begin_branch(mapper, x);
    add_point(mapper, tracer_new_point(tracer, origin), INDEX_UNKNOWN, event);
    add_point(mapper, tracer_new_point(tracer, x), INDEX_UNKNOWN, NO_EVENT);
    double *heading = tracer_new_point(tracer, x);
    vector_add(tracer->size + 1, -1, origin, heading);
    const Ending ending = walk(mapper, heading);
    Branch *branch = newest(mapper);
    branch->points[0].index = branch->points[1].index;
    branch->ends[0] = END_JOIN;
    branch->ends[1] = ending;
    free(heading);
}
