/* Sets out results, notes and warnings for a sink, and holds back those that are not wanted. */
#ifndef CBM_OUTPUT_CONSOLE_H
#define CBM_OUTPUT_CONSOLE_H

#include "base/text.h"
#include "output/sink.h"

typedef struct {
    Sink sink;
    bool quiet; /* only what was asked for, and warnings */
    bool echo;  /* show each statement of a script before it runs */
} Console;

typedef enum { TINT_NONE, TINT_ERROR, TINT_WARNING, TINT_NOTE, TINT_HINT, TINT_PROMPT } Tint;

Screen console_screen(const Console *console, Channel channel);
/* Appends words, tinted if the screen has colour. */
void text_append_tinted(Text *text, const Screen *screen, Tint tint, const char *words);

/* Lines as they stand. */
void console_write(const Console *console, Channel channel, const Text *text);
/* What was asked for, as it stands. */
void console_print(const Console *console, const Text *text);
/* What a command tells of its own accord, in lines that fit. */
void console_say(const Console *console, const Text *text);
/* The same; but a quiet run still warns of the doubts among them. */
void console_say_with_doubts(const Console *console, const Text *text, const Text *doubts);
/* As console_say, unless the words would become part of the file that they are about. */
void console_say_of_file(const Console *console, const char *path, const Text *text);
void console_note(const Console *console, const char *format, ...) PRINTF_LIKE(2);
void console_warn(const Console *console, const char *format, ...) PRINTF_LIKE(2);
/* Suggests a next step. */
void console_hint(const Console *console, const char *line);
/* Lines broken to fit, each after the `lead`, which has the tint of a warning or of a note. */
void console_remark(const Console *console, Channel channel, const char *lead, const char *lines);

void console_end_progress(const Console *console);
/* Fails if any result could not be delivered. */
bool console_flush(const Console *console, Error *error);

#endif
