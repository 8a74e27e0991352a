/* The factorisations that direct.c chooses among, behind one interface. */
#ifndef CBM_LINALG_FACTORISATION_H
#define CBM_LINALG_FACTORISATION_H

#include "linalg/sparse.h"

#include <stdbool.h>

/* The pattern is already in its order of elimination, and values are stored by columns. */
typedef struct {
    bool pivots;
    void *(*analyse)(const Pattern *pattern);
    void (*free_symbolic)(void *symbolic);
    void *(*create)(const Pattern *pattern, void *symbolic);
    void (*free_numeric)(void *numeric);
    bool (*factor)(void *numeric, double *values);
    void (*solve)(void *numeric, double *x);
    int (*negative_count)(const void *numeric); /* or -1; may be NULL */
} Factorisation;

extern const Factorisation tridiagonal_lu; /* LAPACK, for linear elements in one dimension */
extern const Factorisation sparse_ldl;     /* SuiteSparse's LDL, for symmetric values */
extern const Factorisation sparse_lu;      /* KLU, with pivots on the diagonal */
extern const Factorisation supernodal_ldl; /* those two by dense blocks, for much fill */
extern const Factorisation supernodal_lu;
extern const Factorisation frontal_lu; /* UMFPACK, which pivots where the others are unstable */

#endif
