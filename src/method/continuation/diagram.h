/* A bifurcation diagram: every branch of solutions over the range of one parameter. */
#ifndef CBM_METHOD_CONTINUATION_DIAGRAM_H
#define CBM_METHOD_CONTINUATION_DIAGRAM_H

#include "operator/cut.h"

#include <stdbool.h>

typedef enum { EVENT_FOLD, EVENT_BRANCH_POINT, EVENT_HOPF } EventKind;

typedef enum {
    END_RANGE,
    END_BOUND,
    END_LOOP,
    END_JOIN, /* at a branch point, or on a branch already traced */
    END_MESH, /* the solutions have become too fine for the level */
    END_FAILURE,
    END_STOPPED, /* by the user, or by the budget */
    END_ASSUMPTION
} Ending;

typedef struct {
    const char *name;
    double from, to;
} ParameterRange;

enum { NO_EVENT = -1 };

typedef struct {
    double *x; /* the nodal values on the tracing level, and then t, from 0 to 1 over the range */
    int index; /* between this point and the next */
    int event; /* its position among the diagram's, or NO_EVENT */
    double norm, arc; /* while it is traced: its distances from zero and from the point before */
} BranchPoint;

/* It stands for all its images under the problem's symmetries. */
typedef struct {
    int count, capacity;
    BranchPoint *points;
    int images;   /* itself included */
    bool rotates; /* each point is a family of rotations, which counts once */
    Ending ends[2];
} Branch;

typedef struct {
    EventKind kind;
    int branch, point; /* where it was located */
    int indices[2];    /* before and after it, along that branch */
    double value;      /* of the parameter */
    double error;      /* relative, if it was located to an accuracy; otherwise 0 */
    bool refined;      /* on the level asked for, rather than on the tracing level */
} Event;

/* The index does not change there, as at a pitchfork that is met from one of its tines. */
static inline bool event_is_turn(const Event *event)
{
    return event->indices[0] == event->indices[1];
}

/* Shared by counting references; it never changes once it is a study's. */
typedef struct Diagram {
    int references;
    char *parameter;
    double from, to; /* from < to */
    int trace_level, level;
    double accuracy; /* to which events are located; 0 if that is done on `level` */
    /* If the tracing level is adapted: its degree, and the `ends` of its bisection. */
    int trace_degree, midpoint_count;
    int *midpoint_ends;
    Cut cut;          /* of an unbounded interval */
    bool cut_matters; /* it is too near for the accuracy */
    int size;         /* of the nodal values of a point */
    double bound;
    bool bound_is_automatic;
    int seed_count;      /* the values at which `solve` was run */
    bool incomplete;     /* one of those doubted its list, or the tracing was cut short */
    bool lacks_dynamics; /* so its indices only serve to find the events */
    int branch_count, branch_capacity;
    Branch *branches;
    int event_count, event_capacity;
    Event *events;
} Diagram;

Diagram *diagram_share(Diagram *diagram);
void diagram_release(Diagram *diagram);
/* Drops its branches and events. */
void diagram_clear(Diagram *diagram);

static inline double diagram_t(const Diagram *diagram, const BranchPoint *point)
{
    return point->x[diagram->size];
}

/* The parameter's value at a t, and at a point. */
double diagram_value_at(const Diagram *diagram, double t);
double diagram_value(const Diagram *diagram, const BranchPoint *point);

/* The positions of the events in the range, by rising value. The caller frees them. */
int *diagram_sorted_events(const Diagram *diagram, int *count);
/* Do two events count as being at one value? */
bool diagram_same_value(const Diagram *diagram, double a, double b);

/* A stretch of the range over which nothing happens. */
typedef struct {
    double from, to;
    int solutions, stable;
    int index_sum; /* of (-1)^index */
} Stretch;

/* The caller frees them. */
Stretch *diagram_stretches(const Diagram *diagram, int *count);
/* Was it cut short, or a branch lost? */
bool diagram_is_unfinished(const Diagram *diagram);
/* Could there be more than that many solutions at a value, by what the diagram knows? */
bool diagram_allows_more(const Diagram *diagram, double value, int solutions);

#endif
