#include "fem/regions.h"

#include "base/memory.h"
#include "fem/hierarchy.h"
#include "fem/locate.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Indicator indicator;
    const Space *space; /* whose cells are curved as the mesh's are */
    const bool *holds;
} RegionIndicator;

struct Regions {
    Hierarchy *hierarchy;
    RegionIndicator *indicators;
};

static bool region_holds(const Indicator *indicator, const double *point)
{
    const RegionIndicator *own = (const RegionIndicator *)indicator;
    return own->holds[space_nearest_cell(own->space, point)];
}

Regions *regions_create(const Mesh *mesh)
{
    const int degree =
        (int)fmax(1, fmin(mesh->curving.order, element_highest_degree(mesh->dimension)));
    const Regions regions = {hierarchy_create(mesh_copy(mesh), degree),
                             NEW(RegionIndicator, mesh->region_count)};
    for (int r = 0; r < mesh->region_count; r++)
        regions.indicators[r] = (RegionIndicator){{mesh->dimension, region_holds},
                                                  regions.hierarchy->grids[0].space,
                                                  mesh->regions[r].holds};
    return COPY(Regions, &regions, 1);
}

void regions_free(Regions *regions)
{
    if (!regions)
        return;
    hierarchy_free(regions->hierarchy);
    free(regions->indicators);
    free(regions);
}

const Indicator *regions_indicator(const Regions *regions, int region)
{
    return &regions->indicators[region].indicator;
}
