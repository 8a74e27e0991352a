/* The starting points that the search tries. Each is made in the solver's x. */
#ifndef CBM_METHOD_SEARCH_STARTS_H
#define CBM_METHOD_SEARCH_STARTS_H

#include "base/random.h"
#include "method/runs/runs.h"
#include "method/stability/spectrum.h"

/* A solution with the eigenvectors along which it is pushed, those nearest zero first. */
typedef struct {
    const Solution *solution;
    Spectrum modes;
    int index; /* the number of its unstable modes, kept or not */
} Pushable;

/* What the starts are made of. Threads share it during a batch. */
typedef struct {
    const Group *group;
    int count, capacity;
    Pushable *known;
    const SolutionSet *crowd; /* all that were found, once they are many; until then NULL */
    double *plain;            /* as an x: the middle of the scales, if the equation allows that */
    Spectrum smooth;          /* the lowest modes there */
    double height;            /* of the solutions sought */
    double width;             /* of their features */
} Ingredients;

/* One start in the making. */
typedef struct {
    const Ingredients *from;
    Solver *solver;
    Random random;
    Run *run;
} Start;

Pushable pushable_create(Solver *solver, const Solution *solution);

/* Along one mode, to where the equation's component along it vanishes again. */
void start_push(Start *start, const Pushable *known, int mode, double sign);
/* Along a few modes, by any amount. */
void start_random_push(Start *start);
/* One smooth mode, or if `sharp` its plateaus, at its own natural amplitude. */
void start_mode(Start *start, int mode, bool sharp, double sign);
/* A sparse sum of smooth modes. */
void start_smooth(Start *start);
/* A known solution with a few spots put on or taken off. */
void start_spots(Start *start);
/* Two of the crowd, each on its side of a plane; or if it `folds`, one side of a solution and the
 * image of that side. */
void start_splice(Start *start, bool folds);
/* A constant of any size and sign. It needs no ingredients. */
void start_constant(Start *start);
/* Now and then gives the unknown numbers of a start any values. */
void start_numbers(Start *start);
/* Brings any start within what is assumed, and gives its integrals their values. */
void start_complete(Solver *solver);

#endif
