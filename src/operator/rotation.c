#include "operator/rotation.h"

#include "operator/functions.h"
#include "symbolic/isotropy.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

bool problem_is_round(const Model *model, const Mesh *mesh, const Scales *scales)
{
    for (int patch = 0; patch < mesh->patch_count; patch++)
        if (mesh->patch_radius[patch] == 0)
            return false;
    return model_is_isotropic(model, mesh->patch_radius[0], scales->unit);
}

/* The Fourier coefficients in the angle, on a few overlapping rings and in the problem's units.
 * Rotation changes only their phases, so all but the mean are kept by size. */
typedef struct {
    double sizes[MAX_FIELDS][RINGS][HARMONICS];
    double height;
} Harmonics;

static void add_node(const Space *space, int node, double inner, double outer, double value,
                     double complex sums[RINGS][HARMONICS])
{
    const double complex z = space_point(space, node)[0] + I * space_point(space, node)[1];
    const double across = (cabs(z) - inner) / (outer - inner) * RINGS;
    /* Near the centre, a circle has too few nodes for the higher harmonics. */
    const int modes =
        (int)fmin(HARMONICS, 1 + space->mesh->facet_count * (cabs(z) / outer + sqrt(DBL_EPSILON)) /
                                     NODES_FOR_A_WAVE);
    for (int ring = 0; ring < RINGS && cabs(z) > 0; ring++) {
        double complex term = value * fmax(0, 1 - fabs(across - (ring + 0.5)));
        for (int m = 0; m < modes; m++, term *= z / cabs(z))
            sums[ring][m] += space->weights[node] * RINGS * term;
    }
}

/* An adapted mesh would put its own pattern into every harmonic. */
static int uniform_level(const Levels *levels, int level)
{
    return levels_root(levels, level) > 0 ? levels->adapted_level - 1 : level;
}

static Harmonics harmonics_of(const Levels *levels, int level, const double *u)
{
    int coarse = uniform_level(levels, level);
    while (levels_space(levels, coarse)->node_count > HARMONIC_NODES && coarse > 0)
        coarse--;
    const Space *space = levels_space(levels, coarse);
    const Mesh *mesh = space->mesh;
    const int m = levels->model->field_count;
    const double last = mesh->patch_radius[mesh->patch_count - 1];
    const double inner = mesh->patch_count > 1 ? fmin(mesh->patch_radius[0], last) : 0;
    double *values = levels_move(levels, u, level, coarse);
    Harmonics harmonics = {.height = function_height(levels->operators[coarse], values)};
    for (int i = 0; i < m; i++) {
        double complex sums[RINGS][HARMONICS] = {{0}};
        for (int n = 0; n < space->node_count; n++)
            add_node(space, n, inner, fmax(mesh->patch_radius[0], last),
                     values[n * m + i] / levels->scales.unit[i], sums);
        for (int k = 0; k < RINGS * HARMONICS; k++)
            harmonics.sizes[i][k / HARMONICS][k % HARMONICS] =
                k % HARMONICS ? cabs(sums[k / HARMONICS][k % HARMONICS])
                              : creal(sums[k / HARMONICS][0]);
    }
    free(values);
    return harmonics;
}

bool rotation_moves(const Levels *levels, int level, const double *u)
{
    if (!levels->round ||
        levels_space(levels, uniform_level(levels, level))->mesh->facet_count < 2 * (HARMONICS - 1))
        return false;
    const Harmonics harmonics = harmonics_of(levels, level, u);
    const double height = scaled_reference(&levels->scales, harmonics.height);
    for (int i = 0; i < levels->model->field_count; i++)
        for (int ring = 0; ring < RINGS; ring++)
            for (int m = 1; m < HARMONICS; m++)
                if (harmonics.sizes[i][ring][m] >
                    (m % DISK_SECTORS ? HARMONIC_PRESENT : HARMONIC_ABOVE_MESH) * height)
                    return true;
    return false;
}

bool rotation_relates(const Levels *levels, int level, const double *u, const double *v,
                      unsigned negated)
{
    const Harmonics a = harmonics_of(levels, level, u);
    const Harmonics b = harmonics_of(levels, level, v);
    double largest = 0;
    double difference = 0;
    for (int i = 0; i < levels->model->field_count; i++)
        for (int ring = 0; ring < RINGS; ring++)
            for (int m = 0; m < HARMONICS; m++) {
                const double other = (m == 0 && negated >> i & 1 ? -1 : 1) * b.sizes[i][ring][m];
                largest = fmax(largest, m > 0 ? other : 0);
                difference = fmax(difference, fabs(a.sizes[i][ring][m] - other));
            }
    return difference <= HARMONICS_ALIKE * largest;
}

/* The vertices of level 0 tell one motion from another. */
Subgroup rotation_mirror(const Levels *levels)
{
    const Group *group = levels->group;
    const Mesh *mesh = levels->hierarchy->grids[0].mesh;
    Subgroup mirror = {.group = group, .count = 1};
    for (int g = 1; g < group->count; g++) {
        const int *sources = group->permutations[0][group->symmetries[g].motion];
        bool reflects = !group->symmetries[g].negated;
        for (int v = 0; v < mesh->vertex_count && reflects; v++) {
            const double image[2] = {mesh_point(mesh, v)[0], -mesh_point(mesh, v)[1]};
            reflects = point_distance(2, mesh_point(mesh, sources[v]), image) <=
                       AGREEMENT * mesh->patch_radius[0];
        }
        if (reflects)
            mirror.members[mirror.count++] = g;
    }
    return mirror;
}
