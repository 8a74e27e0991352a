#include "base/arena.h"

#include "base/memory.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 8192 };

typedef struct ArenaBlock {
    struct ArenaBlock *previous;
    size_t used, capacity;
    alignas(max_align_t) char bytes[];
} ArenaBlock;

void *arena_allocate(Arena *arena, size_t count, size_t size)
{
    const size_t unit = alignof(max_align_t);
    const size_t bytes = (count * size + unit - 1) / unit * unit;
    ArenaBlock *block = arena->last;
    if (!block || block->used + bytes > block->capacity) {
        const size_t capacity = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
        block = memory_allocate(1, sizeof *block + capacity);
        block->previous = arena->last;
        block->capacity = capacity;
        arena->last = block;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

char *arena_substring(Arena *arena, const char *bytes, size_t length)
{
    return memcpy(ARENA_NEW(arena, char, length + 1), bytes, length);
}

char *arena_string(Arena *arena, const char *string)
{
    return arena_substring(arena, string, strlen(string));
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    const size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *string = ARENA_NEW(arena, char, size);
    va_start(arguments, format);
    (void)vsnprintf(string, size, format, arguments);
    va_end(arguments);
    return string;
}

void arena_free(Arena *arena)
{
    while (arena->last) {
        ArenaBlock *previous = arena->last->previous;
        free(arena->last);
        arena->last = previous;
    }
}
