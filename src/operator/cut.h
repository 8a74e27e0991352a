/* An unbounded interval is cut off, and the conditions at infinity hold at the cut. The search has
 * a mesh some widths of a solution long. Each cell that is added to it doubles its reach. */
#ifndef CBM_OPERATOR_CUT_H
#define CBM_OPERATOR_CUT_H

#include "mesh/mesh.h"
#include "model/model.h"

struct Levels;

typedef struct {
    double reach; /* of the first cell, from the finite end or from 0 */
    int doublings;
} Cut;

bool levels_are_cut(const struct Levels *levels);
/* As levels_create, where the mesh only tells the finite end. */
struct Levels *levels_cut_off(Model *model, Mesh *mesh, int element_degree, Error *error);
struct Levels *levels_widened(struct Levels *levels, Cut cut, Error *error);
/* u(x + shift) on a level of wider levels. Beyond its own mesh it goes on straight, or if its end
 * is fixed, level. The caller frees the result. */
double *function_continued(const struct Levels *from, int from_level, const double *u, double shift,
                           const struct Levels *to, int to_level);
/* On the whole line, where only a condition such as u(0) = 0.5 keeps a wave in its place: the other
 * shifts after which it meets that, the ripples of its tails aside. Returns how many it has set. */
int function_other_places(const struct Levels *levels, int level, const double *u, int most,
                          double *shifts);
/* On the whole line, if translation keeps the problem: the speed of a function's drift, in its
 * unit. Otherwise NAN. */
double function_drift(const struct Levels *levels, const double *u);

#endif
