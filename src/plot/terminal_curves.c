/* Curves in Braille, which has 2 x 4 nearly square dots to a character; or in ASCII. */
#include "plot/terminal.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_COLUMNS = 120,
    LEAST_ROWS = 5,
    MOST_ROWS = 28,
    LEAST_TILE_COLUMNS = 16,
    LEAST_TILE_ROWS = 4
};
enum { DASH_DOTS = 3 }; /* the length of a dash in Braille, and of a gap */

/* The part of a canvas that lies within the axes. */
typedef struct {
    Canvas canvas;
    bool plain;
    bool has_logarithmic_x;
    bool ignores_colour; /* in ASCII, a character then tells the kind of line */
    int left, top, columns, rows;
    Range x, y;
    unsigned char *dots; /* of each character */
} Chart;

typedef struct {
    int x, y; /* from the top left */
} Dot;

/* What a curve's dashes depend on, as they run on from segment to segment. */
typedef struct {
    int travelled; /* in dots */
    bool has_drawn;
    Dot last_drawn;
} Pen;

/* The letters are for what the marks mean in a diagram: B a branch point, and H a Hopf point. */
static const char *mark_glyph(Mark mark, bool plain)
{
    static const char *const glyphs[][2] = {
        [MARK_DOT] = {"●", "O"}, [MARK_SQUARE] = {"■", "B"}, [MARK_TRIANGLE] = {"▲", "H"}};
    return glyphs[mark][plain];
}

static const char *colour_glyph(int colour)
{
    static const char glyphs[CURVE_COLOURS + 1] = "*o+x#@%&=~abcdefghkm";
    return &glyphs[colour % CURVE_COLOURS];
}

static const char *slope_glyph(int across, int down)
{
    if (abs(across) > 2 * abs(down))
        return "-";
    if (abs(down) > 2 * abs(across))
        return "|";
    return (across > 0) == (down > 0) ? "\\" : "/";
}

static Dot chart_dot(const Chart *chart, double x, double y)
{
    return (Dot){(int)lround(range_fraction(chart->x, x) * (2 * chart->columns - 1)),
                 (int)lround((1 - range_fraction(chart->y, y)) * (4 * chart->rows - 1))};
}

static void chart_put(Chart *chart, Dot dot, const char *glyph, int colour)
{
    canvas_put(&chart->canvas, chart->left + dot.x / 2, chart->top + dot.y / 4, glyph,
               curve_colour(colour), INK);
}

static void chart_set_dot(Chart *chart, Dot dot, int colour)
{
    static const unsigned char bits[4][2] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    unsigned char *dots = &chart->dots[dot.y / 4 * chart->columns + dot.x / 2];
    *dots |= bits[dot.y % 4][dot.x % 2];
    /* U+2800 + dots */
    const char glyph[] = {'\xe2', (char)(0xa0 | *dots >> 6), (char)(0x80 | (*dots & 63)), 0};
    chart_put(chart, dot, glyph, colour);
}

/* In ASCII, no two characters of a dashed line are neighbours, whichever way it runs. */
static bool falls_in_gap(const Chart *chart, const Pen *pen, Dot dot)
{
    if (!chart->plain)
        return pen->travelled % (2 * DASH_DOTS) >= DASH_DOTS;
    return !chart->ignores_colour && pen->has_drawn && abs(dot.x / 2 - pen->last_drawn.x / 2) < 2 &&
           abs(dot.y / 4 - pen->last_drawn.y / 4) < 2;
}

static void draw_segment(Chart *chart, Dot from, Dot to, Style style, Pen *pen)
{
    const int across = to.x - from.x, down = to.y - from.y;
    const int steps = abs(across) > abs(down) ? abs(across) : abs(down);
    for (int k = 0; k <= steps; k++) {
        const double t = steps ? (double)k / steps : 0;
        const Dot dot = {from.x + (int)lround(t * across), from.y + (int)lround(t * down)};
        pen->travelled += k > 0;
        if (style.line == LINE_DASHED && falls_in_gap(chart, pen, dot))
            continue;
        pen->has_drawn = true;
        pen->last_drawn = dot;
        if (!chart->plain)
            chart_set_dot(chart, dot, style.colour);
        else if (chart->ignores_colour)
            chart_put(chart, dot, style.line == LINE_DASHED ? "." : "*", style.colour);
        else if (style.colour != INK)
            chart_put(chart, dot, colour_glyph(style.colour), style.colour);
        else if (steps > 0)
            chart_put(chart, dot, slope_glyph(across, down), INK);
    }
}

