/* Strings in any kind of quotes, told apart from primes. */
#include "lang/source/notation_reader.h"

#include "lang/source/encoding.h"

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
    reader_write_bytes(reader, "\"", 1);
    for (const char *end = closing ? closing : reader_line_end(reader); reader->at < end;) {
        const size_t length = *reader->at == '\\' && reader->at + 1 < end ? 2 : 1;
        if (*reader->at == '"')
            reader_write_bytes(reader, "\\", 1);
        reader_write_bytes(reader, reader->at, length);
        reader->at += length;
    }
    if (closing) {
        utf8_take(&reader->at);
        reader_write_bytes(reader, "\"", 1);
    }
}

/* A word processor turns u'' into u’’ or u”, so a quote that touches an operand is a prime. */
bool notation_read_double_quoted(Reader *reader, char32_t quote, bool is_straight)
{
    if (quote != '"' && quote != U'“' && quote != U'„' && quote != U'«' &&
        (quote != U'”' || reader_follows_operand(reader)))
        return false;
    const char *closing = is_straight ? find_quote(reader, is_straight_quote) : NULL;
    if (!closing)
        closing = find_quote(reader, is_double_quote);
    if (!closing && (quote == U'”' || (quote == U'“' && reader_follows_operand(reader))))
        return false;
    write_string(reader, closing);
    return true;
}

/* In u '(0) and u ‘’ = 1, what comes next shows that the quote is a prime. */
bool notation_read_single_quoted(Reader *reader, char32_t quote)
{
    if ((quote != '\'' && quote != U'‘') || reader_follows_operand(reader))
        return false;
    const char32_t next = reader_peek(reader);
    if (next == U'‘' || is_single_quote(next) || character_is_one_of(next, " ()=+-*^,") ||
        reader->at < reader->unquoted)
        return false;
    const char *closing = find_quote(reader, is_single_quote);
    if (closing)
        write_string(reader, closing);
    else
        reader->unquoted = reader_line_end(reader);
    return closing != NULL;
}
