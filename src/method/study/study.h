/* One problem under study: its levels, the present one, and the solutions found there.
 *
 * A step that fails leaves the study as it was, except that an interrupted study_solve keeps the
 * last level that it finished. */
#ifndef CBM_METHOD_STUDY_STUDY_H
#define CBM_METHOD_STUDY_STUDY_H

#include "assembly/measure.h"
#include "base/progress.h"
#include "mesh/bisection.h"
#include "method/continuation/diagram.h"
#include "method/dynamics/connections.h"
#include "method/levels/verdict.h"
#include "method/maps/map.h"
#include "method/solutions/reports.h"
#include "method/solutions/solution.h"
#include "method/solutions/theorem.h"
#include "model/model.h"
#include "operator/cut.h"

/* The newest result, which a bare `plot` or `export` means. */
typedef enum { LATEST_SOLUTIONS, LATEST_DIAGRAM, LATEST_EVOLUTION, LATEST_CONNECTIONS } Latest;

typedef struct {
    struct Levels *levels; /* the model and its levels, shared between copies */
    int level;
    SolutionSet solutions; /* converged on this level, in order of number */
    /* Not converged here: interpolants after `refine`, the user's guesses, and the solutions of
     * the problem as it was before a change. They are the parents of study_candidates. */
    SolutionSet guesses;
    struct Candidates *candidates; /* between study_candidates and study_newton, or NULL */
    struct Candidates *spent;      /* those that study_newton last used on this level, or NULL */
    Diagram *diagram;              /* or NULL; it outlives a change of its own parameter */
    Map *map;                      /* a diagram over two parameters in its place, or NULL */
    Evolution *evolution; /* or NULL; this and the next last as long as the solutions' numbers */
    Connections *connections;
    Latest latest;
    bool holds_moment; /* its last solution is only a state of the evolution */
    Theorem *theorem;  /* of the last proof, or NULL */
    int last_number;
    double accuracy;   /* that was asked of the adapted level, or 0 */
    bool keeps_degree; /* and whether its degree was the user's */
    Verdict verdict;   /* of the last study_solve */
} Study;

/* Starts on level 0 with nothing found. Takes over the model and the mesh, even if it fails, as it
 * does for an unknown boundary part or a coefficient that is not finite. */
Study *study_create(Model *model, Mesh *mesh, int element_degree, Error *error);
/* Cheap: the copy shares all that is large. */
Study *study_copy(const Study *study);
void study_free(Study *study);
/* And the same fields, wherever the vertices of their level 0 lie. */
bool study_has_same_cells(const Study *study, const Study *other);
/* Moves a new study to the level of `old` and makes guesses of its solutions and guesses. Does
 * nothing if the two differ in their unknowns or in the cells of their meshes. `keeps_degree` says
 * that the user has chosen the element. */
bool study_inherit(Study *study, const Study *old, bool keeps_degree, Error *error);
/* Gives a new study adapted levels, as levels_adapt does. */
bool study_adapt(Study *study, int level, const Bisection *bisection, int element_degree,
                 Error *error);
/* Gives a new study of an unbounded interval a wider mesh, as levels_widened does. */
bool study_widen(Study *study, Cut cut, Error *error);
bool study_is_widened(const Study *study);
Cut study_cut(const Study *study);
/* Takes over other levels of the same problem. */
void study_replace_levels(Study *study, struct Levels *levels);
/* Back to the uniform level 0 with nothing found. */
void study_reset(Study *study);

const Model *study_model(const Study *study);
const Space *study_space(const Study *study); /* of the present level */
const System *study_system(const Study *study);
int study_element_degree(const Study *study);
/* That of its uniform levels, which `solve` may have raised. */
int study_uniform_degree(const Study *study);
/* For a study that has nothing yet. */
bool study_raise_degree(Study *study, int degree, Error *error); /* of its uniform levels */
int study_adapted_level(const Study *study); /* the first that is not uniform, or 0 */
int study_unknown_count(const Study *study); /* nodal values that no condition fixes */
Field study_field(const Study *study, const Solution *solution, int field);
/* Where a solution puts the mesh. */
Frame study_frame(const Study *study, const double *values);
/* Does any condition on that field cover that patch of the boundary, or is none needed? */
bool study_has_condition(const Study *study, int field, int patch);

bool study_refine(Study *study, const Progress *progress, Error *error);
/* The parents are the guesses and the solutions; with neither, the boundary values alone. */
bool study_candidates(Study *study, const Progress *progress, CandidateReport *report,
                      Error *error);
/* Sound conditions for the present candidates. */
Filter study_default_filter(const Study *study);
/* Needs candidates. Conditions add to those of an earlier call. */
bool study_filter(Study *study, const Filter *filter, const Progress *progress,
                  FilterReport *report, Error *error);
/* Solves from the candidates, or else from the guesses, and adds to the solutions. With neither it
 * makes no runs, which is no error. */
bool study_newton(Study *study, const Progress *progress, NewtonReport *report, Error *error);
/* Adds what a search of this level finds, with its images. The options' level is not used. */
bool study_search(Study *study, const SolveOptions *options, const Progress *progress,
                  SearchReport *report, Error *error);
/* Everything from level 0, replacing what was found. */
bool study_solve(Study *study, const SolveOptions *options, const Progress *progress, Error *error);

/* Traces the diagram and makes it the study's; the solutions stay. If interrupted, it fails but
 * keeps the branches so far. */
bool study_diagram(Study *study, const char *parameter, double from, double to,
                   const SolveOptions *options, const Progress *progress, Error *error);
/* The same over two parameters. */
bool study_map(Study *study, const ParameterRange ranges[2], const SolveOptions *options,
               const Progress *progress, Error *error);
/* Those of its diagram or its map. Returns how many. */
int study_diagram_ranges(const Study *study, ParameterRange ranges[2]);
/* Replaces the solutions by those of the diagram or the map at the parameters' present values, to
 * its accuracy or on its level. */
bool study_take(Study *study, const double *values, bool keeps_degree, const Progress *progress,
                Error *error);

/* Calls `visit` for each distinct image of a branch, with a study whose solutions, numbered from 1,
 * are the image's points. */
typedef bool BranchVisitor(void *context, Study *points, Error *error);
bool study_visit_branch(const Study *study, int branch, BranchVisitor *visit, void *context,
                        Error *error);

/* Adds a guess from nodal values, [field_count * node + field], which it takes over. */
void study_add_guess(Study *study, double *values);
void study_drop(Study *study, int number);

/* For each solution, the number of the first in its symmetry class. The caller frees them. */
int *study_classes(const Study *study);
/* Those first solutions. The caller clears the set. */
SolutionSet study_class_firsts(const Study *study, const int *classes);
/* Sets the Morse index of these solutions and their images, unless it cannot be had. */
bool study_find_indices(const Study *study, Solution *const *solutions, int count,
                        const Progress *progress, Error *error);
/* The unstable eigenvalues and a few more; and `least` in all, if the level has so many. */
Spectrum study_spectrum(const Study *study, const Solution *solution, int least,
                        const Progress *progress);
/* The eigenfunction of that rank, from 0, as nodal values of norm 1; or NULL if it does not
 * converge. A complex pair has the real and the imaginary part. The caller frees them. */
double *study_mode(const Study *study, const Solution *solution, int rank,
                   const Progress *progress);
/* The share of its size by which a solution may swing past a value that it only touches. */
double study_ripple(const Study *study);
/* NAN for a problem that has none: a system, or one with first-order terms. */
double study_energy(const Study *study, const Solution *solution);

#endif
