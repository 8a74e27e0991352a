#include "lang/run/transcript.h"

#include "base/prompts.h"

#include <string.h>

static const char GAP[] = " \t\r;";

/* Between statements there are only comments, blank lines and semicolons. */
static void append_comments(Text *text, const char *line, const char *end)
{
    while (line < end) {
        line += strspn(line, GAP);
        if (line < end && (*line == '#' || *line == '\n'))
            text_printf(text, "%.*s\n", (int)strcspn(line, "\r\n"), line);
        line += strcspn(line, "\n") + 1;
    }
}

static void append_statement(Text *text, const Screen *screen, const char *line, const char *end)
{
    for (const char *prompt = FIRST_PROMPT; line < end; prompt = NEXT_PROMPT) {
        const char *stop = line + strcspn(line, "\r\n");
        text_append_tinted(text, screen, TINT_PROMPT, prompt);
        text_printf(text, "%.*s\n", (int)((stop < end ? stop : end) - line), line);
        line += strcspn(line, "\n") + 1;
    }
}

int transcript_print(const Console *console, int shown, Place statement)
{
    const char *source = statement.source->text;
    const char *end = source + statement.end, *next = end + strspn(end, GAP);
    if (*next == '#')
        next = end = next + strcspn(next, "\n");
    const Screen screen = console_screen(console, CHANNEL_RESULT);
    Text text = {0};
    append_comments(&text, source + shown, place_start(statement));
    append_statement(&text, &screen, place_start(statement), end);
    console_print(console, &text);
    text_free(&text);
    return (int)((*next == '\n' ? next + 1 : end) - source);
}
