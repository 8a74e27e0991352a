/* Quadrature, refinement, transfer between levels, and the discrete equations. */
#include "problems.h"

#include "assembly/local.h"
#include "linalg/vector.h"

/* The mean of a product of powers k_v of barycentric coordinates is d! prod k_v! / (d + sum k_v)!.
 */
static void check_random_monomial(const Quadrature *rule, int dimension, int degree, Random *random)
{
    int powers[MAX_VERTICES] = {0};
    for (int k = 0; k < degree; k++)
        powers[random_below(random, dimension + 1)]++;
    double exact = tgamma(dimension + 1) / tgamma(dimension + degree + 1);
    for (int v = 0; v <= dimension; v++)
        exact *= tgamma(powers[v] + 1);
    double sum = 0;
    for (int q = 0; q < rule->count; q++) {
        double product = rule->points[q].weight;
        for (int v = 0; v <= dimension; v++)
            product *= pow(rule->points[q].barycentric[v], powers[v]);
        sum += product;
    }
    assert_close(sum / exact, 1, rule->count > 14 || dimension == 1 ? 1e-9 : 1e-14, "monomial");
}

static void quadrature_is_exact_up_to_its_degree(void **state)
{
    (void)state;
    Random random = random_stream(1, 0);
    for (int dimension = 0; dimension <= MAX_DIMENSION; dimension++)
        for (int degree = 0; degree <= 21; degree++)
            for (RuleKind kind = RULE_FEWEST; kind <= RULE_POSITIVE; kind++) {
                Quadrature rule = quadrature_create(dimension, degree, kind);
                for (int trial = 0; trial < 20; trial++)
                    check_random_monomial(&rule, dimension,
                                          trial < 10 ? degree : random_below(&random, degree + 1),
                                          &random);
                quadrature_free(&rule);
            }
}

static const Grid *hierarchy_reach(Hierarchy *hierarchy, int level)
{
    while (!hierarchy_advance(hierarchy, level))
        continue;
    return &hierarchy->grids[level];
}

static void refinement_has_the_stated_counts_and_conforms(void **state)
{
    (void)state;
    static const int vertices[MAX_DIMENSION][4] = {
        {2, 3, 5, 9}, {5, 13, 41, 145}, {27, 125, 729, 4913}};
    for (int dimension = 1; dimension <= MAX_DIMENSION; dimension++) {
        Hierarchy *hierarchy = hierarchy_create(unit_box(dimension), 1);
        for (int level = 0; level < 4; level++) {
            const Grid *grid = hierarchy_reach(hierarchy, level);
            const Mesh *mesh = grid->mesh;
            assert_int_equal(mesh->vertex_count, vertices[dimension - 1][level]);
            for (int c = 0; c < mesh->cell_count; c++)
                assert_close(grid->space->cells.volumes[c] * mesh->cell_count, 1, 1e-12, "volume");
            /* A hanging node would leave facets inside that belong to one cell only. */
            Mesh *bare = mesh_create(dimension, mesh->vertex_count, mesh->cell_count);
            memcpy(bare->cells, mesh->cells, sizeof(int) * mesh->cell_count * (dimension + 1));
            memcpy(bare->points, mesh->points, sizeof(double) * mesh->vertex_count * dimension);
            Error error;
            assert_true(mesh_find_boundary(bare, 1, &error));
            assert_int_equal(bare->facet_count, mesh->facet_count);
            mesh_free(bare);
        }
        hierarchy_free(hierarchy);
    }
}

static double *nodal_polynomial(Arena *arena, const Space *space)
{
    double *values = ARENA_NEW(arena, double, space->node_count);
    for (int n = 0; n < space->node_count; n++) {
        double sum = 0.3;
        for (int axis = 0; axis < space->dimension; axis++)
            sum += (axis + 1) * space_point(space, n)[axis];
        values[n] = pow(sum, space->degree);
    }
    return values;
}

