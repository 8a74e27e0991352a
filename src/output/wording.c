#include "output/wording.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double LARGEST_IN_FULL = 1e12;

const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

void text_append_count(Text *text, double count)
{
    if (!(count < LARGEST_IN_FULL)) {
        text_printf(text, isfinite(count) ? "%.2g" : "over %.0e", fmin(count, 1e308));
        return;
    }
    char digits[16];
    const int length = snprintf(digits, sizeof digits, "%.0f", count);
    for (int i = 0; i < length; i++)
        text_printf(text, "%s%c", i > 0 && (length - i) % 3 == 0 ? "," : "", digits[i]);
}

void text_append_counted(Text *text, double count, const char *noun)
{
    text_append_count(text, count);
    text_printf(text, " %s%s", noun, plural(count));
}

/* With a space on each side. */
static bool is_lone_operator(const char *text)
{
    return text[0] == ' ' && text[1] && strchr("=<>+-", text[1]) && text[2] == ' ';
}

/* How much of a line goes into `room` columns: whole phrases if it can, or else whole formulas, or
 * else whole words. */
static int fitting_length(const char *line, int room)
{
    const int length = (int)strcspn(line, "\n");
    if (length <= room)
        return length;
    for (int end = room; end > room / 2; end--)
        if (line[end] == ' ' && strchr(",;", line[end - 1]))
            return end;
    for (int end = room; end > room / 2; end--)
        if (line[end] == ' ' && !is_lone_operator(line + end - 2) && !is_lone_operator(line + end))
            return end;
    for (int end = room; end > 0; end--)
        if (line[end] == ' ')
            return end;
    return room + (int)strcspn(line + room, " \n");
}

void text_append_wrapped(Text *text, const char *lead, const char *lines)
{
    const int indent = *lead ? (int)strlen(lead) : 4;
    for (bool continued = false; *lines;) {
        const int margin = continued ? indent : (int)strlen(lead);
        const bool is_row = !*lead && !continued && *lines == ' '; /* of a table */
        const int length =
            is_row ? (int)strcspn(lines, "\n") : fitting_length(lines, LINE_WIDTH - margin);
        text_printf(text, "%*s%.*s\n", margin, continued ? "" : lead, length, lines);
        continued = lines[length] == ' ';
        lines += length + (lines[length] != '\0');
    }
}
