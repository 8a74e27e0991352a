/* One line from the terminal, edited with Readline. */
#ifndef CBM_REPL_LINE_H
#define CBM_REPL_LINE_H

#include "base/text.h"

typedef enum { LINE_READ, LINE_CANCELLED, LINE_END_OF_INPUT } LineOutcome;

/* Appends the line and a newline. A pasted line can hold several. */
LineOutcome line_read(const char *prompt, Text *text);
/* Adds an entry to the history, without its last newline. */
void line_remember(const Text *entry);

#endif