static void draw_line(Chart *chart, const Curve *curve)
{
    Pen pen = {0};
    for (int k = 1; k < curve->count; k++) {
        const double *pair = curve->points + 2 * (k - 1);
        if (!isnan(pair[0]) && !isnan(pair[2]))
            draw_segment(chart, chart_dot(chart, pair[0], pair[1]),
                         chart_dot(chart, pair[2], pair[3]), curve->style, &pen);
    }
}

static bool is_in_tile(const Curve *curve, int tile)
{
    return curve->tile == 0 || curve->tile == tile;
}

static void draw_marks(Chart *chart, const Curve *curve)
{
    for (int k = 0; k < curve->count && curve->style.mark != MARK_NONE; k++)
        if (!isnan(curve->points[2 * k]))
            chart_put(chart, chart_dot(chart, curve->points[2 * k], curve->points[2 * k + 1]),
                      mark_glyph(curve->style.mark, chart->plain), curve->style.colour);
}

/* Dashes over a solid line leave both to be seen. Dots without gaps would hide it. */
static void draw_curves(Chart *chart, const Panel *panel, int tile)
{
    chart->dots = NEW(unsigned char, (chart->columns * chart->rows));
    const Curve *const end = panel->curves + panel->curve_count;
    for (int pass = 0; pass < 2; pass++)
        for (const Curve *curve = panel->curves; curve < end; curve++)
            if (is_in_tile(curve, tile) && curve->style.line != LINE_NONE &&
                (curve->style.line == LINE_DASHED) == (pass != chart->ignores_colour))
                draw_line(chart, curve);
    for (const Tag *tag = panel->tags; tag < panel->tags + panel->tag_count; tag++) {
        const Dot dot = chart_dot(chart, tag->x, tag->y);
        canvas_write(&chart->canvas, chart->left + dot.x / 2 - string_width(tag->label) / 2,
                     chart->top + dot.y / 4, tag->label, curve_colour(tag->colour));
    }
    for (const Curve *curve = panel->curves; curve < end; curve++)
        if (is_in_tile(curve, tile))
            draw_marks(chart, curve);
    free(chart->dots);
}

void terminal_put_curves(Canvas *canvas, const Screen *screen, Area area, const Panel *panel,
                         int tile, const Range ranges[2])
{
    Chart chart = {*canvas,
                   screen->kind == SCREEN_PLAIN,
                   .left = area.left,
                   .top = area.top,
                   .columns = area.columns,
                   .rows = area.rows,
                   .x = ranges[0],
                   .y = ranges[1]};
    draw_curves(&chart, panel, tile);
}

/* A slightly wider range, in which the ticks fall on the middles of evenly spaced rows. */
static Range align_with_rows(Range range, double step, int rows)
{
    const double reach = 0.375; /* from the middle of a row to its outer dots */
    for (int apart = rows; apart > 0; apart--) {
        const double height = step / apart;
        const double top = ceil(range.high / height - reach),
                     bottom = floor(range.low / height + reach);
        const double spare = rows - 1 - (top - bottom), below = floor(spare / 2);
        if (spare >= 0)
            return (Range){(bottom - below - reach) * height,
                           (top + spare - below + reach) * height};
    }
    return range;
}

/* May widen the range. */
static Ticks vertical_ticks(const Figure *figure, const Panel *panel, Range *range, int rows)
{
    const Ticks ticks =
        panel->label ? axis_ticks(*range, figure->y.is_logarithmic, 2 + rows / 4) : (Ticks){0};
    if (figure->to_scale || figure->y.is_logarithmic || ticks.count < 2)
        return ticks;
    *range = align_with_rows(*range, ticks.step, rows);
    return range_ticks_every(*range, ticks.step);
}

static void draw_vertical_axis(Chart *chart, const Ticks *ticks, const char *label)
{
    const int column = chart->left - 1;
    canvas_write(&chart->canvas, column, 0, label, INK);
    for (int row = 1; row <= chart->rows; row++)
        canvas_write(&chart->canvas, column, row, chart->plain ? "|" : "│", INK);
    for (int i = 0; i < ticks->count; i++) {
        const int row = 1 + chart_dot(chart, chart->x.low, ticks->values[i]).y / 4;
        canvas_write(&chart->canvas, column - 1 - string_width(ticks->labels[i]), row,
                     ticks->labels[i], INK);
        canvas_write(&chart->canvas, column, row, chart->plain ? "+" : "┤", INK);
    }
}

