/* A model on a space: the algebraic equations F(u) = L u + load + N(u) = 0.
 *
 * A function holds field i of node n at field_count * n + i, fixed values included, and then the
 * model's inputs. The rows of fixed values are formed like any other, and mean nothing. */
#ifndef CBM_ASSEMBLY_SYSTEM_H
#define CBM_ASSEMBLY_SYSTEM_H

#include "assembly/integrand.h"
#include "symbolic/soften.h"

typedef struct {
    const Model *model;
    const Space *space;
    int field_count, size;
    Pattern pattern;
    bool symmetric;           /* is every Jacobian? */
    bool has_roots;           /* that are softened */
    double signs[MAX_FIELDS]; /* -1 for an equation that was negated so that it diffuses */
    Arena arena;              /* for the expressions made here */

    bool *fixed;
    int fixed_count, *fixed_rows;
    double *fixed_values; /* one for each of those rows */
    const Expr **fixed_formulas;

    /* NULL, unless some values are one unknown: the two sides of a period, or all those of a
     * number. For each value, the one that stands for it. */
    int *sources;
    /* Likewise NULL. For each row, the value to whose equation it is added; or -1. */
    int *equations;

    double *linear, *load;
    /* On adapted levels, [field_count * row + j]: what L makes of a constant 1 in field j. With
     * that, L u is formed from differences, and small cells do not magnify the rounding of u. */
    double *on_constants;
    int nonlinear_count;
    Integrand **nonlinear; /* the parts of N, with all that holds an input: over the cells, and over
                              parts of the boundary */
    struct LocatedPoint *points; /* one for each of the model's */
    int boundary_count;
    Simplices *boundaries;
} System;

/* The model and the space must outlive the system. */
System *system_create(const Model *model, const Space *space, Error *error);
void system_free(System *system);
/* Scratch space for the functions below; each thread needs its own, and frees it. */
double *system_scratch(const System *system);

/* Puts the boundary values into u, and makes the values of one unknown the same. */
void system_impose(const System *system, double *u);
/* Adds to du what they change by, to first order, as an input changes by that much. */
void system_add_fixed_slopes(const System *system, const double *u, int input, double change,
                             double *du);
/* The same for a change, whose boundary values are zero. */
void system_clear_fixed(const System *system, double *du);

/* The inputs of u, and then the widths over which roots are softened: `softness` times the size of
 * each field. */
void system_inputs(const System *system, const double *u, double softness,
                   double inputs[INPUTS_WITH_WIDTHS]);
/* F(u), and F'(u) unless `jacobian` is NULL. */
void system_evaluate(const System *system, const double *u, double softness, double *residual,
                     double *jacobian, double *scratch);
/* Adds the derivative of F by an input, with all nodal values held. */
void system_add_slope(const System *system, const double *u, double softness, int input,
                      double *slope, double *scratch);
/* Adds a multiple of one of the space's matrices to the block of field i against field j. */
void system_add_block(const System *system, int i, int j, double factor, const double *block,
                      double *matrix);
/* The functional of which F is the gradient, scaled like the equation as typed and zero at u = 0;
 * NAN unless the system is symmetric. */
double system_energy(const System *system, const double *u);

#endif
