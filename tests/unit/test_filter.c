/* The lazy walk through the candidates, against a list of them all. */
#include "problems.h"

#include "linalg/vector.h"
#include "method/companion/filters.h"

enum { LEVEL = 3 };

/* Of the zero function; every free node is new. */
static Candidates *all_candidates(Levels *levels, int level)
{
    Error error;
    return candidates_create(levels, level, &(SolutionSet){0}, NULL, &error);
}

static FilterReport filter_one_by_one(Arena *arena, const Candidates *all, const Filter *filter)
{
    const System *system = all->op->system;
    const Choices *choices = &all->parents->choices;
    double *u = ARENA_NEW(arena, double, 2 * system->size);
    double *scratch = system_scratch(system);
    FilterReport report = {0};
    const int total = (int)lround(pow(10, candidates_report(all).log10_count));
    for (int number = 0; number < total; number++) {
        for (int k = 0, digits = number; k < choices->node_count; k++) {
            const int roots = choices->start[k + 1] - choices->start[k];
            u[choices->nodes[k]] = choices->values[choices->start[k] + digits % roots];
            digits /= roots;
        }
        system_evaluate(system, u, 0, u + system->size, NULL, scratch);
        system_clear_fixed(system, u + system->size);
        const double residual = vector_norm(system->size, u + system->size);
        if (vector_largest(system->size, u, 1) >= filter->bound)
            report.by_bound++;
        else if (number > 0 && residual >= filter->locality * all->parents->residual)
            report.by_locality++;
        else if (number > 0 && residual >= filter->convergence * pow(0.5, 2 * LEVEL))
            report.by_convergence++;
        else
            report.kept++;
    }
    free(scratch);
    return report;
}

static void pruning_removes_what_testing_each_would(void **state)
{
    static const Filter filters[] = {{INFINITY, INFINITY, INFINITY},
                                     {INFINITY, INFINITY, 13},
                                     {600, INFINITY, INFINITY},
                                     {INFINITY, 2e4, 15},
                                     {1e-9, INFINITY, INFINITY}};
    Levels *levels = make_levels(*state, 1, 1, LEVEL, "-u'' = (1 + x)*u^3 + 3*u^2 + 1", NULL);
    Candidates *all = all_candidates(levels, LEVEL);
    for (int f = 0; f < LENGTH(filters); f++) {
        Error error;
        Candidates *walked = candidates_filter(all, &filters[f], 100000, NULL, &error);
        const FilterReport expected = filter_one_by_one(*state, all, &filters[f]);
        assert_int_equal(walked->filtered.kept, expected.kept);
        assert_close(walked->filtered.by_bound, expected.by_bound, 0, "by bound");
        assert_close(walked->filtered.by_locality, expected.by_locality, 0, "by locality");
        assert_close(walked->filtered.by_convergence, expected.by_convergence, 0, "by convergence");
        assert_close(walked->filtered.by_budget, 0, 0, "by budget");
        candidates_release(walked);
    }
    candidates_release(all);
    levels_release(levels);
}

static void the_budget_takes_the_fewest_far_roots_first(void **state)
{
    enum { BUDGET = 500, FREE_NODES = 128 };
    Levels *levels = make_levels(*state, 1, 1, 7, "-u'' = u^2 + 1", NULL);
    Candidates *all = all_candidates(levels, 7);
    Error error;
    Candidates *walked = candidates_filter(all, &all->filter, BUDGET, NULL, &error);
    assert_int_equal(walked->count, BUDGET);
    assert_close(walked->filtered.by_budget, ldexp(1, FREE_NODES), 1e-12, "unseen");
    for (int k = 0; k < BUDGET; k++)
        assert_int_equal(walked->visited[k].far_roots, (k > 0) + (k > FREE_NODES));
    candidates_release(walked);
    candidates_release(all);
    levels_release(levels);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pruning_removes_what_testing_each_would),
        cmocka_unit_test(the_budget_takes_the_fewest_far_roots_first),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
