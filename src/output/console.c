#include "output/console.h"

#include "output/wording.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_REMARK = 2048 };

void console_print(const Text *text)
{
    (void)fputs(text_string(text), stdout);
}

void console_say(const Console *console, const Text *text)
{
    if (console->quiet)
        return;
    Text wrapped = {0};
    text_append_wrapped(&wrapped, "", text_string(text));
    console_print(&wrapped);
    text_free(&wrapped);
}

void console_complain(const char *lines)
{
    (void)fflush(stdout);
    (void)fputs(lines, stderr);
}

__attribute__((format(printf, 2, 0))) static void remark(const char *lead, const char *format,
                                                         va_list arguments)
{
    char lines[LONGEST_REMARK];
    (void)vsnprintf(lines, sizeof lines, format, arguments);
    Text wrapped = {0};
    text_append_wrapped(&wrapped, lead, lines);
    console_complain(text_string(&wrapped));
    text_free(&wrapped);
}

void console_note(const Console *console, const char *format, ...)
{
    if (console->quiet)
        return;
    va_list arguments;
    va_start(arguments, format);
    remark("note: ", format, arguments);
    va_end(arguments);
}

void console_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark("warning: ", format, arguments);
    va_end(arguments);
}

bool console_flush(Error *error)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    clearerr(stdout);
    return error_set(error, "cannot write to standard output: %s", strerror(errno));
}
