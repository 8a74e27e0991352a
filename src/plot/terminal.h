/* Draws a figure in characters, to fit the screen. */
#ifndef CBM_PLOT_TERMINAL_H
#define CBM_PLOT_TERMINAL_H

#include "plot/canvas.h"
#include "plot/figure.h"

/* Rows that a figure leaves for its title, a remark and the prompt. */
enum { SPARE_ROWS = 4 };

void terminal_draw(Text *text, const Figure *figure, const Screen *screen);

/* The two kinds of figure, without the title. */
void terminal_draw_curves(Text *text, const Figure *figure, const Screen *screen);
void terminal_draw_tiles(Text *text, const Figure *figure, const Screen *screen);
/* How many tiles of each panel fit on the screen; at least one. */
int terminal_tile_capacity(const Screen *screen, const Space *space, int normal, int panel_count);
int terminal_curve_tile_capacity(const Screen *screen, int panel_count);

/* Their parts, for a canvas of another layout. */

typedef struct {
    int left, top, columns, rows;
} Area;

/* Those of a tile, from 1, with no axes. */
void terminal_put_curves(Canvas *canvas, const Screen *screen, Area area, const Panel *panel,
                         int tile, const Range ranges[2]);
void terminal_put_tile(Canvas *canvas, const Screen *screen, Area area, const Space *space,
                       const Tile *tile, const Scale *scale);
/* It takes two rows. */
void terminal_put_scale(Canvas *canvas, const Screen *screen, int row, const Panel *panel);

#endif
