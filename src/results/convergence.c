#include "results/convergence.h"

#include "method/study/descent.h"

#include <math.h>

/* Beside the solution's norm, a smaller difference is the solver's own error, and has no order. */
static const double NOISE = 1e-11;

bool gather_error(const Space *space, const double *values, int field_count,
                  const Expr *const *exact, Measure measure, double *result, Error *error)
{
    Arena arena = {0};
    bool done = true;
    *result = 0;
    for (int i = 0; i < field_count && done; i++) {
        if (!exact[i])
            continue;
        const Field field = {values + i, field_count, i};
        const Expr *difference = expr_subtract(&arena, expr_field(&arena, "u", 0), exact[i]);
        double part = 0;
        done = quantity_measure(&(Quantity){space, difference, &field, 1, 0, NULL}, measure, &part,
                                error);
        *result = hypot(*result, part);
    }
    arena_free(&arena);
    return done;
}

static bool add_rows(OrderTable *table, const Descent *descent, int adapted_level, int field_count,
                     const Expr *const *exact, Error *error)
{
    /* The coarsest level has an error, but no change. */
    const int first = table->has_exact ? descent->coarsest : descent->coarsest + 1;
    for (int level = first; level <= descent->finest; level++) {
        const DescentLevel *seen = &descent->levels[level];
        OrderRow *row = &table->rows[table->row_count++];
        *row = (OrderRow){.level = level,
                          .nodes = seen->space->node_count,
                          .adapted_degree =
                              adapted_level > 0 && level >= adapted_level ? seen->space->degree : 0,
                          .refines = level != adapted_level,
                          .longest_edge = mesh_longest_edge(seen->space->mesh),
                          .l2.size = seen->l2_change,
                          .h1.size = seen->h1_change};
        if (!table->has_exact)
            continue;
        if (!gather_error(seen->space, seen->values, field_count, exact, MEASURE_NORM,
                          &row->l2.size, error) ||
            !gather_error(seen->space, seen->values, field_count, exact, MEASURE_H1_NORM,
                          &row->h1.size, error))
            return false;
    }
    return true;
}

static void set_order(NormOnLevel *norm, const NormOnLevel *coarser)
{
    norm->has_order = true;
    norm->order = log2(coarser->size / norm->size);
}

static void find_orders(OrderTable *table, double noise)
{
    for (int i = 1; i < table->row_count; i++) {
        OrderRow *row = &table->rows[i];
        const OrderRow *coarser = &table->rows[i - 1];
        if (row->refines && (coarser->refines || table->has_exact) && row->l2.size > noise &&
            coarser->l2.size > noise) {
            set_order(&row->l2, &coarser->l2);
            set_order(&row->h1, &coarser->h1);
        }
    }
}

bool gather_orders(const Study *study, const Solution *solution, const Expr *const *exact,
                   const Progress *progress, OrderTable *table, Error *error)
{
    const int field_count = study_model(study)->field_count;
    *table = (OrderTable){
        .number = solution->number, .level = study->level, .degree = study_uniform_degree(study)};
    for (int i = 0; i < field_count; i++)
        table->has_exact = table->has_exact || exact[i];
    Descent descent;
    const bool done =
        study_descend(study, solution, progress, &descent, error) &&
        add_rows(table, &descent, study_adapted_level(study), field_count, exact, error);
    descent_free(&descent);
    find_orders(table, NOISE * solution->traits.norm);
    return done;
}
