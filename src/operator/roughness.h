/* How well a mesh resolves a function. Near u, a disturbance oscillates or decays with the local
 * wavenumber k = sqrt|df/du|, and the mesh can follow it where k h is below about 1. */
#ifndef CBM_OPERATOR_ROUGHNESS_H
#define CBM_OPERATOR_ROUGHNESS_H

#include "operator/operator.h"

typedef struct {
    double all;         /* the largest k h */
    double oscillating; /* the same where the disturbance may oscillate */
    double wavenumber;  /* the largest k */
    double rate;        /* the largest rate at which the reaction makes a disturbance change */
} Roughness;

typedef struct RoughnessGauge RoughnessGauge;

RoughnessGauge *roughness_gauge_create(const System *system, const Scales *scales);
void roughness_gauge_free(RoughnessGauge *gauge);
/* Space for a reading, which the caller frees. */
double *roughness_scratch(const RoughnessGauge *gauge);
Roughness roughness_in(const RoughnessGauge *gauge, const double *u, double *scratch);
/* The same, with space of its own. */
Roughness roughness_of(const Operator *op, const double *u);
/* Its `oscillating` part at each node. The caller frees them. */
double *roughness_at_nodes(const Operator *op, const double *u);
/* That of the roughest function up to that height that varies on the scale of the domain. */
Roughness roughness_up_to(const Operator *op, double height);
/* The thinnest layer that a function of that height can form, with a linear drift too, which the
 * roughness leaves out. */
typedef struct {
    double width, share; /* as a length, and over the domain's diameter */
    double roughness;
} Layer;

Layer thinnest_layer(const Operator *op, double height);
/* The k h up to which a level is worth searching. */
double roughness_limit(const Operator *op);

#endif
