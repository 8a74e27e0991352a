/* `convergence`: which solutions to tabulate, and against what. */
#include "lang/commands/handlers.h"

#include "lang/problem/prepare.h"
#include "lang/run/operands.h"
#include "results/convergence.h"

#include <math.h>
#include <stdlib.h>

/* Returns how many formulas there are, or -1. */
static int read_exact(Call *call, const Expr **exact)
{
    const Node *option = option_syntax(call, "exact");
    if (option && !read_field_formula(call, option, exact))
        return -1;
    for (int i = 0; i < call->operand_count; i++)
        if (call->operands[i]->kind == NODE_BINDING &&
            !read_field_formula(call, call->operands[i], exact))
            return -1;
    int count = 0;
    for (int i = 0; i < MAX_FIELDS; i++) {
        if (exact[i] && exact[i]->uses & USES_FIELD) {
            error_at(call->evaluator.error, exact[i]->place,
                     "an exact solution is a formula in the coordinates alone");
            return -1;
        }
        count += exact[i] != NULL;
    }
    return count;
}

static bool add_nearest(const Study *study, const Expr *const *exact, SolutionSet *set,
                        Error *error)
{
    Solution *nearest = study->solutions.items[0];
    double least = INFINITY;
    for (int i = 0; i < study->solutions.count; i++) {
        Solution *solution = study->solutions.items[i];
        double distance = 0;
        if (!gather_error(study_space(study), solution->values, study_model(study)->field_count,
                          exact, MEASURE_NORM, &distance, error))
            return false;
        nearest = distance < least ? solution : nearest;
        least = fmin(least, distance);
    }
    set_add(set, solution_share(nearest));
    return true;
}

/* Those that are named; or else the nearest to the exact solution; or else one of each class. */
static bool choose(Call *call, const Study *study, const Expr *const *exact, int formulas,
                   SolutionSet *set)
{
    if (call->operand_count > formulas - option_given(call, "exact")) {
        const bool *chosen = choose_solutions(call, study);
        for (int i = 0; chosen && i < study->solutions.count; i++)
            if (chosen[i])
                set_add(set, solution_share(study->solutions.items[i]));
        return chosen != NULL;
    }
    if (formulas > 0)
        return add_nearest(study, exact, set, call->evaluator.error);
    int *classes = study_classes(study);
    *set = study_class_firsts(study, classes);
    free(classes);
    return true;
}

static void print_table(const Console *console, const OrderTable *table, bool is_first)
{
    Text text = {0};
    text_append(&text, is_first ? "" : "\n");
    orders_print(&text, table);
    console_print(console, &text);
    text_free(&text);
}

bool command_convergence(Call *call, Error *error)
{
    const Study *study = workspace_study(call->workspace, error);
    const Expr *exact[MAX_FIELDS] = {0};
    const int formulas = study ? read_exact(call, exact) : -1;
    if (formulas < 0)
        return false;
    if (study->solutions.count == 0) {
        error_set(error, "there is no solution to tabulate");
        return error_hint(error, "run solve first");
    }
    SolutionSet set = {0};
    bool done = choose(call, study, exact, formulas, &set);
    for (int i = 0; i < set.count && done; i++) {
        OrderTable table;
        done = gather_orders(study, set.items[i], exact, &call->workspace->progress, &table, error);
        if (done)
            print_table(&call->workspace->console, &table, i == 0);
    }
    set_clear(&set);
    return done;
}
