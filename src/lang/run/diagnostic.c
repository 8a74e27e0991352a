#include "lang/run/diagnostic.h"

#include "lang/parse/decimal_commas.h"
#include "lang/source/encoding.h"
#include "lang/source/source.h"

/* How much of a long line is shown, in bytes before the place and in all. */
enum { LEAD_BYTES = 48, SHOWN_BYTES = 70 };

static int characters_between(const char *text, int begin, int end)
{
    int count = 0;
    for (int i = begin; i < end; i++)
        count += utf8_starts_character(text[i]);
    return count;
}

/* The line on which a place begins. Here places count the bytes of the typed text. */
static Place line_around(Place place)
{
    const Source *source = place.source;
    Place line = {source, place.begin, place.begin};
    while (line.begin > 0 && source->typed[line.begin - 1] != '\n')
        line.begin--;
    while (line.end < source->typed_length && source->typed[line.end] != '\n')
        line.end++;
    return line;
}

static Place shown_part(Place line, Place place)
{
    Place shown = line;
    if (line.end - line.begin <= SHOWN_BYTES)
        return shown;
    if (place.begin - line.begin > LEAD_BYTES)
        shown.begin = place.begin - LEAD_BYTES;
    if (line.end - shown.begin > SHOWN_BYTES)
        shown.end = shown.begin + SHOWN_BYTES;
    while (shown.begin < place.begin && !utf8_starts_character(line.source->typed[shown.begin]))
        shown.begin++;
    while (shown.end < line.end && !utf8_starts_character(line.source->typed[shown.end]))
        shown.end++;
    return shown;
}

static void append_excerpt(Text *report, const Screen *screen, Place line, Place place)
{
    const char *text = place.source->typed;
    const Place shown = shown_part(line, place);
    text_append(report, shown.begin > line.begin ? " ..." : "    ");
    for (int i = shown.begin; i < shown.end; i++)
        text_append_bytes(report,
                          (unsigned char)text[i] < ' ' || text[i] == '\x7F' ? " " : text + i, 1);
    text_printf(report, "%s\n    %*s", shown.end < line.end ? "..." : "",
                utf8_width(text + shown.begin, text + place.begin), "");
    Text caret = {0};
    text_append(&caret, "^");
    const int end = place.end < shown.end ? place.end : shown.end;
    for (int i = utf8_width(text + place.begin, text + end); i > 1; i--)
        text_append(&caret, "~");
    text_append_tinted(report, screen, TINT_ERROR, text_string(&caret));
    text_append(report, "\n");
    text_free(&caret);
}

static void append_cause(Text *report, const Screen *screen, const Error *error)
{
    text_append_tinted(report, screen, TINT_ERROR, "error:");
    text_printf(report, " %s\n", error->message);
}

void diagnostic_print(const Console *console, const Error *error)
{
    const Screen screen = console_screen(console, CHANNEL_ERROR);
    Text report = {0};
    if (error->interrupted) {
        text_append(&report, "interrupted\n");
    } else if (error->place.source) {
        const Place place = place_as_typed(error->place), line = line_around(place);
        text_printf(&report, "%s:%d:%d: ", place.source->name, place_line(error->place),
                    1 + characters_between(place.source->typed, line.begin, place.begin));
        append_cause(&report, &screen, error);
        append_excerpt(&report, &screen, line, place);
    } else {
        text_append(&report, "cbm: ");
        append_cause(&report, &screen, error);
    }
    console_write(console, error->interrupted ? CHANNEL_INTERRUPTION : CHANNEL_ERROR, &report);
    text_free(&report);
    console_remark(console, CHANNEL_ERROR, "hint: ", error->hint);
    Text doubt = {0};
    if (!error->interrupted && error->place.source)
        commas_question(&doubt, error->place);
    console_remark(console, CHANNEL_ERROR, "hint: ", text_string(&doubt));
    text_free(&doubt);
}
