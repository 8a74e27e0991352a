/* A model on the nested levels of a domain: all that the method shares and never changes. */
#ifndef CBM_METHOD_LADDER_H
#define CBM_METHOD_LADDER_H

#include "base/progress.h"
#include "fem/hierarchy.h"
#include "linalg/direct.h"
#include "method/growth.h"
#include "method/poles.h"
#include "method/roughness.h"
#include "method/scale.h"
#include "method/symmetry.h"

#include <pthread.h>

typedef struct {
    System *system;
    RoughnessGauge *gauge;
    Analysis *analysis; /* made by ladder_analysis */
    /* The rounding error of the residual of field i is about that of magnitude[i] . (1, |u|). */
    double magnitude[MAX_FIELDS][1 + MAX_FIELDS];
} Level;

typedef struct Ladder {
    int references;
    Model *model;
    Hierarchy *hierarchy;
    struct Ladder *owner; /* of the hierarchy, or NULL if that is this one */
    bool borrowed;        /* the owner's scales, symmetries and analyses serve too */
    Scales scales;
    Poles poles;
    Growth growth;
    bool round;       /* every rotation about the origin keeps the problem */
    Group *group;     /* made by ladder_symmetries */
    int blind_levels; /* so many are known not to see the data */
    bool next_sees;   /* and the one after them is known to */
    int count;
    Level levels[MAX_LEVEL + 1];
    pthread_mutex_t lock; /* for the analyses */
} Ladder;

/* Takes over the model and the mesh, even if it fails. */
Ladder *ladder_create(Model *model, Mesh *mesh, int element_degree, Error *error);
/* Another model with the same unknowns. Takes it over, even if it fails. */
Ladder *ladder_on_same_meshes(Ladder *ladder, Model *model, Error *error);
/* A model that differs from the lender's in a parameter's value only, on those levels alone. The
 * lender must have reached them and must outlive it; threads may borrow at once. Takes over the
 * model, and returns NULL if a coefficient is not finite or the conditions change their kind. */
Ladder *ladder_borrow(Ladder *lender, Model *model, int lowest, int highest);
Ladder *ladder_share(Ladder *ladder);
void ladder_release(Ladder *ladder);

/* Would a level, with that many solutions on it, fit in memory? This builds nothing. */
bool ladder_check_fit(const Ladder *ladder, int level, int solutions, Error *error);
/* Builds the levels up to this one. */
bool ladder_reach(Ladder *ladder, int level, const Progress *progress, Error *error);
/* The symmetries, ready for use on every level up to this one, which must have been reached. A
 * new level may leave fewer. */
const Group *ladder_symmetries(Ladder *ladder, int level);

static inline const System *ladder_system(const Ladder *ladder, int level)
{
    return ladder->levels[level].system;
}

/* From the level below to this one. */
static inline const Transfer *ladder_transfer(const Ladder *ladder, int level)
{
    return &ladder->hierarchy->grids[level].transfer;
}

/* Do the nodes of a level that has been reached see all the coefficients? */
bool ladder_sees_data(Ladder *ladder, int level);
/* The nodal values of a level, fixed ones too; an estimate if it has not been built. */
double ladder_size(const Ladder *ladder, int level);
/* The one symbolic analysis of a level. Any thread may ask. */
const Analysis *ladder_analysis(Ladder *ladder, int level);

/* Values moved from one level to another: up by interpolation, down by injection. The boundary
 * values of the new level are not imposed. The caller frees the result. */
double *ladder_move(const Ladder *ladder, const double *u, int from, int to);

/* Is the residual of a function of that height below this share of the terms that make it up? */
bool ladder_residual_is_below(const Ladder *ladder, int level, const double *residual,
                              double height, double share);
/* The rate at which diffusion alone damps the longest wave of the slowest field. */
double slowest_diffusion_rate(const Ladder *ladder);

#endif
