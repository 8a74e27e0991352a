#include "plot/script.h"

#include "plot/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lengths are in the pixels of a PNG. */
enum { LINE_HEIGHT = 22, LETTER_WIDTH = 9, PIXELS_PER_INCH = 120, SHADES = 999 };

typedef struct {
    double left, top, width, height;
} Box;

/* Appends `before` and a string in which gnuplot finds nothing to run or to expand. */
static void append_quoted(Text *script, const char *before, const char *string)
{
    text_printf(script, "%s\"", before);
    for (const char *c = string; *c; c++) {
        if (*c == '"' || *c == '\\')
            text_printf(script, "\\%c", *c);
        else if (*c == '`' || *c == '@')
            text_printf(script, "\\%o", (unsigned)*c);
        else if (*c == '\n')
            text_append(script, "\\n");

        else
            text_append_bytes(script, (unsigned char)*c < ' ' ? " " : c, 1);
    }
    text_append(script, "\"");
}

static void set_text(Text *script, const char *setting, const char *string, const char *options)
{
    text_printf(script, "set %s", setting);
    append_quoted(script, " ", string);
    text_printf(script, "%s\n", options);
}

static int title_height(const Figure *figure)
{
    int lines = figure->title ? 1 : 0;
    for (const char *c = figure->title; c && *c; c++)
        lines += *c == '\n';
    return 12 + lines * (LINE_HEIGHT + 4);
}

static void begin_page(Text *script, const Figure *figure, Size page, Format format,
                       const char *output)
{
    text_append(script, "# A figure by cbm, for gnuplot 5 or later.\nset encoding utf8\n");
    if (format == FORMAT_PDF)
        text_printf(script, "set terminal pdfcairo size %.3fin,%.3fin font 'sans,13'",
                    (double)page.width / PIXELS_PER_INCH, (double)page.height / PIXELS_PER_INCH);
    else
        text_printf(script, "set terminal %s size %d,%d font 'sans,%d' background 'white'",
                    format == FORMAT_SVG ? "svg" : "pngcairo", page.width, page.height,
                    format == FORMAT_SVG ? 15 : 11);
    text_append(script, " noenhanced\n");
    if (output)
        set_text(script, "output", output, "");
    text_append(script, "set tics out nomirror scale 0.6\nset border linecolor '#444444'\n"
                        "unset key\nset multiplot\n");
    if (figure->title) {
        append_quoted(script, "set label 1 ", figure->title);
        text_printf(script, " at screen 0.5,%.4f center font ',%d'\n", 1 - 20.0 / page.height,
                    format == FORMAT_PNG ? 13 : 17);
    }
}

static void set_frame(Text *script, Size page, Box box, Range x, Range y)
{
    text_printf(script,
                "\nset lmargin at screen %.5f; set rmargin at screen %.5f\n"
                "set tmargin at screen %.5f; set bmargin at screen %.5f\n"
                "set xrange [%.12g:%.12g]; set yrange [%.12g:%.12g]\n",
                box.left / page.width, (box.left + box.width) / page.width,
                1 - box.top / page.height, 1 - (box.top + box.height) / page.height, x.low, x.high,
                y.low, y.high);
}

/* The axis is "x", "y" or "cb". With no label, its ticks have no numbers either. */
static void set_axis(Text *script, const char *axis, Range range, int most, const char *label)
{
    const Ticks ticks = range_ticks(range, most);
    text_printf(script, "set %stics (", axis);
    for (int i = 0; i < ticks.count; i++)
        text_printf(script, "%s'%s' %.12g", i ? ", " : "", label ? ticks.labels[i] : "",
                    ticks.values[i]);
    text_printf(script, ")\nset %slabel", axis);
    append_quoted(script, " ", label ? label : "");
    const bool is_short = !label || string_width(label) <= 2;
    text_append(script, axis[0] == 'x' ? " offset 0,0.4\n"
                        : is_short     ? " norotate\n"
                                       : " rotate by 90\n");
}

static void append_style(Text *script, Style style, double width)
{
    static const int types[] = {[MARK_DOT] = 7, [MARK_SQUARE] = 5, [MARK_TRIANGLE] = 9};
    const char *with = style.line == LINE_NONE   ? "points"
                       : style.mark == MARK_NONE ? "lines"
                                                 : "linespoints";
    text_printf(script, " with %s linecolor '#%06x' linewidth %g", with,
                style.colour == INK ? 0x222222U : (unsigned)curve_colour(style.colour), width);
    if (style.line == LINE_DASHED)
        text_append(script, " dashtype 2");
    if (style.mark != MARK_NONE)
        text_printf(script, " pointtype %d pointsize 0.9", types[style.mark]);
}

