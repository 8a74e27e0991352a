/* The state of a translation to plain notation, shared by the files notation*.c. */
#ifndef CBM_LANG_SOURCE_NOTATION_READER_H
#define CBM_LANG_SOURCE_NOTATION_READER_H

#include "base/text.h"

#include <uchar.h>

/* What must not run into the piece that was written last. */
typedef enum { APART_NOTHING, APART_LETTERS, APART_ALL } Apart;

/* What a pair of LaTeX's braces holds. Those of a block are not counted. */
typedef enum { BRACES_GROUP, BRACES_EXPONENT, BRACES_NUMERATOR, BRACES_FONT } Braces;

enum { MAX_OPEN_BRACES = 32, MAX_WAITING_POWERS = 8, MAX_POWER_DIGITS = 3 };

/* The 2 of sin²(x), which is written after the closing bracket. */
typedef struct {
    char digits[MAX_POWER_DIGITS + 1];
    int brackets; /* those open around the function */
} WaitingPower;

typedef struct {
    const char *at, *end; /* what is left of the typed text */
    Text plain;
    Apart apart;
    int statement;        /* where the present one begins in the plain text */
    int brackets;         /* open round and square ones */
    const char *unquoted; /* no single quote closes a string before here */
    int power_count;
    WaitingPower powers[MAX_WAITING_POWERS];

    bool is_typeset; /* a dollar sign has begun a formula in this line */
    int open_braces;
    Braces braces[MAX_OPEN_BRACES];
    bool awaits_braces; /* a command of LaTeX has yet to get this argument: */
    Braces awaited;
} Reader;

bool character_is_one_of(char32_t character, const char *set);
/* The next character, or the symbol that a command of LaTeX sets. */
char32_t notation_take(const char **at);
/* The usual form of the next character, or 0. */
char32_t reader_peek(const Reader *reader);
bool reader_accept(Reader *reader, char32_t character);
const char *reader_line_end(const Reader *reader);
void reader_skip_spaces(Reader *reader);
/* Takes all of these characters, with any spaces before each, or takes nothing. */
bool reader_accept_all(Reader *reader, const char32_t *characters);

/* The plain text so far. */
char reader_last_written(const Reader *reader);
bool reader_follows_word(const Reader *reader);
bool reader_follows_operand(const Reader *reader);
void reader_write_bytes(Reader *reader, const char *bytes, size_t length);
void reader_write_word(Reader *reader, const char *word, Apart apart);
/* Keeps count of brackets and statements, and copies the rest of a comment. */
void reader_write_ascii(Reader *reader, char character);

/* Makes a power wait, if it stands between a function like sin and its argument, which is next. */
bool reader_defer_power(Reader *reader, const char *digits);
/* Does the plain text end with the name of a built-in function? */
bool reader_follows_function(const Reader *reader);

/* Each is given a character that has just been taken, and returns false if it has no special
 * meaning here. They are in notation_strings.c, notation_unicode.c and notation_latex.c. */
bool notation_read_double_quoted(Reader *reader, char32_t quote, bool is_straight);
bool notation_read_single_quoted(Reader *reader, char32_t quote);
bool notation_read_symbol(Reader *reader, char32_t symbol);
bool notation_read_latex(Reader *reader, char character);

#endif
