/* What the commands of LaTeX stand for. */
#ifndef CBM_LANG_SOURCE_LATEX_H
#define CBM_LANG_SOURCE_LATEX_H

#include <uchar.h>

enum { LONGEST_LATEX_NAME = 15 };

typedef enum {
    LATEX_UNKNOWN,
    LATEX_SYMBOL,   /* \lambda, \cdot, \quad */
    LATEX_SIZE,     /* \left, \big: of the bracket that follows */
    LATEX_FUNCTION, /* \sin, \sqrt */
    LATEX_FRACTION,
    LATEX_FONT /* \mathrm, \text */
} LatexKind;

typedef struct {
    LatexKind kind;
    char32_t symbol;
    char name[LONGEST_LATEX_NAME + 1];
    const char *end;
} LatexCommand;

/* `text` begins with a backslash. */
LatexCommand latex_command(const char *text);

#endif
