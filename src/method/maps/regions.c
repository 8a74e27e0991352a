#include "method/maps/regions.h"

#include "base/memory.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

enum { WALL = -1, OPEN = -2 };

int partition_pixel(const Partition *partition, const double at[2])
{
    int places[2];
    for (int axis = 0; axis < 2; axis++)
        places[axis] = (int)fmax(0, fmin(partition->side - 1, at[axis] * partition->side));
    return places[1] * partition->side + places[0];
}

void partition_place(const Partition *partition, int pixel, double at[2])
{
    const int row = pixel / partition->side;
    at[0] = (pixel % partition->side + 0.5) / partition->side;
    at[1] = (row + 0.5) / partition->side;
}

/* A curve that ends on another stops a little short of it, so its ends are blots. */
static void draw_curve(const Partition *partition, const MapCurve *curve)
{
    for (const MapPoint *point = curve->points; point + 1 < curve->points + curve->count; point++) {
        const double along[] = {point[1].at[0] - point->at[0], point[1].at[1] - point->at[1]};
        const int steps = 1 + (int)(2 * partition->side * hypot(along[0], along[1]));
        for (int k = 0; k <= steps; k++)
            partition->pieces[partition_pixel(
                partition, (double[]){point->at[0] + along[0] * k / steps,
                                      point->at[1] + along[1] * k / steps})] = WALL;
    }
    for (int end = 0; end < 2; end++) {
        const double *at = curve->points[end ? curve->count - 1 : 0].at;
        for (int i = -2; i <= 2 && curve->ends[end] != END_RANGE; i++)
            for (int j = -2; j <= 2; j++)
                partition->pieces[partition_pixel(
                    partition, (double[]){at[0] + (double)i / partition->side,
                                          at[1] + (double)j / partition->side})] = WALL;
    }
}

/* Breadth first, from the pixels in the queue through those marked `through`. They all get the
 * value of the one before, plus `rise`. */
static void spread(int side, int *queue, int length, int *values, int through, int rise)
{
    for (int next = 0; next < length; next++) {
        const int pixel = queue[next], column = pixel % side;
        const int around[] = {column > 0 ? pixel - 1 : -1, column + 1 < side ? pixel + 1 : -1,
                              pixel - side, pixel + side};
        for (int k = 0; k < LENGTH(around); k++)
            if (around[k] >= 0 && around[k] < side * side && values[around[k]] == through) {
                values[around[k]] = values[pixel] + rise;
                queue[length++] = around[k];
            }
    }
}

static void find_depths(const Partition *partition, int *queue)
{
    const int side = partition->side;
    int length = 0;
    for (int pixel = 0; pixel < side * side; pixel++) {
        const bool is_at_frame =
            pixel < side || pixel >= side * (side - 1) || (pixel + 1) % side < 2;
        partition->depths[pixel] = partition->pieces[pixel] == WALL || is_at_frame ? 0 : OPEN;
        if (partition->depths[pixel] == 0)
            queue[length++] = pixel;
    }
    spread(side, queue, length, partition->depths, OPEN, 1);
}

/* Of equally deep pixels, the one nearest the middle of the rectangle. */
static double merit(const Partition *partition, int pixel)
{
    double at[2];
    partition_place(partition, pixel, at);
    return partition->depths[pixel] - hypot(at[0] - 0.5, at[1] - 0.5);
}

Partition partition_create(const Map *map)
{
    const int side = MAP_PIXELS, size = side * side;
    Partition partition = {side, 0, NEW(int, size), NEW(int, size), NEW(int, size)};
    int *queue = NEW(int, size);
    for (int pixel = 0; pixel < size; pixel++)
        partition.pieces[pixel] = OPEN;
    for (int c = 0; c < map->curve_count; c++)
        draw_curve(&partition, &map->curves[c]);
    find_depths(&partition, queue);
    for (int pixel = 0; pixel < size; pixel++) {
        if (partition.pieces[pixel] == OPEN) {
            partition.deepest[partition.count] = queue[0] = pixel;
            partition.pieces[pixel] = partition.count++;
            spread(side, queue, 1, partition.pieces, OPEN, 0);
        }
        const int piece = partition.pieces[pixel];
        if (piece >= 0 && merit(&partition, pixel) > merit(&partition, partition.deepest[piece]))
            partition.deepest[piece] = pixel;
    }
    int length = 0;
    for (int pixel = 0; pixel < size; pixel++)
        if (partition.pieces[pixel] >= 0)
            queue[length++] = pixel;
    spread(side, queue, length, partition.pieces, WALL, 0);
    free(queue);
    return partition;
}

void partition_free(Partition *partition)
{
    free(partition->pieces);
    free(partition->depths);
    free(partition->deepest);
}

int *partition_regions(const Partition *partition, const Map *map)
{
    int *regions = NEW(int, partition->count);
    for (int piece = 0; piece < partition->count; piece++)
        regions[piece] = -1;
    for (int r = 0; r < map->region_count && partition->count > 0; r++)
        regions[partition->pieces[partition_pixel(partition, map->regions[r].at)]] = r;
    return regions;
}
