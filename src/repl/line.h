/* One line from the terminal, edited with Readline. */
#ifndef CBM_REPL_LINE_H
#define CBM_REPL_LINE_H

#include "base/text.h"

typedef enum { LINE_READ, LINE_CANCELLED, LINE_END_OF_INPUT } LineOutcome;

/* Appends the line and a newline. A pasted line can hold several. If Enter is pressed on an empty
 * line, `offer` is typed in it. */
LineOutcome line_read(const char *prompt, const char *offer, Text *text);
/* Have keys arrived that are not yet read? Right after a key, that means a paste. */
bool line_is_waiting(void);
void line_discard_waiting(void);

#endif