/* The ticks' labels go in the row below, if the canvas has it. */
static void draw_horizontal_axis(Chart *chart, const char *label)
{
    const int row = chart->rows + 1;
    int end = canvas_write(&chart->canvas, chart->left - 1, row, chart->plain ? "+" : "└", INK);
    while (end < chart->left + chart->columns)
        end = canvas_write(&chart->canvas, end, row, chart->plain ? "-" : "─", INK);
    canvas_write(&chart->canvas, end + 1, row, label, INK);
    const Ticks ticks = axis_ticks(chart->x, chart->has_logarithmic_x, 1 + chart->columns / 10);
    int written = -1;
    for (int i = 0; i < ticks.count; i++) {
        const int column = chart->left + chart_dot(chart, ticks.values[i], chart->y.low).x / 2;
        const int start = column - string_width(ticks.labels[i]) / 2;
        canvas_write(&chart->canvas, column, row, chart->plain ? "+" : "┬", INK);
        if (start > written)
            written = canvas_write(&chart->canvas, start, row + 1, ticks.labels[i], INK);
    }
}

static Chart chart_for(const Figure *figure, const Screen *screen)
{
    return (Chart){.plain = screen->kind == SCREEN_PLAIN,
                   .has_logarithmic_x = figure->x.is_logarithmic,
                   .ignores_colour = figure->keys_ignore_colour};
}

/* A key's sample is a chart of one row, drawn as the curves are. */
static void draw_sample(Chart *sample, Style style)
{
    sample->dots = NEW(unsigned char, sample->columns);
    if (style.line != LINE_NONE)
        draw_segment(sample, (Dot){0, 1}, (Dot){2 * sample->columns - 1, 1}, style, &(Pen){0});
    if (style.mark != MARK_NONE)
        chart_put(sample, (Dot){sample->columns, 1}, mark_glyph(style.mark, sample->plain),
                  style.colour);
    free(sample->dots);
}

static Canvas draw_legend(const Figure *figure, const Screen *screen)
{
    enum { SPACING = 2 };
    Chart sample = chart_for(figure, screen);
    sample.canvas = canvas_create((int)fmin(screen->columns, MOST_COLUMNS), figure->key_count);
    sample.columns = sample.plain ? 3 : 5; /* for two dashes */
    sample.left = SPACING;
    for (int entry = 0; entry < figure->key_count; entry++) {
        const Key *key = &figure->keys[entry];
        const int width = sample.columns + 1 + string_width(key->label);
        if (entry > 0 && sample.left + width > sample.canvas.columns) {
            sample.left = SPACING;
            sample.top++;
        }
        draw_sample(&sample, key->style);
        canvas_write(&sample.canvas, sample.left + sample.columns + 1, sample.top, key->label, INK);
        sample.left += width + SPACING;
    }
    sample.canvas.rows = figure->key_count ? sample.top + 1 : 0;
    return sample.canvas;
}

/* The column after the widest label of a tick, and the axis. */
static int left_margin(const Figure *figure, int rows)
{
    int widest = 0;
    for (int p = 0; p < figure->panel_count; p++) {
        Range x, y;
        figure_ranges(figure, &figure->panels[p], &x, &y);
        const Ticks ticks = vertical_ticks(figure, &figure->panels[p], &y, rows);
        for (int i = 0; i < ticks.count; i++)
            widest = (int)fmax(widest, string_width(ticks.labels[i]));
    }
    return widest + 2;
}

