/* Solutions for other programs, in the format that the file's extension names. */
#ifndef CBM_FILES_EXPORT_H
#define CBM_FILES_EXPORT_H

#include "base/file_kind.h"
#include "method/study/study.h"

#include <stdio.h>

typedef struct {
    const char *name;
    const double *values; /* at the nodes */
} Column;

typedef struct {
    const Study *study;
    SolutionSet chosen; /* among the study's, and in their order */
    const Progress *progress;
    /* Writes how the problem was stated, as members of a JSON object, each followed by a comma. */
    void (*describe)(FILE *stream, const void *context);
    const void *context;
    bool diagram; /* is what is wanted, in a format that cannot hold both it and the solutions */
    int column_count; /* if there are any, they stand for the solutions' own */
    const Column *columns;
} Export;

/* By its name. A stream such as /dev/stdout has none, and gets CSV. */
FileKind export_kind(const char *path);

bool export_write(const Export *export, const char *path, Error *error);

#endif
