/* Allocation that never returns NULL.
 *
 * Work that grows with the input asks memory_require first. Should an allocation fail all the
 * same, a reserve is given back so that it can succeed, and memory_ran_out turns true: running
 * work sees that at its next progress check and unwinds with an error. */
#ifndef CBM_BASE_MEMORY_H
#define CBM_BASE_MEMORY_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/* A zeroed array, to be released with free. */
#define NEW(type, count) ((type *)memory_allocate((size_t)(count), sizeof(type)))
#define COPY(type, array, count) ((type *)memory_copy(array, (size_t)(count), sizeof(type)))
/* Makes room for array[count], where `capacity` is an int lvalue. */
#define GROW(type, array, count, capacity)                                                         \
    ((array) = (type *)memory_grow(array, count, &(capacity), sizeof(type)))
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

void *memory_allocate(size_t count, size_t size) __attribute__((returns_nonnull));
/* Each item lies at a multiple of its size, which is a power of two. */
void *memory_allocate_aligned(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_copy(const void *array, size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_grow(void *array, int count, int *capacity, size_t size)
    __attribute__((returns_nonnull));
char *string_copy(const char *string) __attribute__((returns_nonnull));

/* As realloc, for a caller that can bear NULL. A failure counts as running out. */
void *memory_try(void *block, size_t bytes);

/* Has the process a limit of its own, as ulimit -v sets? */
bool memory_is_limited(void);
/* Bytes that the machine, its control group and the process's limits still allow. */
double memory_available(void);
/* Fails, naming `what` ("level 12"), unless that many more bytes are available. */
bool memory_require(double bytes, const char *what, Error *error);

/* Lets middling arrays share large pages, unless address space is limited. For a program's start.
 */
void memory_grow_in_large_steps(void);
/* Gives the system what has been freed in the middle of the heap. It takes milliseconds. */
void memory_give_back(void);
/* Sets the reserve aside and clears memory_ran_out. */
void memory_reserve(void);
/* It is called when even the reserve does not suffice, and must not return. By default it is abort.
 */
void memory_set_last_resort(void (*last_resort)(void));
bool memory_ran_out(void);
/* For a library that reports a lack of memory by itself. */
void memory_note_shortage(void);

#endif
