/* The integrals of f_i(x, u, grad u) v over some simplices, for each field i and basis function v,
 * and their exact derivatives with respect to the nodal values. */
#ifndef CBM_FEM_INTEGRAND_H
#define CBM_FEM_INTEGRAND_H

#include "fem/sampler.h"
#include "symbolic/model.h"

typedef struct {
    int row; /* the field whose equation it is in */
    Term term;
    int table; /* the one that holds its coefficient, or -1 */
} IntegrandTerm;

/* The derivative of f_row with respect to field `column`, or to its partial along `axis` >= 0. */
typedef struct {
    int row, column, axis;
} Dependence;

typedef struct {
    Sampler sampler;
    int term_count;
    IntegrandTerm *terms;
    int table_count;
    double *tables; /* [block][table][point][simplex] */
    int row_count, rows[MAX_FIELDS];
    int dependence_count;
    Dependence dependences[MAX_FIELDS * MAX_FIELDS * (1 + MAX_DIMENSION)];
    Program *values;           /* f for each of `rows` */
    Program *with_derivatives; /* the same, and then each of `dependences` */
} Integrand;

/* Copies the terms, whose expressions must outlive the integrand, as must the simplices. If it is
 * to be `reused`, coefficients that vary in space are evaluated now, once and for all. */
Integrand *integrand_create(const Space *space, const Simplices *simplices, int field_count,
                            const IntegrandTerm *terms, int term_count, bool reused);
void integrand_free(Integrand *integrand);
bool integrand_tables_finite(const Integrand *integrand);
size_t integrand_scratch(const Integrand *integrand);

/* Adds to the residual, and to the Jacobian on that pattern unless it is NULL. A NULL u is zero. */
void integrand_add(const Integrand *integrand, const double *u, double *residual,
                   const Pattern *pattern, double *jacobian, double *scratch);

/* The sampled fields of a block, for those who integrate the terms in other ways. */
void integrand_sample(const Integrand *integrand, const double *u, int first, int count,
                      double *scratch, Samples *samples);
/* A reused integrand's coefficient at a point of those samples. */
double integrand_coefficient(const Integrand *integrand, const IntegrandTerm *term,
                             const Samples *samples, int point);

#endif