static void interpolation_keeps_polynomials_of_the_elements_degree(void **state)
{
    for (int dimension = 1; dimension <= MAX_DIMENSION; dimension++)
        for (int degree = 1; degree <= 2; degree++) {
            Hierarchy *hierarchy = hierarchy_create(unit_box(dimension), degree);
            const Grid *grid = hierarchy_reach(hierarchy, 2);
            const double *exact = nodal_polynomial(*state, grid->space);
            double *fine = ARENA_NEW(*state, double, grid->space->node_count);
            transfer_interpolate(&grid->transfer, 1, nodal_polynomial(*state, grid->space->coarser),
                                 fine);
            for (int n = 0; n < grid->space->node_count; n++)
                assert_close(fine[n], exact[n], 1e-13, "interpolant");
            hierarchy_free(hierarchy);
        }
}

static const struct {
    int dimension;
    const char *equations, *condition;
} PROBLEMS[] = {{1, "-u'' = x*u^5 - (u + x)*(u - 1)", "dn(u) + 2*u = 1"},
                {1, "-((1 + x^2)*u')' + u*u' = u^2", "dn(u) + u^3 = 1"},
                {2, "-lap u + u^2 = s*sin(pi*x)*sin(pi*y)", "u = y"},
                {2, "lap u + u^2*v - u = 0; 5*lap v + lap u + 1 - u^2*v = 0", "dn(u) = y*u^2"},
                {3, "-lap u + dz(u)^2 = z*u^3", "dn(u) + y*u = 0"},
                {2, "-lap u = exp(x*u) + sin(u)", NULL}};

static void check_local_polynomials(Arena *arena, const System *system)
{
    const int m = system->field_count;
    const double t = 1.7;
    const double *u = random_vector(arena, system->size, 1);
    Line *lines = ARENA_NEW(arena, Line, system->space->node_count);
    for (int n = 0; n < system->space->node_count; n++)
        lines[n] = (Line){n % m, {0, 0.4}, {1, -0.6}, 0, 0};
    double *polynomials = local_polynomials(system, u, lines);
    double *moved = ARENA_NEW(arena, double, 2 * system->size);
    double *scratch = system_scratch(system);
    for (int n = 0; n < system->space->node_count; n += 1 + n / 16) {
        vector_copy(system->size, u, moved);
        for (int i = 0; i < m; i++)
            moved[n * m + i] = lines[n].base[i] + t * lines[n].direction[i];
        system_evaluate(system, moved, 0, moved + system->size, NULL, scratch);
        double value = 0;
        for (int k = system->model->degree; k >= 0; k--)
            value = value * t + polynomials[n * (system->model->degree + 1) + k];
        if (!system->fixed[n * m + n % m])
            assert_close(value, moved[system->size + n * m + n % m], 1e-12, "local polynomial");
    }
    free(scratch);
    free(polynomials);
}

static void local_polynomials_are_rows_of_the_residual(void **state)
{
    for (int c = 0; c < 2 * LENGTH(PROBLEMS); c++) {
        Levels *levels = make_levels(*state, PROBLEMS[c / 2].dimension, 1 + c % 2, 1,
                                     PROBLEMS[c / 2].equations, PROBLEMS[c / 2].condition);
        if (levels->model->degree != NOT_POLYNOMIAL)
            check_local_polynomials(*state, levels->operators[1]->system);
        levels_release(levels);
    }
}

/* With u = t (1 - x) on one cell, the equation is t - 1/2 - t^4/6: lumping would give t^4/2. */
static void integrals_are_consistent(void **state)
{
    Levels *levels = make_levels(*state, 1, 1, 0, "-u'' = 1 + u^4", NULL);
    double *c = local_polynomials(levels->operators[0]->system, (double[2]){0},
                                  (Line[]){{.direction = {1}}, {.equation = -1}});
    const double expected[] = {-0.5, 1, 0, 0, -1.0 / 6};
    for (int k = 0; k < LENGTH(expected); k++)
        assert_close(c[k], expected[k], 1e-15, "coefficient");
    free(c);
    levels_release(levels);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quadrature_is_exact_up_to_its_degree),
        cmocka_unit_test(refinement_has_the_stated_counts_and_conforms),
        cmocka_unit_test(interpolation_keeps_polynomials_of_the_elements_degree),
        cmocka_unit_test(local_polynomials_are_rows_of_the_residual),
        cmocka_unit_test(integrals_are_consistent),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
