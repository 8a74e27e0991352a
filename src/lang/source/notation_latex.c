/* The commands, scripts and braces of LaTeX. */
#include "lang/source/notation_reader.h"

#include "lang/source/latex.h"
#include "lang/source/symbols.h"

#include <string.h>

static void await_braces(Reader *reader, Braces braces)
{
    reader_skip_spaces(reader);
    reader->awaits_braces = reader_peek(reader) == '{';
    reader->awaited = braces;
}

/* The 2 of \sin^2(x), \sin^{2}{x} or \sin²{x}. */
static void read_function_power(Reader *reader)
{
    Reader ahead = *reader;
    reader_skip_spaces(&ahead);
    const bool has_caret = reader_accept(&ahead, '^');
    const bool is_braced = has_caret && reader_accept(&ahead, '{');
    const int most = has_caret && !is_braced ? 1 : MAX_POWER_DIGITS;
    char digits[MAX_POWER_DIGITS + 1] = "";
    for (int i = 0; i < most; i++) {
        const char32_t next = reader_peek(&ahead);
        const char32_t digit = has_caret ? next : (char32_t)symbol_superscript(next);
        if (!character_is_one_of(digit, "0123456789"))
            break;
        digits[i] = (char)digit;
        notation_take(&ahead.at);
    }
    if (is_braced && !reader_accept(&ahead, '}'))
        return;
    reader_skip_spaces(&ahead);
    if (reader_defer_power(&ahead, digits))
        *reader = ahead;
}

/* What follows the name of a function. */
static void await_argument(Reader *reader)
{
    read_function_power(reader);
    await_braces(reader, BRACES_GROUP);
}

/* What is not read here is left for the parser to refuse: in \sqrt[3]{x}, the 3 is no argument. */
static bool read_command(Reader *reader, const char *backslash)
{
    const LatexCommand command = latex_command(backslash);
    if (command.kind == LATEX_UNKNOWN || command.kind == LATEX_SIZE || *command.end == '[')
        return false;
    reader->at = command.end;
    if (command.kind == LATEX_FUNCTION) {
        reader_write_word(reader, command.name, APART_ALL);
        await_argument(reader);
    } else if (command.kind == LATEX_FRACTION) {
        reader_write_word(reader, "\\frac", APART_ALL);
        await_braces(reader, BRACES_NUMERATOR);
    } else {
        reader->apart = reader_follows_word(reader) ? APART_ALL : reader->apart;
        await_braces(reader, BRACES_FONT);
    }
    return true;
}

/* What needs no brackets in plain notation: u_{xx}, u^{2}, u^{\prime\prime} and u^\prime. */
static bool read_script(Reader *reader, char mark)
{
    if (mark == '^' && reader_peek(reader) == '\'')
        return true;
    Reader ahead = *reader;
    if (!reader_accept(&ahead, '{'))
        return false;
    reader_skip_spaces(&ahead);
    const bool is_prime = mark == '^' && reader_peek(&ahead) == '\'';
    Text run = {0};
    text_append_bytes(&run, &mark, !is_prime);
    for (char32_t next = reader_peek(&ahead); next < 0x80; next = reader_peek(&ahead)) {
        const char plain = (char)next;
        if (is_prime ? plain != '\''
                     : !ascii_is_digit(plain) && !(mark == '_' && ascii_is_letter(plain)))
            break;
        text_append_bytes(&run, &plain, 1);
        notation_take(&ahead.at);
        reader_skip_spaces(&ahead);
    }
    const bool is_whole = reader_accept(&ahead, '}');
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
    return length > 0 && character_is_one_of((char32_t)plain[length - 1], "^+-*/=,([");
}

/* Braces where no block can begin are brackets. */
static bool open_braces(Reader *reader)
{
    const Braces braces = reader->awaits_braces                ? reader->awaited
                          : reader_last_written(reader) == '^' ? BRACES_EXPONENT
                                                               : BRACES_GROUP;
    const bool groups = reader->awaits_braces || reader->open_braces > 0 || expects_operand(reader);
    reader->awaits_braces = false;
    if (!groups || reader->open_braces == MAX_OPEN_BRACES)
        return false;
    reader->braces[reader->open_braces++] = braces;
    if (braces != BRACES_FONT)
        reader_write_ascii(reader, '(');
    return true;
}

/* Like (1 + x), which after e^{u} is a factor; (x) and (0) might be arguments. */
static bool precedes_sum(const Reader *reader)
{
    Reader ahead = *reader;
    if (!reader_accept_all(&ahead, U"("))
        return false;
    char32_t next = reader_peek(&ahead);
    for (; next && !character_is_one_of(next, "+-()\n"); next = reader_peek(&ahead))
        notation_take(&ahead.at);
    return next == '+' || next == '-';
}

/* A word in a font stands apart, except for the upright d of a derivative. */
static bool close_braces(Reader *reader)
{
    if (reader->open_braces == 0)
        return false;
    const Braces braces = reader->braces[--reader->open_braces];
    if (braces != BRACES_FONT) {
        reader_write_ascii(reader, ')');
    } else if (strncmp(reader->at - strlen("{d}"), "{d}", strlen("{d}")) == 0) {
        reader_skip_spaces(reader);
    } else {
        reader->apart = APART_LETTERS;
        if (reader_follows_function(reader))
            await_argument(reader);
    }
    if (braces == BRACES_EXPONENT && precedes_sum(reader))
        reader_write_ascii(reader, '*');
    if (braces == BRACES_NUMERATOR)
        await_braces(reader, BRACES_GROUP);
    return true;
}

bool notation_read_latex(Reader *reader, char character)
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
        reader->apart = reader_follows_word(reader) ? APART_ALL : reader->apart;
        return reader->is_typeset;
    case '&':
        return reader_peek(reader) == '=';
    default:
        return false;
    }
}
