#include "output/console.h"

#include "base/prompts.h"
#include "output/wording.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_REMARK = 2048 };

Screen console_screen(const Console *console, Channel channel)
{
    const Sink *sink = &console->sink;
    return sink->screen ? sink->screen(sink->context, channel) : DEFAULT_SCREEN;
}

static const char *tint_code(Tint tint)
{
    static const char *const codes[] = {
        [TINT_NONE] = NO_TINT,    [TINT_ERROR] = "\033[1;31m", [TINT_WARNING] = "\033[1;33m",
        [TINT_NOTE] = "\033[36m", [TINT_HINT] = "\033[2m",     [TINT_PROMPT] = PROMPT_TINT};
    return codes[tint];
}

void text_append_tinted(Text *text, const Screen *screen, Tint tint, const char *words)
{
    if (screen->has_colour)
        text_printf(text, "%s%s%s", tint_code(tint), words, tint_code(TINT_NONE));
    else
        text_append(text, words);
}

void console_write(const Console *console, Channel channel, const Text *text)
{
    const Sink *sink = &console->sink;
    if (sink->write && text->length > 0)
        sink->write(sink->context, channel, text_string(text));
}

void console_print(const Console *console, const Text *text)
{
    console_write(console, CHANNEL_RESULT, text);
}

void console_say(const Console *console, const Text *text)
{
    if (console->quiet)
        return;
    Text wrapped = {0};
    text_append_wrapped(&wrapped, "", text_string(text));
    console_print(console, &wrapped);
    text_free(&wrapped);
}

void console_say_with_doubts(const Console *console, const Text *text, const Text *doubts)
{
    console_say(console, text);
    if (console->quiet && doubts->length > 0)
        console_warn(console, "%s", text_string(doubts));
}

void console_say_of_file(const Console *console, const char *path, const Text *text)
{
    const Sink *sink = &console->sink;
    if (!sink->writes_to || !sink->writes_to(sink->context, path))
        console_say(console, text);
}

void console_remark(const Console *console, Channel channel, const char *lead, const char *lines)
{
    const Screen screen = console_screen(console, channel);
    const Tint tint = channel == CHANNEL_WARNING ? TINT_WARNING : TINT_NOTE;
    Text wrapped = {0}, painted = {0};
    text_append_wrapped(&wrapped, lead, lines);
    for (const char *line = text_string(&wrapped); *line; line = strchr(line, '\n') + 1) {
        if (strncmp(line, lead, strlen(lead)) == 0) {
            text_append_tinted(&painted, &screen, tint, lead);
            line += strlen(lead);
        }
        text_append_bytes(&painted, line, strcspn(line, "\n") + 1);
    }
    console_write(console, channel, &painted);
    text_free(&wrapped);
    text_free(&painted);
}

__attribute__((format(printf, 4, 0))) static void remark(const Console *console, Channel channel,
                                                         const char *lead, const char *format,
                                                         va_list arguments)
{
    char lines[LONGEST_REMARK];
    (void)vsnprintf(lines, sizeof lines, format, arguments);
    console_remark(console, channel, lead, lines);
}

void console_hint(const Console *console, const char *line)
{
    if (console->quiet)
        return;
    const Screen screen = console_screen(console, CHANNEL_NOTE);
    Text wrapped = {0}, painted = {0};
    text_append_wrapped(&wrapped, "next: ", line);
    text_append_tinted(&painted, &screen, TINT_HINT, text_string(&wrapped));
    console_write(console, CHANNEL_NOTE, &painted);
    text_free(&wrapped);
    text_free(&painted);
}

void console_note(const Console *console, const char *format, ...)
{
    if (console->quiet)
        return;
    va_list arguments;
    va_start(arguments, format);
    remark(console, CHANNEL_NOTE, "note: ", format, arguments);
    va_end(arguments);
}

void console_warn(const Console *console, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(console, CHANNEL_WARNING, "warning: ", format, arguments);
    va_end(arguments);
}

void console_end_progress(const Console *console)
{
    const Sink *sink = &console->sink;
    if (sink->show_progress)
        sink->show_progress(sink->context, NULL);
}

bool console_flush(const Console *console, Error *error)
{
    const Sink *sink = &console->sink;
    console_end_progress(console);
    return !sink->flush || sink->flush(sink->context, error);
}
