#include "repl/interrupt.h"

#include <signal.h>
#include <stddef.h>

static atomic_bool interrupted;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = true;
}

const atomic_bool *interrupt_catch(void)
{
    struct sigaction action = {.sa_handler = note_interrupt};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    return &interrupted;
}

bool interrupt_take(void)
{
    return atomic_exchange(&interrupted, false);
}
