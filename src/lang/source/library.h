/* The standard library: the files below stdlib/, compiled into the program. */
#ifndef CBM_LANG_SOURCE_LIBRARY_H
#define CBM_LANG_SOURCE_LIBRARY_H

#include "base/error.h"

typedef struct {
    const char *name; /* the path below stdlib/, without .cbm */
    const char *text;
} LibraryFile;

/* Ended by a NULL name. */
extern const LibraryFile library_files[];

/* The file that the word at a place names, or NULL. */
const LibraryFile *library_file_at(Place word);

#endif
