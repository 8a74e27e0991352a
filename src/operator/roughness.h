/* How well a mesh resolves a function. Near u, a disturbance oscillates or decays with the local
 * wavenumber k = sqrt|df/du|, and the mesh can follow it where k h is below about 1. */
#ifndef CBM_OPERATOR_ROUGHNESS_H
#define CBM_OPERATOR_ROUGHNESS_H

#include "fem/system.h"

typedef struct {
    double all;         /* the largest k h */
    double oscillating; /* the same where the disturbance may oscillate */
    double wavenumber;  /* the largest k */
    double rate;        /* the largest rate at which the reaction makes a disturbance change */
} Roughness;

typedef struct RoughnessGauge RoughnessGauge;

RoughnessGauge *roughness_gauge_create(const System *system);
void roughness_gauge_free(RoughnessGauge *gauge);
/* Space for a reading, which the caller frees. */
double *roughness_scratch(const RoughnessGauge *gauge);
Roughness roughness_in(const RoughnessGauge *gauge, const double *u, double *scratch);
/* The same, with space of its own. */
Roughness roughness_of(const RoughnessGauge *gauge, const double *u);
/* The mean over the domain of |b| / 2k, for a linear drift b: what the roughness leaves out. */
double drift_wavenumber(const System *system);
/* The k h up to which a level is worth searching. */
double roughness_limit(const Space *space);

#endif
