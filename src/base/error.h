/* A failure as a value. A function that can fail takes an Error last and returns false or NULL. */
#ifndef CBM_BASE_ERROR_H
#define CBM_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* A script's name and text. Only the language looks inside. */
typedef struct Source Source;

/* The bytes [begin, end) of a source; nowhere if `source` is NULL. */
typedef struct {
    const Source *source;
    int begin, end;
} Place;

/* The shortest place that holds both; of two sources, the first's. */
Place place_union(Place a, Place b);

typedef struct {
    bool interrupted; /* the user asked to stop; nothing is wrong */
    Place place;      /* if nowhere, the statement being run is to blame */
    char message[512];
    char hint[512]; /* what to do about it; may be empty */
} Error;

/* All three return false, so that `return error_set(...)` reports a failure. The first two replace
 * the whole error; error_hint adds to it. */
bool error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);
bool error_at(Error *error, Place place, const char *format, ...) PRINTF_LIKE(3);
bool error_hint(Error *error, const char *format, ...) PRINTF_LIKE(2);

#endif
