#include "repl/line.h"

#include "output/console.h"
#include "repl/interrupt.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <termios.h>
#include <unistd.h>

#include <readline/readline.h>

/* The longest pause within a paste, in milliseconds. */
enum { PASTE_PAUSE = 50 };

/* Readline's callback takes no context. */
static struct {
    bool finished;
    char *line;
    const char *offer;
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

static int press_enter(int count, int key)
{
    if (*typed.offer && rl_line_buffer[strspn(rl_line_buffer, " \t")] == '\0') {
        rl_replace_line(typed.offer, 0);
        rl_point = rl_end;
        rl_redisplay();
    }
    return rl_newline(count, key);
}

/* In the C locale Readline would take the bytes of a pasted λ for keys pressed with Meta. */
static void let_all_bytes_in(void)
{
    rl_initialize();
    rl_variable_bind("input-meta", "on");
    rl_variable_bind("output-meta", "on");
    rl_variable_bind("convert-meta", "off");
}

static void begin_line(const char *prompt)
{
    rl_readline_name = "cbm";
    rl_bind_key('\r', press_enter);
    rl_bind_key('\n', press_enter);
    let_all_bytes_in();
    Text shown = {0};
    if (console_has_colour(stdout))
        text_printf(&shown, "%c%s%c%s%c%s%c", RL_PROMPT_START_IGNORE, tint_code(TINT_PROMPT),
                    RL_PROMPT_END_IGNORE, prompt, RL_PROMPT_START_IGNORE, tint_code(TINT_NONE),
                    RL_PROMPT_END_IGNORE);
    else
        text_append(&shown, prompt);
    rl_callback_handler_install(text_string(&shown), take_line);
    text_free(&shown);
}

static void abandon_line(void)
{
    rl_callback_sigcleanup();
    rl_point = rl_end;
    rl_redisplay();
    (void)fputs("^C", rl_outstream);
    rl_free_line_state();
    rl_callback_handler_remove();
    rl_crlf();
}

LineOutcome line_read(const char *prompt, const char *offer, Text *text)
{
    typed.finished = false;
    typed.offer = offer;
    begin_line(prompt);
    while (!typed.finished) {
        const LineOutcome outcome = await_key();
        if (outcome != LINE_READ) {
            abandon_line();
            return outcome;
        }
        rl_callback_read_char();
    }
    if (!typed.line) {
        /* Readline ends the line itself when it turns bracketed paste off. */
        if (strcmp(rl_variable_value("enable-bracketed-paste"), "on") != 0)
            rl_crlf();
        return LINE_END_OF_INPUT;
    }
    text_printf(text, "%s\n", typed.line);
    free(typed.line);
    return LINE_READ;
}

static bool key_arrives_within(int milliseconds)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, milliseconds) > 0 && input.revents == POLLIN;
}

bool line_is_waiting(void)
{
    return key_arrives_within(0);
}

void line_discard_waiting(void)
{
    while (tcflush(STDIN_FILENO, TCIFLUSH) == 0 && key_arrives_within(PASTE_PAUSE))
        continue;
}
