#include "output/show.h"

#include "output/wording.h"

#include <math.h>

static void print_measures(Text *text, const SolutionDetails *details)
{
    static const char *const titles[MEASURE_COUNT] = {[MEASURE_MIN] = "min",
                                                      [MEASURE_MAX] = "max",
                                                      [MEASURE_INTEGRAL] = "integral",
                                                      [MEASURE_NORM] = "norm",
                                                      [MEASURE_H1_NORM] = "h1norm"};
    text_printf(text, "%8s", "");
    for (int measure = 0; measure < MEASURE_COUNT; measure++)
        text_printf(text, " %12s", titles[measure]);
    for (int field = 0; field < details->field_count; field++) {
        text_printf(text, "\n  %-6s", details->field_names[field]);
        for (int measure = 0; measure < MEASURE_COUNT; measure++)
            text_printf(text, " %12.6g", details->measures[field][measure]);
    }
    for (int i = details->field_count; i < details->field_count + details->number_count; i++)
        text_printf(text, "\n  %s = %.10g", details->field_names[i], details->solution->values[i]);
    text_append(text, "\n");
}

static void print_eigenvalues(Text *text, const Spectrum *spectrum)
{
    Text line = {0};
    for (int k = 0; k < spectrum->count; k++) {
        const double imaginary = fabs(spectrum->imaginary[k]);
        const bool is_pair = imaginary > 1e-5 * fabs(spectrum->real[k]);
        text_printf(&line, "%s%.5g", k > 0 ? ", " : "", spectrum->real[k]);
        if (is_pair)
            text_printf(&line, " +- %.5gi", imaginary);
        k += is_pair;
    }
    text_append(&line, !spectrum->converged ? " (these did not converge)"
                       : spectrum->unsettled > 0
                           ? " (some change with the mesh, and may be far off)"
                           : ", ...");
    if (spectrum->count > 0)
        text_append_wrapped(text, "  eigenvalues: ", text_string(&line));
    text_free(&line);
}

static void print_status(Text *text, const Solution *solution)
{
    static const char *const meanings[] = {
        [STATUS_UNCONFIRMED] = "it has not been seen to converge, and may be a mesh artefact",
        [STATUS_CONFIRMED] = "it converges as the mesh is refined",
        [STATUS_DEGENERATE] = "an eigenvalue cannot be told from zero",
        [STATUS_FAMILY] = "it stands for all its rotations or translates"};
    text_printf(text, "  %s: %s\n", status_name(solution->status), meanings[solution->status]);
    if (isfinite(solution->error))
        text_printf(text, "  estimated relative error in L2: %.1g\n", solution->error);
    const Stage *stage = &solution->stages[solution->stage_count - 1];
    if (isfinite(stage->l2_change))
        text_printf(text, "  change from its parent: %.2g in L2, %.2g in H1\n", stage->l2_change,
                    stage->h1_change);
}

static void print_images(Text *text, const SolutionDetails *details)
{
    Text line = {0};
    for (int i = 0; i < details->image_count; i++)
        text_printf(&line, "%s%d", i > 0 ? ", " : "", details->images[i]);
    text_append_wrapped(text, "  images under symmetry: ", text_string(&line));
    text_free(&line);
}

void show_print(Text *text, const SolutionDetails *details)
{
    const Solution *solution = details->solution;
    text_printf(text, "solution %d on level %d, first found on level %d by %s\n", solution->number,
                details->level, solution->found_level, origin_name(solution->origin));
    print_measures(text, details);
    if (solution->index != INDEX_UNKNOWN)
        text_printf(text, "  index: %d, %s\n", solution->index,
                    solution->index == 0 ? "stable" : "unstable");
    print_eigenvalues(text, &details->spectrum);
    if (isfinite(details->energy))
        text_printf(text, "  energy: %.6g\n", details->energy);
    print_status(text, solution);
    print_images(text, details);
}
