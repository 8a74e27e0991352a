#include "lang/notation.h"

#include "base/memory.h"
#include "lang/encoding.h"
#include "lang/symbols.h"

#include <string.h>

/* What must not run into the piece that was written last. */
typedef enum { APART_NOTHING, APART_LETTERS, APART_ALL } Apart;

typedef struct {
    const char *at, *end; /* what is left of the typed text */
    Text plain;
    Apart apart;
    int statement;        /* where the present one begins in the plain text */
    int brackets;         /* open round and square ones */
    const char *unquoted; /* no single quote closes a string before here */
    char power;           /* the 2 of sin²(x), which waits for the closing bracket; or 0 */
    int power_brackets;   /* those open around that function */
} Reader;

static bool is_one_of(char32_t character, const char *set)
{
    return character > 0 && character < 0x80 && strchr(set, (int)character);
}

/* The usual form of the next character, or 0. */
static char32_t peek(const Reader *reader)
{
    const char *at = reader->at;
    return at < reader->end ? symbol_usual(utf8_take(&at)) : 0;
}

static bool accept(Reader *reader, char32_t character)
{
    const bool found = peek(reader) == character;
    if (found)
        utf8_take(&reader->at);
    return found;
}

/* Takes all of these characters, with any spaces before each, or takes nothing. */
static bool accept_all(Reader *reader, const char32_t *characters)
{
    Reader ahead = *reader;
    for (; *characters; characters++) {
        while (accept(&ahead, ' '))
            continue;
        if (!accept(&ahead, *characters))
            return false;
    }
    reader->at = ahead.at;
    return true;
}

static char last_written(const Reader *reader)
{
    return text_string(&reader->plain)[reader->plain.length - (reader->plain.length > 0)];
}

static bool follows_word(const Reader *reader)
{
    return ascii_is_letter(last_written(reader)) || ascii_is_digit(last_written(reader));
}

static bool follows_operand(const Reader *reader)
{
    return follows_word(reader) || is_one_of((char32_t)last_written(reader), ")]'");
}

static void write_bytes(Reader *reader, const char *bytes, size_t length)
{
    const bool joins = ascii_is_digit(*bytes) || *bytes == '_' || *bytes == '.';
    if ((reader->apart != APART_NOTHING && ascii_is_letter(*bytes)) ||
        (reader->apart == APART_ALL && joins))
        text_append(&reader->plain, " ");
    text_append_bytes(&reader->plain, bytes, length);
    reader->apart = APART_NOTHING;
}

static void write_word(Reader *reader, const char *word, Apart apart)
{
    if (follows_word(reader))
        reader->apart = APART_ALL;
    write_bytes(reader, word, strlen(word));
    reader->apart = apart;
}

/* Strings. */

static bool is_double_quote(char32_t character)
{
    return character == '"' || character == U'“' || character == U'”' || character == U'″' ||
           character == U'»' || character == U'＂';
}

static bool is_straight_quote(char32_t character)
{
    return character == '"';
}

static bool is_single_quote(char32_t character)
{
    return character == '\'' || character == U'’';
}

static const char *line_end(const Reader *reader)
{
    const char *newline = memchr(reader->at, '\n', (size_t)(reader->end - reader->at));
    return newline ? newline : reader->end;
}

/* The first such quote in the line, or NULL. An apostrophe inside a word is none. */
static const char *find_quote(const Reader *reader, bool (*closes)(char32_t))
{
    for (const char *at = reader->at; at < reader->end && *at != '\n';) {
        const char *start = at;
        const char32_t character = utf8_take(&at);
        if (character == '\\' && (*at == '"' || *at == '\\'))
            at++;
        else if (closes(character) && !(is_single_quote(character) && ascii_is_letter(*at)))
            return start;
    }
    return NULL;
}

