/* A term of an equation as a monomial times a function whose values are known:
 *
 *     coefficient(x) * factor(u, grad u) = rest * prod_j u_j^powers[j] * (partial derivatives). */
#ifndef CBM_OPERATOR_MAJORANT_H
#define CBM_OPERATOR_MAJORANT_H

#include "model/model.h"
#include "symbolic/interval.h"

typedef struct {
    Interval rest;
    int powers[MAX_FIELDS];
    int partials;    /* how many multiply it */
    unsigned fields; /* a bit for each that it holds, anywhere */
} Majorant;

/* The box holds the domain. */
Majorant majorant_of(const Term *term, Interval coefficient, const ExprBox *box);

/* A field whose own terms satisfy u f >= strength |u|^order for large |u|. */
typedef struct {
    double order, strength;
} Restoring;

/* Do the fields' own terms outweigh those that couple them? Then a weighted sum of the u_i f_i is
 * bounded below, and so the energy estimate bounds every solution. couplings[k] is in the equation
 * of field rows[k]. */
bool couplings_are_outweighed(int field_count, const Restoring *own, const double *units, int count,
                              const Majorant *couplings, const int *rows);

#endif
