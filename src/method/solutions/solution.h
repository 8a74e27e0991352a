/* A discrete solution, or a guess at one, with what is known of its past. */
#ifndef CBM_METHOD_SOLUTIONS_SOLUTION_H
#define CBM_METHOD_SOLUTIONS_SOLUTION_H

#include "base/limits.h"
#include "tuning/tuning.h"

#include <stdbool.h>

/* The step that first found a solution. */
typedef enum {
    ORIGIN_COMPANION,
    ORIGIN_GUESS,
    ORIGIN_CONSTANT,
    ORIGIN_PUSH,
    ORIGIN_SMOOTH,
    ORIGIN_SYMMETRY,
    ORIGIN_BRANCH,
    ORIGIN_NEAR_MISS,
    ORIGIN_HOMOTOPY,
    ORIGIN_FLOW
} Origin;

typedef enum {
    STATUS_UNCONFIRMED, /* too few levels to tell, or not converging */
    STATUS_CONFIRMED,   /* converging as the theorem says */
    STATUS_DEGENERATE,  /* converging, with an eigenvalue that tends to zero */
    STATUS_FAMILY       /* stands for a continuum of solutions */
} Status;

enum { INDEX_UNKNOWN = -1 };

/* What happened on one level. */
typedef struct {
    int level;
    Origin origin;
    int parent;                  /* its number on the level below, or 0 */
    int far_roots;               /* nodes at which the start took a root other than the nearest */
    double l2_change, h1_change; /* norms of u_h - u_H; NAN with no parent */
    double change;               /* the first of those, relative to the solution */
    double height;               /* the largest absolute value, in the problem's own units */
    double gap;                  /* the eigenvalue nearest zero; NAN if it was not computed */
    bool flat;                   /* the gap is lost in rounding */
    int index;                   /* INDEX_UNKNOWN if it was not computed */
    int iterations;
    float steps[RECORDED_STEPS]; /* the relative sizes of the last Newton steps */
} Stage;

/* What is measured once of every solution. */
typedef struct {
    double norm; /* L2, all fields together */
    double size; /* the largest absolute value */
    double key;  /* nearly equal for near copies and for images under a symmetry */
    double
        uncertainty;  /* how far Newton's method may have stopped from it, in the problem's units */
    double roughness; /* the largest local wavenumber times the spacing of the nodes */
    double rate;      /* a bound on how fast the reaction makes a disturbance grow or decay */
    int degree;       /* of the elements */
    bool rotates;     /* it is one of a family of rotations or translations */
    bool on_continuum; /* it is one of a curve of solutions that no symmetry accounts for */
} Traits;

/* Shared between sets by counting references; `values` never change once it is in a set. */
typedef struct {
    int references;
    int number;     /* 0 for a guess that has never been a solution */
    double *values; /* [field_count * node + field] */
    Traits traits;
    double error;             /* estimated relative L2 distance from the PDE's solution, or NAN */
    double error_at_extremes; /* relative to its size; 0 where no adapted level has told */
    Origin origin;
    int found_level;
    Status status;
    int index; /* a cache: ask study_find_indices */
    int stage_count;
    Stage *stages; /* its ancestry, the present level last */
} Solution;

/* A zeroed set is empty and ready. */
typedef struct {
    int count, capacity;
    Solution **items;
} SolutionSet;

/* Has an eigenvalue crossed zero between the two? */
bool stage_crossed(const Stage *before, const Stage *after);

/* Takes over `values`. */
Solution *solution_create(double *values, Origin origin, int level);
/* A solution with other values and the same number, origin and past. Takes over `values`. */
Solution *solution_descendant(const Solution *parent, double *values);
void solution_add_stage(Solution *solution, const Stage *stage);
/* Drops its stages on the levels below this one. */
void solution_forget_before(Solution *solution, int level);
/* Its stage on that level, or NULL. */
const Stage *solution_stage(const Solution *solution, int level);
/* Its share of the topological degree: (-1)^index, or 0 for a circle of solutions. */
int solution_degree(const Solution *solution);
/* Ranks to sort by. */
double solution_norm(const Solution *solution);
double solution_roughness(const Solution *solution);
Solution *solution_share(Solution *solution);
void solution_release(Solution *solution);

/* Takes over the caller's reference. */
void set_add(SolutionSet *set, Solution *solution);
void set_remove(SolutionSet *set, int position);
SolutionSet set_copy(const SolutionSet *set);
void set_append(SolutionSet *set, const SolutionSet *more);
/* The members of a set, in order, get the numbers 1, 2, ... */
void set_number(SolutionSet *set);
void set_truncate(SolutionSet *set, int count);
void set_clear(SolutionSet *set);
/* By rising rank, keeping the order of ties. */
void set_sort(SolutionSet *set, double (*rank)(const Solution *solution));
/* The solution of that number, or NULL. */
Solution *set_find(const SolutionSet *set, int number);

const char *origin_name(Origin origin);
const char *status_name(Status status);

#endif
