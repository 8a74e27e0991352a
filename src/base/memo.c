#include "base/memo.h"

#include <stdbool.h>
#include <string.h>

typedef struct MemoSlot {
    uint64_t key;
    MemoValue value;
    bool filled;
} MemoSlot;

uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    const uint64_t mixed = (hash * 0xff51afd7ed558ccdU + word + 1) * 0x9e3779b97f4a7c15U;
    return mixed ^ (mixed >> 32);
}

uint64_t hash_mix_number(uint64_t hash, double number)
{
    uint64_t bits = 0;
    if (number != 0) /* -0 equals 0 */
        memcpy(&bits, &number, sizeof bits);
    return hash_mix(hash, bits);
}

/* The slot that holds the key, or the empty one where it belongs. */
static MemoSlot *probe(const Memo *memo, uint64_t key)
{
    const uint64_t mask = (uint64_t)memo->capacity - 1;
    uint64_t i = hash_mix(0, key) & mask;
    while (memo->slots[i].filled && memo->slots[i].key != key)
        i = (i + 1) & mask;
    return &memo->slots[i];
}

const MemoValue *memo_find(const Memo *memo, uint64_t key)
{
    if (!memo->slots)
        return NULL;
    const MemoSlot *slot = probe(memo, key);
    return slot->filled ? &slot->value : NULL;
}

static void grow(Arena *arena, Memo *memo)
{
    const Memo old = *memo;
    memo->capacity = old.capacity ? 4 * old.capacity : 4;
    memo->slots = ARENA_NEW(arena, MemoSlot, memo->capacity);
    for (int i = 0; i < old.capacity; i++)
        if (old.slots[i].filled)
            *probe(memo, old.slots[i].key) = old.slots[i];
}

void memo_store(Arena *arena, Memo *memo, uint64_t key, MemoValue value)
{
    if (4 * memo->count >= 3 * memo->capacity)
        grow(arena, memo);
    MemoSlot *slot = probe(memo, key);
    memo->count += !slot->filled;
    *slot = (MemoSlot){key, value, true};
}

uint64_t hash_string(const char *string)
{
    uint64_t hash = 0;
    for (const char *c = string; *c; c++)
        hash = hash_mix(hash, (unsigned char)*c);
    return hash;
}
