/* The solutions at one value of a diagram's parameter. */
#include "method/continuation/trace.h"

#include "linalg/vector.h"
#include "method/continuation/seeds.h"
#include "method/continuation/tracer.h"
#include "method/levels/unbounded.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* Next to a fold or a pitchfork, a straight line in t is a poor guess, so the segment is bisected
 * along the branch first. */
static double *guess_on_segment(Tracer *tracer, const BranchPoint *point, double t)
{
    const int n = tracer->size;
    const bool has_event = point[0].event != NO_EVENT || point[1].event != NO_EVENT;
    double *ends[2] = {tracer_new_point(tracer, point[0].x), tracer_new_point(tracer, point[1].x)};
    double *chord = tracer_chord(tracer, ends[0], ends[1]);
    double *middle = tracer_new_point(tracer, NULL);
    for (int k = 0;; k++) {
        const bool bisect = has_event && k < TAKE_BISECTIONS;
        const double share = bisect ? 0.5 : (t - ends[0][n]) / (ends[1][n] - ends[0][n]);
        vector_combine(n + 1, 2, (double[]){1 - share, share}, (const double *const *)ends, middle);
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

static double height_of_branches(const Diagram *diagram, const Operator *op)
{
    double height = op->scales->smallest;
    for (int b = 0; b < diagram->branch_count; b++) {
        const Branch *branch = &diagram->branches[b];
        height = fmax(height, function_typed_height(op, branch->points[branch->count / 2].x));
    }
    return height;
}

/* The branches fall short where one was lost, and between the places of an event on the tracing
 * level and on the diagram's own. */
static bool complete_by_solve(const Diagram *diagram, Levels *levels, double value,
                              const SolveOptions *options, const Progress *progress, Solved *taken,
                              Error *error)
{
    if (!diagram_allows_more(diagram, value, taken->solutions.count))
        return true;
    Solved solved;
    const bool done = solve_whole_domain(levels, options, progress, &solved, error);
    const bool is_longer = done && solved.solutions.count > taken->solutions.count;
    Solved *dropped = is_longer ? taken : &solved;
    set_clear(&dropped->solutions);
    levels_release(dropped->adapted);
    if (is_longer)
        *taken = solved;
    return done;
}

bool diagram_take(const Diagram *diagram, Levels *levels, double value, const Progress *progress,
                  Solved *solved, Error *error)
{
    const int level = diagram->trace_level;
    Levels *along = diagram_levels(levels, diagram, error);
    if (!along)
        return false;
    const double t = (value - diagram->from) / (diagram->to - diagram->from);
    Tracer tracer =
        tracer_open(along, level, height_of_branches(diagram, along->operators[level]), progress);
    SolutionSet guesses = {0};
    for (int b = 0; b < diagram->branch_count; b++) {
        const Branch *branch = &diagram->branches[b];
        for (const BranchPoint *point = branch->points; point + 1 < branch->points + branch->count;
             point++) {
            const double ends[2] = {diagram_t(diagram, point), diagram_t(diagram, point + 1)};
            if ((ends[0] - t) * (ends[1] - t) <= 0 && ends[0] != ends[1])
                set_add(&guesses,
                        solution_create(guess_on_segment(&tracer, point, t), ORIGIN_BRANCH, level));
        }
    }
    tracer_close(&tracer);
    levels_release(along);
    const SolveOptions options = {.level = diagram->accuracy > 0 ? LEVEL_AUTOMATIC : diagram->level,
                                  .bound = diagram->bound,
                                  .effort = 1,
                                  .accuracy = diagram->accuracy};
    Levels *traced = diagram_adapt(levels, diagram, error);
    const bool done =
        traced && solve_from(traced, &guesses, level, &options, progress, solved, error) &&
        (!levels_are_cut(levels) || unbounded_settle(solved, traced, &options, progress, error));
    levels_release(traced);
    set_clear(&guesses);
    return done && complete_by_solve(diagram, levels, value, &options, progress, solved, error);
}
