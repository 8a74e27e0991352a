#include "lang/source/encoding.h"

#include "base/memory.h"

#include <errno.h>
#include <iconv.h>
#include <locale.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

static const char REPLACEMENT[] = "\uFFFD", BYTE_ORDER_MARK[] = "\uFEFF";
enum { DOS_END_OF_FILE = 0x1A };

typedef struct {
    const char *name; /* for iconv */
    size_t unit;      /* the bytes of its shortest character */
} Encoding;

static const Encoding UTF_8 = {"UTF-8", 1}, WINDOWS_1252 = {"WINDOWS-1252", 1},
                      UTF_16LE = {"UTF-16LE", 2}, UTF_16BE = {"UTF-16BE", 2},
                      UTF_32LE = {"UTF-32LE", 4}, UTF_32BE = {"UTF-32BE", 4};

static void append_lossy(Text *text, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)bytes[i] < 0x80)
            text_append_bytes(text, bytes + i, 1);
        else
            text_append(text, REPLACEMENT);
}

/* Returns false if some bytes were no character, and so were replaced. */
static bool append_converted(Text *text, Encoding from, const char *bytes, size_t length)
{
    iconv_t converter = iconv_open("UTF-8", from.name);
    if ((intptr_t)converter == -1) {
        append_lossy(text, bytes, length);
        return false;
    }
    bool exact = true;
    char *in = (char *)bytes;
    while (length > 0) {
        char chunk[BUFSIZ], *out = chunk;
        size_t room = sizeof chunk;
        const bool stuck =
            iconv(converter, &in, &length, &out, &room) == (size_t)-1 && errno != E2BIG;
        text_append_bytes(text, chunk, sizeof chunk - room);
        if (stuck) {
            const size_t skipped = from.unit < length ? from.unit : length;
            text_append(text, REPLACEMENT);
            in += skipped;
            length -= skipped;
            exact = false;
        }
    }
    iconv_close(converter);
    return exact;
}

/* Appends nothing unless all of it is UTF-8. */
static bool append_utf8(Text *text, const char *bytes, size_t length)
{
    Text checked = {0};
    const bool valid = append_converted(&checked, UTF_8, bytes, length);
    if (valid)
        text_append_bytes(text, bytes, length);
    text_free(&checked);
    return valid;
}

/* A file that two editors have written may hold both encodings, so each line is judged alone. */
static void append_narrow(Text *text, const char *bytes, size_t length)
{
    if (append_utf8(text, bytes, length))
        return;
    for (const char *line = bytes, *end = bytes + length; line < end;) {
        const char *newline = memchr(line, '\n', (size_t)(end - line));
        const size_t size = (size_t)((newline ? newline + 1 : end) - line);
        if (!append_utf8(text, line, size))
            append_converted(text, WINDOWS_1252, line, size);
        line += size;
    }
}

/* The length of a prefix that the bytes have, or 0. */
static size_t prefix_length(const char *bytes, size_t length, const char *prefix, size_t size)
{
    return length >= size && memcmp(bytes, prefix, size) == 0 ? size : 0;
}

/* NULL for an encoding in single bytes. Without a mark, the zero halves of ASCII tell. */
static const Encoding *wide_encoding(const char *bytes, size_t length)
{
    static const struct {
        const char *mark;
        const Encoding *encoding;
    } marks[] = {{"\xFF\xFE\0\0", &UTF_32LE},
                 {"\0\0\xFE\xFF", &UTF_32BE},
                 {"\xFF\xFE", &UTF_16LE},
                 {"\xFE\xFF", &UTF_16BE}};
    for (int i = 0; i < LENGTH(marks); i++)
        if (prefix_length(bytes, length, marks[i].mark, marks[i].encoding->unit))
            return marks[i].encoding;
    size_t zeros[2] = {0};
    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (zeros[1] > 2 * zeros[0] + 1)
        return &UTF_16LE;
    return zeros[0] > 2 * zeros[1] + 1 ? &UTF_16BE : NULL;
}

/* Besides those of the three systems: a word processor's soft break, and Unicode's own. */
static size_t line_end_length(const char *bytes, size_t length)
{
    static const char *const ends[] = {"\r\r\n",   "\r\n",   "\r",    "\v",
                                       "\xC2\x85", "\u2028", "\u2029"};
    for (int i = 0; i < LENGTH(ends); i++)
        if (*bytes == *ends[i] && prefix_length(bytes, length, ends[i], strlen(ends[i])))
            return strlen(ends[i]);
    return 0;
}

static void append_lines(Text *text, const char *bytes, size_t length)
{
    size_t line = 0;
    for (size_t i = 0; i < length;) {
        const bool is_printable = bytes[i] >= ' ' && bytes[i] <= '~';
        const size_t line_end = is_printable ? 0 : line_end_length(bytes + i, length - i);
        if (line_end) {
            text_append_bytes(text, bytes + line, i - line);
            text_append(text, "\n");
            line = i + line_end;
        }
        i += line_end ? line_end : 1;
    }
    text_append_bytes(text, bytes + line, length - line);
}

static size_t mark_length(const char *bytes, size_t length)
{
    return prefix_length(bytes, length, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK));
}

void encoding_decode(Text *text, const char *bytes, size_t length)
{
    Text decoded = {0};
    const Encoding *wide = wide_encoding(bytes, length);
    size_t mark = mark_length(bytes, length);
    if (wide)
        append_converted(&decoded, *wide, bytes, length);
    else
        append_narrow(&decoded, bytes + mark, length - mark);
    bytes = text_string(&decoded);
    length = (size_t)decoded.length;
    length -= length > 0 && bytes[length - 1] == DOS_END_OF_FILE;
    mark = mark_length(bytes, length);
    append_lines(text, bytes + mark, length - mark);
    text_free(&decoded);
}

bool utf8_starts_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

char32_t utf8_take(const char **cursor)
{
    const char32_t first = (unsigned char)*(*cursor)++;
    if (first < 0x80)
        return first;
    char32_t rest = 0;
    int count = 0;
    for (; !utf8_starts_character(**cursor); count++)
        rest = rest << 6 | ((unsigned char)*(*cursor)++ & 0x3FU);
    return (first & 0x3FU >> count) << 6 * count | rest;
}

/* wcwidth knows only the characters of the locale in use, and the user's may be plain C. */
int utf8_width(const char *begin, const char *end)
{
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), usual = uselocale(unicode);
    int width = 0;
    while (begin < end) {
        const char32_t character = utf8_take(&begin);
        const int columns = character ? wcwidth((wchar_t)character) : 1;
        width += columns < 0 ? 1 : columns;
    }
    uselocale(usual);
    if (unicode)
        freelocale(unicode);
    return width;
}
