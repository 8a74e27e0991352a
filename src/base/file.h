/* Writing a file so that it is either whole or as it was before. */
#ifndef CBM_BASE_FILE_H
#define CBM_BASE_FILE_H

#include "base/error.h"
#include "base/file_kind.h"

#include <stddef.h>
#include <stdio.h>

/* Writes to the stream without checking it. Returning false abandons the file. */
typedef bool FileWriter(FILE *stream, const void *context, Error *error);

/* Writes a temporary file beside the target, which it replaces only once all is on the disk, and
 * only if it is empty or of the same kind. The target keeps its permissions, and a symbolic link is
 * followed. A stream is written directly. */
bool file_write(const char *path, FileKind kind, FileWriter *writer, const void *context,
                Error *error);
bool file_write_bytes(const char *path, FileKind kind, const void *bytes, size_t length,
                      Error *error);

/* A device, a pipe, or wherever the program's own output goes: what cannot be replaced. */
bool file_is_stream(const char *path);
bool file_is_standard_output(const char *path);

#endif