/* Up to its closing quote, or without one to the end of the line. */
static void write_string(Reader *reader, const char *closing)
{
    write_bytes(reader, "\"", 1);
    for (const char *end = closing ? closing : line_end(reader); reader->at < end;) {
        const size_t length = *reader->at == '\\' && reader->at + 1 < end ? 2 : 1;
        if (*reader->at == '"')
            write_bytes(reader, "\\", 1);
        write_bytes(reader, reader->at, length);
        reader->at += length;
    }
    if (closing) {
        utf8_take(&reader->at);
        write_bytes(reader, "\"", 1);
    }
}

/* A word processor turns u'' into u’’ or u”, so a quote that touches an operand is a prime. */
static bool read_double_quoted(Reader *reader, char32_t quote, bool is_straight)
{
    if (quote != '"' && quote != U'“' && quote != U'„' && quote != U'«' &&
        (quote != U'”' || follows_operand(reader)))
        return false;
    const char *closing = is_straight ? find_quote(reader, is_straight_quote) : NULL;
    if (!closing)
        closing = find_quote(reader, is_double_quote);
    if (!closing && (quote == U'”' || (quote == U'“' && follows_operand(reader))))
        return false;
    write_string(reader, closing);
    return true;
}

/* In u '(0) and u ‘’ = 1, what comes next shows that the quote is a prime. */
static bool read_single_quoted(Reader *reader, char32_t quote)
{
    if ((quote != '\'' && quote != U'‘') || follows_operand(reader))
        return false;
    const char32_t next = peek(reader);
    if (next == U'‘' || is_single_quote(next) || is_one_of(next, " ()=+-*^,") ||
        reader->at < reader->unquoted)
        return false;
    const char *closing = find_quote(reader, is_single_quote);
    if (closing)
        write_string(reader, closing);
    else
        reader->unquoted = line_end(reader);
    return closing != NULL;
}

/* Mathematics. */

static Text take_run(Reader *reader, char32_t first, char (*plain)(char32_t))
{
    Text run = {0};
    text_append_bytes(&run, (char[]){plain(first)}, 1);
    while (plain(peek(reader)))
        text_append_bytes(&run, (char[]){plain(utf8_take(&reader->at))}, 1);
    return run;
}

static bool follows_trigonometry(const Reader *reader)
{
    static const char *const functions[] = {"sin",  "cos",  "tan",  "cot",
                                            "sinh", "cosh", "tanh", "sech"};
    const char *plain = text_string(&reader->plain), *word = plain + reader->plain.length;
    while (word > plain && (ascii_is_letter(word[-1]) || word[-1] == '_'))
        word--;
    for (int i = 0; i < LENGTH(functions); i++)
        if (strcmp(word, functions[i]) == 0)
            return true;
    return false;
}

static void read_superscript(Reader *reader, char32_t first)
{
    const char digit = symbol_superscript(first);
    if (ascii_is_digit(digit) && !reader->power && peek(reader) == '(' &&
        follows_trigonometry(reader)) {
        reader->power = digit;
        reader->power_brackets = reader->brackets;
        return;
    }
    Text run = take_run(reader, first, symbol_superscript);
    const char *digits = run.bytes + (run.bytes[0] == '-');
    const bool is_number = *digits && digits[strspn(digits, "0123456789")] == '\0';
    text_printf(&reader->plain, is_number ? "^%s" : "^(%s)", run.bytes);
    reader->apart = APART_ALL;
    text_free(&run);
}

static void read_subscript(Reader *reader, char32_t first)
{
    Text run = take_run(reader, first, symbol_subscript);
    text_printf(&reader->plain, "_%s", run.bytes);
    reader->apart = APART_LETTERS;
    text_free(&run);
}

static bool is_in_domain(const Reader *reader)
{
    static const char command[] = "domain";
    const char *statement = text_string(&reader->plain) + reader->statement;
    if (reader->brackets > 0 || !ascii_begins_with(statement, command))
        return false;
    const char *rest = statement + strlen(command);
    return is_one_of((char32_t)*rest, " \t[(") && rest[strspn(rest, " \t")] != '=';
}

