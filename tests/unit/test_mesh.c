/* The meshes of the disk, the annulus and polygons, their symmetries, and the Gmsh reader. */
#include "problems.h"

#include "base/random.h"
#include "mesh/bisection.h"
#include "mesh/coarsen.h"
#include "mesh/gmsh.h"
#include "mesh/polygon.h"
#include "mesh/symmetry.h"

typedef struct {
    double area, least_angle, widest_angle; /* in degrees */
} Shape;

static Shape shape_of(const Mesh *mesh)
{
    Shape shape = {0, 180, 0};
    for (const int *cell = mesh->cells; cell < mesh->cells + 3L * mesh->cell_count; cell += 3) {
        const double twice = fabs(mesh_determinant(mesh, cell));
        shape.area += twice / 2;
        for (int i = 0; i < 3; i++) {
            const double *a = mesh_point(mesh, cell[i]), *b = mesh_point(mesh, cell[(i + 1) % 3]),
                         *c = mesh_point(mesh, cell[(i + 2) % 3]);
            const double angle =
                atan2(twice, (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1])) * 180 /
                M_PI;
            shape.least_angle = fmin(shape.least_angle, angle);
            shape.widest_angle = fmax(shape.widest_angle, angle);
        }
    }
    return shape;
}

static int symmetry_count(const Mesh *mesh)
{
    int *permutations[MAX_MOTIONS];
    const int count = mesh_symmetries(mesh, permutations);
    for (int g = 0; g < count; g++)
        free(permutations[g]);
    return count;
}

static Mesh *refined(Mesh *mesh, int times)
{
    for (; times > 0; times--) {
        Edges edges = mesh_edges(mesh);
        Mesh *fine = mesh_refine(mesh, &edges);
        edges_free(&edges);
        mesh_free(mesh);
        mesh = fine;
    }
    return mesh;
}

static void the_disk_is_a_regular_polygon_on_every_level(void **state)
{
    (void)state;
    Error error;
    Mesh *mesh = mesh_disk(3, &error);
    assert_int_equal(symmetry_count(mesh), 16);
    mesh = refined(mesh, 3);
    assert_close(shape_of(mesh).area, 32 * 9 * sin(2 * M_PI / 64), 1e-12, "area");
    mesh_free(mesh);
}

/* An inverted cell would count its area twice. */
static void annuli_stay_well_shaped(void **state)
{
    (void)state;
    static const double radii[] = {1e-6, 0.01, 0.3, 0.4, 0.55, 0.6, 0.7, 0.8, 0.85, 0.95, 0.99};
    for (int i = 0; i < LENGTH(radii); i++) {
        Error error;
        Mesh *mesh = mesh_annulus(radii[i], 1, &error);
        assert_int_equal(symmetry_count(mesh), mesh->facet_count < 48 ? mesh->facet_count : 48);
        mesh = refined(mesh, 3);
        const Shape shape = shape_of(mesh);
        const double n = mesh->facet_count / 2.0;
        assert_close(shape.area, n / 2 * sin(2 * M_PI / n) * (1 - radii[i] * radii[i]), 1e-10,
                     "area");
        assert_true(shape.least_angle > 15 && shape.widest_angle < 130);
        mesh_free(mesh);
    }
}

static Shape check_polygon(const double *corners, int count, int symmetries)
{
    Error error;
    Mesh *mesh = mesh_polygon(corners, count, &error);
    if (!mesh)
        fail_msg("%s", error.message);
    double twice = 0;
    for (long k = 0; k < count; k++) {
        const double *a = corners + 2 * k, *b = corners + 2 * ((k + 1) % count);
        twice += a[0] * b[1] - a[1] * b[0];
    }
    const Shape shape = shape_of(mesh);
    assert_close(shape.area, fabs(twice) / 2, 1e-10 * fabs(twice), "area");
    assert_int_equal(symmetry_count(mesh), symmetries);
    mesh_free(mesh);
    return shape;
}

