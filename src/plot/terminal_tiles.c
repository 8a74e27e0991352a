/* A gallery of fields. A character is two square pixels, one above the other; or a shade. */
#include "plot/terminal.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_SIDE = 14, MOST_SIDE = 72, LABEL_COLUMNS = 14, GAP = 2, BAR_COLUMNS = 45 };

typedef struct {
    Size tile;       /* in pixels */
    int label_rows;  /* above each tile */
    int pitch, rows; /* the columns and rows that a tile takes with its label */
    int across, down;
} Gallery;

/* For tiles whose longer side has that many pixels. `down` is 0 if not even one row fits. */
static Gallery gallery_plan(const Screen *screen, const Plane *plane, bool has_notes,
                            int panel_count, int side)
{
    Gallery gallery = {.tile = plane_fit(plane, (Size){side, side}), .label_rows = 1 + has_notes};
    gallery.pitch = (int)fmax(gallery.tile.width, LABEL_COLUMNS) + GAP;
    gallery.rows = gallery.label_rows + (gallery.tile.height + 1) / 2;
    gallery.across = (screen->columns + GAP) / gallery.pitch;
    const int room = (screen->rows - SPARE_ROWS) / panel_count - 3;
    gallery.down = room > 0 ? room / gallery.rows : 0;
    return gallery;
}

/* A long, thin domain needs a longer side to show anything. */
static int least_side(const Screen *screen, const Plane *plane)
{
    const double aspect = plane_aspect(plane);
    const double side = LEAST_SIDE * sqrt(fmax(aspect, 1 / aspect));
    return (int)fmin(side, fmin(screen->columns, MOST_SIDE));
}

int terminal_tile_capacity(const Screen *screen, const Space *space, int normal, int panel_count)
{
    const Plane plane = plane_create(space, normal, NAN);
    const Gallery gallery =
        gallery_plan(screen, &plane, true, panel_count, least_side(screen, &plane));
    /* On a large screen, tiles of the least size would be too many to take in. */
    return gallery.across * (int)fmax(1, fmin(gallery.down, 3));
}

static Gallery gallery_largest(const Figure *figure, const Screen *screen)
{
    const Tile *first = figure->panels[0].tiles;
    const int least = least_side(screen, &first->plane);
    const bool has_notes = first->note != NULL;
    for (int side = MOST_SIDE;; side -= 2) {
        const Gallery gallery = gallery_plan(screen, &first->plane, has_notes, figure->panel_count,
                                             side > least ? side : least);
        if (side <= least || gallery.across * gallery.down >= figure->panels[0].tile_count)
            return gallery;
    }
}

static int pixel_colour(const Scale *scale, ScreenKind kind, double fraction)
{
    if (isnan(fraction))
        return INK;
    return kind == SCREEN_TRUE_COLOUR ? scale_colour(scale, fraction)
                                      : scale_coarse_colour(scale, fraction);
}

/* The two values are fractions of the scale, or NAN outside the domain. */
static void put_pixels(Canvas *canvas, int column, int row, const Scale *scale, ScreenKind kind,
                       double upper, double lower)
{
    static const char shades[2][10] = {".:-=+*%#@", "W=~-.+*#@"};
    if (isnan(upper) && isnan(lower))
        return;
    const double mean = (fmin(upper, lower) + fmax(upper, lower)) / 2;
    if (kind == SCREEN_PLAIN)
        canvas_put(canvas, column, row, &shades[scale->diverging][(int)fmin(fmax(9 * mean, 0), 8)],
                   INK, INK);
    else if (isnan(upper))
        canvas_put(canvas, column, row, "▄", pixel_colour(scale, kind, lower), INK);
    else
        canvas_put(canvas, column, row, "▀", pixel_colour(scale, kind, upper),
                   pixel_colour(scale, kind, lower));
}

void terminal_put_tile(Canvas *canvas, const Screen *screen, Area area, const Space *space,
                       const Tile *tile, const Scale *scale)
{
    const Size size = plane_fit(&tile->plane, (Size){area.columns, 2 * area.rows});
    double *pixels = raster_sample(space, tile->values, &tile->plane, size);
    for (int y = size.height - 1, top = area.top; y >= 0; y -= 2, top++) {
        for (int x = 0; x < size.width; x++) {
            const double *upper = &pixels[y * size.width + x];
            put_pixels(canvas, area.left + x, top, scale, screen->kind,
                       range_fraction(scale->range, *upper),
                       y > 0 ? range_fraction(scale->range, upper[-size.width]) : NAN);
        }
    }
    free(pixels);
}

void terminal_put_scale(Canvas *canvas, const Screen *screen, int row, const Panel *panel)
{
    const int left = (int)fmax(3, canvas_write(canvas, 0, row, panel->label, INK) + 2);
    const int width = (int)fmax(9, fmin(BAR_COLUMNS, canvas->columns - left - 3));
    for (int k = 0; k < width; k++)
        put_pixels(canvas, left + k, row, &panel->scale, screen->kind, (k + 0.5) / width,
                   (k + 0.5) / width);
    const Ticks ticks = range_ticks(panel->scale.range, 1 + width / 7);
    int written = -1;
    for (int i = 0; i < ticks.count; i++) {
        const double at = range_fraction(panel->scale.range, ticks.values[i]) * (width - 1);
        const int start =
            (int)fmax(0, left + round(at) - floor(string_width(ticks.labels[i]) / 2.0));
        if (start > written)
            written = canvas_write(canvas, start, row + 1, ticks.labels[i], INK);
    }
}

void terminal_draw_tiles(Text *text, const Figure *figure, const Screen *screen)
{
    const Gallery gallery = gallery_largest(figure, screen);
    const int count = figure->panels[0].tile_count;
    const int down = (count + gallery.across - 1) / gallery.across;
    const int across = (count + down - 1) / down;
    for (const Panel *panel = figure->panels; panel < figure->panels + figure->panel_count;
         panel++) {
        Canvas canvas = canvas_create(screen->columns, down * gallery.rows + 3);
        for (int i = 0; i < count; i++) {
            const Tile *tile = &panel->tiles[i];
            const int left = i % across * gallery.pitch, top = i / across * gallery.rows;
            const int room = i % across + 1 < across ? gallery.pitch - 1 : canvas.columns - left;
            canvas_write_within(&canvas, left, top, tile->label, room);
            if (tile->note && gallery.label_rows > 1)
                canvas_write_within(&canvas, left, top + 1, tile->note, room);
            const Area area = {left, top + gallery.label_rows, gallery.tile.width,
                               gallery.rows - gallery.label_rows};
            terminal_put_tile(&canvas, screen, area, figure->space, tile, &panel->scale);
        }
        terminal_put_scale(&canvas, screen, canvas.rows - 2, panel);
        canvas_finish(&canvas, screen, text);
    }
}
