#include "repl/line.h"

#include "base/prompts.h"
#include "repl/interrupt.h"
#include "repl/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <termios.h>
#include <unistd.h>

#include <readline/readline.h>

/* The longest pause within a paste, in milliseconds. */
enum { PASTE_PAUSE = 50 };
/* A signal that comes just before a wait, or to another thread, does not end the wait. It is seen
 * after this many milliseconds, which is too few to notice. */
enum { SIGNAL_DELAY = 100 };

static atomic_bool continued;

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

/* As select, which unlike poll works with terminals on macOS too. */
static int wait_for_input(int milliseconds)
{
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    return select(STDIN_FILENO + 1, &input, NULL, NULL,
                  &(struct timeval){.tv_usec = 1000 * milliseconds});
}

static void note_continuation(int signal_number)
{
    (void)signal_number;
    continued = true;
}

/* Readline's handlers only take note of a signal. Here it acts: it follows a resize, and gives the
 * terminal back before cbm stops or ends. */
static void act_on_signals(void)
{
    rl_check_signals();
    if (!atomic_exchange(&continued, false))
        return;
    /* Meanwhile the shell has set the terminal's modes and written on it, and has had any resize.
     */
    rl_cleanup_after_signal();
    rl_reset_after_signal();
    rl_reset_screen_size();
    (void)fputc('\r', rl_outstream);
    rl_forced_update_display();
}

static LineOutcome await_key(void)
{
    for (bool has_key = false;;) {
        act_on_signals();
        if (interrupt_take())
            return LINE_CANCELLED;
        if (has_key)
            return LINE_READ;
        const int ready = wait_for_input(SIGNAL_DELAY);
        if (ready < 0 && errno != EINTR)
            return LINE_END_OF_INPUT;
        has_key = ready > 0;
    }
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

/* Left to itself, Readline would catch signals only while it handles a key. */
static void watch_signals(void)
{
    rl_persistent_signal_handlers = 1;
    rl_variable_bind("echo-control-characters", "off"); /* abandon_line writes the ^C */
    continued = false;
    sigaction(SIGCONT, &(struct sigaction){.sa_handler = note_continuation, .sa_flags = SA_RESTART},
              NULL);
}

static void begin_line(const char *prompt)
{
    rl_readline_name = "cbm";
    rl_bind_key('\r', press_enter);
    rl_bind_key('\n', press_enter);
    let_all_bytes_in();
    watch_signals();
    rl_reset_screen_size(); /* it may have changed during a computation */
    Text shown = {0};
    if (terminal_has_colour(stdout))
        text_printf(&shown, "%c%s%c%s%c%s%c", RL_PROMPT_START_IGNORE, PROMPT_TINT,
                    RL_PROMPT_END_IGNORE, prompt, RL_PROMPT_START_IGNORE, NO_TINT,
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

bool line_is_waiting(void)
{
    return wait_for_input(0) > 0;
}

void line_discard_waiting(void)
{
    while (tcflush(STDIN_FILENO, TCIFLUSH) == 0 && wait_for_input(PASTE_PAUSE) > 0)
        continue;
}
