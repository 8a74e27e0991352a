/* Solutions for other programs, in the format that the file's extension names. */
#ifndef CBM_FILES_EXPORT_H
#define CBM_FILES_EXPORT_H

#include "method/study/study.h"

#include <stdio.h>

typedef struct {
    const Study *study;
    SolutionSet chosen; /* among the study's, and in their order */
    const Progress *progress;
    /* Writes how the problem was stated, as members of a JSON object, each followed by a comma. */
    void (*describe)(FILE *stream, const void *context);
    const void *context;
    bool diagram; /* is what is wanted, in a format that cannot hold both it and the solutions */
} Export;

bool export_write(const Export *export, const char *path, Error *error);

#endif
