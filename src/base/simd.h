/* Marks a function to be compiled for several instruction sets, of which the loader picks one, so
 * that the binary is both fast and portable. */
#ifndef CBM_BASE_SIMD_H
#define CBM_BASE_SIMD_H

#if defined(__x86_64__) && defined(__gnu_linux__) && defined(__GNUC__) && !defined(__clang__) &&   \
    __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VECTORISED
#endif

/* Some doubles at any address. The compiler makes of them what the processor has. */
enum { LANES = 4 };
typedef double Lanes
    __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double)), may_alias));

#endif
