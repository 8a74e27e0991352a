/* Stands in for C11's <uchar.h> where configure finds none, as on macOS. */
#ifndef CBM_BASE_FALLBACK_UCHAR_H
#define CBM_BASE_FALLBACK_UCHAR_H

#include <stddef.h>
#include <stdint.h>

typedef uint_least32_t char32_t;

#endif
