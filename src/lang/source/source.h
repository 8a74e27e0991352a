/* The text of a script, and places in it. */
#ifndef CBM_LANG_SOURCE_SOURCE_H
#define CBM_LANG_SOURCE_SOURCE_H

#include "base/arena.h"
#include "base/error.h"

#include <stdio.h>

struct Source {
    const char *name;   /* for messages */
    const char *folder; /* where the files that it names are; empty, or ending in '/' */
    const char *text;   /* in plain notation; places count its bytes */
    int length;
    const char *typed; /* as the user wrote it, in UTF-8 */
    int typed_length;
    int first_line;
    bool is_library; /* a file of the standard library */
};

/* For printf's "%.*s": the text of a place, cut short if it is long. */
#define PLACE_TEXT(place) place_quoted_length(place), place_start(place)

/* All text enters the program here, in any encoding. The source lives in the arena. */
Source *source_create(Arena *arena, const char *name, const char *bytes, size_t length);
Source *source_from_stream(Arena *arena, const char *name, FILE *stream, Error *error);
Source *source_from_file(Arena *arena, const char *path, Error *error);
/* The path of a file that a source names. */
const char *source_resolve(const Source *source, Arena *arena, const char *path);

const char *place_start(Place place);
int place_quoted_length(Place place);
int place_line(Place place);
/* The same place, in bytes of the typed text. */
Place place_as_typed(Place place);
bool place_contains(Place outer, Place inner);
/* Is it this word of the language? Capitals make no difference. */
bool place_reads(Place place, const char *word);
bool places_read_alike(Place a, Place b);

#endif
