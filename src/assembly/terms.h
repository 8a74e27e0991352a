/* Terms of the weak form on their way into a system: the affine ones into L and the load, and the
 * others into N. */
#ifndef CBM_ASSEMBLY_TERMS_H
#define CBM_ASSEMBLY_TERMS_H

#include "assembly/system.h"

typedef struct {
    int count, capacity;
    IntegrandTerm *items;
} Terms;

/* Over one set of simplices. Zeroed, it is empty. */
typedef struct {
    Terms affine, nonlinear;
} SortedTerms;

/* Adds `factor` times a sum, against that component of the test functions. */
void sort_terms(System *system, SortedTerms *sorted, Component test, const Sum *sum,
                const Expr *factor);
bool add_terms(System *system, const Simplices *simplices, const SortedTerms *sorted, Error *error);
void free_terms(SortedTerms *sorted);

static inline bool is_isotropic(const Expr *const *k)
{
    return k[0] == k[1] && k[0] == k[2];
}

#endif
