#include "base/progress.h"

#include "base/memory.h"
#include "base/ranks.h"

#include <stdarg.h>
#include <stdio.h>

void progress_show(const Progress *progress, const char *format, ...)
{
    if (!progress || !progress->show)
        return;
    char line[160];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    progress->show(progress->context, line);
}

bool progress_stopped(const Progress *progress)
{
    return memory_ran_out() || ranks_failure() ||
           (progress && progress->cancel && *progress->cancel);
}

bool progress_continue(const Progress *progress, Error *error)
{
    if (!progress_stopped(progress))
        return true;
    if (ranks_failure())
        return error_set(error, "%s", ranks_failure());
    if (memory_ran_out()) {
        error_set(error, "out of memory");
        return error_hint(error, "choose a lower level, or keep fewer solutions");
    }
    error_set(error, "interrupted");
    error->interrupted = true;
    return false;
}
