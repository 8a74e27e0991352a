#include "operator/rotation.h"

#include "fem/locate.h"
#include "model/isotropy.h"
#include "operator/functions.h"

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

/* The Fourier coefficients in the angle, on some circles and in the problem's units. Rotation
 * changes only their phases, so all but the mean are kept by size. */
typedef struct {
    double sizes[MAX_FIELDS][CIRCLES][HARMONICS];
    double height;
} Harmonics;

static void add_circle(const Operator *op, const double *u, int circle, double radius,
                       Harmonics *harmonics)
{
    const Space *space = op->system->space;
    double complex sums[MAX_FIELDS][HARMONICS] = {{0}};
    for (int k = 0; k < POINTS_ON_CIRCLE; k++) {
        const double complex turn = cexp(2 * M_PI * I * k / POINTS_ON_CIRCLE);
        const double point[MAX_DIMENSION] = {radius * creal(turn), radius * cimag(turn)};
        const int cell = space_nearest_cell(space, point);
        double barycentric[MAX_VERTICES];
        space_depth_in_cell(space, cell, point, barycentric);
        for (int i = 0; i < op->field_count; i++) {
            double complex term =
                space_value_in_cell(space, cell, barycentric, (Field){u + i, op->field_count, i}) /
                (POINTS_ON_CIRCLE * op->scales->unit[i]);
            for (int m = 0; m < HARMONICS; m++, term *= turn)
                sums[i][m] += term;
        }
    }
    for (int i = 0; i < op->field_count; i++)
        for (int m = 0; m < HARMONICS; m++)
            harmonics->sizes[i][circle][m] = m > 0 ? cabs(sums[i][m]) : creal(sums[i][m]);
}

static Harmonics harmonics_of(const Operator *op, const double *u)
{
    const Mesh *mesh = op->system->space->mesh;
    const double last = mesh->patch_radius[mesh->patch_count - 1];
    const double inner = mesh->patch_count > 1 ? fmin(mesh->patch_radius[0], last) : 0;
    const double width = fmax(mesh->patch_radius[0], last) - inner;
    Harmonics harmonics = {.height = function_height(op, u)};
    for (int circle = 0; circle < CIRCLES; circle++)
        add_circle(op, u, circle, inner + width * (circle + 0.5) / CIRCLES, &harmonics);
    return harmonics;
}

bool rotation_moves(const Levels *levels, int level, const double *u)
{
    const Operator *op = levels->operators[level];
    if (!levels->round ||
        op->system->space->mesh->facet_count * op->element_degree < 2 * (HARMONICS - 1))
        return false;
    const Harmonics harmonics = harmonics_of(op, u);
    const double height = scaled_reference(&levels->scales, harmonics.height);
    for (int i = 0; i < op->field_count; i++)
        for (int circle = 0; circle < CIRCLES; circle++)
            for (int m = 1; m < HARMONICS; m++)
                if (harmonics.sizes[i][circle][m] >
                    (m % DISK_SECTORS ? HARMONIC_PRESENT : HARMONIC_ABOVE_MESH) * height)
                    return true;
    return false;
}

bool rotation_relates(const Operator *op, const double *u, const double *v, unsigned negated,
                      double tolerance)
{
    const Harmonics a = harmonics_of(op, u);
    const Harmonics b = harmonics_of(op, v);
    double largest = 0;
    double difference = 0;
    for (int i = 0; i < op->field_count; i++)
        for (int circle = 0; circle < CIRCLES; circle++)
            for (int m = 0; m < HARMONICS; m++) {
                const double other = (m == 0 && negated >> i & 1 ? -1 : 1) * b.sizes[i][circle][m];
                largest = fmax(largest, m > 0 ? other : 0);
                difference = fmax(difference, fabs(a.sizes[i][circle][m] - other));
            }
    return difference <= fmin(HARMONICS_ALIKE * largest, tolerance * a.height);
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
