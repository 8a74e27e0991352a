/* The time-dependent problem of a study: `evolve` and `connections`. */
#ifndef CBM_METHOD_STUDY_DYNAMICS_H
#define CBM_METHOD_STUDY_DYNAMICS_H

#include "method/study/study.h"

/* Fails, saying why, for a problem that is the steady state of no diffusion. */
bool study_require_dynamics(const Study *study, Error *error);
/* Likewise, and for one whose paths cannot be followed. */
bool study_can_flow(const Study *study, Error *error);
/* Does the time-dependent problem hold the rate of that field? */
bool study_has_rate(const Study *study, int field);

/* Makes the path from a start the study's evolution. `starts` has a quantity on the study's space
 * for each field, with no expression for 0. Where it settles, that solution joins the set. If
 * interrupted, it fails but keeps the path so far. */
bool study_evolve(Study *study, const Quantity *starts, double until, const SolveOptions *options,
                  const Progress *progress, Error *error);
/* Likewise for the graph of all solutions. */
bool study_connect(Study *study, double effort, const Progress *progress, Error *error);

/* Sets `rest` and `reached` of a path that has settled. A new solution joins the set with its
 * images, for which the study may move to another mesh. Fails only if it is stopped. */
bool study_receive(Study *study, Evolution *path, const Progress *progress, Error *error);

/* A study on the mesh of the evolution, with the solutions carried there. The caller frees it. */
Study *study_of_moments(const Study *study);
/* Makes the state at a time its last solution, in place of any other such. */
Solution *study_set_moment(Study *moments, double time);

#endif
