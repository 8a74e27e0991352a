#include "repl/line.h"

#include "base/memory.h"
#include "repl/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

/* Readline's callback takes no context. */
static struct {
    bool finished;
    char *line;
} typed;

static void take_line(char *line)
{
    typed.finished = true;
    typed.line = line;
    rl_callback_handler_remove();
}

/* SIGINT is let in only while waiting, so that none slips between the test and the wait. */
static LineOutcome await_key(void)
{
    sigset_t blocked, usual;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigprocmask(SIG_BLOCK, &blocked, &usual);
    LineOutcome outcome = LINE_CANCELLED;
    while (outcome == LINE_CANCELLED && !interrupt_take()) {
        fd_set input;
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
        if (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) > 0)
            outcome = LINE_READ;
        else if (errno != EINTR)
            outcome = LINE_END_OF_INPUT;
    }
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return outcome;
}

static void abandon_line(void)
{
    rl_callback_sigcleanup();
    rl_free_line_state();
    rl_callback_handler_remove();
    rl_crlf();
}

LineOutcome line_read(const char *prompt, Text *text)
{
    rl_readline_name = "cbm";
    typed.finished = false;
    rl_callback_handler_install(prompt, take_line);
    while (!typed.finished) {
        const LineOutcome outcome = await_key();
        if (outcome != LINE_READ) {
            abandon_line();
            return outcome;
        }
        rl_callback_read_char();
    }
    if (!typed.line)
        return LINE_END_OF_INPUT;
    text_printf(text, "%s\n", typed.line);
    free(typed.line);
    return LINE_READ;
}

void line_remember(const Text *entry)
{
    char *line = string_copy(text_string(entry));
    line[entry->length - 1] = '\0';
    if (line[strspn(line, " \t")] != '\0')
        add_history(line);
    free(line);
}
