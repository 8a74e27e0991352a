/* The public interface, as a host sees it. */
#include "library/cbm.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static const char SINE[] = "domain [0, pi]; -u'' = a*sin(x); u = 0 on boundary";
static const double TOLERANCE = 1e-7;

static void run_well(cbm_workspace *workspace, const char *statements)
{
    assert_int_equal(cbm_run(workspace, statements), CBM_OK);
    assert_string_equal(cbm_error(workspace), "");
}

static void assert_number(cbm_workspace *workspace, const char *expression, double exact)
{
    const cbm_value *value = cbm_evaluate(workspace, expression, 0);
    assert_true(value && value->kind == CBM_NUMBER && fabs(value->number - exact) < TOLERANCE);
}

static void workspaces_are_independent(void **state)
{
    (void)state;
    cbm_workspace *one = cbm_open(NULL), *other = cbm_open(NULL);
    run_well(one, SINE);
    run_well(other, SINE);
    run_well(one, "a = 1; solve");
    assert_int_equal(cbm_run(other, "solve"), CBM_FAILED);
    assert_non_null(strstr(cbm_error(other), "'a' has no value"));
    run_well(other, "a = 2; solve");
    assert_number(one, "max(u[1])", 1);
    cbm_close(one);
    assert_number(other, "max(u[1])", 2);
    cbm_close(other);
}

static void arrays_hold_the_solution(void **state)
{
    (void)state;
    enum { POINTS = 3 };
    cbm_workspace *workspace = cbm_open(NULL);
    run_well(workspace, SINE);
    run_well(workspace, "a = 1; solve");
    const cbm_value *points = cbm_describe(workspace, CBM_POINTS, 0);
    const size_t count = points->count;
    const double second = points->numbers[1];
    const cbm_value *values = cbm_evaluate(workspace, "u[1]", 0);
    assert_true(values->kind == CBM_ARRAY && values->count == count && values->width == 1);
    assert_true(second > 0 && fabs(values->numbers[1] - sin(second)) < TOLERANCE);
    values = cbm_sample(workspace, "u^2", 1, POINTS, (const double[POINTS]){1, 4, NAN});
    assert_true(fabs(values->numbers[0] - sin(1) * sin(1)) < TOLERANCE);
    assert_true(isnan(values->numbers[1]) && isnan(values->numbers[2]));
    assert_int_equal(cbm_describe(workspace, CBM_CELLS, 0)->count, count - 1);
    assert_string_equal(cbm_describe(workspace, CBM_FUNCTIONS, 0)->items->text, "u");
    const cbm_value *row = cbm_describe(workspace, CBM_TABLE, 0)->items->items;
    assert_true(row[2].number == 0 && fabs(row[3].number + M_PI / 4) < TOLERANCE);
    assert_null(cbm_describe(workspace, CBM_POINTS, 2));
    assert_null(cbm_evaluate(workspace, "a = 2", 0));
    assert_null(cbm_evaluate(workspace, "", 0));
    cbm_close(workspace);
}

static void a_state_outlasts_changes(void **state)
{
    (void)state;
    cbm_workspace *workspace = cbm_open(NULL);
    run_well(workspace, SINE);
    run_well(workspace, "a = 1; solve");
    cbm_state *first = cbm_remember(workspace);
    run_well(workspace, "a = 2; solve");
    cbm_swap(workspace, first);
    assert_number(workspace, "a + max(u[1])", 2);
    cbm_swap(workspace, first);
    cbm_forget(first);
    assert_number(workspace, "a + max(u[1])", 4);
    cbm_close(workspace);
}

static void held_parameters_outlast_assignments(void **state)
{
    (void)state;
    cbm_workspace *workspace = cbm_open(NULL);
    assert_int_equal(cbm_hold(workspace, "a = 3; typo = 1"), CBM_OK);
    run_well(workspace, "a = 1; b = 2*a");
    const cbm_value *unused = cbm_release(workspace);
    assert_true(unused->count == 1 && strcmp(unused->items->text, "typo") == 0);
    run_well(workspace, "a = 1");
    assert_number(workspace, "a + b", 7);
    cbm_close(workspace);
}

static void interrupt_at_output(void *context, cbm_channel channel, const char *lines)
{
    if (channel == CBM_RESULT && strcmp(lines, "now\n") == 0)
        cbm_interrupt(*(cbm_workspace **)context);
}

static void it_goes_on_after_an_interrupt_and_quit(void **state)
{
    (void)state;
    cbm_workspace *workspace = NULL;
    workspace = cbm_open(&(cbm_host){
        .size = sizeof(cbm_host), .context = (void *)&workspace, .write = interrupt_at_output});
    assert_int_equal(cbm_run(workspace, "n = 3; while true { print \"now\" }"), CBM_INTERRUPTED);
    assert_int_equal(cbm_run(workspace, "n = n + 1; quit; n = 0"), CBM_QUIT);
    run_well(workspace, "n = n + 1");
    assert_number(workspace, "n", 5);
    cbm_close(workspace);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workspaces_are_independent),
        cmocka_unit_test(arrays_hold_the_solution),
        cmocka_unit_test(a_state_outlasts_changes),
        cmocka_unit_test(held_parameters_outlast_assignments),
        cmocka_unit_test(it_goes_on_after_an_interrupt_and_quit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
