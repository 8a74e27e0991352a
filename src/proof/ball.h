/* Ball arithmetic, by Arb. A ball stands for one unknown number in it, and every operation gives a
 * ball that holds all possible results. A comparison is true only if it is so for all of them.
 *
 * This folder is all that a proof trusts. docs/inequalities.md derives what it checks, and comments
 * name the parts of that page. */
#ifndef CBM_PROOF_BALL_H
#define CBM_PROOF_BALL_H

#ifdef HAVE_FLINT_ARB_H
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <arb.h>
#include <arb_hypgeom.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif

#include <stdbool.h>

enum { BITS = 128 }; /* the most that Arb holds without allocating */

/* Variables that begin as zero, and are cleared as they go out of scope. A BOUND is an upper bound
 * on a size. */
static inline void clear_ball(arb_t *ball)
{
    arb_clear(*ball);
}

static inline void clear_bound(mag_t *bound)
{
    mag_clear(*bound);
}

static inline void clear_matrix(arb_mat_t *matrix)
{
    arb_mat_clear(*matrix);
}

// NOLINTBEGIN(bugprone-macro-parentheses): these declare their first argument
#define BALL(name)                                                                                 \
    __attribute__((cleanup(clear_ball))) arb_t name;                                               \
    arb_init(name)
#define BOUND(name)                                                                                \
    __attribute__((cleanup(clear_bound))) mag_t name;                                              \
    mag_init(name)
#define MATRIX(name, rows, columns)                                                                \
    __attribute__((cleanup(clear_matrix))) arb_mat_t name;                                         \
    arb_mat_init(name, rows, columns)
// NOLINTEND(bugprone-macro-parentheses)
#define AT arb_mat_entry

static inline double ball_middle(const arb_t x)
{
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

/* At least |x|. */
static inline double ball_size(const arb_t x)
{
    BOUND(size);
    arb_get_mag(size, x);
    return mag_get_d(size);
}

/* Raises the bound to |x|, or adds |x| to it. */
static inline void bound_raise(mag_t bound, const arb_t x)
{
    BOUND(size);
    arb_get_mag(size, x);
    mag_max(bound, bound, size);
}

static inline void bound_add(mag_t bound, const arb_t x)
{
    BOUND(size);
    arb_get_mag(size, x);
    mag_add(bound, bound, size);
}

/* The bound itself, as a ball of no width. */
static inline void ball_of_bound(arb_t x, const mag_t bound)
{
    arb_zero(x);
    arf_set_mag(arb_midref(x), bound);
}

/* One that holds all of [a, b]. */
static inline void ball_between(arb_t x, double a, double b)
{
    BALL(end);
    arb_set_d(x, a);
    arb_set_d(end, b);
    arb_union(x, x, end, BITS);
}

#endif
