/* Saad and Schultz's GMRES without restarts, for an operator that is already preconditioned. */
#ifndef CBM_LINALG_GMRES_H
#define CBM_LINALG_GMRES_H

#include <stdbool.h>

enum { GMRES_MOST_STEPS = 40 };

/* y = A x; false if it cannot be had. */
typedef bool LinearMap(void *context, const double *x, double *y);

/* The basis grows as needed and is kept for the next solve. Set `size` and zero the rest. */
typedef struct {
    int size;
    double *basis[GMRES_MOST_STEPS + 1];
} Gmres;

/* Replaces b by an x with |b - A x| about tolerance |b|, or fails. */
bool gmres_solve(Gmres *gmres, LinearMap *apply, void *context, double *b, double tolerance);
void gmres_free(Gmres *gmres);

#endif
