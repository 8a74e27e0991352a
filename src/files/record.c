#include "files/record.h"

#include "base/memory.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The width of a length, of a whole number and of a real one. */
enum { WORD = 8 };

_Static_assert(sizeof(double) == WORD, "doubles are saved as IEEE 754 binary64");

void bytes_encode(uint8_t *bytes, int width, uint64_t number)
{
    for (int i = 0; i < width; i++)
        bytes[i] = (uint8_t)(number >> 8 * i);
}

uint64_t bytes_decode(const uint8_t *bytes, int width)
{
    uint64_t number = 0;
    for (int i = 0; i < width; i++)
        number |= (uint64_t)bytes[i] << 8 * i;
    return number;
}

/* Writing. */

void buffer_append(Buffer *buffer, const void *bytes, size_t length)
{
    if (buffer->exhausted || length == 0)
        return;
    if (length > buffer->capacity - buffer->length) {
        const size_t capacity = buffer->capacity + buffer->capacity / 2 + length;
        uint8_t *grown = realloc(buffer->bytes, capacity);
        buffer->exhausted = !grown;
        if (!grown)
            return;
        buffer->bytes = grown;
        buffer->capacity = capacity;
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
}

void buffer_append_number(Buffer *buffer, int width, uint64_t number)
{
    uint8_t bytes[WORD];
    bytes_encode(bytes, width, number);
    buffer_append(buffer, bytes, width);
}

bool buffer_read_file(Buffer *buffer, const char *path,
                      bool (*wants_more)(const uint8_t *bytes, size_t length), Error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return error_set(error, "%s", strerror(errno));
    uint8_t chunk[BUFSIZ];
    while (!feof(file) && !ferror(file) && !buffer->exhausted &&
           wants_more(buffer->bytes, buffer->length))
        buffer_append(buffer, chunk, fread(chunk, 1, sizeof chunk, file));
    const bool done = !ferror(file) && !buffer->exhausted;
    if (!done)
        error_set(error, "%s", strerror(errno));
    (void)fclose(file);
    return done;
}

size_t member_open(Buffer *buffer, const char *name)
{
    buffer_append_number(buffer, 1, strlen(name));
    buffer_append(buffer, name, strlen(name));
    buffer_append_number(buffer, WORD, 0);
    return buffer->length;
}

void member_close(Buffer *buffer, size_t opened)
{
    if (!buffer->exhausted)
        bytes_encode(buffer->bytes + opened - WORD, WORD, buffer->length - opened);
}

void put_whole(Buffer *buffer, const char *name, int64_t number)
{
    const size_t opened = member_open(buffer, name);
    buffer_append_number(buffer, WORD, (uint64_t)number);
    member_close(buffer, opened);
}

void put_reals(Buffer *buffer, const char *name, const double *numbers, int count)
{
    const size_t opened = member_open(buffer, name);
    for (int i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &numbers[i], WORD);
        buffer_append_number(buffer, WORD, bits);
    }
    member_close(buffer, opened);
}

void put_text(Buffer *buffer, const char *name, const char *text)
{
    const size_t opened = member_open(buffer, name);
    buffer_append(buffer, text, strlen(text));
    member_close(buffer, opened);
}

/* Reading. */

bool record_refuse(Record record, const char *format, ...)
{
    if (record.reading->failed)
        return false;
    record.reading->failed = true;
    char cause[sizeof record.reading->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return error_set(record.reading->error, "it is damaged: %s", cause);
}

bool record_check(Record record, const char *name, bool valid)
{
    return valid ? !record.reading->failed : record_refuse(record, "'%s' is not valid", name);
}

bool record_next(Record *rest, const char *name, Record *member)
{
    while (rest->length > 0 && !rest->reading->failed) {
        const uint8_t *start = rest->bytes;
        const size_t heading = 1 + (size_t)start[0] + WORD;
        const uint64_t length =
            heading <= rest->length ? bytes_decode(start + heading - WORD, WORD) : 0;
        if (heading > rest->length || length > rest->length - heading) {
            record_refuse(*rest, "a member runs past the end of '%s'", rest->name);
            return false;
        }
        rest->bytes += heading + length;
        rest->length -= heading + length;
        if (start[0] == strlen(name) && memcmp(start + 1, name, start[0]) == 0) {
            *member = (Record){rest->reading, name, start + heading, length};
            return true;
        }
    }
    return false;
}

bool record_find(Record record, const char *name, Record *member)
{
    return record_next(&record, name, member);
}

Record record_require(Record record, const char *name)
{
    Record member = {record.reading, name, record.bytes, 0};
    if (!record_find(record, name, &member))
        record_refuse(record, "'%s' has no '%s'", record.name, name);
    return member;
}

int64_t record_whole(Record member, int64_t least, int64_t most)
{
    if (!record_check(member, member.name, member.length == WORD))
        return least;
    const int64_t number = (int64_t)bytes_decode(member.bytes, WORD);
    return record_check(member, member.name, least <= number && number <= most) ? number : least;
}

static double decode_real(const uint8_t *bytes)
{
    const uint64_t bits = bytes_decode(bytes, WORD);
    double number = 0;
    memcpy(&number, &bits, WORD);
    return number;
}

double record_real(Record member)
{
    return record_check(member, member.name, member.length == WORD) ? decode_real(member.bytes) : 0;
}

double *record_reals(Record member, int count)
{
    if (!record_check(member, member.name, member.length == (size_t)count * WORD))
        return NULL;
    double *numbers = NEW(double, count);
    bool finite = true;
    for (int i = 0; i < count; i++) {
        numbers[i] = decode_real(member.bytes + (size_t)i * WORD);
        finite = finite && isfinite(numbers[i]);
    }
    if (record_check(member, member.name, finite))
        return numbers;
    free(numbers);
    return NULL;
}

const char *record_text(Record member, Arena *arena)
{
    const bool valid = member.length < INT_MAX / 2 && !memchr(member.bytes, 0, member.length);
    return record_check(member, member.name, valid)
               ? arena_substring(arena, (const char *)member.bytes, member.length)
               : "";
}

bool record_flag(Record record, const char *name)
{
    Record member;
    return record_find(record, name, &member) && record_whole(member, 0, 1);
}
