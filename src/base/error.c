#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

Place place_union(Place a, Place b)
{
    if (!a.source)
        return b;
    if (a.source != b.source)
        return a;
    return (Place){a.source, a.begin < b.begin ? a.begin : b.begin, a.end > b.end ? a.end : b.end};
}

bool error_set(Error *error, const char *format, ...)
{
    *error = (Error){0};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

bool error_at(Error *error, Place place, const char *format, ...)
{
    *error = (Error){.place = place};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

bool error_hint(Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->hint, sizeof error->hint, format, arguments);
    va_end(arguments);
    return false;
}
