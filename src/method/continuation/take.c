/* The solutions at one value of a diagram's parameter. */
#include "method/continuation/diagram.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/continuation/seeds.h"

#include <math.h>
#include <stdlib.h>

enum { BISECTIONS = 12 };

/* Next to a fold or a pitchfork, a straight line in t is a poor guess, so the segment is bisected
 * along the branch first. */
static double *guess_on_segment(Tracer *tracer, const BranchPoint *point, double t)
{
    const int n = tracer->size;
    double *ends[2] = {tracer_new_point(tracer, point[0].x), tracer_new_point(tracer, point[1].x)};
    double *chord = tracer_new_point(tracer, ends[1]);
    double *middle = tracer_new_point(tracer, NULL);
    vector_add(n + 1, -1, ends[0], chord);
    for (int k = 0; k <= BISECTIONS; k++) {
        const bool bisect =
            k < BISECTIONS && (point[0].event != NO_EVENT || point[1].event != NO_EVENT);
        const double share = bisect ? 0.5 : (t - ends[0][n]) / (ends[1][n] - ends[0][n]);
        vector_copy(n + 1, ends[0], middle);
        vector_scale(n + 1, 1 - share, middle);
        vector_add(n + 1, share, ends[1], middle);
        tracer_keep_symmetries(tracer, middle);
        if (!bisect || !tracer_correct(tracer, middle, chord))
            break;
        vector_copy(n + 1, middle, ends[(middle[n] - t) * (ends[1][n] - ends[0][n]) > 0]);
    }
    free(ends[0]);
    free(ends[1]);
    free(chord);
    return middle;
}

static double height_of(const Diagram *diagram, const Levels *base)
{
    double height = base->scales.smallest;
    for (int b = 0; b < diagram->branch_count; b++) {
        const Branch *branch = &diagram->branches[b];
        height = fmax(height, scaled_height(&base->scales, diagram->size,
                                            branch->points[branch->count / 2].x));
    }
    return height;
}

bool study_take(Study *study, double value, const Progress *progress, Error *error)
{
    const Diagram *diagram = study->diagram;
    Levels *base = levels_for_diagram(study->levels, diagram, diagram->trace_level, error);
    if (!base)
        return false;
    const Family family = {base,        diagram->parameter,       diagram->from,
                           diagram->to, height_of(diagram, base), progress};
    const double t = (value - diagram->from) / (diagram->to - diagram->from);
    Tracer tracer = tracer_open(&family, diagram->trace_level);
    SolutionSet guesses = {0};
    for (int b = 0; b < diagram->branch_count; b++) {
        const Branch *branch = &diagram->branches[b];
        for (const BranchPoint *point = branch->points; point + 1 < branch->points + branch->count;
             point++)
            if ((diagram_t(diagram, point) - t) * (diagram_t(diagram, point + 1) - t) <= 0 &&
                diagram_t(diagram, point) != diagram_t(diagram, point + 1))
                set_add(&guesses, solution_create(guess_on_segment(&tracer, point, t),
                                                  ORIGIN_BRANCH, diagram->trace_level));
    }
    tracer_close(&tracer);
    levels_release(base);
    const bool done =
        study_follow(study, &guesses, diagram->trace_level, diagram->level, progress, error);
    set_clear(&guesses);
    return done;
}
