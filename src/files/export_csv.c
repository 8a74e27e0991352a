/* A line of names, then a line for each node. */
#include "files/literal.h"
#include "files/sheet.h"

bool sheet_write_csv(FILE *stream, const void *context, Error *error)
{
    const Sheet *sheet = context;
    for (int axis = 0; axis < sheet->problem->dimension; axis++)
        fprintf(stream, "%s%s", axis > 0 ? "," : "", sheet->axes[axis]);
    for (int column = 0; column < sheet->column_count; column++) {
        fputc(',', stream);
        sheet_write_name(stream, sheet, column, write_csv_text);
    }
    fputc('\n', stream);
    for (int row = 0; row < sheet->space->node_count; row++) {
        if (!progress_continue(sheet->export->progress, error))
            return false;
        sheet_write_point(stream, sheet, row, ",");
        for (int column = 0; column < sheet->column_count; column++) {
            fputc(',', stream);
            write_real(stream, sheet_value(sheet, row, column));
        }
        fputc('\n', stream);
    }
    return true;
}
