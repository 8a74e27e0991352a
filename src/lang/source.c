#include "lang/source.h"

#include "base/text.h"

#include <errno.h>
#include <string.h>

enum { MAX_SOURCE_BYTES = 16 << 20, MAX_QUOTED_BYTES = 60 };

Source *source_create(Arena *arena, const char *name, const char *bytes, size_t length)
{
    Source *source = ARENA_NEW(arena, Source, 1);
    *source = (Source){.name = arena_string(arena, name),
                       .folder = "",
                       .text = arena_substring(arena, bytes, length),
                       .length = (int)length,
                       .first_line = 1};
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
    const char *folder = path[0] == '/' ? "" : source->folder;
    const size_t size = strlen(folder) + strlen(path) + 1;
    char *joined = ARENA_NEW(arena, char, size);
    (void)snprintf(joined, size, "%s%s", folder, path);
    return joined;
}

Place place_span(Place first, Place last)
{
    return (Place){last.source, first.begin, last.end};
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
    return length;
}

int place_line(Place place)
{
    int line = place.source->first_line;
    for (int i = 0; i < place.begin; i++)
        line += place.source->text[i] == '\n';
    return line;
}

bool place_contains(Place outer, Place inner)
{
    return outer.source == inner.source && outer.begin <= inner.begin && inner.end <= outer.end;
}

static bool place_holds(Place place, const char *bytes, size_t length)
{
    return (size_t)(place.end - place.begin) == length &&
           memcmp(place_start(place), bytes, length) == 0;
}

bool place_reads(Place place, const char *word)
{
    return place_holds(place, word, strlen(word));
}

bool places_read_alike(Place a, Place b)
{
    return place_holds(a, place_start(b), (size_t)(b.end - b.begin));
}
