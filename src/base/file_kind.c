#include "base/file_kind.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Enough to get past a long opening comment, or the names of thousands of columns. */
enum { EXAMINED_BYTES = 1 << 16 };

static const char *skip_space(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

static const char *next_line(const char *text)
{
    const char *end = text + strcspn(text, "\n");
    return *end ? end + 1 : end;
}

static bool is_workspace(const char *text)
{
    return ascii_begins_with(text, WORKSPACE_SIGNATURE);
}

static bool is_tex_table(const char *text)
{
    return ascii_begins_with(text, TEX_TABLE_SIGNATURE);
}

static bool is_page(const char *text)
{
    return ascii_begins_with(text, PAGE_SIGNATURE);
}

static bool is_statements(const char *text)
{
    return ascii_begins_with(text, STATEMENTS_SIGNATURE);
}

static bool is_png(const char *text)
{
    return ascii_begins_with(text, "\211PNG");
}

static bool is_pdf(const char *text)
{
    return ascii_begins_with(text, "%PDF-");
}

static bool is_svg(const char *text)
{
    return *text == '<' && strstr(text, "<svg");
}

static bool is_vtu(const char *text)
{
    return *text == '<' && strstr(text, "<VTKFile");
}

static bool is_gnuplot(const char *text)
{
    for (const char *line = text; *line; line = next_line(line))
        if (ascii_begins_with(line, "set ") && ascii_is_letter(line[strlen("set ")]))
            return true;
    return false;
}

static bool is_mesh(const char *text)
{
    return *text == '$';
}

static bool is_json(const char *text)
{
    return *text == '{' || *text == '[';
}

/* A script gets nowhere unless it states something with '=' or reads a file that does. A comma may
 * be that of a table with '=' in a cell. This does not parse, since a faulty script is a script. */
static bool is_script(const char *text)
{
    for (const char *at = text; *at; at = skip_space(at)) {
        const size_t length = strcspn(at, "#;\n");
        if (ascii_begins_with(at, "use ") || ascii_begins_with(at, "load ") ||
            (memchr(at, '=', length) && !memchr(at, ',', length) && *at != '"'))
            return true;
        at = at[length] == ';' ? at + length + 1 : next_line(at);
    }
    return false;
}

static int count_commas(const char *line)
{
    int count = 0;
    for (; *line && *line != '\n'; line++)
        count += *line == ',';
    return count;
}

/* A line of names, and as many numbers below it. */
static bool is_csv(const char *text)
{
    const char *row = next_line(text);
    const size_t length = strcspn(row, "\r\n");
    const bool has_columns = count_commas(text) > 0;
    const size_t numeric = strspn(row, "+-.0123456789e");
    const bool is_one_column = numeric == length && strcspn(text, " \n") == strcspn(text, "\n");
    return ascii_is_digit(row[*row == '-']) && count_commas(row) == count_commas(text) &&
           (has_columns || is_one_column);
}

/* The content is tested in this order, the surest signs first. */
static const struct {
    const char *description, *extension;
    bool (*begins)(const char *text);
} kinds[] = {[FILE_UNKNOWN] = {"a file of another kind", "", NULL},
             [FILE_EMPTY] = {"an empty file", "", NULL},
             [FILE_WORKSPACE] = {"a workspace", ".cbmw", is_workspace},
             [FILE_TEX_TABLE] = {"a table of cbm's", ".tex", is_tex_table},
             [FILE_PAGE] = {"a page of cbm's", ".html", is_page},
             [FILE_STATEMENTS] = {"a record of statements", ".cbm", is_statements},
             [FILE_PNG] = {"a PNG picture", ".png", is_png},
             [FILE_PDF] = {"a PDF file", ".pdf", is_pdf},
             [FILE_SVG] = {"an SVG picture", ".svg", is_svg},
             [FILE_VTU] = {"a VTK file", ".vtu", is_vtu},
             [FILE_GNUPLOT] = {"a gnuplot script", ".gp", is_gnuplot},
             [FILE_MESH] = {"a mesh", ".msh", is_mesh},
             [FILE_JSON] = {"a JSON file", ".json", is_json},
             [FILE_SCRIPT] = {"a script", ".cbm", is_script},
             [FILE_CSV] = {"a CSV table", ".csv", is_csv}};

FileKind file_kind_by_name(const char *path)
{
    for (int kind = 0; kind < LENGTH(kinds); kind++)
        if (strcasecmp(path_extension(path), kinds[kind].extension) == 0)
            return (FileKind)kind;
    return FILE_UNKNOWN;
}

static FileKind kind_by_content(const char *bytes, size_t length)
{
    const char *text = skip_space(bytes);
    if (text == bytes + length)
        return FILE_EMPTY;
    for (int kind = 0; kind < LENGTH(kinds); kind++)
        if (kinds[kind].begins && kinds[kind].begins(text))
            return (FileKind)kind;
    return FILE_UNKNOWN;
}

FileKind file_kind_on_disk(const char *path)
{
    FileKind kind = FILE_UNKNOWN;
    FILE *file = fopen(path, "rb");
    if (file) {
        char *bytes = NEW(char, EXAMINED_BYTES + 1);
        const size_t length = fread(bytes, 1, EXAMINED_BYTES, file);
        if (!ferror(file))
            kind = kind_by_content(bytes, length);
        free(bytes);
        (void)fclose(file);
    }
    if (kind != FILE_UNKNOWN)
        return kind;
    kind = file_kind_by_name(path);
    return kind == FILE_STATEMENTS                       ? FILE_SCRIPT
           : kind == FILE_TEX_TABLE || kind == FILE_PAGE ? FILE_UNKNOWN
                                                         : kind;
}

const char *file_kind_description(FileKind kind)
{
    return kinds[kind].description;
}

const char *file_kind_extension(FileKind kind)
{
    return kinds[kind].extension;
}
