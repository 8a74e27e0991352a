#include "repl/startup.h"

#include "base/memory.h"
#include "base/process.h"
#include "base/ranks.h"
#include "linalg/libraries.h"
#include "repl/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#if HAVE_PREINIT_ARRAY
/* OpenBLAS starts a thread with a buffer for each core while it is loaded, unless the environment
 * forbids it. This runs before that, and so early that only a new start can change the
 * environment. */
static void restart_without_blas_threads(int argc, char **argv, char **environment)
{
    static char setting[] = "OPENBLAS_NUM_THREADS=1";
    (void)argc;
    if (!memory_is_limited() || (environment[0] && strcmp(environment[0], setting) == 0))
        return;
    int count = 0;
    while (environment[count])
        count++;
    char **extended = NEW(char *, count + 2);
    extended[0] = setting;
    memcpy((void *)(extended + 1), (const void *)environment, (size_t)count * sizeof(char *));
    char *program = process_program();
    if (program)
        execve(program, argv, extended);
    free(program);
    free((void *)extended);
}

__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(
    int, char **, char **) = restart_without_blas_threads;
#endif

static void run_out_of_memory(void)
{
    terminal_complain("out of memory", "");
    _Exit(EXIT_FAILURE);
}

bool startup(char **argv, Error *error)
{
    if (!ranks_start(argv, error))
        return false;
    memory_set_last_resort(run_out_of_memory);
    memory_reserve();
    memory_grow_in_large_steps();
    libraries_use_one_thread();
    return true;
}
