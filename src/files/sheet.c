#include "files/sheet.h"

#include "base/memory.h"
#include "files/literal.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double point[MAX_DIMENSION];
    int node;
} Located;

static int compare_located(const void *first, const void *second)
{
    const Located *a = first, *b = second;
    for (int axis = MAX_DIMENSION - 1; axis >= 0; axis--)
        if (a->point[axis] != b->point[axis])
            return a->point[axis] < b->point[axis] ? -1 : 1;
    return a->node - b->node;
}

Sheet sheet_create(const Export *export)
{
    const Problem *problem = &study_model(export->study)->problem;
    const Space *space = study_space(export->study);
    const int count = space->node_count;
    Sheet sheet = {.export = export,
                   .problem = problem,
                   .space = space,
                   .nodes = NEW(int, count),
                   .rows = NEW(int, count),
                   .width = problem->field_count + problem->number_count,
                   .axes = problem->axes};
    static const char *const share[] = {"share"};
    if (model_is_stretched(study_model(export->study))) {
        sheet.width++;
        sheet.axes = share;
    }
    sheet.column_count =
        export->column_count > 0 ? export->column_count : export->chosen.count * sheet.width;
    sheet.cell_degree = space->degree == 2 && study_element_degree(export->study) == 2 ? 2 : 1;
    sheet.pieces = space->degree > sheet.cell_degree
                       ? element_subdivide(space->cells.element, &sheet.piece_nodes)
                       : 1;
    sheet.cell_count = sheet.pieces * space->cells.count;
    Located *located = NEW(Located, count);
    for (int node = 0; node < count; node++) {
        located[node].node = node;
        memcpy(located[node].point, space_point(space, node), space->dimension * sizeof(double));
    }
    qsort(located, count, sizeof *located, compare_located);
    for (int row = 0; row < count; row++) {
        sheet.nodes[row] = located[row].node;
        sheet.rows[located[row].node] = row;
    }
    free(located);
    return sheet;
}

void sheet_free(Sheet *sheet)
{
    free(sheet->nodes);
    free(sheet->rows);
    free(sheet->piece_nodes);
}

static bool is_coordinate(const Sheet *sheet, int column)
{
    return column % sheet->width == sheet->problem->field_count + sheet->problem->number_count;
}

void sheet_write_name(FILE *stream, const Sheet *sheet, int column,
                      void (*write_text)(FILE *, const char *))
{
    if (sheet->export->column_count > 0)
        write_text(stream, sheet->export->columns[column].name);
    else
        fprintf(stream, "%s[%d]",
                is_coordinate(sheet, column) ? sheet->problem->axes[0]
                                             : sheet->problem->fields[column % sheet->width],
                sheet->export->chosen.items[column / sheet->width]->number);
}

double sheet_value(const Sheet *sheet, int row, int column)
{
    if (sheet->export->column_count > 0)
        return sheet->export->columns[column].values[sheet->nodes[row]];
    const Study *study = sheet->export->study;
    const double *values = sheet->export->chosen.items[column / sheet->width]->values;
    if (!is_coordinate(sheet, column))
        return values[study_model(study)->field_count * sheet->nodes[row] + column % sheet->width];
    const Frame frame = study_frame(study, values);
    return frame.origin[0] + frame.stretch[0] * *space_point(sheet->space, sheet->nodes[row]);
}

void sheet_write_column(FILE *stream, const Sheet *sheet, int column, const char *separator)
{
    for (int row = 0; row < sheet->space->node_count; row++) {
        fputs(row > 0 ? separator : "", stream);
        write_real(stream, sheet_value(sheet, row, column));
    }
}

void sheet_write_point(FILE *stream, const Sheet *sheet, int row, const char *separator)
{
    for (int axis = 0; axis < sheet->space->dimension; axis++) {
        fputs(axis > 0 ? separator : "", stream);
        write_real(stream, space_point(sheet->space, sheet->nodes[row])[axis]);
    }
}

/* The sign of the determinant of the edges from vertex 0. */
static bool is_inverted(const Space *space, const int *nodes)
{
    double e[MAX_DIMENSION][MAX_DIMENSION] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int v = 0; v < space->dimension; v++)
        for (int axis = 0; axis < space->dimension; axis++)
            e[v][axis] =
                space_point(space, nodes[v + 1])[axis] - space_point(space, nodes[0])[axis];
    double determinant = 0;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        determinant += e[0][i] * (e[1][j] * e[2][k] - e[1][k] * e[2][j]);
    }
    return determinant < 0;
}

static int node_between(const Element *element, int v, int w)
{
    int a = 0;
    while (element->indices[a][v] == 0 || element->indices[a][w] == 0)
        a++;
    return a;
}

int sheet_cell(const Sheet *sheet, int cell, int *rows)
{
    static const int edges[][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
    const Element *element = element_lagrange(sheet->space->dimension, sheet->cell_degree);
    const int *whole = simplex_nodes(&sheet->space->cells, cell / sheet->pieces);
    int nodes[MAX_ELEMENT_NODES] = {0};
    for (int a = 0; a < element->node_count; a++)
        nodes[a] = whole[sheet->piece_nodes
                             ? sheet->piece_nodes[cell % sheet->pieces * element->node_count + a]
                             : a];
    const int swap = is_inverted(sheet->space, nodes);
    const int vertices[MAX_VERTICES] = {swap, 1 - swap, 2, 3};
    for (int v = 0; v < MAX_VERTICES && v <= element->dimension; v++)
        *rows++ = sheet->rows[nodes[vertices[v]]];
    for (int e = 0; e < LENGTH(edges) && e < element->node_count - element->dimension - 1; e++) {
        const int a = node_between(element, vertices[edges[e][0]], vertices[edges[e][1]]);
        *rows++ = sheet->rows[nodes[a]];
    }
    return element->node_count;
}

void sheet_write_cell(FILE *stream, const Sheet *sheet, int cell, const char *separator)
{
    int rows[MAX_ELEMENT_NODES] = {0};
    const int count = sheet_cell(sheet, cell, rows);
    for (int a = 0; a < count; a++)
        fprintf(stream, "%s%d", a > 0 ? separator : "", rows[a]);
}
