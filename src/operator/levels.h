/* A model on the nested levels of a domain: all that the method shares and never changes. */
#ifndef CBM_OPERATOR_LEVELS_H
#define CBM_OPERATOR_LEVELS_H

#include "base/progress.h"
#include "fem/hierarchy.h"
#include "linalg/direct.h"
#include "operator/group.h"
#include "operator/growth.h"
#include "operator/poles.h"
#include "operator/roughness.h"
#include "operator/scales.h"

#include <pthread.h>

typedef struct {
    System *system;
    RoughnessGauge *gauge;
    Analysis *analysis; /* made by levels_analysis */
    /* The rounding error of the residual of field i is about that of magnitude[i] . (1, |u|). */
    double magnitude[MAX_FIELDS][1 + MAX_FIELDS];
} Level;

typedef struct Levels {
    int references;
    Model *model;
    Hierarchy *hierarchy;
    struct Levels *owner; /* of the hierarchy, or NULL if that is this one */
    bool borrowed;        /* the owner's scales, symmetries and analyses serve too */
    Scales scales;
    Poles poles;
    Growth growth;
    bool round;       /* every rotation about the origin keeps the problem */
    Group *group;     /* made by levels_symmetries */
    int blind_levels; /* so many are known not to see the data */
    bool next_sees;   /* and the one after them is known to */
    int count;
    Level at[MAX_LEVEL + 1];
    pthread_mutex_t lock; /* for the analyses */
} Levels;

/* Takes over the model and the mesh, even if it fails. */
Levels *levels_create(Model *model, Mesh *mesh, int element_degree, Error *error);
/* Another model with the same unknowns. Takes it over, even if it fails. */
Levels *levels_on_same_meshes(Levels *levels, Model *model, Error *error);
/* A model that differs from the lender's in a parameter's value only, on those levels alone. The
 * lender must have reached them and must outlive it; threads may borrow at once. Takes over the
 * model, and returns NULL if a coefficient is not finite or the conditions change their kind. */
Levels *levels_borrow(Levels *lender, Model *model, int lowest, int highest);
Levels *levels_share(Levels *levels);
void levels_release(Levels *levels);

/* Would a level, with that many solutions on it, fit in memory? This builds nothing. */
bool levels_check_fit(const Levels *levels, int level, int solutions, Error *error);
/* Builds the levels up to this one. */
bool levels_reach(Levels *levels, int level, const Progress *progress, Error *error);
/* The symmetries, ready for use on every level up to this one, which must have been reached. A
 * new level may leave fewer. */
const Group *levels_symmetries(Levels *levels, int level);

static inline const System *levels_system(const Levels *levels, int level)
{
    return levels->at[level].system;
}

/* From the level below to this one. */
static inline const Transfer *levels_transfer(const Levels *levels, int level)
{
    return &levels->hierarchy->grids[level].transfer;
}

/* Do the nodes of a level that has been reached see all the coefficients? */
bool levels_sees_data(Levels *levels, int level);
/* The nodal values of a level, fixed ones too; an estimate if it has not been built. */
double levels_size(const Levels *levels, int level);
/* The one symbolic analysis of a level. Any thread may ask. */
const Analysis *levels_analysis(Levels *levels, int level);

/* Values moved from one level to another: up by interpolation, down by injection. The boundary
 * values of the new level are not imposed. The caller frees the result. */
double *levels_move(const Levels *levels, const double *u, int from, int to);

/* Is the residual of a function of that height below this share of the terms that make it up? */
bool levels_residual_is_below(const Levels *levels, int level, const double *residual,
                              double height, double share);
/* The rate at which diffusion alone damps the longest wave of the slowest field. */
double slowest_diffusion_rate(const Levels *levels);

#endif
