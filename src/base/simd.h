/* Marks a function to be compiled for several instruction sets, of which the loader picks one, so
 * that the binary is both fast and portable. */
#ifndef CBM_BASE_SIMD_H
#define CBM_BASE_SIMD_H

#if defined(__x86_64__) && defined(__gnu_linux__) && defined(__GNUC__) && !defined(__clang__) &&   \
    __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
/* The same, with a*b + c in one instruction where there is one. Only for the sums of products in
 * kernels, whose last bit decides nothing. */
#define FUSED VECTORISED __attribute__((optimize("fp-contract=fast")))
#else
#define VECTORISED
#define FUSED
#endif

/* Some doubles at any address. The compiler makes of them what the processor has. */
enum { LANES = 4 };
typedef double Lanes
    __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double)), may_alias));
typedef double TwoLanes
    __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double)), may_alias));

#endif
