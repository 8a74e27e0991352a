/* Formulas as a printer sets them, with Greek letters, italics and raised exponents. */
#ifndef CBM_OUTPUT_TYPESET_H
#define CBM_OUTPUT_TYPESET_H

#include "base/text.h"

typedef enum {
    MARKUP_GNUPLOT, /* its enhanced text */
    MARKUP_TEX,     /* within a formula's dollars */
    MARKUP_HTML
} Markup;

/* Of any text, the result holds no other markup than what this makes. */
void typeset_formula(Text *text, const char *formula, Markup markup);
/* Words that TeX prints as they are. */
void typeset_tex_words(Text *text, const char *words);

#endif
