#include "lang/notation.h"

#include "base/memory.h"
#include "lang/encoding.h"
#include "lang/latex.h"
#include "lang/symbols.h"

#include <string.h>

/* What must not run into the piece that was written last. */
typedef enum { APART_NOTHING, APART_LETTERS, APART_ALL } Apart;

/* What a pair of LaTeX's braces holds. Those of a block are not counted. */
typedef enum { BRACES_GROUP, BRACES_EXPONENT, BRACES_NUMERATOR, BRACES_FONT } Braces;

enum { MAX_OPEN_BRACES = 32 };

typedef struct {
    const char *at, *end; /* what is left of the typed text */
    Text plain;
    Apart apart;
    int statement;        /* where the present one begins in the plain text */
    int brackets;         /* open round and square ones */
    const char *unquoted; /* no single quote closes a string before here */
    char power;           /* the 2 of sin²(x), which waits for the closing bracket; or 0 */
    int power_brackets;   /* those open around that function */

    bool is_typeset; /* a dollar sign has begun a formula in this line */
    int open_braces;
    Braces braces[MAX_OPEN_BRACES];
    bool awaits_braces; /* a command of LaTeX has yet to get this argument: */
    Braces awaited;
} Reader;

static bool is_one_of(char32_t character, const char *set)
{
    return character > 0 && character < 0x80 && strchr(set, (int)character);
}

/* The next character, or the symbol that a command of LaTeX sets. */
static char32_t take(const char **at)
{
    while (**at == '\\') {
        const LatexCommand command = latex_command(*at);
        if (command.kind != LATEX_SYMBOL && (command.kind != LATEX_SIZE || !*command.end))
            break;
        *at = command.end;
        if (command.kind == LATEX_SYMBOL)
            return command.symbol;
    }
    return utf8_take(at);
}

/* The usual form of the next character, or 0. */
static char32_t peek(const Reader *reader)
{
    const char *at = reader->at;
    return at < reader->end ? symbol_usual(take(&at)) : 0;
}

static bool accept(Reader *reader, char32_t character)
{
    const bool found = peek(reader) == character;
    if (found)
        take(&reader->at);
    return found;
}

static void skip_spaces(Reader *reader)
{
    while (accept(reader, ' '))
        continue;
}

