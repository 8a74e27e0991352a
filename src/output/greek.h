/* Greek letters and their names. */
#ifndef CBM_OUTPUT_GREEK_H
#define CBM_OUTPUT_GREEK_H

#include <uchar.h>

/* "lambda"; or NULL for another character. */
const char *symbol_letter(char32_t character);
/* The letter that is spelt so, or 0. */
char32_t symbol_of_letter(const char *name);

#endif
