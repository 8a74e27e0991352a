/* The evidence behind the result of `solve`. */
#ifndef CBM_METHOD_VERDICT_H
#define CBM_METHOD_VERDICT_H

#include <stdbool.h>

typedef struct {
    bool given; /* false until a `solve` has finished, and once the level changes */
    int runs;   /* of Newton's method, in all */
} Verdict;

#endif
