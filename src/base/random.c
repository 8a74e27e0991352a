#include "base/random.h"

static uint64_t next_bits(Random *random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

Random random_stream(uint64_t seed, uint64_t stream)
{
    Random random = {seed};
    random.state = next_bits(&random) ^ stream;
    return (Random){next_bits(&random)};
}

double random_between(Random *random, double low, double high)
{
    return low + (high - low) * (double)(next_bits(random) >> 11) * 0x1p-53;
}

int random_below(Random *random, int count)
{
    return (int)(next_bits(random) % (uint64_t)count);
}
