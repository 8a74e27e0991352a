/* VTK's XML format for an unstructured grid. */
#include "files/sheet.h"

#include "files/literal.h"

static void open_array(FILE *stream, const char *type, const char *name)
{
    fprintf(stream, "<DataArray type=\"%s\" Name=\"%s\" format=\"ascii\">\n", type, name);
}

static void write_points(FILE *stream, const Sheet *sheet)
{
    fputs("<Points>\n<DataArray type=\"Float64\" NumberOfComponents=\"3\" format=\"ascii\">\n",
          stream);
    for (int row = 0; row < sheet->space->node_count; row++) {
        sheet_write_point(stream, sheet, row, " ");
        for (int axis = sheet->space->dimension; axis < 3; axis++)
            fputs(" 0", stream);
        fputc('\n', stream);
    }
    fputs("</DataArray>\n</Points>\n", stream);
}

static void write_cells(FILE *stream, const Sheet *sheet)
{
    /* Line, triangle and tetrahedron; linear, then quadratic. */
    static const int types[][MAX_DIMENSION] = {{3, 5, 10}, {21, 22, 24}};
    const int dimension = sheet->space->dimension;
    fputs("<Cells>\n", stream);
    open_array(stream, "Int64", "connectivity");
    for (int cell = 0; cell < sheet->cell_count; cell++) {
        sheet_write_cell(stream, sheet, cell, " ");
        fputc('\n', stream);
    }
    fputs("</DataArray>\n", stream);
    open_array(stream, "Int64", "offsets");
    for (long long cell = 1; cell <= sheet->cell_count; cell++)
        fprintf(stream, "%lld\n", cell * element_node_count(dimension, sheet->cell_degree));
    fputs("</DataArray>\n", stream);
    open_array(stream, "UInt8", "types");
    for (int cell = 0; cell < sheet->cell_count; cell++)
        fprintf(stream, "%d\n", types[sheet->cell_degree - 1][dimension - 1]);
    fputs("</DataArray>\n</Cells>\n", stream);
}

bool sheet_write_vtu(FILE *stream, const void *context, Error *error)
{
    const Sheet *sheet = context;
    fprintf(stream,
            "<?xml version=\"1.0\"?>\n"
            "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
            "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n",
            sheet->space->node_count, sheet->cell_count);
    write_points(stream, sheet);
    write_cells(stream, sheet);
    fputs("<PointData>\n", stream);
    for (int column = 0; column < sheet->column_count; column++) {
        if (!progress_continue(sheet->export->progress, error))
            return false;
        fputs("<DataArray type=\"Float64\" Name=\"", stream);
        sheet_write_name(stream, sheet, column, write_xml_text);
        fputs("\" format=\"ascii\">\n", stream);
        sheet_write_column(stream, sheet, column, "\n");
        fputs("\n</DataArray>\n", stream);
    }
    fputs("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", stream);
    return true;
}
