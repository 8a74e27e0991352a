/* A model on a space: the algebraic equations F(u) = L u + load + N(u) = 0.
 *
 * A vector holds field i of node n at field_count * n + i, fixed values included. Residuals and
 * corrections are zero there, and a Jacobian is the identity. */
#ifndef CBM_FEM_SYSTEM_H
#define CBM_FEM_SYSTEM_H

#include "fem/integrand.h"

typedef struct {
    const Model *model;
    const Space *space;
    int field_count, size;
    Pattern pattern;
    bool symmetric;           /* is every Jacobian? */
    double signs[MAX_FIELDS]; /* -1 for an equation that was negated so that it diffuses */
    Arena arena;              /* for the expressions made here */

    bool *fixed;
    int fixed_count, *fixed_rows;
    double *fixed_values;                  /* one for each of those rows */
    int fixed_entry_count, *fixed_entries; /* of a matrix: those in a fixed row or column */

    double *linear, *load;
    int nonlinear_count;
    Integrand **nonlinear; /* the parts of N: over the cells, and over parts of the boundary */
    int boundary_count;
    Simplices *boundaries;
} System;

/* The model and the space must outlive the system. */
System *system_create(const Model *model, const Space *space, Error *error);
void system_free(System *system);
/* Scratch space for the functions below; each thread needs its own, and frees it. */
double *system_scratch(const System *system);

/* Puts the boundary values into u; or zeros, into a correction. */
void system_impose(const System *system, double *u);
void system_clear_fixed(const System *system, double *x);

void system_residual(const System *system, const double *u, double *residual, double *scratch);
/* F(u), and F'(u) + shift B, where B is the matrix of the time derivative. */
void system_linearise(const System *system, const double *u, double shift, double *residual,
                      double *jacobian, double *scratch);
/* Adds a multiple of one of the space's matrices to the block of field i against field j. */
void system_add_block(const System *system, int i, int j, double factor, const double *block,
                      double *matrix);
/* y = B x */
void system_inertia_times(const System *system, const double *x, double *y);
/* The functional of which F is the gradient, scaled like the equation as typed and zero at u = 0;
 * NAN unless the system is symmetric. */
double system_energy(const System *system, const double *u);

#endif
