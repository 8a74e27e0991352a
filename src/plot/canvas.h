/* A terminal, and a grid of characters to draw on for it. */
#ifndef CBM_PLOT_CANVAS_H
#define CBM_PLOT_CANVAS_H

#include "base/text.h"

typedef enum { SCREEN_PLAIN, SCREEN_256_COLOURS, SCREEN_TRUE_COLOUR } ScreenKind;

typedef struct {
    ScreenKind kind; /* a plain screen has only ASCII */
    int columns, rows;
} Screen;

/* What standard output can show. */
Screen screen_detect(void);

typedef struct {
    char glyph[5];  /* one character of UTF-8; empty for a blank */
    int ink, paper; /* 0xRRGGBB, or INK for the terminal's own */
} Cell;

typedef struct {
    int columns, rows;
    Cell *cells;
} Canvas;

Canvas canvas_create(int columns, int rows);
/* Whatever falls outside the canvas is dropped. Row 0 is at the top. */
void canvas_put(Canvas *canvas, int column, int row, const char *glyph, int ink, int paper);
/* Control characters become blanks. Returns the column after the text. */
int canvas_write(Canvas *canvas, int column, int row, const char *string, int ink);
/* Appends the rows with their escape sequences, and frees the canvas. */
void canvas_finish(Canvas *canvas, const Screen *screen, Text *text);

/* In characters. */
int string_width(const char *string);

#endif
