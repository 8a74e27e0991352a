/* The envelope of a saved workspace: a signature, the version, one record and a checksum. */
#ifndef CBM_FILES_ARCHIVE_H
#define CBM_FILES_ARCHIVE_H

#include "files/record.h"

/* A buffer for the members of the record. */
Buffer archive_start(void);
/* Seals the archive, writes it and releases the buffer. */
bool archive_write(Buffer *buffer, const char *path, Error *error);

/* The errors of these two give a cause, such as "it is truncated", and do not name the file. */

/* Reads as much of a file as archive_open needs to judge it. The caller frees the bytes. */
bool archive_read(const char *path, Buffer *buffer, Error *error);
/* Finds the record, which points into the bytes. */
bool archive_open(const uint8_t *bytes, size_t length, Reading *reading, Record *record);

#endif
