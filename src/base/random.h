/* Seeded random numbers (SplitMix64): the same on every machine and in every thread. */
#ifndef CBM_BASE_RANDOM_H
#define CBM_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* Stream number `stream` of a seed; streams are independent for practical purposes. */
Random random_stream(uint64_t seed, uint64_t stream);
double random_between(Random *random, double low, double high);
/* One of 0, ..., count - 1. */
int random_below(Random *random, int count);

#endif
