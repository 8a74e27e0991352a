/* The discrete equations of one level, F(x) = 0, as the method sees them.
 *
 * A *function* is what users see and files hold: every nodal value of every field, and then the
 * model's inputs. The unknown x leaves out the values that conditions fix or that repeat another,
 * and measures each field in its own unit; the inputs follow it too. F is in the same units, so the
 * method treats all entries alike, and no decision changes when a field is rescaled.
 *
 * An operator never changes, and threads share it. Each evaluates it in its own Evaluation. */
#ifndef CBM_OPERATOR_OPERATOR_H
#define CBM_OPERATOR_OPERATOR_H

#include "assembly/system.h"
#include "operator/scales.h"

typedef struct {
    int free_count, input_count;
    int size;        /* of x: both together */
    int value_count; /* of a function, before its inputs */
    int field_count, node_count, dimension, element_degree;
    int function_count,
        typed_count; /* of the first fields: the user's functions, and with their numbers */
    bool is_reduced; /* it has other fields than those of a system of second order */
    bool is_quasilinear;
    bool has_first_order;   /* of some equation */
    bool has_dynamics;      /* so that an index means something */
    bool has_free_boundary; /* most of the boundary is free, so constants may solve it */
    Pattern pattern;        /* of the Jacobian, among the free values */
    bool symmetric;         /* is every Jacobian? */
    double boundary_height; /* of the fixed values */
    double largest_entry;   /* about that of a Jacobian, which sets the size of rounding errors */
    double largest_rate;    /* about the largest eigenvalue of its diffusion */
    double softness; /* of roots, which is well below the error of the mesh; 0 if it has none */
    double cost;     /* of a residual and its Jacobian */

    /* The rest is for this folder alone. */
    System *system;
    const Scales *scales;
    int *rows;      /* of each free value, in a function */
    int *positions; /* of each value of a function, in x; or -1 */
    /* NULL unless values are shared; otherwise for each row its equation, and for each entry of the
     * system's matrix its place in the pattern; or -1. */
    int *equations, *destinations;
    uint8_t *fields; /* of each free value */
    struct RoughnessGauge *gauge;
} Operator;

/* Takes over the system. The scales must outlive the operator. */
Operator *operator_create(System *system, const Scales *scales);
void operator_free(Operator *op);

/* Of free value k. */
static inline double operator_unit(const Operator *op, int k)
{
    return op->scales->unit[op->fields[k]];
}

/* From a function to x, and back with the boundary values. */
void operator_restrict(const Operator *op, const double *u, double *x);
void operator_expand(const Operator *op, const double *x, double *u);
/* The change of the function u that goes with a change dx; u may be NULL if no input changes. */
void operator_expand_change(const Operator *op, const double *u, const double *dx, double *du);
/* The height of the function that x stands for. */
double operator_height(const Operator *op, const double *x);

/* The largest absolute value among those of the user's functions. */
double operator_amplitude(const Operator *op, const double *x);
/* Does the time-dependent problem hold the rate of that field? */
bool operator_has_rate(const Operator *op, int field);
/* Is free value k an unknown number that the user has declared? */
bool operator_is_number(const Operator *op, int k);

double operator_mesh_size(const Operator *op);
double operator_diameter(const Operator *op);

/* A state has a value for each field, in its unit. */
void operator_set_constant(const Operator *op, const double *state, double *x);
/* Moves x to that state at a node, and less and less up to twice `width` away from it. */
void operator_blend_spot(const Operator *op, int node, double width, const double *state,
                         double *x);

#endif
