/* The steps by which model_create brings a problem to normal form. */
#ifndef CBM_SYMBOLIC_NORMAL_FORM_H
#define CBM_SYMBOLIC_NORMAL_FORM_H

#include "symbolic/expand.h"

/* An equation as sum_j sum_a d_a(diffusion[j][a] d_a u_j) + reaction = 0. */
typedef struct {
    Polynomial diffusion[MAX_FIELDS][MAX_DIMENSION]; /* pruned, and without fields */
    Polynomial reaction;
    Place place;                   /* of the whole */
    Place term_places[MAX_FIELDS]; /* of a second derivative of each field */
} DivergenceForm;

bool divergence_form_build(Algebra *algebra, const Expr *equation, DivergenceForm *form);

/* Sets the model's equations, inertia and combinations. */
bool equations_build(Algebra *algebra, Model *model);
/* Sets its conditions. */
bool conditions_build(Algebra *algebra, Model *model);

#endif
