/* Candidates: for each parent, every way to pick one root at each new node.
 *
 * They are far too many to store, so they are walked as a tree. Its root takes the nearest root at
 * every node, and a child takes one more far root, at a later node than any before. Breadth first,
 * that visits the candidates with the fewest far roots first. */
#ifndef CBM_METHOD_COMPANION_CANDIDATES_H
#define CBM_METHOD_COMPANION_CANDIDATES_H

#include "method/companion/node_roots.h"
#include "method/runs/runs.h"

typedef struct {
    int parent;
    int above;        /* the candidate with one far root fewer, or -1 */
    int node, choice; /* the far root that this one adds: a position among the parent's Choices */
    int far_roots;
    int end;         /* far roots at this node or later cannot save a descendant from the filter */
    double residual; /* |F|; NAN if no condition needed it */
    bool kept;
} Candidate;

typedef struct {
    Solution *function;
    Choices choices;
    double
        residual; /* |F| of the parent; 0 if it solves this level too, as a constant state does */
} Parent;

/* Shared by counting references. A filter makes a new one. */
typedef struct Candidates {
    int references;
    Levels *levels;
    int level;
    const Operator *op;
    struct Candidates *unfiltered; /* owns the parents; NULL if that is this */
    int parent_count;
    Parent *parents;
    Filter filter;
    FilterReport filtered;
    int count, capacity;
    Candidate *visited; /* in the order of the walk */
} Candidates;

/* The parents are guesses on this level. With none, the zero function with the boundary values is
 * one, and every free node is new. */
Candidates *candidates_create(Levels *levels, int level, const SolutionSet *parents,
                              const Progress *progress, Error *error);
Candidates *candidates_share(Candidates *candidates);
void candidates_release(Candidates *candidates);
CandidateReport candidates_report(const Candidates *candidates);

/* How many candidates a level of that size is worth. */
int candidates_budget(const Candidates *candidates);
bool choice_is_within(const Candidates *candidates, const Choices *choices, int choice);
/* The nearest choice at new node k that keeps the bound, if any does. */
int nearest_choice(const Candidates *candidates, const Choices *choices, int k);
/* Writes out a visited candidate. */
void candidate_values(const Candidates *candidates, int position, double *values);

/* The norm of F at a function, in the fields' own sizes. It leaves F in `at`. */
double residual_norm(Evaluation *at, const double *u);

Run candidate_run(const Candidates *candidates, int position);
/* Runs Newton's method from the kept candidates, and stops early after `patience` runs in a row
 * without news, and as many again as it took to get the last. */
bool candidates_solve(const Candidates *candidates, LevelWork *work, double patience, Error *error);

#endif
