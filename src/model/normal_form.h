/* The steps by which model_create brings a problem to normal form. */
#ifndef CBM_MODEL_NORMAL_FORM_H
#define CBM_MODEL_NORMAL_FORM_H

#include "model/expand.h"

/* An equation as sum_a d_a(sum_j diffusion[j][a] d_a u_j + mixed[a]) + sum_j rates[j] du_j/dt +
 * reaction = 0. */
typedef struct {
    Polynomial diffusion[MAX_FIELDS][MAX_DIMENSION]; /* pruned, as are the next two */
    Polynomial mixed[MAX_DIMENSION];
    Polynomial rates[MAX_FIELDS]; /* constants */
    Polynomial reaction;
    Place place;                   /* of the whole */
    Place term_places[MAX_FIELDS]; /* of a second derivative of each field */
} DivergenceForm;

/* Of the reduced equation in that position. In one of first order, `diffusion` multiplies the
 * slope.
 */
bool divergence_form_build(Algebra *algebra, const Model *model, int position,
                           DivergenceForm *form);

/* Sets the flux, conductivities and typical diffusion of a field whose equation is not semilinear.
 * Returns the sign by which it has multiplied the equation. */
double general_flux_build(Algebra *algebra, const DivergenceForm *form, int field,
                          Equation *equation);
/* Goes by form and not by value, so that the scaling of an equation is continuous in parameters. */
bool diffusion_is_isotropic(Algebra *algebra, const Polynomial *diffusion);

/* Sets the model's equations, inertia and combinations. */
bool equations_build(Algebra *algebra, Model *model);
/* Solves a condition for a value or a flux. */
bool condition_solve(Algebra *algebra, const Model *model, const TypedCondition *typed,
                     Condition *condition);
/* Sets the model's conditions, and expands its point terms. */
bool conditions_build(Algebra *algebra, Model *model);

#endif
