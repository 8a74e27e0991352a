/* The weak form over some simplices, and its exact derivatives: for each field i and basis function
 * v, the integral of
 *
 *     f0_i(x, u, grad u; p) v + f1_i(x, u, grad u; p) . grad v. */
#ifndef CBM_ASSEMBLY_INTEGRAND_H
#define CBM_ASSEMBLY_INTEGRAND_H

#include "fem/sampler.h"
#include "model/model.h"

enum { VALUE = -1 }; /* in place of an axis: the function, and no derivative of it */

/* The function of a field, or its derivative along an axis. */
typedef struct {
    int field, axis;
} Component;

typedef struct {
    Component test; /* which it multiplies: f0 has the value, and f1 a derivative */
    Term term;
    const Expr *tabulated; /* its coefficient, with tables for the functions of position */
} IntegrandTerm;

/* The derivative of what multiplies `test`, with respect to `trial`. */
typedef struct {
    Component test, trial;
} Dependence;

enum {
    MAX_COMPONENTS = MAX_FIELDS * (1 + MAX_DIMENSION),
    MAX_TABLES = 64 /* further coefficients are evaluated each time */
};

typedef struct {
    Sampler sampler;
    Arena arena;
    int term_count;
    IntegrandTerm *terms;
    int table_count;
    double *tables; /* [block][table][point][simplex] */
    int test_count;
    Component tests[MAX_COMPONENTS];
    int dependence_count;
    Dependence *dependences;
    Program *values;               /* f for each of `tests` */
    Program *with_derivatives;     /* the same, and then each of `dependences` */
    Program *by_input[MAX_INPUTS]; /* the derivatives of `values`; NULL where they are zero */
} Integrand;

/* Copies the terms, whose expressions must outlive the integrand, as must the simplices. If it is
 * to be `reused`, coefficients that vary in space are evaluated now, once and for all. */
Integrand *integrand_create(const Space *space, const Simplices *simplices, int field_count,
                            const IntegrandTerm *terms, int term_count, bool reused);
void integrand_free(Integrand *integrand);
bool integrand_tables_finite(const Integrand *integrand);
/* About the vectorised operations of a residual and its Jacobian. */
double integrand_operations(const Integrand *integrand);
size_t integrand_scratch(const Integrand *integrand);

/* Adds to the residual, and to the Jacobian on that pattern unless it is NULL. A NULL u is zero.
 * The inputs include the widths of soften.h, and are NULL for their present values. */
void integrand_add(const Integrand *integrand, const double *u, const double *inputs,
                   double *residual, const Pattern *pattern, double *jacobian, double *scratch);
/* Adds the derivative of that residual by an input. */
void integrand_add_slope(const Integrand *integrand, const double *u, const double *inputs,
                         int input, double *slope, double *scratch);

/* The sampled fields of a block, for those who integrate the terms in other ways. */
void integrand_sample(const Integrand *integrand, const double *u, int first, int count,
                      double *scratch, Samples *samples);
/* The values of a table in the block that begins with that simplex. */
double *integrand_table(const Integrand *integrand, int first, int table);
/* A reused integrand's coefficient at a point of those samples. */
double integrand_coefficient(const Integrand *integrand, const IntegrandTerm *term,
                             const Samples *samples, int point);

#endif
