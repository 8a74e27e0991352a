/* Many small objects that die together. A zeroed Arena is empty and ready. */
#ifndef CBM_BASE_ARENA_H
#define CBM_BASE_ARENA_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    struct ArenaBlock *last;
} Arena;

#define ARENA_NEW(arena, type, count) ((type *)arena_allocate(arena, (size_t)(count), sizeof(type)))

/* Zeroed memory that lives until arena_free. */
void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
char *arena_string(Arena *arena, const char *string) __attribute__((returns_nonnull));
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2)
    __attribute__((returns_nonnull));
char *arena_substring(Arena *arena, const char *bytes, size_t length)
    __attribute__((returns_nonnull));
void arena_free(Arena *arena);

#endif
