/* Results go to standard output; notes, warnings and errors to standard error. */
#ifndef CBM_OUTPUT_CONSOLE_H
#define CBM_OUTPUT_CONSOLE_H

#include "base/text.h"

#include <stdio.h>

typedef struct {
    bool quiet; /* only what was asked for, and warnings */
    bool echo;  /* show each statement of a script before it runs */
} Console;

typedef enum { TINT_NONE, TINT_ERROR, TINT_WARNING, TINT_NOTE, TINT_HINT, TINT_PROMPT } Tint;

/* Whether the stream is a terminal that may be coloured: NO_COLOR and TERM=dumb forbid it. */
bool console_has_colour(FILE *stream);
/* The escape sequence that starts a tint. */
const char *tint_code(Tint tint);
/* Appends words that are meant for that stream, tinted if it has colour. */
void console_paint(Text *text, FILE *stream, Tint tint, const char *words);

/* What was asked for, as it stands. */
void console_print(const Text *text);
/* What a command tells of its own accord, in lines that fit. */
void console_say(const Console *console, const Text *text);
void console_note(const Console *console, const char *format, ...) PRINTF_LIKE(2);
void console_warn(const char *format, ...) PRINTF_LIKE(1);
/* Suggests a next step. */
void console_hint(const Console *console, const char *line);
/* Lines for standard error, broken to fit, each after the tinted `lead`. */
void console_remark(Tint tint, const char *lead, const char *lines);
void console_complain(const char *lines);
/* Shows how long work is getting on, on a terminal only, in one line that other output erases. This
 * is a Progress's `show`, and needs no context. */
void console_progress(void *context, const char *line);
void console_end_progress(void);
/* Fails if anything could not be written to standard output. */
bool console_flush(Error *error);

#endif
