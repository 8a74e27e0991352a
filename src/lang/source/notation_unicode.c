/* Typeset mathematics: Greek letters, operators, superscripts and subscripts. */
#include "lang/source/notation_reader.h"

#include "lang/source/symbols.h"

#include <string.h>

static Text take_run(Reader *reader, char32_t first, char (*plain)(char32_t))
{
    Text run = {0};
    text_append_bytes(&run, (char[]){plain(first)}, 1);
    while (plain(reader_peek(reader)))
        text_append_bytes(&run, (char[]){plain(notation_take(&reader->at))}, 1);
    return run;
}

static void read_superscript(Reader *reader, char32_t first)
{
    Text run = take_run(reader, first, symbol_superscript);
    const char *digits = run.bytes + (run.bytes[0] == '-');
    const bool is_number = *digits && digits[strspn(digits, "0123456789")] == '\0';
    if (reader_peek(reader) != '(' || !reader_defer_power(reader, run.bytes)) {
        text_printf(&reader->plain, is_number ? "^%s" : "^(%s)", run.bytes);
        reader->apart = APART_ALL;
    }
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
    return character_is_one_of((char32_t)*rest, " \t[(") && rest[strspn(rest, " \t")] != '=';
}

/* The word for a symbol, which may depend on those around it; or NULL. */
static const char *read_operator(Reader *reader, char32_t symbol)
{
    if (symbol == U'∇' && (reader_accept_all(reader, U"²") || reader_accept_all(reader, U"^2") ||
                           reader_accept_all(reader, U"^{2}") || reader_accept_all(reader, U"**2")))
        return "lap";
    if (symbol == U'∇' && (reader_accept_all(reader, U"⁴") || reader_accept_all(reader, U"^4") ||
                           reader_accept_all(reader, U"^{4}")))
        return "lap lap";
    if (symbol == U'∇' && (reader_accept_all(reader, U"*") || reader_accept_all(reader, U".")))
        return "div";
    if (symbol == U'∂' && reader_accept_all(reader, U"Ω"))
        return "boundary";
    if (symbol == U'√' && reader_peek(reader) == '(')
        return "sqrt";
    return symbol == U'×' && is_in_domain(reader) ? "x" : symbol_operator(symbol);
}

/* It begins a name, as the d of du/dx does. */
static void read_partial(Reader *reader)
{
    reader_write_word(reader, "∂", APART_NOTHING);
    if (symbol_subscript(reader_peek(reader)))
        read_subscript(reader, notation_take(&reader->at));
    else
        reader_skip_spaces(reader);
}

/* 1½ is no product and u½ no value at a point, so those are left for the parser to refuse. */
bool notation_read_symbol(Reader *reader, char32_t symbol)
{
    const char *word = read_operator(reader, symbol), *letter = symbol_letter(symbol);
    const char *sign = symbol_sign(symbol), *fraction = symbol_fraction(symbol);
    if (word)
        reader_write_word(reader, word, APART_ALL);
    else if (symbol == U'∂')
        read_partial(reader);
    else if (letter)
        reader_write_word(reader, letter, APART_LETTERS);
    else if (sign)
        reader_write_bytes(reader, sign, strlen(sign));
    else if (fraction && !reader_follows_operand(reader))
        reader_write_bytes(reader, fraction, strlen(fraction));
    else if (symbol_superscript(symbol))
        read_superscript(reader, symbol);
    else if (symbol_subscript(symbol) && reader_follows_word(reader))
        read_subscript(reader, symbol);
    else
        return symbol_is_invisible(symbol);
    return true;
}