static void write_curve_data(Text *script, const Curve *curve, int panel, int number, Range x,
                             Range y)
{
    /* Enough digits for a hundred-thousandth of each axis. */
    const int x_digits = 6 + (int)log10(1 + fabs(x.low) / range_width(x));
    const int y_digits = 6 + (int)log10(1 + fabs(y.low) / range_width(y));
    text_printf(script, "$curve_%d_%d << END\n", panel + 1, number + 1);
    for (int k = 0; k < curve->count; k++) {
        const double *point = curve->points + 2 * k;
        if (!isnan(point[0]))
            text_printf(script, "%.*g %.*g", x_digits, point[0], y_digits, point[1]);
        text_append(script, "\n");
    }
    text_append(script, "END\n");
}

static void plot_curves(Text *script, const Figure *figure, int p, Range x, Range y)
{
    const Panel *panel = &figure->panels[p];
    const double width = figure->to_scale ? 0.8 : panel->curve_count > 40 ? 1.2 : 2;
    for (int i = 0; i < panel->curve_count; i++)
        write_curve_data(script, &panel->curves[i], p, i, x, y);
    text_append(script, "plot NaN notitle");
    for (int i = 0; i < panel->curve_count; i++) {
        text_printf(script, ", \\\n  $curve_%d_%d notitle", p + 1, i + 1);
        append_style(script, panel->curves[i].style, width);
    }
    for (int i = 0; p == 0 && i < figure->key_count; i++) {
        append_quoted(script, ", \\\n  NaN title ", figure->keys[i].label);
        append_style(script, figure->keys[i].style, 2);
    }
    text_append(script, "\nunset label 1; unset key\n");
}

static int legend_width(const Figure *figure)
{
    int longest = 0;
    for (int i = 0; i < figure->key_count; i++)
        longest = (int)fmax(longest, string_width(figure->keys[i].label));
    return figure->key_count ? 90 + LETTER_WIDTH * (int)fmin(longest, 60) : 30;
}

static void write_curves(Text *script, const Figure *figure, Format format, const char *output)
{
    enum { GAP = 24, BELOW = 60 };
    Range x, y;
    figure_ranges(figure, figure->panels, &x, &y);
    Box box = {100, title_height(figure), 660, figure->panel_count > 1 ? 260 : 440};
    if (figure->to_scale) {
        const double aspect = range_width(y) / range_width(x);
        box.width = fmax(20, fmin(600, 600 / aspect));
        box.height = fmax(20, fmin(600, 600 * aspect));
    }
    const double height = figure->panel_count * (box.height + GAP) - GAP + BELOW;
    const Size page = {(int)(box.left + box.width) + legend_width(figure),
                       (int)(box.top + fmax(height, figure->key_count * LINE_HEIGHT))};
    begin_page(script, figure, page, format, output);
    if (figure->key_count)
        text_printf(script,
                    "set key at screen %.4f,%.4f left top Left reverse samplen 2.5 maxcols 1\n",
                    (box.left + box.width + 8) / page.width, 1 - box.top / page.height);
    for (int p = 0; p < figure->panel_count; p++) {
        figure_ranges(figure, &figure->panels[p], &x, &y);
        const double margin = figure->to_scale ? 0 : 0.04 * range_width(y);
        y = (Range){y.low - margin, y.high + margin};
        set_frame(script, page, box, x, y);
        set_axis(script, "x", x, (int)box.width / 80,
                 p + 1 == figure->panel_count ? figure->x_label : NULL);
        set_axis(script, "y", y, (int)box.height / 45, figure->panels[p].label);
        if (figure->to_scale && (!figure->panels[p].label ||
                                 box.height < 2 * LINE_HEIGHT)) /* an interval, or a strip */
            text_append(script, "unset ytics\n");
        plot_curves(script, figure, p, x, y);
        box.top += box.height + GAP;
    }
}

/* The colour bar fills the box, and is drawn with the next tile. */
static void set_scale(Text *script, const Panel *panel, Size page, Box box)
{
    text_append(script, "\nset palette defined (");
    for (int i = 0; i < SCALE_STOPS; i++)
        text_printf(script, "%s%d '#%06x'", i ? ", " : "", i,
                    (unsigned)scale_colour(&panel->scale, i / (SCALE_STOPS - 1.0)));
    const Range range = panel->scale.range;
    text_printf(script, ")\nlow = %.15e; high = %.15e; set cbrange [low:high]\n", range.low,
                range.high);
    set_axis(script, "cb", range, 7, panel->label);
    text_printf(script,
                "set colorbox vertical user origin screen %.4f,%.4f size screen %.4f,%.4f\n",
                box.left / page.width, 1 - (box.top + box.height) / page.height,
                box.width / page.width, box.height / page.height);
}

/* The pixels are whole numbers, from 0 at the scale's low end to SHADES, to keep the script small.
 */
