#include "repl/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_bool interrupted;
static _Atomic(cbm_workspace *) running;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = true;
    cbm_workspace *workspace = running;
    if (workspace)
        cbm_interrupt(workspace);
}

void interrupt_catch(cbm_workspace *workspace)
{
    running = workspace;
    struct sigaction action = {.sa_handler = note_interrupt};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
}

bool interrupt_take(void)
{
    return atomic_exchange(&interrupted, false);
}
