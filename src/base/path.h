/* The names of files. */
#ifndef CBM_BASE_PATH_H
#define CBM_BASE_PATH_H

#include "base/arena.h"

/* What follows the last slash. */
const char *path_name(const char *path);
/* The end of the name from its last dot, as ".csv"; or "". */
const char *path_extension(const char *path);
/* The file that a user means by `path`. A leading "~/" or "~user/" is a home folder, and any other
 * relative path lies in `folder`, which is empty or ends in '/'. */
const char *path_resolve(Arena *arena, const char *folder, const char *path);

#endif
