#include "lang/plotting/diagram.h"

#include "base/file_kind.h"
#include "base/memory.h"
#include "lang/eval/results.h"
#include "lang/run/call.h"
#include "lang/run/operands.h"
#include "linalg/vector.h"
#include "operator/group.h"
#include "plot/diagrams/bifurcation.h"
#include "plot/diagrams/map.h"
#include "results/measures.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Workspace *workspace;
    const Diagram *diagram;
    Figure *figure;
    const Node *measures[MAX_PANELS]; /* NULL for the norm of the first field */
    Explorer *explorer;               /* or NULL */
    int branch;
    int drawn;       /* the images of this branch so far */
    double *heights; /* [image][panel][point] */
} Drawing;

/* The measure sees the branch's points as the solutions, and each in turn as u, with its own value
 * of the parameter. */
bool measure_on_branch(Workspace *workspace, int branch, const Node *measure, Study *points, int k,
                       double *height, Error *error)
{
    if (!measure)
        return gather_measure(points, points->solutions.items[k], 0, MEASURE_NORM, height, error);
    State *state = &workspace->state;
    Study *own = state->study;
    state->study = points;
    const Diagram *diagram = own->diagram;
    Meaning *parameter = meaning_share(names_find(&state->given.names, diagram->parameter));
    const double value = diagram_value(diagram, &diagram->branches[branch].points[k]);
    names_set(&state->given.names, meaning_of_value(parameter->name, value_number(value)));
    Evaluator evaluator = evaluator_start(workspace, error);
    evaluator.subject = (Subject){.given = true, .number = k + 1, .place = measure->place};
    bool done = evaluate_number(&evaluator, measure, height);
    if (done && !evaluator.subject.used)
        done = error_at(error, measure->place, "this does not measure a solution");
    if (!done && !error->interrupted)
        error_hint(error, "a diagram shows a number for each solution, such as max(%s) or norm(%s)",
                   study_model(points)->problem.fields[0], study_model(points)->problem.fields[0]);
    evaluator_finish(&evaluator);
    names_set(&state->given.names, parameter);
    state->study = own;
    return done;
}

/* Images that the measure does not tell apart are drawn once. */
static bool repeats_a_curve(const Drawing *drawing, const double *heights, int count)
{
    const double slack = 1e-6 * vector_largest(count, heights, 1);
    for (int back = 1; back <= drawing->drawn; back++) {
        const double *other = heights - (ptrdiff_t)back * drawing->figure->panel_count * count;
        int same = 0;
        while (same < count && fabs(heights[same] - other[same]) <= slack)
            same++;
        if (same == count)
            return true;
    }
    return false;
}

static bool draw_image(void *context, Study *points, Error *error)
{
    Drawing *drawing = context;
    const int count = points->solutions.count;
    bool is_new = false;
    for (int p = 0; p < drawing->figure->panel_count; p++) {
        double *heights =
            drawing->heights + (size_t)(drawing->drawn * drawing->figure->panel_count + p) * count;
        for (int k = 0; k < count; k++)
            if (!measure_on_branch(drawing->workspace, drawing->branch, drawing->measures[p],
                                   points, k, &heights[k], error))
                return false;
        if (repeats_a_curve(drawing, heights, count))
            continue;
        is_new = true;
        figure_show_branch(&drawing->figure->panels[p], drawing->diagram, drawing->branch, heights);
    }
    const int panels = drawing->figure->panel_count;
    if (drawing->explorer && is_new)
        explorer_add(drawing->explorer, drawing->diagram, drawing->branch, points, panels,
                     drawing->heights + (size_t)drawing->drawn * panels * count);
    drawing->drawn++;
    return progress_continue(&drawing->workspace->progress, error);
}

static bool read_measures(Call *call, const Study *study, Drawing *drawing, const char **path)
{
    Figure *figure = drawing->figure;
    for (int i = 0; i < call->operand_count; i++) {
        const Node *operand = call->operands[i];
        if (workspace_string(call->workspace, operand)) {
            *path = workspace_string(call->workspace, operand);
            continue;
        }
        if (figure->panel_count == MAX_PANELS)
            return error_at(call->evaluator.error, operand->place,
                            "a plot has room for %d measures", MAX_PANELS);
        drawing->measures[figure->panel_count] = operand;
        figure_add_panel(figure, operand_text(&figure->arena, operand));
    }
    if (figure->panel_count == 0)
        figure_add_panel(figure, arena_printf(&figure->arena, "norm(%s)",
                                              study_model(study)->problem.fields[0]));
    return true;
}

static bool plot_map(Call *call, const Map *map, Figure *figure, const char **path)
{
    for (int i = 0; i < call->operand_count; i++) {
        *path = workspace_string(call->workspace, call->operands[i]);
        if (!*path)
            return error_at(
                call->evaluator.error, call->operands[i]->place,
                "the axes of a diagram over two parameters are those, and it shows no measure");
    }
    if (*path && file_kind_by_name(*path) == FILE_PAGE)
        return error_set(call->evaluator.error,
                         "only a diagram over one parameter makes a web page");
    for (int axis = 0; axis < 2; axis++)
        if ((axis ? figure->y : figure->x).is_logarithmic && map->to[axis] <= 0)
            return error_set(call->evaluator.error,
                             "a logarithmic axis shows only what is positive");
    figure_show_map(figure, map);
    return true;
}

bool plot_diagram(Call *call, const Study *study, Figure *figure, Explorer *explorer,
                  const char **path)
{
    if (study->map)
        return plot_map(call, study->map, figure, path);
    Error *error = call->evaluator.error;
    Drawing drawing = {
        .workspace = call->workspace, .diagram = require_diagram(study, error), .figure = figure};
    bool done = drawing.diagram && read_measures(call, study, &drawing, path) &&
                (drawing.diagram->branch_count > 0 ||
                 error_set(error, "the diagram has no branch to plot"));
    drawing.explorer = *path && file_kind_by_name(*path) == FILE_PAGE ? explorer : NULL;
    for (; done && drawing.branch < drawing.diagram->branch_count; drawing.branch++) {
        drawing.drawn = 0;
        drawing.heights = NEW(double, (size_t)MAX_SYMMETRIES * figure->panel_count *
                                          drawing.diagram->branches[drawing.branch].count);
        done = study_visit_branch(study, drawing.branch, draw_image, &drawing, error);
        free(drawing.heights);
    }
    if (done)
        figure_finish_diagram(figure, drawing.diagram);
    return done;
}