/* Takes all of these characters, with any spaces before each, or takes nothing. */
static bool accept_all(Reader *reader, const char32_t *characters)
{
    Reader ahead = *reader;
    for (; *characters; characters++) {
        skip_spaces(&ahead);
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
        text_append_bytes(&run, (char[]){plain(take(&reader->at))}, 1);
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
    if (symbol == U'∇' && (accept_all(reader, U"²") || accept_all(reader, U"^2") ||
                           accept_all(reader, U"^{2}") || accept_all(reader, U"**2")))
        return "lap";
    if (symbol == U'∇' && (accept_all(reader, U"*") || accept_all(reader, U".")))
        return "div";
    if (symbol == U'∂' && accept_all(reader, U"Ω"))
        return "boundary";
    if (symbol == U'√' && peek(reader) == '(')
        return "sqrt";
    return symbol == U'×' && is_in_domain(reader) ? "x" : symbol_operator(symbol);
}

/* It begins a name, as the d of du/dx does. */
static void read_partial(Reader *reader)
{
    write_word(reader, "∂", APART_NOTHING);
    if (symbol_subscript(peek(reader)))
        read_subscript(reader, take(&reader->at));
    else
        skip_spaces(reader);
}

/* 1½ is no product and u½ no value at a point, so those are left for the parser to refuse. */
static bool read_symbol(Reader *reader, char32_t symbol)
{
    const char *word = read_operator(reader, symbol), *letter = symbol_letter(symbol);
    const char *sign = symbol_sign(symbol), *fraction = symbol_fraction(symbol);
    if (word)
        write_word(reader, word, APART_ALL);
    else if (symbol == U'∂')
        read_partial(reader);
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
    const bool is_space = character == ' ' || character == '\t';
    const bool is_indent = reader->statement == reader->plain.length && is_space;
    reader->is_typeset = reader->is_typeset && character != '\n';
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

/* LaTeX. */

static void await_braces(Reader *reader, Braces braces)
{
    skip_spaces(reader);
    reader->awaits_braces = peek(reader) == '{';
    reader->awaited = braces;
}

/* The 2 of \sin^2(x) or \sin^{2}(x). */
static void read_function_power(Reader *reader)
{
    Reader ahead = *reader;
    if (reader->power || !follows_trigonometry(reader) || !accept(&ahead, '^'))
        return;
    const bool is_braced = accept(&ahead, '{');
    const char32_t digit = peek(&ahead);
    if (!is_one_of(digit, "23456789") || !accept(&ahead, digit) ||
        (is_braced && !accept(&ahead, '}')))
        return;
    skip_spaces(&ahead);
    if (peek(&ahead) != '(')
        return;
    reader->at = ahead.at;
    reader->power = (char)digit;
    reader->power_brackets = reader->brackets;
}

/* What is not read here is left for the parser to refuse: in \sqrt[3]{x}, the 3 is no argument. */
static bool read_command(Reader *reader, const char *backslash)
{
    const LatexCommand command = latex_command(backslash);
    if (command.kind == LATEX_UNKNOWN || command.kind == LATEX_SIZE || *command.end == '[')
        return false;
    reader->at = command.end;
    if (command.kind == LATEX_FUNCTION) {
        write_word(reader, command.name, APART_ALL);
        read_function_power(reader);
        await_braces(reader, BRACES_GROUP);
    } else if (command.kind == LATEX_FRACTION) {
        write_word(reader, "\\frac", APART_ALL);
        await_braces(reader, BRACES_NUMERATOR);
    } else {
        reader->apart = follows_word(reader) ? APART_ALL : reader->apart;
        await_braces(reader, BRACES_FONT);
    }
    return true;
}

/* What needs no brackets in plain notation: u_{xx}, u^{2}, u^{\prime\prime} and u^\prime. */
static bool read_script(Reader *reader, char mark)
{
    if (mark == '^' && peek(reader) == '\'')
        return true;
    Reader ahead = *reader;
    if (!accept(&ahead, '{'))
        return false;
    skip_spaces(&ahead);
    const bool is_prime = mark == '^' && peek(&ahead) == '\'';
    Text run = {0};
    text_append_bytes(&run, &mark, !is_prime);
    for (char32_t next = peek(&ahead); next < 0x80; next = peek(&ahead)) {
        const char plain = (char)next;
        if (is_prime ? plain != '\''
                     : !ascii_is_digit(plain) && !(mark == '_' && ascii_is_letter(plain)))
            break;
        text_append_bytes(&run, &plain, 1);
        take(&ahead.at);
        skip_spaces(&ahead);
    }
    const bool is_whole = accept(&ahead, '}');
    if (is_whole) {
        text_append(&reader->plain, text_string(&run));
        reader->at = ahead.at;
        reader->apart = APART_ALL;
    }
    text_free(&run);
    return is_whole;
}

static bool expects_operand(const Reader *reader)
{
    const char *plain = text_string(&reader->plain);
    int length = reader->plain.length;
    while (length > 0 && plain[length - 1] == ' ')
        length--;
    return length > 0 && is_one_of((char32_t)plain[length - 1], "^+-*/=,([");
}

/* Braces where no block can begin are brackets. */
static bool open_braces(Reader *reader)
{
    const Braces braces = reader->awaits_braces         ? reader->awaited
                          : last_written(reader) == '^' ? BRACES_EXPONENT
                                                        : BRACES_GROUP;
    const bool groups = reader->awaits_braces || reader->open_braces > 0 || expects_operand(reader);
    reader->awaits_braces = false;
    if (!groups || reader->open_braces == MAX_OPEN_BRACES)
        return false;
    reader->braces[reader->open_braces++] = braces;
    if (braces != BRACES_FONT)
        read_ascii(reader, '(');
    return true;
}

/* Like (1 + x), which after e^{u} is a factor; (x) and (0) might be arguments. */
static bool precedes_sum(const Reader *reader)
{
    Reader ahead = *reader;
    if (!accept_all(&ahead, U"("))
        return false;
    char32_t next = peek(&ahead);
    for (; next && !is_one_of(next, "+-()\n"); next = peek(&ahead))
        take(&ahead.at);
    return next == '+' || next == '-';
}

/* A word in a font stands apart, except for the upright d of a derivative. */
static bool close_braces(Reader *reader)
{
    if (reader->open_braces == 0)
        return false;
    const Braces braces = reader->braces[--reader->open_braces];
    if (braces != BRACES_FONT) {
        read_ascii(reader, ')');
    } else if (strncmp(reader->at - strlen("{d}"), "{d}", strlen("{d}")) == 0) {
        skip_spaces(reader);
    } else {
        reader->apart = APART_LETTERS;
    }
    if (braces == BRACES_EXPONENT && precedes_sum(reader))
        read_ascii(reader, '*');
    if (braces == BRACES_NUMERATOR)
        await_braces(reader, BRACES_GROUP);
    return true;
}

/* False if the character, which has just been taken, has no special meaning here. */
static bool read_latex(Reader *reader, char character)
{
    switch (character) {
    case '\\':
        return reader->at[-1] == '\\' && read_command(reader, reader->at - 1);
    case '^':
    case '_':
        return read_script(reader, character);
    case '{':
        return open_braces(reader);
    case '}':
        return close_braces(reader);
    case '$':
        reader->is_typeset = reader->is_typeset || reader->statement == reader->plain.length;
        reader->apart = follows_word(reader) ? APART_ALL : reader->apart;
        return reader->is_typeset;
    case '&':
        return peek(reader) == '=';
    default:
        return false;
    }
}

/* A character, or several that belong together. */
static void read_piece(Reader *reader)
{
    const char *start = reader->at;
    const char32_t typed = take(&reader->at), usual = typed < 0x80 ? typed : symbol_usual(typed);
    if (read_double_quoted(reader, usual, typed == '"') || read_single_quoted(reader, typed))
        return;
    if (usual >= 0x80) {
        if (!read_symbol(reader, usual))
            write_bytes(reader, start, (size_t)(reader->at - start));
    } else if (!read_latex(reader, (char)usual)) {
        read_ascii(reader, (char)usual);
    }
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
