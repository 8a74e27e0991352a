/* Keeps a target from reading files, and from spending its time on fine levels. */
#include "target.h"

enum { MOST_BYTES = 2 << 20 };

MeshFile *confined_mesh_file_read(const char *name, const char *path, const Console *console,
                                  Error *error)
{
    (void)path;
    (void)console;
    error_set(error, "a fuzz target does not read '%s'", name);
    return NULL;
}

bool confined_memory_require(double bytes, const char *what, Error *error)
{
    return bytes <= MOST_BYTES || error_set(error, "%s is too large for a fuzz target", what);
}
