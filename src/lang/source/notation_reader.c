#include "lang/source/notation_reader.h"

#include "base/memory.h"
#include "lang/source/encoding.h"
#include "lang/source/latex.h"
#include "lang/source/symbols.h"
#include "symbolic/expr.h"

#include <string.h>

bool character_is_one_of(char32_t character, const char *set)
{
    return character > 0 && character < 0x80 && strchr(set, (int)character);
}

char32_t notation_take(const char **at)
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

char32_t reader_peek(const Reader *reader)
{
    const char *at = reader->at;
    return at < reader->end ? symbol_usual(notation_take(&at)) : 0;
}

bool reader_accept(Reader *reader, char32_t character)
{
    const bool found = reader_peek(reader) == character;
    if (found)
        notation_take(&reader->at);
    return found;
}

void reader_skip_spaces(Reader *reader)
{
    while (reader_accept(reader, ' '))
        continue;
}

bool reader_accept_all(Reader *reader, const char32_t *characters)
{
    Reader ahead = *reader;
    for (; *characters; characters++) {
        reader_skip_spaces(&ahead);
        if (!reader_accept(&ahead, *characters))
            return false;
    }
    reader->at = ahead.at;
    return true;
}

char reader_last_written(const Reader *reader)
{
    return text_string(&reader->plain)[reader->plain.length - (reader->plain.length > 0)];
}

bool reader_follows_word(const Reader *reader)
{
    return ascii_is_letter(reader_last_written(reader)) ||
           ascii_is_digit(reader_last_written(reader));
}

bool reader_follows_operand(const Reader *reader)
{
    return reader_follows_word(reader) ||
           character_is_one_of((char32_t)reader_last_written(reader), ")]'");
}

void reader_write_bytes(Reader *reader, const char *bytes, size_t length)
{
    const bool joins = ascii_is_digit(*bytes) || *bytes == '_' || *bytes == '.';
    if ((reader->apart != APART_NOTHING && ascii_is_letter(*bytes)) ||
        (reader->apart == APART_ALL && joins))
        text_append(&reader->plain, " ");
    text_append_bytes(&reader->plain, bytes, length);
    reader->apart = APART_NOTHING;
}

void reader_write_word(Reader *reader, const char *word, Apart apart)
{
    if (reader_follows_word(reader))
        reader->apart = APART_ALL;
    reader_write_bytes(reader, word, strlen(word));
    reader->apart = apart;
}

const char *reader_line_end(const Reader *reader)
{
    const char *newline = memchr(reader->at, '\n', (size_t)(reader->end - reader->at));
    return newline ? newline : reader->end;
}

static const char *last_word(const Reader *reader)
{
    const char *plain = text_string(&reader->plain), *word = plain + reader->plain.length;
    while (word > plain && (ascii_is_letter(word[-1]) || word[-1] == '_'))
        word--;
    return word;
}

bool reader_follows_function(const Reader *reader)
{
    return function_find(last_word(reader)) >= 0;
}

static bool follows_trigonometry(const Reader *reader)
{
    static const char *const functions[] = {"sin",  "cos",  "tan",  "cot",
                                            "sinh", "cosh", "tanh", "sech"};
    const char *word = last_word(reader);
    for (int i = 0; i < LENGTH(functions); i++)
        if (strcmp(word, functions[i]) == 0)
            return true;
    return false;
}

bool reader_defer_power(Reader *reader, const char *digits)
{
    const size_t length = strlen(digits);
    const char32_t next = reader_peek(reader);
    if (length == 0 || length > MAX_POWER_DIGITS || strspn(digits, "0123456789") < length ||
        reader->power_count == MAX_WAITING_POWERS || !character_is_one_of(next, "({") ||
        !follows_trigonometry(reader))
        return false;
    WaitingPower *power = &reader->powers[reader->power_count++];
    *power = (WaitingPower){.brackets = reader->brackets};
    memcpy(power->digits, digits, length);
    return true;
}

void reader_write_ascii(Reader *reader, char character)
{
    const bool is_space = character == ' ' || character == '\t';
    const bool is_indent = reader->statement == reader->plain.length && is_space;
    reader->is_typeset = reader->is_typeset && character != '\n';
    reader_write_bytes(reader, &character, 1);
    reader->brackets +=
        (character == '(' || character == '[') - (character == ')' || character == ']');
    if (reader->power_count > 0 && character == ')' &&
        reader->brackets == reader->powers[reader->power_count - 1].brackets) {
        text_printf(&reader->plain, "^%s", reader->powers[--reader->power_count].digits);
        reader->apart = APART_ALL;
    }
    if (is_indent || (reader->brackets == 0 && character_is_one_of((char32_t)character, "\n;{}")))
        reader->statement = reader->plain.length;
    if (character == '#') {
        const char *end = reader_line_end(reader);
        text_append_bytes(&reader->plain, reader->at, (size_t)(end - reader->at));
        reader->at = end;
    }
}
