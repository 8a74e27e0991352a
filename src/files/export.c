#include "files/export.h"

#include "base/memory.h"
#include "files/sheet.h"
#include "output/wording.h"

#include <strings.h>

static const struct {
    const char *extension;
    FileWriter *write, *write_diagram;
} formats[] = {{".csv", sheet_write_csv, sheet_write_diagram_csv},
               {".json", sheet_write_json, sheet_write_json},
               {".vtu", sheet_write_vtu, NULL}};

static bool refuse_extension(const char *path, Error *error)
{
    Text known = {0};
    for (int i = 0; i < LENGTH(formats); i++)
        text_printf(&known, "%s%s", list_separator(i, LENGTH(formats)), formats[i].extension);
    error_set(error, "cannot tell a format from the name '%s': the extensions are %s", path,
              text_string(&known));
    text_free(&known);
    return error_hint(error, "plot writes pictures, and save writes the whole workspace");
}

bool export_write(const Export *export, const char *path, Error *error)
{
    for (int i = 0; i < LENGTH(formats); i++) {
        if (strcasecmp(file_extension(path), formats[i].extension) != 0)
            continue;
        FileWriter *write = export->diagram ? formats[i].write_diagram : formats[i].write;
        if (!write) {
            error_set(error, "a %s file cannot hold a diagram", formats[i].extension);
            return error_hint(
                error, "export it to .csv or .json, or take the solutions at one value first");
        }
        Sheet sheet = sheet_create(export);
        const bool done = file_write(path, write, &sheet, error);
        sheet_free(&sheet);
        return done;
    }
    return refuse_extension(path, error);
}
