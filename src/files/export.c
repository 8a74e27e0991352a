#include "files/export.h"

#include "base/memory.h"
#include "files/sheet.h"

static const struct {
    FileKind kind;
    FileWriter *write, *write_diagram;
} formats[] = {{FILE_CSV, sheet_write_csv, sheet_write_diagram_csv},
               {FILE_JSON, sheet_write_json, sheet_write_json},
               {FILE_VTU, sheet_write_vtu, NULL}};

static bool refuse_extension(const char *path, Error *error)
{
    Text known = {0};
    for (int i = 0; i < LENGTH(formats); i++)
        text_printf(&known, "%s%s", list_separator(i, LENGTH(formats)),
                    file_kind_extension(formats[i].kind));
    error_set(error, "cannot tell a format from the name '%s': the extensions are %s", path,
              text_string(&known));
    text_free(&known);
    return error_hint(error, "a table also goes to .tex, and the statements so far to .cbm; plot "
                             "writes pictures, and save writes the whole workspace");
}

FileKind export_kind(const char *path)
{
    const FileKind named = file_kind_by_name(path);
    return named == FILE_UNKNOWN && file_is_stream(path) ? FILE_CSV : named;
}

bool export_write(const Export *export, const char *path, Error *error)
{
    const FileKind kind = export_kind(path);
    for (int i = 0; i < LENGTH(formats); i++) {
        if (formats[i].kind != kind)
            continue;
        FileWriter *write = export->diagram ? formats[i].write_diagram : formats[i].write;
        if (!write) {
            error_set(error, "a %s file cannot hold a diagram",
                      file_kind_extension(formats[i].kind));
            return error_hint(
                error, "export it to .csv or .json, or take the solutions at one value first");
        }
        if (kind == FILE_JSON && export->column_count > 0)
            return error_set(error, "formulas go to a .csv or a .vtu file");
        Sheet sheet = sheet_create(export);
        const bool done = file_write(path, kind, write, &sheet, error);
        sheet_free(&sheet);
        return done;
    }
    return refuse_extension(path, error);
}
