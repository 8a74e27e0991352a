#include "lang/source/source.h"

#include "base/path.h"
#include "lang/source/encoding.h"
#include "lang/source/notation.h"

#include <errno.h>
#include <string.h>

enum { MAX_SOURCE_BYTES = 16 << 20, MAX_QUOTED_BYTES = 60 };

Source *source_create(Arena *arena, const char *name, const char *bytes, size_t length)
{
    Text typed = {0};
    encoding_decode(&typed, bytes, length);
    Text plain = notation_plain(text_string(&typed), typed.length);
    Source *source = ARENA_NEW(arena, Source, 1);
    *source = (Source){.name = arena_string(arena, name),
                       .folder = "",
                       .text = arena_substring(arena, text_string(&plain), (size_t)plain.length),
                       .length = plain.length,
                       .typed = arena_substring(arena, text_string(&typed), (size_t)typed.length),
                       .typed_length = typed.length,
                       .first_line = 1};
    text_free(&plain);
    text_free(&typed);
    return source;
}

static void refuse_unreadable(const char *name, Error *error)
{
    error_set(error, "cannot read %s: %s", name, strerror(errno));
}

Source *source_from_stream(Arena *arena, const char *name, FILE *stream, Error *error)
{
    Text text = {0};
    char chunk[BUFSIZ];
    while (!feof(stream) && !ferror(stream) && text.length <= MAX_SOURCE_BYTES)
        text_append_bytes(&text, chunk, fread(chunk, 1, sizeof chunk, stream));
    Source *source = NULL;
    if (ferror(stream))
        refuse_unreadable(name, error);
    else if (text.length > MAX_SOURCE_BYTES)
        error_set(error, "%s is too long for a script: the limit is %d MB", name,
                  MAX_SOURCE_BYTES >> 20);
    else
        source = source_create(arena, name, text_string(&text), (size_t)text.length);
    text_free(&text);
    return source;
}

Source *source_from_file(Arena *arena, const char *path, Error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        refuse_unreadable(path, error);
        return NULL;
    }
    Source *source = source_from_stream(arena, path, file, error);
    (void)fclose(file);
    const char *slash = strrchr(path, '/');
    if (source && slash)
        source->folder = arena_substring(arena, path, (size_t)(slash + 1 - path));
    return source;
}

const char *source_resolve(const Source *source, Arena *arena, const char *path)
{
    return path_resolve(arena, source->folder, path);
}

const char *place_start(Place place)
{
    return place.source->text + place.begin;
}

int place_quoted_length(Place place)
{
    const char *start = place_start(place);
    int length = 0;
    while (length < place.end - place.begin && length < MAX_QUOTED_BYTES && start[length] != '\n')
        length++;
    while (length > 0 && !utf8_starts_character(start[length]))
        length--;
    return length;
}

int place_line(Place place)
{
    int line = place.source->first_line;
    for (int i = 0; i < place.begin; i++)
        line += place.source->text[i] == '\n';
    return line;
}

Place place_as_typed(Place place)
{
    const Source *source = place.source;
    const Extent origin =
        notation_origin(source->typed, source->typed_length, (Extent){place.begin, place.end});
    return (Place){source, origin.begin, origin.end};
}

bool place_contains(Place outer, Place inner)
{
    return outer.source == inner.source && outer.begin <= inner.begin && inner.end <= outer.end;
}

bool place_reads(Place place, const char *word)
{
    return (size_t)(place.end - place.begin) == strlen(word) &&
           ascii_begins_with(place_start(place), word);
}

bool places_read_alike(Place a, Place b)
{
    return a.end - a.begin == b.end - b.begin &&
           memcmp(place_start(a), place_start(b), (size_t)(a.end - a.begin)) == 0;
}
