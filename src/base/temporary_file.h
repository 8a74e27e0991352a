/* A file that takes its place only once it is whole, and is not left behind if cbm is killed. There
 * is one at a time. */
#ifndef CBM_BASE_TEMPORARY_FILE_H
#define CBM_BASE_TEMPORARY_FILE_H

#include "base/text.h"

#include <sys/types.h>

typedef struct {
    int descriptor; /* negative if it could not be created, and errno tells why */
    const char *target;
    Text name; /* empty while it has none */
} TemporaryFile;

/* In the folder of `target`. Unlike mkstemp, this lets the umask set the permissions. */
TemporaryFile temporary_file_create(const char *target, mode_t mode);
/* Replaces the target in one step, or sets errno. */
bool temporary_file_commit(TemporaryFile *file);
/* Removes it, unless it was committed. */
void temporary_file_close(TemporaryFile *file);

#endif
