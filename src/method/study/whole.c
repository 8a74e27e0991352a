/* The commands that replace all that a study has found: `solve`, `diagram` and `take`. */
#include "method/study/study.h"

#include "base/memory.h"
#include "method/continuation/seeds.h"
#include "method/continuation/trace.h"
#include "method/levels/unbounded.h"
#include "method/maps/survey.h"
#include "method/solutions/catalogue.h"
#include "operator/functions.h"

#include <stdlib.h>

/* Takes over the solutions, if there is a result. */
static void adopt(Study *study, const Solved *solved)
{
    if (solved->level < 0)
        return;
    study_reset(study);
    if (solved->adapted)
        study_replace_levels(study, solved->adapted);
    study->level = solved->level;
    study->solutions = solved->solutions;
    study->last_number = solved->solutions.count;
    study->verdict = solved->verdict;
}

bool study_solve(Study *study, const SolveOptions *options, const Progress *progress, Error *error)
{
    Solved solved;
    const bool done =
        solve_whole_domain(levels_base(study->levels), options, progress, &solved, error);
    adopt(study, &solved);
    if (solved.adapted) {
        study->accuracy = options->accuracy;
        study->keeps_degree = options->keeps_degree;
    }
    return done;
}

/* Takes over one of the two, unless both are NULL. */
static bool adopt_diagram(Study *study, Diagram *diagram, Map *map, const Progress *progress,
                          Error *error)
{
    if (!diagram && !map)
        return false;
    diagram_release(study->diagram);
    map_release(study->map);
    study->diagram = diagram;
    study->map = map;
    study->latest = LATEST_DIAGRAM;
    return progress_continue(progress, error);
}

bool study_diagram(Study *study, const char *parameter, double from, double to,
                   const SolveOptions *options, const Progress *progress, Error *error)
{
    Diagram *diagram =
        diagram_trace(levels_base(study->levels), parameter, from, to, options, progress, error);
    return adopt_diagram(study, diagram, NULL, progress, error);
}

bool study_map(Study *study, const ParameterRange ranges[2], const SolveOptions *options,
               const Progress *progress, Error *error)
{
    Map *map = map_survey(levels_base(study->levels), ranges, options, progress, error);
    return adopt_diagram(study, NULL, map, progress, error);
}

int study_diagram_ranges(const Study *study, ParameterRange ranges[2])
{
    const Map *map = study->map;
    for (int axis = 0; map && axis < 2; axis++)
        ranges[axis] = (ParameterRange){map->parameters[axis], map->from[axis], map->to[axis]};
    if (study->diagram)
        ranges[0] =
            (ParameterRange){study->diagram->parameter, study->diagram->from, study->diagram->to};
    return map ? 2 : study->diagram != NULL;
}

bool study_take(Study *study, const double *values, bool keeps_degree, const Progress *progress,
                Error *error)
{
    const Map *map = study->map;
    Levels *levels = levels_base(study->levels);
    Solved solved = {.level = -1};
    const bool done =
        map ? map_take(map, levels, values,
                       &(SolveOptions){map->level, map->bound, 1, map->accuracy, keeps_degree},
                       progress, &solved, error)
            : diagram_take(study->diagram, levels, values[0], progress, &solved, error);
    adopt(study, &solved);
    return done;
}

static void fill_with_image(Study *points, const Branch *branch, int g)
{
    const Operator *op = points->levels->operators[points->level];
    set_clear(&points->solutions);
    for (int k = 0; k < branch->count; k++) {
        Solution *solution =
            solution_create(function_create(op, NULL), ORIGIN_BRANCH, points->level);
        group_apply(points->levels->group, op, g, branch->points[k].x, solution->values);
        solution->number = k + 1;
        solution->index = branch->points[k].index;
        solution_add_stage(solution, &(Stage){.level = points->level, .index = solution->index});
        set_add(&points->solutions, solution);
    }
}

/* The middle point has the symmetries of the branch, and no more. */
static bool repeats_an_image(const Study *points, const Branch *branch, int g)
{
    const Operator *op = points->levels->operators[points->level];
    const double *middle = branch->points[branch->count / 2].x;
    const double *image = points->solutions.items[branch->count / 2]->values;
    const double radius = SAFETY * same_within(points->levels, function_height(op, middle));
    for (int earlier = 0; earlier < g; earlier++)
        if (group_relates(points->levels->group, op, earlier, image, middle, radius))
            return true;
    return false;
}

bool study_visit_branch(const Study *study, int branch, BranchVisitor *visit, void *context,
                        Error *error)
{
    const Diagram *diagram = study->diagram;
    const Branch *own = &diagram->branches[branch];
    Levels *along = diagram_levels(levels_base(study->levels), diagram, error);
    if (!along)
        return false;
    Study *points = COPY(Study, (&(Study){.levels = along, .level = diagram->trace_level}), 1);
    bool going = true;
    for (int g = 0; g < (own->rotates ? 1 : along->group->count) && going; g++) {
        fill_with_image(points, own, g);
        going = repeats_an_image(points, own, g) || visit(context, points, error);
    }
    study_free(points);
    return going;
}
