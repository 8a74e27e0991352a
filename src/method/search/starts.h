/* The starting points that the search tries. */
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
} Seed;

/* What the starts are made of. Threads share it during a batch. */
typedef struct {
    const Catalogue *found;
    int seed_count, seed_capacity;
    Seed *seeds;
    double *plain;   /* zero with the boundary values, if the equation allows that */
    Spectrum smooth; /* the lowest modes there */
    double height;   /* of the solutions sought, in the problem's units */
    double width;    /* of their features */
} Stock;

Seed seed_create(Solver *solver, const Solution *solution);

/* Each fills in the run's values and origin. */

/* Along one mode, to where the equation's component along it vanishes again. */
void start_push(const Stock *stock, const Seed *seed, int mode, double sign, Solver *solver,
                Random *random, Run *run);
/* Along a few modes, by any amount. */
void start_random_push(const Stock *stock, Solver *solver, Random *random, Run *run);
/* One smooth mode, or if `sharp` its plateaus, at its own natural amplitude. */
void start_mode(const Stock *stock, int mode, bool sharp, double sign, Solver *solver,
                Random *random, Run *run);
/* A sparse sum of smooth modes. */
void start_smooth(const Stock *stock, Solver *solver, Random *random, Run *run);
/* A known solution with a few spots put on or taken off. */
void start_bumps(const Stock *stock, Solver *solver, Random *random, Run *run);

#endif
