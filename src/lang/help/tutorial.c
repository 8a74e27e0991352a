#include "lang/help/tutorial.h"

#include "lang/run/run.h"

#include <ctype.h>
#include <string.h>

static const char FOLDER[] = "lessons/";

const LibraryFile *tutorial_lesson(int number)
{
    for (const LibraryFile *file = library_files; file->name; file++)
        if (strncmp(file->name, FOLDER, strlen(FOLDER)) == 0 && --number == 0)
            return file;
    return NULL;
}

static int line_length(const char *line)
{
    return (int)strcspn(line, "\n");
}

static const char *next_line(const char *line)
{
    return line + line_length(line) + (line[line_length(line)] != '\0');
}

static void append_comment(Text *text, const char *line)
{
    const int mark = (int)strspn(line, "#") + (strncmp(line, "# ", 2) == 0);
    text_printf(text, "%.*s\n", line_length(line) - mark, line + mark);
}

void tutorial_list_lessons(const Console *console)
{
    Text text = {0};
    for (int number = 1; tutorial_lesson(number); number++) {
        text_printf(&text, "  tutorial %-2d  ", number);
        append_comment(&text, tutorial_lesson(number)->text);
    }
    text_append(&text, "\nA lesson starts from a clean workspace; undo brings yours back.\n");
    console_print(console, &text);
    text_free(&text);
}

/* Prints the text up to the next statement, and returns that; or NULL at the end of the lesson. */
static const char *print_up_to_statement(const Console *console, const char *line,
                                         const char *invitation)
{
    Text text = {0};
    text_append(&text, "\n");
    for (; *line == '#' || *line == '\n'; line = next_line(line))
        if (*line == '#' || text.length > 1)
            append_comment(&text, line);
    if (*line)
        text_printf(&text, "%s%s%.*s\n", text.length > 1 ? "\n" : "", invitation, line_length(line),
                    line);
    console_print(console, &text);
    text_free(&text);
    return *line ? line : NULL;
}

bool tutorial_expected(const Workspace *workspace, Text *line)
{
    if (workspace->lesson)
        text_append_bytes(line, workspace->lesson, (size_t)line_length(workspace->lesson));
    return workspace->lesson != NULL;
}

static bool is_same_but_for_spaces(const char *entry, const char *line)
{
    for (;; entry++, line++) {
        while (isspace((unsigned char)*entry))
            entry++;
        line += strspn(line, " ");
        if (*entry == '\0' || *entry != *line)
            return *entry == '\0' && (*line == '\n' || *line == '\0');
    }
}

void tutorial_notice(Workspace *workspace, const char *entry)
{
    if (workspace->lesson && is_same_but_for_spaces(entry, workspace->lesson))
        workspace->lesson =
            print_up_to_statement(&workspace->console, next_line(workspace->lesson), "    type:  ");
}

static bool run_line(Workspace *workspace, const char *line, Error *error)
{
    const Source *source =
        source_create(&workspace->arena, "<lesson>", line, (size_t)line_length(line));
    const Node *script = workspace_parse(workspace, source, error);
    if (!script || !run_nested(workspace, script, (Names){0}, error))
        return false;
    if (workspace->depth == 1) { /* its lines stand for the command */
        workspace_record(workspace, (Place){source, 0, source->length});
        workspace->is_aside = true;
    }
    return true;
}

/* With no student at a prompt, the lesson types for itself. */
static bool play_lesson(Workspace *workspace, const char *text, Error *error)
{
    for (const char *line = print_up_to_statement(&workspace->console, text, "cbm> "); line;
         line = print_up_to_statement(&workspace->console, next_line(line), "cbm> "))
        if (!run_line(workspace, line, error))
            return false;
    return true;
}

bool tutorial_begin(Workspace *workspace, const LibraryFile *lesson, Error *error)
{
    if (!run_line(workspace, "reset all", error))
        return false;
    if (!workspace->interactive)
        return play_lesson(workspace, lesson->text, error);
    console_note(&workspace->console, "Enter alone types the line for you. Try anything else in "
                                      "between; 'tutorial stop' leaves.");
    workspace->lesson = print_up_to_statement(&workspace->console, lesson->text, "    type:  ");
    return true;
}
