/* A model on the nested levels of a domain: an operator for each, built when it is first needed,
 * and what is known of the problem as a whole. Studies share it by counting references.
 *
 * *Adapted* levels have those of uniform ones up to some level. The next has a mesh and a degree of
 * its own, and any further ones refine that. */
#ifndef CBM_OPERATOR_LEVELS_H
#define CBM_OPERATOR_LEVELS_H

#include "base/progress.h"
#include "fem/hierarchy.h"
#include "linalg/direct.h"
#include "operator/cut.h"
#include "operator/group.h"
#include "operator/growth.h"
#include "operator/poles.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct Levels {
    Scales scales;
    Growth growth;
    Poles poles;
    bool linear;
    unsigned motions; /* the continuous ones that keep the problem, as bits */
    Group *group;     /* made by levels_symmetries */
    int count;        /* of the levels reached */
    Operator *operators[MAX_LEVEL + 1];

    Cut cut;               /* of an unbounded interval */
    struct Levels *narrow; /* those that they were widened, raised in degree or made to conserve
                              from, or NULL */

    /* Of adapted levels; otherwise zero. */
    struct Levels *uniform;
    int adapted_level;
    Bisection bisection; /* of level 0, which gives the mesh of that level */
    Bisected bisected;

    /* The rest is for this folder alone. */
    atomic_int references;
    Model *model;
    Hierarchy *hierarchy; /* it begins at the adapted level */
    struct Levels *owner; /* of the hierarchy, or NULL if that is this one */
    int blind_levels;     /* so many are known not to see the data */
    bool next_sees;       /* and the one after them is known to */
    Analysis *analyses[MAX_LEVEL + 1];
    pthread_mutex_t lock; /* for the analyses */
} Levels;

/* Takes over the model and the mesh, even if it fails. */
Levels *levels_create(Model *model, Mesh *mesh, int element_degree, Error *error);
/* On the same uniform meshes, with another value of a parameter. */
Levels *levels_at_value(Levels *levels, const char *parameter, double value, Error *error);
/* The same, with the parameter at (1 - t) from + t to, where t is an input. Scales and symmetries
 * are those at the t given here. */
Levels *levels_with_input(Levels *levels, const char *parameter, double from, double to, double t,
                          Error *error);
/* The same, with a factor on all but the diffusion. */
Levels *levels_scaled(Levels *levels, double factor, Error *error);
/* The same meshes up to that level, for model_conserving; or these, if that gives none. The caller
 * releases them. */
Levels *levels_conserving(Levels *levels, int level);
/* The same problem on `count` coarser meshes, and then on its own level 0. NULL unless that is a
 * fine mesh that can be coarsened. They borrow its model. */
Levels *levels_coarsened(Levels *levels, int *count);
/* Adapted levels, in which that one has the mesh of a closed bisection. The uniform ones must have
 * reached the level below. */
Levels *levels_adapt(Levels *uniform, int level, const Bisection *bisection, int element_degree,
                     Error *error);
/* Those that they were adapted from, or else themselves. */
Levels *levels_uniform(Levels *levels);
/* Those that they were adapted, widened or raised from. */
Levels *levels_base(Levels *levels);
/* The same problem and scales on another mesh, which they take over. */
Levels *levels_on_mesh(Levels *narrow, Mesh *mesh, int element_degree, Error *error);
/* The same on their own meshes. */
Levels *levels_with_degree(Levels *levels, int element_degree, Error *error);
Levels *levels_share(Levels *levels);
void levels_release(Levels *levels);

/* Does every rotation about the origin keep the problem? */
bool levels_are_round(const Levels *levels);

/* Would a level, with that many solutions on it, fit in memory? This builds nothing. */
bool levels_check_fit(const Levels *levels, int level, int solutions, Error *error);
/* Builds the levels up to this one. */
bool levels_reach(Levels *levels, int level, const Progress *progress, Error *error);

/* These hold for any level, and are estimates until it is reached. */

/* The coarsest level that this one refines, or itself. */
int levels_root(const Levels *levels, int level);
/* The nodal values, fixed ones too. */
double levels_size(const Levels *levels, int level);
/* About the multiplications of one sparse factorisation, beyond those that any solver needs. */
double levels_factor_cost(const Levels *levels, int level);

/* These need the level to have been reached. */

/* The symmetries, ready for use on every level up to this one. A new level may leave fewer. */
const Group *levels_symmetries(Levels *levels, int level);
/* Do its nodes see all the coefficients and boundary data? */
bool levels_see_data(Levels *levels, int level);
/* Its one symbolic analysis. Any thread may ask. */
const Analysis *levels_analysis(Levels *levels, int level);
/* From the level below to this one, which is no root. */
const Transfer *levels_transfer(const Levels *levels, int level);
const Space *levels_space(const Levels *levels, int level);
/* A function moved from one level to another: up by interpolation, down by injection. The boundary
 * values of the new level are not imposed. The caller frees the result. */
double *levels_move(const Levels *levels, const double *u, int from, int to);
/* The same to a level of any other levels of the domain, with no inputs. */
double *levels_carry(const Levels *from, int from_level, const double *u, const Levels *to,
                     int to_level);

#endif
