/* Numbers and text, written so that other programs read back just what was meant. */
#ifndef CBM_FILES_LITERAL_H
#define CBM_FILES_LITERAL_H

#include <stdio.h>

/* With enough digits to give the same double. */
void write_real(FILE *stream, double number);
/* null if it is not finite. */
void write_json_number(FILE *stream, double number);
/* A byte that is not part of valid UTF-8 becomes U+FFFD. */
void write_json_string(FILE *stream, const char *text);
/* What a spreadsheet would take for a formula gets an apostrophe before it. */
void write_csv_text(FILE *stream, const char *text);
void write_xml_text(FILE *stream, const char *text);

#endif
