/* The regions into which a map's curves cut its rectangle, on a grid of pixels. */
#ifndef CBM_METHOD_MAPS_REGIONS_H
#define CBM_METHOD_MAPS_REGIONS_H

#include "method/maps/map.h"

typedef struct {
    int side;     /* in pixels, which go row by row from the bottom */
    int count;    /* of the pieces */
    int *pieces;  /* of each pixel; on a curve, that of one beside it */
    int *depths;  /* of each pixel: about its distance from the curves and the frame */
    int *deepest; /* for each piece, that pixel */
} Partition;

Partition partition_create(const Map *map);
void partition_free(Partition *partition);
int partition_pixel(const Partition *partition, const double at[2]);
void partition_place(const Partition *partition, int pixel, double at[2]);
/* For each piece, the position of its region in the map, or -1. The caller frees them. */
int *partition_regions(const Partition *partition, const Map *map);

#endif
