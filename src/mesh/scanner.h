/* The words and numbers of a Gmsh file, as text or in binary.
 *
 * Scanning goes on after a failure, but gives only zeros, and the error stays the first. */
#ifndef CBM_MESH_SCANNER_H
#define CBM_MESH_SCANNER_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum { WORD_SIZE = 128 };

typedef struct {
    const uint8_t *at, *end;
    char section[WORD_SIZE]; /* being read, for messages */
    bool binary, big_endian;
    int size_width; /* the bytes of a count or a tag */
    bool failed;
    Error *error;
} Scanner;

/* Returns false. */
bool scanner_fail(Scanner *scanner, const char *format, ...) PRINTF_LIKE(2);
/* Skips white space. Is anything left, and has nothing failed? */
bool scanner_has_more(Scanner *scanner);

/* These read text in any file. */
void scan_word(Scanner *scanner, char word[WORD_SIZE]);
int64_t scan_decimal(Scanner *scanner);
/* What stands between the first and the last quotes of the line. The caller frees it. */
char *scan_quoted(Scanner *scanner);
void scan_past_line(Scanner *scanner);
/* Stops before the marker. */
void scan_until(Scanner *scanner, const char *marker);

/* These read the file's own form. */
int scan_int(Scanner *scanner);
int64_t scan_size(Scanner *scanner);
double scan_real(Scanner *scanner);

#endif
