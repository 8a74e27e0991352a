#include "mesh/scanner.h"

#include "base/memory.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool scanner_fail(Scanner *scanner, const char *format, ...)
{
    if (scanner->failed)
        return false;
    scanner->failed = true;
    char cause[sizeof scanner->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return error_set(scanner->error, "%s", cause);
}

static bool refuse_end(Scanner *scanner)
{
    return scanner_fail(scanner, "it is truncated: it ends within %s", scanner->section);
}

/* No file ends in a number, so such a one has been cut short. */
static void refuse_word(Scanner *scanner, const char *word, const char *wanted)
{
    if (scanner->at == scanner->end)
        refuse_end(scanner);
    else if (word[0] == '$')
        scanner_fail(scanner, "%s holds less than its counts promise", scanner->section);
    else
        scanner_fail(scanner, "%s has '%.40s' in place of %s", scanner->section, word, wanted);
}

bool scanner_has_more(Scanner *scanner)
{
    while (scanner->at < scanner->end && isspace(*scanner->at))
        scanner->at++;
    return scanner->at < scanner->end && !scanner->failed;
}

void scan_word(Scanner *scanner, char word[WORD_SIZE])
{
    int length = 0;
    if (scanner_has_more(scanner) || refuse_end(scanner))
        for (; scanner->at < scanner->end && !isspace(*scanner->at); scanner->at++) {
            const bool fits = length < WORD_SIZE - 1;
            length += fits;
            word[length - 1] =
                (char)(fits && *scanner->at > ' ' && *scanner->at <= '~' ? *scanner->at : '?');
        }
    word[length] = '\0';
}

int64_t scan_decimal(Scanner *scanner)
{
    char word[WORD_SIZE], *rest = NULL;
    scan_word(scanner, word);
    errno = 0;
    const int64_t number = strtoll(word, &rest, 10);
    if (*rest || errno == ERANGE || scanner->at == scanner->end)
        refuse_word(scanner, word, "a whole number");
    return scanner->failed ? 0 : number;
}

void scan_past_line(Scanner *scanner)
{
    while (scanner->at < scanner->end || refuse_end(scanner)) {
        const uint8_t byte = *scanner->at++;
        if (byte == '\n' || (byte == '\r' && (scanner->at == scanner->end || *scanner->at != '\n')))
            return;
    }
}

char *scan_quoted(Scanner *scanner)
{
    const uint8_t *first = scanner->at;
    scan_past_line(scanner);
    const uint8_t *last = scanner->at;
    while (first < last && *first++ != '"')
        continue;
    while (first < last && *--last != '"')
        continue;
    if (last == scanner->at || *last != '"')
        scanner_fail(scanner, "%s has a name that is not in quotes", scanner->section);
    char *name = NEW(char, last - first + 1);
    for (int i = 0; i < last - first; i++)
        name[i] = (char)(first[i] < ' ' ? '?' : first[i]);
    return name;
}

void scan_until(Scanner *scanner, const char *marker)
{
    const size_t length = strlen(marker);
    while ((size_t)(scanner->end - scanner->at) >= length || refuse_end(scanner)) {
        if (memcmp(scanner->at, marker, length) == 0)
            return;
        scanner->at++;
    }
}

static uint64_t scan_bits(Scanner *scanner, int width)
{
    if (scanner->failed || (scanner->end - scanner->at < width && !refuse_end(scanner)))
        return 0;
    uint64_t bits = 0;
    for (int i = 0; i < width; i++)
        bits = bits << 8 | scanner->at[scanner->big_endian ? i : width - 1 - i];
    scanner->at += width;
    return bits;
}

static int64_t in_range(Scanner *scanner, int64_t number, int64_t least, int64_t most)
{
    if (number < least || number > most)
        scanner_fail(scanner, "%s has the number %lld, which is out of range", scanner->section,
                     (long long)number);
    return scanner->failed ? 0 : number;
}

int scan_int(Scanner *scanner)
{
    const int64_t number = scanner->binary ? (int32_t)scan_bits(scanner, 4) : scan_decimal(scanner);
    return (int)in_range(scanner, number, -INT_MAX, INT_MAX);
}

int64_t scan_size(Scanner *scanner)
{
    const int64_t number =
        scanner->binary ? (int64_t)scan_bits(scanner, scanner->size_width) : scan_decimal(scanner);
    return in_range(scanner, number, 0, INT64_MAX);
}

double scan_real(Scanner *scanner)
{
    double number = 0;
    if (scanner->binary) {
        const uint64_t bits = scan_bits(scanner, sizeof bits);
        memcpy(&number, &bits, sizeof number);
        return number;
    }
    char word[WORD_SIZE], *rest = NULL;
    scan_word(scanner, word);
    number = strtod(word, &rest);
    if (*rest || scanner->at == scanner->end)
        refuse_word(scanner, word, "a number");
    return scanner->failed ? 0 : number;
}
