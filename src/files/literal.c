#include "files/literal.h"

#include "base/text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void write_real(FILE *stream, double number)
{
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.*g", DBL_DIG, number);
    if (strtod(digits, NULL) == number)
        fputs(digits, stream);
    else
        fprintf(stream, "%.*g", DBL_DECIMAL_DIG, number);
}

void write_json_number(FILE *stream, double number)
{
    if (isfinite(number))
        write_real(stream, number);
    else
        fputs("null", stream);
}

/* The length of the UTF-8 character that begins here, or 0 if none does. */
static int character_length(const unsigned char *bytes)
{
    static const unsigned least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return 0;
    const int length = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    unsigned code = bytes[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const int surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

void write_json_string(FILE *stream, const char *text)
{
    fputc('"', stream);
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const int length = character_length(at);
        if (length == 0 || *at < ' ')
            fprintf(stream, "\\u%04x", length == 0 ? 0xFFFDU : *at);
        else
            fprintf(stream, "%s%.*s", *at == '"' || *at == '\\' ? "\\" : "", length, at);
        at += length > 0 ? length : 1;
    }
    fputc('"', stream);
}

void write_csv_text(FILE *stream, const char *text)
{
    const char *first = text + strspn(text, " \t\r\n");
    const bool is_guarded = *text && (first != text || strchr("=+-@", *first));
    const bool is_quoted =
        !(ascii_is_letter(*text) || *text == '(') || strpbrk(text, ",\";=\t\r\n");
    fprintf(stream, "%s%s", is_quoted ? "\"" : "", is_guarded ? "'" : "");
    for (; *text; text++)
        fprintf(stream, "%s%c", *text == '"' ? "\"" : "", *text);
    fputs(is_quoted ? "\"" : "", stream);
}

void write_xml_text(FILE *stream, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, stream);
}
