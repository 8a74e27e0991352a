#include "files/archive.h"

#include "base/file.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Raise it when an earlier cbm would misread a file or lose a part that matters. Every earlier
 * version must stay readable. */
enum { FORMAT_VERSION = 2 };

enum {
    VERSION_AT = sizeof WORKSPACE_SIGNATURE - 1,
    VERSION_WIDTH = 4,
    LENGTH_AT = VERSION_AT + VERSION_WIDTH,
    LENGTH_WIDTH = 8,
    RECORD_AT = LENGTH_AT + LENGTH_WIDTH,
    CHECKSUM_WIDTH = 4
};

Buffer archive_start(void)
{
    Buffer buffer = {0};
    buffer_append(&buffer, WORKSPACE_SIGNATURE, VERSION_AT);
    buffer_append_number(&buffer, VERSION_WIDTH, FORMAT_VERSION);
    buffer_append_number(&buffer, LENGTH_WIDTH, 0);
    return buffer;
}

bool archive_write(Buffer *buffer, const char *path, Error *error)
{
    member_close(buffer, RECORD_AT);
    buffer_append_number(buffer, CHECKSUM_WIDTH, crc32_z(0, buffer->bytes, buffer->length));
    const bool done =
        buffer->exhausted
            ? error_set(error, "there is not enough memory to write '%s'", path)
            : file_write_bytes(path, FILE_WORKSPACE, buffer->bytes, buffer->length, error);
    free(buffer->bytes);
    *buffer = (Buffer){0};
    return done;
}

static bool begins_like_archive(const uint8_t *bytes, size_t length)
{
    return length > 0 &&
           memcmp(bytes, WORKSPACE_SIGNATURE, length < VERSION_AT ? length : VERSION_AT) == 0;
}

static bool is_worth_reading_on(const uint8_t *bytes, size_t length)
{
    if (length < RECORD_AT + CHECKSUM_WIDTH)
        return true;
    return begins_like_archive(bytes, length) &&
           length - RECORD_AT - CHECKSUM_WIDTH <= bytes_decode(bytes + LENGTH_AT, LENGTH_WIDTH);
}

bool archive_read(const char *path, Buffer *buffer, Error *error)
{
    return buffer_read_file(buffer, path, is_worth_reading_on, error);
}

static bool check_envelope(const uint8_t *bytes, size_t length, Error *error)
{
    if (length == 0)
        return error_set(error, "it is empty");
    if (!begins_like_archive(bytes, length)) {
        error_set(error, "it is not a cbm workspace");
        return error_hint(error, "load reads what save wrote; to run a script, write use \"FILE\"");
    }
    if (length < RECORD_AT + CHECKSUM_WIDTH)
        return error_set(error, "it is truncated");
    const unsigned long version = bytes_decode(bytes + VERSION_AT, VERSION_WIDTH);
    if (version > FORMAT_VERSION) {
        error_set(error, "it has format %lu, and this cbm reads up to format %d", version,
                  FORMAT_VERSION);
        return error_hint(error, "open it with a newer cbm");
    }
    const size_t checked = length - CHECKSUM_WIDTH;
    const uint64_t promised = bytes_decode(bytes + LENGTH_AT, LENGTH_WIDTH);
    if (promised > checked - RECORD_AT)
        return error_set(error, "it is truncated");
    if (version == 0 || promised < checked - RECORD_AT)
        return error_set(error, "it is damaged: it does not agree with its header");
    return crc32_z(0, bytes, checked) == bytes_decode(bytes + checked, CHECKSUM_WIDTH) ||
           error_set(error, "it is damaged: its checksum is wrong");
}

bool archive_open(const uint8_t *bytes, size_t length, Reading *reading, Record *record)
{
    if (!check_envelope(bytes, length, reading->error))
        return false;
    *record =
        (Record){reading, "workspace", bytes + RECORD_AT, length - RECORD_AT - CHECKSUM_WIDTH};
    return true;
}
