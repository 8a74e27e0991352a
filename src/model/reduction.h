/* The steps by which a problem as typed becomes one of second order at most, on a fixed mesh, whose
 * conditions each prescribe a value or a flux.
 *
 * A function u of order 3 or more gets the fields w = -lap u, -lap w and so on. An integral or a
 * value at a point becomes an unknown number. So does a flux at an end that no condition
 * prescribes, and the conditions that are left over become the equations of those numbers. */
#ifndef CBM_MODEL_REDUCTION_H
#define CBM_MODEL_REDUCTION_H

#include "model/polynomial.h"

typedef struct {
    Algebra *algebra;
    Model *model;
    const Problem *typed;
    Problem *reduced;
    int orders[MAX_FIELDS];          /* of the typed functions */
    const Expr *defined[MAX_FIELDS]; /* the nonlocal term that a number stands for, or NULL */
    TypedCondition *conditions;      /* of the reduced problem */
} Reduction;

/* Sets the model's reduced problem, roles, point terms and stretching. */
bool reduce(Algebra *algebra, Model *model);

/* The position of a new field, which is a number if its order is negative. */
int reduction_add_field(Reduction *reduction, const char *name, int order);
const Expr *reduction_field(const Reduction *reduction, int field);
/* With the fields in place of higher derivatives. */
const Expr *reduction_lower(Reduction *reduction, const Expr *expr);

/* With numbers in place of the nonlocal terms. */
const Expr *nonlocal_replace(Reduction *reduction, const Expr *expr);
/* Makes a condition on numbers the equation of a number, or the one that a first-order field lacks.
 */
void nonlocal_impose(Reduction *reduction, int field, const Expr *condition);

/* Sets the conditions of the reduced problem, and the equations that its numbers lack. */
bool place_conditions(Reduction *reduction);
/* Rewrites the reduced problem in the coordinates of the mesh. */
void stretch_to_extent(Reduction *reduction);

#endif