static void plot_tile(Text *script, const Space *space, const Tile *tile, Range range, Size size)
{
    double *pixels = raster_sample(space, tile->values, &tile->plane, size);
    text_append(script, "$tile << END\n");
    for (int i = 0; i < size.width * size.height; i++) {
        if (isnan(pixels[i]))
            text_append(script, "NaN");
        else
            text_printf(script, "%ld", lround(SHADES * range_fraction(range, pixels[i])));
        text_append(script, (i + 1) % size.width ? " " : "\n");
    }
    free(pixels);
    const Range *sides = tile->plane.ranges;
    text_printf(script,
                "END\nplot $tile matrix using (%.12g + %.12g*($1 + 0.5)):(%.12g + %.12g*($2 + 0.5))"
                ":(low + (high - low)*$3/%d) with image\nunset label 1; unset colorbox\n",
                sides[0].low, range_width(sides[0]) / size.width, sides[1].low,
                range_width(sides[1]) / size.height, SHADES);
}

typedef struct {
    int across, down;
    Size tile, pitch;
    bool labels_all; /* slices differ in their axes, so each names its own */
} Grid;

static Grid grid_plan(const Figure *figure)
{
    const Panel *panel = figure->panels;
    const Plane *plane = &panel->tiles[0].plane;
    const int count = panel->tile_count;
    const double shape = fmin(plane_aspect(plane), 4) * figure->panel_count;
    const int most = (int)fmin(fmax(ceil(sqrt(3 * count * shape)), 1), 8);
    Grid grid = {.down = (count + most - 1) / most};
    grid.across = (count + grid.down - 1) / grid.down;
    const int side = (int)fmin(fmax(780.0 / grid.across, 150), 440);
    grid.tile = plane_fit(plane, (Size){plane_aspect(plane) < 0.5 ? 3 * side / 2 : side, side});
    for (int i = 0; i < count; i++)
        grid.labels_all = grid.labels_all || panel->tiles[i].plane.normal != plane->normal;
    grid.pitch = (Size){(int)fmax(grid.tile.width, 120) + (grid.labels_all ? 84 : 30),
                        grid.tile.height + (grid.labels_all ? 86 : 40)};
    grid.pitch.height += panel->tiles[0].cut ? LINE_HEIGHT : 0;
    return grid;
}

static void write_tile(Text *script, const Figure *figure, const Panel *panel, int i,
                       const Grid *grid, Size page, Box first)
{
    const Tile *tile = &panel->tiles[i];
    const Plane *plane = &tile->plane;
    const Size size = plane_fit(plane, grid->tile);
    const int row = i / grid->across, column = i % grid->across;
    const Box box = {first.left + column * grid->pitch.width, first.top + row * grid->pitch.height,
                     size.width, size.height};
    const bool is_lowest = i + grid->across >= panel->tile_count;
    set_frame(script, page, box, plane->ranges[0], plane->ranges[1]);
    set_axis(script, "x", plane->ranges[0], 1 + size.width / 70,
             grid->labels_all || is_lowest ? figure->axes[plane->axes[0]] : NULL);
    set_axis(script, "y", plane->ranges[1], 1 + size.height / 70,
             grid->labels_all || column == 0 ? figure->axes[plane->axes[1]] : NULL);
    Text label = {0};
    text_append(&label, tile->label);
    if (tile->cut)
        text_printf(&label, "\n%s", tile->cut);
    set_text(script, "title", text_string(&label), " offset 0,-0.7");
    text_free(&label);
    plot_tile(script, figure->space, tile, panel->scale.range, size);
}

static void write_tiles(Text *script, const Figure *figure, Format format, const char *output)
{
    enum { BAR = 18, BESIDE_BAR = 100, BELOW = 60 };
    const Grid grid = grid_plan(figure);
    const int above = LINE_HEIGHT * (figure->space->dimension - 1) + 4;
    const int width = (grid.across - 1) * grid.pitch.width + grid.tile.width;
    const int height = (int)fmax((grid.down - 1) * grid.pitch.height + grid.tile.height, 120);
    Box box = {80, title_height(figure) + above, width, height};
    const Size page = {(int)box.left + width + 24 + BAR + BESIDE_BAR,
                       title_height(figure) + figure->panel_count * (above + height + BELOW)};
    begin_page(script, figure, page, format, output);
    for (int p = 0; p < figure->panel_count; p++) {
        const Panel *panel = &figure->panels[p];
        set_scale(script, panel, page, (Box){box.left + width + 24, box.top, BAR, height});
        for (int i = 0; i < panel->tile_count; i++)
            write_tile(script, figure, panel, i, &grid, page, box);
        box.top += above + height + BELOW;
    }
}

void script_write(Text *script, const Figure *figure, Format format, const char *output)
{
    Text body = {0};
    if (figure->space)
        write_tiles(&body, figure, format, output);
    else
        write_curves(&body, figure, format, output);
    /* gnuplot would copy a text's "&#x" into SVG as markup. An invisible joiner parts the two. */
    const char *rest = text_string(&body);
    for (const char *found; format == FORMAT_SVG && (found = strstr(rest, "&#")); rest = found + 1)
        text_printf(script, "%.*s&\u2060", (int)(found - rest), rest);
    text_append(script, rest);
    text_free(&body);
    text_append(script, "unset multiplot\n");
}
