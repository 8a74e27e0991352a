/* Records of named members, of which a saved workspace is made. docs/files.md has the layout.
 *
 * A reader asks for members by name, so one that is missing takes a default, and one that is no
 * longer wanted is passed over. A list is a name that occurs several times. */
#ifndef CBM_FILES_RECORD_H
#define CBM_FILES_RECORD_H

#include "base/arena.h"
#include "base/error.h"

#include <stdint.h>

/* The low `width` bytes of a number, least significant first. */
void bytes_encode(uint8_t *bytes, int width, uint64_t number);
uint64_t bytes_decode(const uint8_t *bytes, int width);

/* Growing bytes, to be released with free. A zeroed Buffer is empty and ready. */
typedef struct {
    uint8_t *bytes;
    size_t length, capacity;
    bool exhausted; /* memory ran out, and nothing has been added since */
} Buffer;

void buffer_append(Buffer *buffer, const void *bytes, size_t length);
void buffer_append_number(Buffer *buffer, int width, uint64_t number);

/* Appends a file, for as long as `wants_more` says so of all the bytes so far. */
bool buffer_read_file(Buffer *buffer, const char *path,
                      bool (*wants_more)(const uint8_t *bytes, size_t length), Error *error);

/* What is appended until member_close is the member's content. */
size_t member_open(Buffer *buffer, const char *name);
void member_close(Buffer *buffer, size_t opened);

void put_whole(Buffer *buffer, const char *name, int64_t number);
void put_reals(Buffer *buffer, const char *name, const double *numbers, int count);
void put_text(Buffer *buffer, const char *name, const char *text);

/* Reading goes on after a failure, but finds nothing more, and the error stays the first. */
typedef struct {
    Error *error;
    bool failed;
} Reading;

/* The content of a member. */
typedef struct {
    Reading *reading;
    const char *name;
    const uint8_t *bytes;
    size_t length;
} Record;

/* Fails the reading, saying that the file is damaged and why. Returns false. */
bool record_refuse(Record record, const char *format, ...) PRINTF_LIKE(2);
/* Unless `valid`, fails the reading for a bad member of that name. Is the reading still sound? */
bool record_check(Record record, const char *name, bool valid);

/* Finds the next member of that name, and shortens `rest` to what follows it. */
bool record_next(Record *rest, const char *name, Record *member);
bool record_find(Record record, const char *name, Record *member);
/* The same, but a missing member fails the reading. */
Record record_require(Record record, const char *name);

/* What a member holds. After a failure these give `least`, 0, NULL and "". */
int64_t record_whole(Record member, int64_t least, int64_t most);
double record_real(Record member);
/* Exactly `count` finite numbers, which the caller frees. */
double *record_reals(Record member, int count);
const char *record_text(Record member, Arena *arena);

/* False if there is no such member. */
bool record_flag(Record record, const char *name);

#endif
