/* Writing a file so that it is either whole or as it was before. */
#ifndef CBM_BASE_FILE_H
#define CBM_BASE_FILE_H

#include "base/error.h"

#include <stddef.h>
#include <stdio.h>

/* Writes to the stream without checking it. Returning false abandons the file. */
typedef bool FileWriter(FILE *stream, const void *context, Error *error);

/* Writes a temporary file beside the target, which it replaces only once all is on the disk. The
 * target keeps its permissions, and a symbolic link is followed. A device, a pipe or the program's
 * own standard output cannot be replaced, and is written directly. */
bool file_write(const char *path, FileWriter *writer, const void *context, Error *error);
bool file_write_bytes(const char *path, const void *bytes, size_t length, Error *error);

/* The end of the file's name from its last dot, as ".csv"; or "". */
const char *file_extension(const char *path);

#endif
