/* What all formats of export share: a row for each node, sorted by z, then y, then x, and a column
 * for each field of each solution. */
#ifndef CBM_FILES_SHEET_H
#define CBM_FILES_SHEET_H

#include "base/file.h"
#include "files/export.h"

typedef struct {
    const Export *export;
    const Problem *problem;
    const Space *space;
    int *nodes; /* of each row */
    int *rows;  /* of each node */
    /* A solution has a column for each function and each number; and if its domain is its own, one
     * for the coordinate. That of the points is then a share of the interval. */
    int width, column_count;
    const char *const *axes;
    /* Cells are written as they are up to P2. A higher one is cut into linear cells between its
     * nodes.
     */
    int cell_count, cell_degree;
    int pieces, *piece_nodes;
} Sheet;

Sheet sheet_create(const Export *export);
void sheet_free(Sheet *sheet);

/* As in the language: u[3]. Only that of a formula needs `write_text`. */
void sheet_write_name(FILE *stream, const Sheet *sheet, int column,
                      void (*write_text)(FILE *, const char *));
double sheet_value(const Sheet *sheet, int row, int column);
void sheet_write_column(FILE *stream, const Sheet *sheet, int column, const char *separator);
void sheet_write_point(FILE *stream, const Sheet *sheet, int row, const char *separator);
/* The rows of a cell's nodes, in VTK's order and with positive orientation. Returns how many. */
int sheet_cell(const Sheet *sheet, int cell, int *rows);
void sheet_write_cell(FILE *stream, const Sheet *sheet, int cell, const char *separator);

/* Their context is a Sheet. */
FileWriter sheet_write_csv, sheet_write_json, sheet_write_vtu;
/* Of the study's diagram: a whole file, and one member of an object, with its comma. */
FileWriter sheet_write_diagram_csv, sheet_write_diagram_json;
/* Likewise members, with their commas. */
void write_map_json(FILE *stream, const Map *map);
void write_connections_json(FILE *stream, const Connections *connections);

#endif
