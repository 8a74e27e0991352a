#include "output/orders.h"

#include "method/study/descent.h"
#include "output/wording.h"

#include <math.h>

/* Beside the solution's norm, a smaller difference is the solver's own error, and has no order. */
static const double NOISE = 1e-11;

bool orders_error(const Space *space, const double *values, int field_count,
                  const Expr *const *exact, Measure measure, double *result, Error *error)
{
    Arena arena = {0};
    bool done = true;
    *result = 0;
    for (int i = 0; i < field_count && done; i++) {
        if (!exact[i])
            continue;
        const Field field = {values + i, field_count};
        const Expr *difference = expr_subtract(&arena, expr_field(&arena, "u", 0), exact[i]);
        double part = 0;
        done = quantity_measure(&(Quantity){space, difference, &field, 1}, measure, &part, error);
        *result = hypot(*result, part);
    }
    arena_free(&arena);
    return done;
}

static void print_row(Text *text, int level, const Space *space, const double *norms,
                      const double *before, double noise)
{
    Text nodes = {0};
    text_append_count(&nodes, space->node_count);
    text_printf(text, "%7d %10.4g %11s", level, mesh_longest_edge(space->mesh),
                text_string(&nodes));
    text_free(&nodes);
    for (int i = 0; i < 2; i++) {
        text_printf(text, " %12.2e", norms[i]);
        if (norms[0] > noise && before[0] > noise)
            text_printf(text, " %6.2f", log2(before[i] / norms[i]));
        else
            text_printf(text, " %6s", "-");
    }
    text_append(text, "\n");
}

static bool print_rows(Text *text, const Descent *descent, int field_count,
                       const Expr *const *exact, double noise, Error *error)
{
    double before[2] = {NAN, NAN};
    for (int level = descent->coarsest + !exact; level <= descent->finest; level++) {
        const DescentLevel *seen = &descent->levels[level];
        double norms[2] = {seen->l2_change, seen->h1_change};
        for (int i = 0; exact && i < 2; i++)
            if (!orders_error(seen->space, seen->values, field_count, exact,
                              i ? MEASURE_H1_NORM : MEASURE_NORM, &norms[i], error))
                return false;
        print_row(text, level, seen->space, norms, before, noise);
        before[0] = norms[0];
        before[1] = norms[1];
    }
    return true;
}

bool orders_print(Text *text, const Study *study, const Solution *solution,
                  const Expr *const *exact, const Progress *progress, Error *error)
{
    const int field_count = study_model(study)->field_count;
    bool has_exact = false;
    for (int i = 0; i < field_count; i++)
        has_exact = has_exact || exact[i];
    Descent descent;
    bool done = study_descend(study, solution, progress, &descent, error);
    text_printf(text, "solution %d, P%d: ", solution->number, study_space(study)->degree);
    if (!has_exact && descent.coarsest == descent.finest) {
        text_printf(text, "no level below %d has it; solve on a finer level first\n", study->level);
    } else {
        text_printf(text, "the norms of u_h - %s\n%7s %10s %11s %12s %6s %12s %6s\n",
                    has_exact ? "u, its error" : "u_H, where H = 2h", "level", "h", "nodes", "L2",
                    "order", "H1", "order");
        done = done && print_rows(text, &descent, field_count, has_exact ? exact : NULL,
                                  NOISE * solution->traits.norm, error);
    }
    descent_free(&descent);
    return done;
}