/* The word for a symbol, which may depend on those around it; or NULL. */
static const char *read_operator(Reader *reader, char32_t symbol)
{
    if (symbol == U'∇' &&
        (accept_all(reader, U"²") || accept_all(reader, U"^2") || accept_all(reader, U"**2")))
        return "lap";
    if (symbol == U'∇' && (accept_all(reader, U"*") || accept_all(reader, U".")))
        return "div";
    if (symbol == U'∂' && accept_all(reader, U"Ω"))
        return "boundary";
    if (symbol == U'√' && peek(reader) == '(')
        return "sqrt";
    return symbol == U'×' && is_in_domain(reader) ? "x" : symbol_operator(symbol);
}

/* 1½ is no product and u½ no value at a point, so those are left for the parser to refuse. */
static bool read_symbol(Reader *reader, char32_t symbol)
{
    const char *word = read_operator(reader, symbol), *letter = symbol_letter(symbol);
    const char *sign = symbol_sign(symbol), *fraction = symbol_fraction(symbol);
    if (word)
        write_word(reader, word, APART_ALL);
    else if (letter)
        write_word(reader, letter, APART_LETTERS);
    else if (sign)
        write_bytes(reader, sign, strlen(sign));
    else if (fraction && !follows_operand(reader))
        write_bytes(reader, fraction, strlen(fraction));
    else if (symbol_superscript(symbol))
        read_superscript(reader, symbol);
    else if (symbol_subscript(symbol) && follows_word(reader))
        read_subscript(reader, symbol);
    else
        return symbol_is_invisible(symbol);
    return true;
}

static void read_ascii(Reader *reader, char character)
{
    const bool is_indent =
        reader->statement == reader->plain.length && (character == ' ' || character == '\t');
    write_bytes(reader, &character, 1);
    reader->brackets +=
        (character == '(' || character == '[') - (character == ')' || character == ']');
    if (reader->power && character == ')' && reader->brackets == reader->power_brackets) {
        text_printf(&reader->plain, "^%c", reader->power);
        reader->power = 0;
        reader->apart = APART_ALL;
    }
    if (is_indent || (reader->brackets == 0 && is_one_of((char32_t)character, "\n;{}")))
        reader->statement = reader->plain.length;
    if (character == '#') {
        const char *end = line_end(reader);
        text_append_bytes(&reader->plain, reader->at, (size_t)(end - reader->at));
        reader->at = end;
    }
}

/* A character, or several that belong together. */
static void read_piece(Reader *reader)
{
    const char *start = reader->at;
    const char32_t typed = utf8_take(&reader->at),
                   usual = typed < 0x80 ? typed : symbol_usual(typed);
    if (read_double_quoted(reader, usual, typed == '"') || read_single_quoted(reader, typed))
        return;
    if (usual < 0x80)
        read_ascii(reader, (char)usual);
    else if (!read_symbol(reader, usual))
        write_bytes(reader, start, (size_t)(reader->at - start));
}

static Reader reader_start(const char *typed, int length)
{
    return (Reader){.at = typed, .end = typed + length, .unquoted = typed};
}

Text notation_plain(const char *typed, int length)
{
    Reader reader = reader_start(typed, length);
    while (reader.at < reader.end)
        read_piece(&reader);
    return reader.plain;
}

Extent notation_origin(const char *typed, int length, Extent plain)
{
    Reader reader = reader_start(typed, length);
    Extent origin = {0};
    while (reader.at < reader.end &&
           (reader.plain.length <= plain.begin || reader.plain.length < plain.end)) {
        read_piece(&reader);
        origin.end = (int)(reader.at - typed);
        if (reader.plain.length <= plain.begin)
            origin.begin = origin.end;
    }
    text_free(&reader.plain);
    return plain.end > plain.begin ? origin : (Extent){origin.begin, origin.begin};
}
