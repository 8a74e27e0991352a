#include "base/launcher.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/process.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *size, *rank;
} Variables;

/* Open MPI's, and MPICH's. */
static const Variables LAUNCHERS[] = {{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                      {"PMI_SIZE", "PMI_RANK"}};

static const char *text_in(const char *variable)
{
    const char *value = getenv(variable);
    return value ? value : "";
}

static long number_in(const char *variable)
{
    return strtol(text_in(variable), NULL, 10);
}

/* NULL outside a job of several ranks. */
static const Variables *find_launcher(void)
{
    for (int i = 0; i < LENGTH(LAUNCHERS); i++)
        if (number_in(LAUNCHERS[i].size) > 1)
            return &LAUNCHERS[i];
    return NULL;
}

/* Open MPI tells each rank the command line that it launched. It may have "time" or "env" first. */
static bool launched_line_ends_with(char **argv)
{
    Text line = {0}, own = {0};
    text_printf(&line, " %s", text_in("OMPI_COMMAND"));
    if (*text_in("OMPI_ARGV"))
        text_printf(&line, " %s", text_in("OMPI_ARGV"));
    text_append(&own, path_name(argv[0]));
    for (int i = 1; argv[i]; i++)
        text_printf(&own, " %s", argv[i]);
    const int start = line.length - own.length;
    const bool ends = start > 0 && strchr(" /", line.bytes[start - 1]) &&
                      strcmp(line.bytes + start, text_string(&own)) == 0;
    text_free(&line);
    text_free(&own);
    return ends;
}

/* As in sh -c 'cbm case$OMPI_COMM_WORLD_RANK.cbm', or with PMIX_RANK. */
static bool launched_line_reads_rank(char **argv)
{
    const char *line = text_in("OMPI_ARGV");
    return strcmp(text_in("OMPI_COMMAND"), path_name(argv[0])) != 0 && strstr(line, "_RANK");
}

/* Without /proc: the launchers give each rank a process group of its own. */
static bool is_child_of_rank(const Variables *launcher)
{
    return HAVE_PROCFS ? process_inherited(launcher->rank) && process_inherited(launcher->size)
                       : getpgrp() != getpid();
}

Role launcher_role(char **argv)
{
    const Variables *launcher = find_launcher();
    if (!launcher || launched_line_reads_rank(argv))
        return ROLE_ALONE;
    if (launched_line_ends_with(argv))
        return ROLE_RANK;
    return is_child_of_rank(launcher) ? ROLE_ALONE : ROLE_WRAPPED;
}

bool launcher_started_first_alike(char **argv)
{
    const Variables *launcher = find_launcher();
    return launcher && launcher_role(argv) == ROLE_RANK && number_in(launcher->rank) > 0 &&
           number_in("OMPI_NUM_APP_CTX") == 1;
}
