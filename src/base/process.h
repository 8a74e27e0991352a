/* What Linux tells about this process in /proc and /sys. Other systems get the stated defaults. */
#ifndef CBM_BASE_PROCESS_H
#define CBM_BASE_PROCESS_H

#include <stdbool.h>
#include <stdio.h>

/* One of those files, for reading; or NULL. */
FILE *process_open(const char *path);
/* The number in the file's first line that starts with `label`, or `otherwise`. */
double process_read_number(const char *path, const char *label, double otherwise);
/* The path of the running program, to be released with free; or NULL. */
char *process_program(void);
/* Was the parent started with the value that this process has in a variable of the environment?
 * False if that cannot be known. */
bool process_inherited(const char *variable);

#endif
