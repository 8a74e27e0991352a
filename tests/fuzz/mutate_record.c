/* Mutates one member of a saved workspace, and mends the lengths of the records around it. Without
 * this, nearly every insertion or deletion would be refused at once. */
#include "target.h"

#include "base/memory.h"
#include "files/record.h"

#include <stdlib.h>
#include <string.h>

/* One mutation in so many takes a record as plain bytes. */
enum { PLAIN_ODDS = 12 };

typedef struct {
    size_t begin, end;
} Span;

/* The content of a member chosen at random. Fails if the bytes are no record. */
static bool choose_member(const uint8_t *bytes, size_t length, unsigned *seed, Span *chosen)
{
    int count = 0;
    for (size_t at = 0; at < length;) {
        const size_t begin = at + 1 + bytes[at] + LENGTH_BYTES;
        if (begin > length)
            return false;
        const uint64_t size = bytes_decode(bytes + begin - LENGTH_BYTES, LENGTH_BYTES);
        if (size > length - begin)
            return false;
        at = begin + size;
        if (rand_r(seed) % ++count == 0)
            *chosen = (Span){begin, at};
    }
    return count > 0;
}

/* Returns the new length, which is at most `room`. */
static size_t mutate_content(uint8_t *bytes, size_t length, size_t room, unsigned *seed)
{
    Span member = {0};
    if (rand_r(seed) % PLAIN_ODDS == 0 || !choose_member(bytes, length, seed, &member)) {
        /* Numbers are refused unless they keep their size. */
        const size_t most = length > 0 && rand_r(seed) % 2 ? length : room;
        return most > 0 ? LLVMFuzzerMutate(bytes, length, most) : 0;
    }
    const size_t rest_length = length - member.end;
    uint8_t *rest = COPY(uint8_t, bytes + member.end, rest_length);
    uint8_t *content = bytes + member.begin;
    const size_t size =
        mutate_content(content, member.end - member.begin, room - member.begin - rest_length, seed);
    bytes_encode(content - LENGTH_BYTES, LENGTH_BYTES, size);
    memcpy(content + size, rest, rest_length);
    free(rest);
    return member.begin + size + rest_length;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed)
{
    const size_t envelope = HEADER_BYTES + CHECKSUM_BYTES;
    if (length < envelope || length > room)
        return LLVMFuzzerMutate(bytes, length, room);
    return envelope +
           mutate_content(bytes + HEADER_BYTES, length - envelope, room - envelope, &seed);
}
