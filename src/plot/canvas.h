/* A grid of characters to draw on, for a screen. */
#ifndef CBM_PLOT_CANVAS_H
#define CBM_PLOT_CANVAS_H

#include "base/text.h"
#include "output/sink.h"
#include "plot/figure.h"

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
/* One that is longer than `room` ends in dots. */
void canvas_write_within(Canvas *canvas, int left, int row, const char *label, int room);
/* Appends the rows with their escape sequences, and frees the canvas. */
void canvas_finish(Canvas *canvas, const Screen *screen, Text *text);

/* What the user has chosen for the axis, or else the label. */
const char *axis_text(const Axis *axis, const char *label);
/* In characters. */
int string_width(const char *string);

#endif
