#include "output/show.h"

#include "base/memory.h"
#include "output/table.h"

#include <math.h>

static const Measure shown[] = {MEASURE_MIN, MEASURE_MAX, MEASURE_INTEGRAL, MEASURE_NORM,
                                MEASURE_H1_NORM};

static void print_last_stage(Text *text, const Stage *stage)
{
    if (isfinite(stage->l2_change))
        text_printf(text, "  change from its parent: %.2g in L2, %.2g in H1\n", stage->l2_change,
                    stage->h1_change);
    text_printf(text, "  Newton steps on this level: %d\n", stage->iterations);
}

bool show_print(Text *text, const Study *study, const Solution *solution, Error *error)
{
    const Problem *problem = &study_model(study)->problem;
    text_printf(text, "solution %d on level %d, first found on level %d (%s)\n%8s",
                solution->number, study->level, solution->found_level,
                origin_name(solution->origin), "");
    table_print_titles(text, shown, LENGTH(shown));
    for (int field = 0; field < problem->field_count; field++) {
        text_printf(text, "\n  %-6s", problem->fields[field]);
        if (!table_print_measures(text, study, solution, field, shown, LENGTH(shown), error))
            return false;
    }
    text_append(text, "\n");
    if (solution->stage_count > 0)
        print_last_stage(text, &solution->stages[solution->stage_count - 1]);
    return true;
}