static void polygons_are_well_shaped_and_keep_their_mirrors(void **state)
{
    (void)state;
    static const struct {
        int count, symmetries;
        double corners[24];
    } cases[] = {{4, 8, {0, 0, 1, 0, 1, 1, 0, 1}},
                 {5, 4, {0, 0, 0, 1, 37, 1, 37, 0, 0, 0}},
                 {6, 2, {0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2}},
                 {8, 2, {0, 0, 1, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2, 0, 1}},
                 {6, 2, {0, 0, 9, 0, 9, 1, 1, 1, 1, 9, 0, 9}},
                 {8, 2, {0, 0, 5, 0, 5, 4, 2.51, 4, 2.51, 1, 2.49, 1, 2.49, 4, 0, 4}},
                 {12, 8, {1,  1,  1,  6,  -1, 6,  -1, 1,  -6, 1,  -6, -1,
                          -1, -1, -1, -6, 1,  -6, 1,  -1, 6,  -1, 6,  1}}};
    for (int i = 0; i < LENGTH(cases); i++)
        assert_true(
            check_polygon(cases[i].corners, cases[i].count, cases[i].symmetries).least_angle > 20);
    assert_true(check_polygon((double[]){0, 0, 10, 0, 3, 0.5}, 3, 1).widest_angle < 135);
}

static void regular_polygons_keep_their_groups(void **state)
{
    (void)state;
    double corners[2 * 24];
    for (int n = 3; n <= 24; n++) {
        for (long k = 0; k < n; k++) {
            corners[2 * k] = 5 + cos(0.3 + 2 * M_PI * (double)k / n);
            corners[2 * k + 1] = sin(0.3 + 2 * M_PI * (double)k / n);
        }
        assert_true(check_polygon(corners, n, 2 * n).least_angle > 14);
    }
}

/* Each has one mirror, and sharp corners. Whole coordinates bring ties and collinear corners. */
static void random_polygons_keep_their_mirror(void **state)
{
    (void)state;
    Random random = random_stream(1, 0);
    for (int trial = 0; trial < 200; trial++) {
        const int half = 4 + trial % 12;
        double corners[4 * 16];
        for (long k = 0; k < half; k++) {
            const double width = k == 0 ? 9 : random_between(&random, 1, 7);
            double *right = corners + 2 * k, *left = corners + 2 * (2L * half - 1 - k);
            right[0] = trial % 2 ? floor(width) : width;
            left[0] = -right[0];
            left[1] = right[1] = (double)k;
        }
        assert_true(check_polygon(corners, 2 * half, 2).widest_angle < 160);
    }
}

static const char square[] =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n"
    "$PhysicalNames\n1\n1 5 \"a b\"\n$EndPhysicalNames\n"
    "$Entities\n0 1 0 0\n7 0 0 0 1 0 0 1 -5 0\n$EndEntities\n"
    "$Nodes\n1 4 10 40\n2 1 0 4\n10 20 30 40\n0 0 0 1 0 0 1 1 0 0 1 0\n$EndNodes\n"
    "$Elements\n2 2 1 2\n1 7 1 1\n1 10 20\n2 1 3 1\n2 10 20 30 40\n$EndElements";

static void every_truncation_is_refused(void **state)
{
    (void)state;
    for (size_t length = 0; length < sizeof square; length++) {
        Error error;
        ImportNotes notes;
        uint8_t *bytes = COPY(uint8_t, square, length);
        Mesh *mesh = gmsh_read(bytes, length, &notes, &error);
        assert_int_equal(mesh != NULL, length == strlen(square));
        if (!mesh && length > 0 && !strstr(error.message, "truncated"))
            fail_msg("at %zu: %s", length, error.message);
        mesh_free(mesh);
        free(bytes);
    }
}

static void a_damaged_file_gives_a_mesh_or_a_cause(void **state)
{
    (void)state;
    static const char marks[] = "0123456789-. \n$\"e";
    for (size_t at = 0; at < strlen(square); at++)
        for (size_t mark = 0; mark < sizeof marks; mark++) {
            Error error = {0};
            ImportNotes notes;
            uint8_t *bytes = COPY(uint8_t, square, strlen(square));
            bytes[at] = (uint8_t)marks[mark];
            Mesh *mesh = gmsh_read(bytes, strlen(square), &notes, &error);
            assert_true(mesh ? shape_of(mesh).least_angle > 0 : error.message[0] != '\0');
            mesh_free(mesh);
            free(bytes);
        }
}

static double patch_length(const Mesh *mesh, int patch)
{
    double length = 0;
    for (long f = 0; f < mesh->facet_count; f++)
        if (mesh->facet_patch[f] == patch)
            length += point_distance(2, mesh_point(mesh, mesh->facets[2 * f]),
                                     mesh_point(mesh, mesh->facets[2 * f + 1]));
    return length;
}

