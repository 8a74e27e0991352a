/* Quadrature on a simplex of dimension 0 to 3. Every rule has interior points only, so that a
 * coefficient may be singular on the boundary, and is symmetric in the vertices, so that a
 * problem's symmetries survive discretisation. */
#ifndef CBM_FEM_QUADRATURE_H
#define CBM_FEM_QUADRATURE_H

#include "fem/element.h"

#include <stdbool.h>

typedef struct {
    double barycentric[MAX_VERTICES];
    double weight; /* a rule's weights sum to 1 */
} QuadraturePoint;

typedef struct {
    int count, capacity;
    QuadraturePoint *points;
    bool is_rough; /* it serves a search, for which element_rough_values do */
} Quadrature;

typedef enum {
    RULE_FEWEST,   /* points, for an integrand that is as smooth as the solution */
    RULE_MODERATE, /* positive weights where they cost few points more */
    RULE_POSITIVE  /* in the plane at any cost, so that no digit is lost */
} RuleKind;

/* On a triangle, from degree 4 up to this one, the rule of fewest points has positive weights. */
enum { HIGHEST_CLASSICAL_RULE = 14 };

/* Exact for polynomials of that degree; but only up to 21 if its weights are not positive. */
Quadrature quadrature_create(int dimension, int degree, RuleKind kind);
void quadrature_add(Quadrature *rule, const double *barycentric, double weight);
/* Adds the points (offset + i) / (sum + (dimension + 1) offset) for whole i >= 0 of that sum. */
void quadrature_add_lattice(Quadrature *rule, int dimension, int sum, double offset, double weight);
void quadrature_free(Quadrature *rule);

#endif
