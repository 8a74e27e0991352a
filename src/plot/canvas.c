#include "plot/canvas.h"

#include "base/memory.h"
#include "plot/scale.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Canvas canvas_create(int columns, int rows)
{
    const Canvas canvas = {columns, rows, NEW(Cell, columns * rows)};
    for (int i = 0; i < columns * rows; i++)
        canvas.cells[i] = (Cell){.ink = INK, .paper = INK};
    return canvas;
}

/* The bytes of the first character. */
static size_t glyph_length(const char *string)
{
    const size_t most = strnlen(string, 4);
    size_t length = 1;
    while (length < most && (string[length] & 0xc0) == 0x80)
        length++;
    return length;
}

static bool glyph_is_control(const char *glyph)
{
    const unsigned char *bytes = (const unsigned char *)glyph;
    return bytes[0] < ' ' || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0);
}

void canvas_put(Canvas *canvas, int column, int row, const char *glyph, int ink, int paper)
{
    if (column < 0 || column >= canvas->columns || row < 0 || row >= canvas->rows)
        return;
    Cell *cell = &canvas->cells[row * canvas->columns + column];
    *cell = (Cell){.ink = ink, .paper = paper};
    if (!glyph_is_control(glyph))
        memcpy(cell->glyph, glyph, glyph_length(glyph));
}

int canvas_write(Canvas *canvas, int column, int row, const char *string, int ink)
{
    for (; *string; string += glyph_length(string))
        canvas_put(canvas, column++, row, string, ink, INK);
    return column;
}

void canvas_write_within(Canvas *canvas, int left, int row, const char *label, int room)
{
    const int end = canvas_write(canvas, left, row, label, INK);
    for (int column = left + room - 3; end > left + room && column < end; column++)
        canvas_put(canvas, column, row, column < left + room ? "." : "", INK, INK);
}

const char *axis_text(const Axis *axis, const char *label)
{
    return axis->words ? axis->words : axis->formula ? axis->formula : label;
}

int string_width(const char *string)
{
    int width = 0;
    for (; *string; string += glyph_length(string))
        width++;
    return width;
}

/* The nearest in xterm's cube of 6 x 6 x 6 colours. */
static int colour_in_cube(int colour)
{
    int index = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
        const int value = colour >> shift & 255; /* the levels are 0, 95, 135, ..., 255 */
        index = 6 * index + (value < 48 ? 0 : value < 115 ? 1 : (value - 35) / 40);
    }
    return 16 + index;
}

/* The layer is 3 for the ink and 4 for the paper. */
static void append_colour(Text *text, const Screen *screen, int layer, int colour, int *present)
{
    if (screen->kind == SCREEN_PLAIN || colour == *present)
        return;
    *present = colour;
    if (colour == INK)
        text_printf(text, "\033[%d9m", layer);
    else if (screen->kind == SCREEN_256_COLOURS)
        text_printf(text, "\033[%d8;5;%dm", layer, colour_in_cube(colour));
    else
        text_printf(text, "\033[%d8;2;%d;%d;%dm", layer, colour >> 16, colour >> 8 & 255,
                    colour & 255);
}

void canvas_finish(Canvas *canvas, const Screen *screen, Text *text)
{
    for (int row = 0; row < canvas->rows; row++) {
        const Cell *cells = canvas->cells + row * canvas->columns;
        int end = canvas->columns, ink = INK, paper = INK;
        while (end > 0 && !cells[end - 1].glyph[0])
            end--;
        for (int column = 0; column < end; column++) {
            append_colour(text, screen, 3, cells[column].ink, &ink);
            append_colour(text, screen, 4, cells[column].paper, &paper);
            text_append(text, cells[column].glyph[0] ? cells[column].glyph : " ");
        }
        append_colour(text, screen, 3, INK, &ink);
        append_colour(text, screen, 4, INK, &paper);
        text_append(text, "\n");
    }
    free(canvas->cells);
}
