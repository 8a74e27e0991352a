#include "lang/source/library.h"

#include "lang/source/source.h"

const LibraryFile *library_file_at(Place word)
{
    for (const LibraryFile *file = library_files; file->name; file++)
        if (place_reads(word, file->name))
            return file;
    return NULL;
}
