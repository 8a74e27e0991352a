#include "base/text.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Lengthens the text and returns the start of the new part. */
static char *extend(Text *text, int length)
{
    text->length += length;
    GROW(char, text->bytes, text->length, text->capacity);
    text->bytes[text->length] = '\0';
    return text->bytes + text->length - length;
}

void text_append_bytes(Text *text, const char *bytes, size_t length)
{
    memcpy(extend(text, (int)length), bytes, length);
}

void text_append(Text *text, const char *string)
{
    text_append_bytes(text, string, strlen(string));
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    va_start(arguments, format);
    (void)vsnprintf(extend(text, length), (size_t)length + 1, format, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text)
{
    return text->bytes ? text->bytes : "";
}

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

static int small_letter(char character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

bool ascii_is_letter(char character)
{
    return small_letter(character) >= 'a' && small_letter(character) <= 'z';
}

bool ascii_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

bool ascii_begins_with(const char *string, const char *prefix)
{
    for (; *prefix; string++, prefix++)
        if (small_letter(*string) != small_letter(*prefix))
            return false;
    return true;
}

const char *list_separator(int i, int count)
{
    if (i == 0)
        return "";
    return i == count - 1 ? " and " : ", ";
}