static void draw_panel(Text *text, const Figure *figure, const Panel *panel, const Screen *screen,
                       int rows)
{
    Chart chart = chart_for(figure, screen);
    chart.top = 1; /* below the label */
    chart.rows = rows;
    figure_ranges(figure, panel, &chart.x, &chart.y);
    const int room = (int)fmin(screen->columns, MOST_COLUMNS) -
                     string_width(axis_text(&figure->x, figure->x_label)) - 2;
    const double columns_per_row = 2 * range_width(chart.x) / range_width(chart.y);
    if (figure->to_scale)
        chart.rows = (int)fmax(2, fmin(rows, (room - left_margin(figure, rows)) / columns_per_row));
    chart.left = left_margin(figure, chart.rows);
    chart.columns = (int)fmax(
        2, fmin(room - chart.left, figure->to_scale ? round(chart.rows * columns_per_row) : room));

    const bool is_last = panel == &figure->panels[figure->panel_count - 1];
    chart.canvas = canvas_create(screen->columns, chart.rows + 2 + is_last);
    const Ticks ticks = vertical_ticks(figure, panel, &chart.y, chart.rows);
    if (panel->label)
        draw_vertical_axis(&chart, &ticks, axis_text(&figure->y, panel->label));
    draw_horizontal_axis(&chart, is_last ? axis_text(&figure->x, figure->x_label) : "");
    draw_curves(&chart, panel, 0);
    canvas_finish(&chart.canvas, screen, text);
}

/* Tiles have no axes: a line below them gives the ranges. */

static int rows_for_tiles(const Screen *screen, int panel_count)
{
    return (screen->rows - SPARE_ROWS) / panel_count - 1;
}

int terminal_curve_tile_capacity(const Screen *screen, int panel_count)
{
    const int down = rows_for_tiles(screen, panel_count) / (LEAST_TILE_ROWS + 1);
    return (int)(fmax(1, floor(fmin(screen->columns, MOST_COLUMNS) / LEAST_TILE_COLUMNS)) *
                 fmax(1, down));
}

static void append_range(Text *text, const Axis *axis, const char *label, Range range)
{
    text_printf(text, "%s from %.3g to %.3g", axis_text(axis, label),
                axis->is_logarithmic ? pow(10, range.low) : range.low,
                axis->is_logarithmic ? pow(10, range.high) : range.high);
}

static void draw_tiles(Text *text, const Figure *figure, const Panel *panel, const Screen *screen)
{
    const int columns = (int)fmin(screen->columns, MOST_COLUMNS),
              rows = rows_for_tiles(screen, figure->panel_count);
    const int most =
        (int)fmax(1, fmin(floor((double)columns / LEAST_TILE_COLUMNS),
                          ceil(sqrt(panel->tile_count * columns / (2.5 * fmax(rows, 1))))));
    const int down = (int)fmin(ceil((double)panel->tile_count / most),
                               fmax(1, floor((double)rows / (LEAST_TILE_ROWS + 1))));
    const int across = (panel->tile_count + down - 1) / down, pitch = columns / across;
    Chart chart = chart_for(figure, screen);
    chart.columns = pitch - 2;
    chart.rows = (int)fmax(LEAST_TILE_ROWS, fmin(floor((double)rows / down) - 1, pitch / 3.0));
    chart.canvas = canvas_create(screen->columns, down * (chart.rows + 1) + 1);
    figure_ranges(figure, panel, &chart.x, &chart.y);
    for (int i = 0; i < panel->tile_count; i++) {
        const Tile *tile = &panel->tiles[i];
        Text caption = {0};
        text_printf(&caption, "%s%s%s", tile->label, tile->note ? ", " : "",
                    tile->note ? tile->note : "");
        chart.left = i % across * pitch;
        chart.top = i / across * (chart.rows + 1) + 1;
        canvas_write_within(&chart.canvas, chart.left, chart.top - 1, text_string(&caption),
                            pitch - 1);
        draw_curves(&chart, panel, i + 1);
        text_free(&caption);
    }
    Text ranges = {0};
    append_range(&ranges, &figure->y, panel->label, chart.y);
    text_append(&ranges, "; ");
    append_range(&ranges, &figure->x, figure->x_label, chart.x);
    canvas_write(&chart.canvas, 0, chart.canvas.rows - 1, text_string(&ranges), INK);
    text_free(&ranges);
    canvas_finish(&chart.canvas, screen, text);
}

void terminal_draw_curves(Text *text, const Figure *figure, const Screen *screen)
{
    Canvas legend = draw_legend(figure, screen);
    const int rows = (screen->rows - SPARE_ROWS - legend.rows - 1) / figure->panel_count - 2;
    for (int p = 0; p < figure->panel_count; p++)
        if (figure->panels[p].tile_count > 0)
            draw_tiles(text, figure, &figure->panels[p], screen);
        else
            draw_panel(text, figure, &figure->panels[p], screen,
                       (int)fmin(fmax(rows, LEAST_ROWS), MOST_ROWS));
    canvas_finish(&legend, screen, text);
}
