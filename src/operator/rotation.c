#include "operator/rotation.h"

#include "symbolic/isotropy.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

enum { RINGS = 4, MODES = 17, FEWEST_FACETS = 32, MOST_NODES = 3000, MESH_TURNS = 8 };

/* Shares of the function's height: a harmonic that is there, and one that the mesh did not put
 * there. */
static const double PRESENT = 1e-4, ABOVE_MESH = 0.02;
/* Two functions are alike if their harmonics differ by this share of the largest. */
static const double ALIKE = 0.08;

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
    double sizes[MAX_FIELDS][RINGS][MODES];
    double height;
} Harmonics;

static void add_node(const Space *space, int node, double inner, double outer, double value,
                     double complex sums[RINGS][MODES])
{
    const double complex z = space_point(space, node)[0] + I * space_point(space, node)[1];
    const double across = (cabs(z) - inner) / (outer - inner) * RINGS;
    /* Near the centre, a circle has too few nodes for the higher harmonics. */
    const int modes = (int)fmin(MODES, 1.01 + space->mesh->facet_count / 4.0 * cabs(z) / outer);
    for (int ring = 0; ring < RINGS && cabs(z) > 0; ring++) {
        double complex term = value * fmax(0, 1 - fabs(across - ring - 0.5));
        for (int m = 0; m < modes; m++, term *= z / cabs(z))
            sums[ring][m] += space->weights[node] * RINGS * term;
    }
}

static Harmonics harmonics_of(const Levels *levels, int level, const double *u)
{
    int coarse = level;
    while (levels->hierarchy->grids[coarse].space->node_count > MOST_NODES && coarse > 0)
        coarse--;
    const Space *space = levels->hierarchy->grids[coarse].space;
    const Mesh *mesh = space->mesh;
    const int m = levels->model->field_count;
    const double last = mesh->patch_radius[mesh->patch_count - 1];
    const double inner = mesh->patch_count > 1 ? fmin(mesh->patch_radius[0], last) : 0;
    double *values = levels_move(levels, u, level, coarse);
    Harmonics harmonics = {.height = scaled_height(&levels->scales, m * space->node_count, values)};
    for (int i = 0; i < m; i++) {
        double complex sums[RINGS][MODES] = {{0}};
        for (int n = 0; n < space->node_count; n++)
            add_node(space, n, inner, fmax(mesh->patch_radius[0], last),
                     values[n * m + i] / levels->scales.unit[i], sums);
        for (int k = 0; k < RINGS * MODES; k++)
            harmonics.sizes[i][k / MODES][k % MODES] =
                k % MODES ? cabs(sums[k / MODES][k % MODES]) : creal(sums[k / MODES][0]);
    }
    free(values);
    return harmonics;
}

bool rotation_moves(const Levels *levels, int level, const double *u)
{
    if (!levels->round || levels->hierarchy->grids[level].mesh->facet_count < FEWEST_FACETS)
        return false;
    const Harmonics harmonics = harmonics_of(levels, level, u);
    const double height = scaled_reference(&levels->scales, harmonics.height);
    for (int i = 0; i < levels->model->field_count; i++)
        for (int ring = 0; ring < RINGS; ring++)
            for (int m = 1; m < MODES; m++)
                if (harmonics.sizes[i][ring][m] > (m % MESH_TURNS ? PRESENT : ABOVE_MESH) * height)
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
            for (int m = 0; m < MODES; m++) {
                const double other = (m == 0 && negated >> i & 1 ? -1 : 1) * b.sizes[i][ring][m];
                largest = fmax(largest, m > 0 ? other : 0);
                difference = fmax(difference, fabs(a.sizes[i][ring][m] - other));
            }
    return difference <= ALIKE * largest;
}

Subgroup rotation_mirror(const Levels *levels, int level)
{
    const Group *group = levels->group;
    const Space *space = levels->hierarchy->grids[level].space;
    Subgroup mirror = {.group = group, .count = 1};
    int node = 0;
    while (fabs(space_point(space, node)[0] * space_point(space, node)[1]) <
           0.01 * space->volume / space->node_count)
        node++;
    const double reflected[2] = {space_point(space, node)[0], -space_point(space, node)[1]};
    for (int g = 1; g < group->count; g++) {
        const int *sources = group_sources(group, level, g);
        const bool is_own_inverse = sources[sources[0]] == 0 && sources[sources[node]] == node;
        if (!group->symmetries[g].negated && is_own_inverse &&
            point_distance(2, space_point(space, sources[node]), reflected) <
                1e-9 * sqrt(space->volume))
            mirror.members[mirror.count++] = g;
    }
    return mirror;
}
