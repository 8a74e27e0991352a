#include "files/export.h"

#include "base/memory.h"
#include "files/sheet.h"
#include "output/wording.h"

#include <strings.h>

static const struct {
    const char *extension;
    FileWriter *write;
} formats[] = {{".csv", sheet_write_csv}, {".json", sheet_write_json}, {".vtu", sheet_write_vtu}};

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
        Sheet sheet = sheet_create(export);
        const bool done = file_write(path, formats[i].write, &sheet, error);
        sheet_free(&sheet);
        return done;
    }
    return refuse_extension(path, error);
}
