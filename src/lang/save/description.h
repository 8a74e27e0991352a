/* The definitions, as members of a JSON object. */
#ifndef CBM_LANG_SAVE_DESCRIPTION_H
#define CBM_LANG_SAVE_DESCRIPTION_H

#include <stdio.h>

/* The context is a State. */
void describe_problem(FILE *stream, const void *context);

#endif
