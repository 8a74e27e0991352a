#include "plot/history.h"

#include "fem/transfer.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

enum { COLUMNS = 400 }; /* about every second pixel */
static const double ASPECT = 0.7;

static double between(Range range, int k, int count)
{
    return range.low + range_width(range) * k / (count - 1);
}

/* An interval if it has one row. */
static Mesh *even_mesh(Range x, Range times, int rows)
{
    const int d = rows > 1 ? 2 : 1;
    Mesh *mesh = mesh_create(d, COLUMNS * rows, (COLUMNS - 1) * (rows > 1 ? 2 * (rows - 1) : 1));
    int *cell = mesh->cells;
    for (int v = 0; v < mesh->vertex_count; v++) {
        mesh->points[d * v] = between(x, v % COLUMNS, COLUMNS);
        if (d > 1)
            mesh->points[d * v + 1] = between(times, v / COLUMNS, rows);
        if (v % COLUMNS == COLUMNS - 1 || (d > 1 && v / COLUMNS == rows - 1))
            continue;
        const int corners[] = {v, v + 1, v + COLUMNS, v + 1, v + COLUMNS, v + COLUMNS + 1};
        for (int k = 0; k < d * (d + 1); k++)
            *cell++ = corners[k];
    }
    return mesh;
}

void figure_show_history(Figure *figure, const Space *space, const char *const axes[2],
                         const Exhibit *exhibits, int count, Range times)
{
    const Range whole = range_of(space->points, space->node_count);
    const Range window = range_or(figure->x.range, whole);
    const Range x =
        range_or((Range){fmax(whole.low, window.low), fmin(whole.high, window.high)}, whole);
    Mesh *row_mesh = even_mesh(x, times, 1);
    Space *row = space_create(row_mesh, 1, NULL, NULL, true);
    Interpolation across = interpolation_create(space, row);
    Exhibit history = {.label = ""};
    for (int p = 0; p < figure->panel_count; p++) {
        double *values = ARENA_NEW(&figure->arena, double, (COLUMNS * count));
        for (int k = 0; k < count; k++) {
            double *own = interpolation_apply(&across, 1, exhibits[k].values[p]);
            vector_copy(COLUMNS, own, values + k * COLUMNS);
            free(own);
        }
        history.values[p] = values;
    }
    interpolation_free(&across);
    space_free(row);
    mesh_free(row_mesh);
    figure->own_mesh = even_mesh(x, times, count);
    figure->own_space = space_create(figure->own_mesh, 1, NULL, NULL, true);
    figure->aspect = ASPECT / figure->panel_count;
    figure_show_fields(figure, figure->own_space, axes, &history, 1, &(Slices){.normal = ANY_AXIS});
}
