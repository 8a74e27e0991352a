/* A hash table for what has been worked out already. A zeroed Memo is empty and ready.
 *
 * A key is an address or a hash. Where it is a hash, the caller compares what it finds and, on a
 * collision, tries the next key. */
#ifndef CBM_BASE_MEMO_H
#define CBM_BASE_MEMO_H

#include "base/arena.h"

#include <stdint.h>

typedef union {
    const void *pointer;
    double number;
    int index;
} MemoValue;

typedef struct {
    struct MemoSlot *slots;
    int count, capacity;
} Memo;

/* NULL if absent; valid until the next memo_store. */
const MemoValue *memo_find(const Memo *memo, uint64_t key);
void memo_store(Arena *arena, Memo *memo, uint64_t key, MemoValue value);

uint64_t hash_mix(uint64_t hash, uint64_t word);
uint64_t hash_string(const char *string);
uint64_t hash_mix_number(uint64_t hash, double number);

#endif