/* An L whose bottom is two sides in one line. */
static void coarsening_keeps_corners_and_patches(void **state)
{
    (void)state;
    const double corners[] = {0, 0, 0.7, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2};
    const double lengths[] = {0.7, 1.3, 1, 1, 1, 1, 2};
    Error error;
    Mesh *mesh = refined(mesh_polygon(corners, 7, &error), 5);
    for (int step = 0; step < 3; step++) {
        Mesh *coarse = mesh_coarsen(mesh);
        assert_non_null(coarse);
        assert_in_range(coarse->vertex_count, mesh->vertex_count / 8, mesh->vertex_count / 2);
        assert_close(shape_of(coarse).area, 3, 1e-12, "area");
        assert_true(shape_of(coarse).least_angle > 8);
        for (int patch = 0; patch < LENGTH(lengths); patch++)
            assert_close(patch_length(coarse, patch), lengths[patch], 1e-12, "side");
        mesh_free(mesh);
        mesh = coarse;
    }
    mesh_free(mesh);
}

static void coarsening_keeps_a_cube(void **state)
{
    (void)state;
    Error error;
    Mesh *mesh = refined(mesh_box(3, (double[]){0, 0, 0}, (double[]){1, 1, 1}, &error), 3);
    Mesh *coarse = mesh_coarsen(mesh);
    assert_non_null(coarse);
    double volume = 0;
    for (long cell = 0; cell < coarse->cell_count; cell++)
        volume += fabs(mesh_determinant(coarse, coarse->cells + 4 * cell)) / 6;
    assert_close(volume, 1, 1e-12, "volume");
    mesh_free(coarse);
    mesh_free(mesh);
}

/* Hanging nodes would show as more boundary, and lost symmetry as a permutation that fails. */
static void random_bisections_fit_together(void **state)
{
    (void)state;
    Error error;
    Mesh *box = mesh_box(2, (double[]){0, 0}, (double[]){1, 1}, &error);
    int *motions[MAX_MOTIONS];
    const int count = mesh_symmetries(box, motions);
    Random random = random_stream(1, 0);
    Bisection bisection = bisection_open(box);
    for (int round = 0; round < 12; round++) {
        Bisected bisected = bisection_mesh(&bisection);
        Mesh *mesh = bisected.mesh;
        Mesh *bare = mesh_create(2, mesh->vertex_count, mesh->cell_count);
        memcpy(bare->points, mesh->points, 2 * sizeof(double) * mesh->vertex_count);
        memcpy(bare->cells, mesh->cells, 3 * sizeof(int) * mesh->cell_count);
        assert_true(mesh_find_boundary(bare, 1, &error));
        assert_close(patch_length(bare, 0), 4, 1e-12, "perimeter");
        assert_close(shape_of(mesh).area, 1, 1e-12, "area");
        assert_true(shape_of(mesh).least_angle > 18);
        for (int g = 0; g < count; g++) {
            int *permutation = bisected_permutation(&bisection, &bisected, motions[g]);
            assert_non_null(permutation);
            free(permutation);
        }
        const int *whole = bisected.wholes + 3L * random_below(&random, mesh->cell_count);
        bisection_split(&bisection, whole, 1);
        bisection_halve_along(&bisection, whole, 1, random_below(&random, 3));
        bisection_close(&bisection, motions, count);
        mesh_free(bare);
        mesh_free(mesh);
        bisected_free(&bisected);
    }
    bisection_free(&bisection);
    for (int g = 0; g < count; g++)
        free(motions[g]);
    mesh_free(box);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_disk_is_a_regular_polygon_on_every_level),
        cmocka_unit_test(annuli_stay_well_shaped),
        cmocka_unit_test(polygons_are_well_shaped_and_keep_their_mirrors),
        cmocka_unit_test(regular_polygons_keep_their_groups),
        cmocka_unit_test(random_polygons_keep_their_mirror),
        cmocka_unit_test(coarsening_keeps_corners_and_patches),
        cmocka_unit_test(coarsening_keeps_a_cube),
        cmocka_unit_test(random_bisections_fit_together),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(a_damaged_file_gives_a_mesh_or_a_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
