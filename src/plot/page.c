#include "plot/page.h"

#include "output/typeset.h"
#include "plot/canvas.h"

#include <math.h>
#include <string.h>

static const double POINTS_PER_INCH = 72, USUAL_FONT = 9;
static const double SCREEN_DPI = 150, PRINT_DPI = 300; /* the second once a size is given */
static const double LETTER_WIDTH = 0.62, LINE_HEIGHT = 1.35, TITLE_SIZE = 1.15; /* in ems */
enum { MOST_PIXELS = 16000, PARTS_OF_DASHED = 7, INK_COLOUR = 0x222222 };

/* How many of a terminal's units make a point: of length, of a font's size, of a line's width, and
 * of a mark. */
typedef struct {
    double length, font, line, mark;
} Units;

static Units units_of(const Page *page)
{
    const double pixels = page->dpi / POINTS_PER_INCH;
    if (page->format == FORMAT_PNG)
        return (Units){pixels, 0.75 * pixels, pixels, pixels / 7.5};
    return page->format == FORMAT_SVG ? (Units){4.0 / 3, 4.0 / 3, 4.0 / 3, 0.16}
                                      : (Units){1 / POINTS_PER_INCH, 0.75, 2, 0.13};
}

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

static void append_formula(Text *script, const char *before, const char *formula)
{
    Text set = {0};
    typeset_formula(&set, formula, MARKUP_GNUPLOT);
    append_quoted(script, before, text_string(&set));
    text_free(&set);
}

static unsigned colour_of(int colour)
{
    return (unsigned)(colour == INK ? INK_COLOUR : curve_colour(colour));
}

Page page_create(Text *script, const Figure *figure, Format format)
{
    const Paper *paper = &figure->paper;
    return (Page){script, format, .em = paper->font > 0 ? paper->font : USUAL_FONT,
                  .dpi = paper->dpi > 0                     ? paper->dpi
                         : paper->width + paper->height > 0 ? PRINT_DPI
                                                            : SCREEN_DPI};
}

/* Height over width. Panels that lie on each other are flatter. */
static double usual_aspect(const Figure *figure)
{
    return figure->panels->tile_count == 0 && figure->panel_count > 1 ? 0.41 : 0.66;
}

double page_font_in_panel(const Figure *figure)
{
    static const double MARGINS = 6; /* ems, each way */
    const double em = page_create(NULL, figure, FORMAT_PDF).em;
    const Paper *paper = &figure->paper;
    const double width = paper->width > 0 ? paper->width / em : USUAL_WIDTH;
    return 1 / fmax(MARGINS, paper->height > 0
                                 ? (paper->height / em - MARGINS) / figure->panel_count
                                 : usual_aspect(figure) * (width - MARGINS));
}

double page_title_height(const Page *page, const Figure *figure)
{
    int lines = figure->title ? 1 : 0;
    for (const char *c = figure->title; c && *c; c++)
        lines += *c == '\n';
    return page->em * (0.7 + lines * TITLE_SIZE * LINE_HEIGHT);
}

static void end_label(const Page *page, double x, double y, Alignment alignment, int colour)
{
    static const char *const alignments[] = {"left", "center", "right", "center rotate by 90"};
    text_printf(page->script, " at screen %.5f,%.5f %s front textcolor '#%06x'", x / page->width,
                1 - y / page->height, alignments[alignment], colour_of(colour));
}

bool page_begin(const Page *page, const Figure *figure, const char *output, Error *error)
{
    static const char *const terminals[] = {
        [FORMAT_PNG] = "pngcairo", [FORMAT_SVG] = "svg", [FORMAT_PDF] = "pdfcairo"};
    const Units units = units_of(page);
    const double width = page->width * units.length, height = page->height * units.length;
    if (fmax(width, height) > MOST_PIXELS)
        return error_set(error, "this picture would be %.0f by %.0f pixels, and the limit is %d",
                         width, height, MOST_PIXELS);
    Text *script = page->script;
    text_printf(script,
                "# A figure by cbm, for gnuplot 5.2 or later.\nset encoding utf8\nset terminal %s ",
                terminals[page->format]);
    if (page->format == FORMAT_PDF) /* it is cut to whole points */
        text_printf(script, "size %.4fin,%.4fin", width + units.length / 2,
                    height + units.length / 2);
    else
        text_printf(script, "size %.0f,%.0f background 'white'", width, height);
    text_printf(script, " font 'sans,%g' fontscale %g linewidth %g rounded enhanced\n", page->em,
                units.font, units.line);
    if (output) {
        append_quoted(script, "set output ", output);
        text_append(script, "\n");
    }
    text_printf(script,
                "set tics out nomirror scale 0.5 textcolor '#%06x'\nset border linecolor '#444444' "
                "linewidth 0.5\nset clip two\nunset key\nset multiplot\n",
                INK_COLOUR);
    if (figure->title) {
        append_quoted(script, "set label ", figure->title);
        end_label(page, page->width / 2, 1.2 * page->em, ALIGN_CENTRE, INK);
        text_printf(script, " noenhanced font ',%g'\n", round(TITLE_SIZE * page->em));
    }
    return true;
}

double page_formula_width(const Page *page, const char *formula)
{
    Text set = {0};
    typeset_formula(&set, formula, MARKUP_HTML);
    double letters = 0;
    for (const char *c = text_string(&set); *c; c++)
        if (*c == '<')
            c += strcspn(c, ">");
        else if ((*c & 0xC0) != 0x80)
            letters += strchr(" .,()il", *c) ? 0.55 : 1;
    text_free(&set);
    return letters * LETTER_WIDTH * page->em;
}

double page_ticks_width(const Page *page, const Ticks *ticks)
{
    double widest = 0;
    for (int i = 0; i < ticks->count; i++)
        widest = fmax(widest, page_formula_width(page, ticks->labels[i]) +
                                  (ticks->labels[i][0] == '-') * 0.2 * page->em);
    return widest;
}

Ticks page_fitting_ticks(const Page *page, Range range, bool is_logarithmic, double length,
                         bool is_upright)
{
    int most = (int)fmin(MAX_TICKS - 3, 1 + length / (2.8 * page->em));
    Ticks ticks = axis_ticks(range, is_logarithmic, most);
    while (!is_upright && most > 2 &&
           (ticks.count - 1) * (page_ticks_width(page, &ticks) + 1.8 * page->em) > length)
        ticks = axis_ticks(range, is_logarithmic, --most);
    return ticks;
}

void page_formula(const Page *page, double x, double y, Alignment alignment, const char *formula,
                  int colour)
{
    append_formula(page->script, "set label ", formula);
    end_label(page, x, y, alignment, colour);
    text_append(page->script, "\n");
}

static double label_length(const Page *page, const Axis *axis, const char *formula)
{
    return axis->words ? string_width(axis->words) * LETTER_WIDTH * page->em
                       : page_formula_width(page, axis->formula ? axis->formula : formula);
}

static bool is_short(const Page *page, const Axis *axis, const char *formula)
{
    return label_length(page, axis, formula) < 1.7 * page->em;
}

double page_axis_label_width(const Page *page, const Axis *axis, const char *formula)
{
    return label_length(page, axis, formula) > 0 ? 1.6 * page->em : 0.3 * page->em;
}

void page_axis_label(const Page *page, double x, double y, bool is_upright, const Axis *axis,
                     const char *formula)
{
    const Alignment alignment =
        is_upright && !is_short(page, axis, formula) ? ALIGN_UPWARD : ALIGN_CENTRE;
    if (!axis->words) {
        page_formula(page, x, y, alignment, axis->formula ? axis->formula : formula, INK);
        return;
    }
    append_quoted(page->script, "set label ", axis->words);
    end_label(page, x, y, alignment, INK);
    text_append(page->script, " noenhanced\n");
}

/* Dashes are measured in the line's width, and so are its round ends. */
static void append_stroke(const Page *page, Style style, double weight)
{
    text_printf(page->script, " linecolor '#%06x' linewidth %g", colour_of(style.colour),
                style.line == LINE_BOLD ? 1.8 * weight : weight);
    if (style.line == LINE_DASHED)
        text_append(page->script,
                    page->format == FORMAT_SVG ? " dashtype (6,8)" : " dashtype (12,17)");
}

static void append_mark(const Page *page, Mark mark)
{
    static const int types[] = {[MARK_DOT] = 7, [MARK_SQUARE] = 5, [MARK_TRIANGLE] = 9};
    text_printf(page->script, " pointtype %d pointsize %g", types[mark],
                units_of(page).mark * page->em * (mark == MARK_TRIANGLE ? 0.5 : 0.4));
}

void page_line(const Page *page, const double from[2], const double to[2], Style style,
               double weight)
{
    /* In SVG, gnuplot's arrows have no dashes. */
    for (int k = 0; style.line == LINE_DASHED && k < PARTS_OF_DASHED; k += 2) {
        const double step[] = {(to[0] - from[0]) / PARTS_OF_DASHED,
                               (to[1] - from[1]) / PARTS_OF_DASHED};
        const double start[] = {from[0] + k * step[0], from[1] + k * step[1]};
        page_line(page, start, (double[]){start[0] + step[0], start[1] + step[1]},
                  (Style){style.colour, LINE_SOLID, MARK_NONE}, weight);
    }
    if (style.line != LINE_NONE && style.line != LINE_DASHED) {
        text_printf(page->script, "set arrow from screen %.5f,%.5f to screen %.5f,%.5f nohead",
                    from[0] / page->width, 1 - from[1] / page->height, to[0] / page->width,
                    1 - to[1] / page->height);
        append_stroke(page, style, weight);
        text_append(page->script, "\n");
    }
    if (style.mark != MARK_NONE) {
        text_append(page->script, "set label ''");
        end_label(page, (from[0] + to[0]) / 2, (from[1] + to[1]) / 2, ALIGN_LEFT, INK);
        text_printf(page->script, " point linecolor '#%06x'", colour_of(style.colour));
        append_mark(page, style.mark);
        text_append(page->script, "\n");
    }
}

void page_clear(const Page *page)
{
    text_append(page->script, "\nunset label; unset arrow; unset colorbox\n");
}

void page_frame(const Page *page, Box box, Range x, Range y)
{
    text_printf(page->script,
                "\nset lmargin at screen %.5f; set rmargin at screen %.5f\n"
                "set tmargin at screen %.5f; set bmargin at screen %.5f\n"
                "set xrange [%.12g:%.12g]; set yrange [%.12g:%.12g]\n",
                box.left / page->width, (box.left + box.width) / page->width,
                1 - box.top / page->height, 1 - (box.top + box.height) / page->height, x.low,
                x.high, y.low, y.high);
}

void page_ticks(const Page *page, const char *axis, const Ticks *ticks, bool with_numbers)
{
    if (ticks->count == 0) {
        text_printf(page->script, "unset %stics\n", axis);
        return;
    }
    text_printf(page->script, "set %stics out nomirror offset %s (", axis,
                axis[0] == 'x'   ? "0,0.3"
                : axis[0] == 'y' ? "0.5,0"
                                 : "-0.5,0");
    for (int i = 0; i < ticks->count; i++) {
        append_formula(page->script, i ? ", " : "", with_numbers ? ticks->labels[i] : "");
        text_printf(page->script, " %.12g", ticks->values[i]);
    }
    text_append(page->script, ")\n");
}

void page_curve_data(const Page *page, const char *name, int number, const Curve *curve, Range x,
                     Range y)
{
    /* Enough digits for a hundred-thousandth of each axis. */
    const int x_digits = 6 + (int)log10(1 + fabs(x.low) / range_width(x));
    const int y_digits = 6 + (int)log10(1 + fabs(y.low) / range_width(y));
    text_printf(page->script, "$%s_%d << END\n", name, number);
    for (const double *point = curve->points; point < curve->points + 2 * curve->count;
         point += 2) {
        if (!isnan(point[0]))
            text_printf(page->script, "%.*g %.*g", x_digits, point[0], y_digits, point[1]);
        text_append(page->script, "\n");
    }
    text_append(page->script, "END\n");
}

void page_plot_curve(const Page *page, const char *name, int number, Style style, double weight)
{
    text_printf(page->script, ", \\\n  $%s_%d with %s", name, number,
                style.line == LINE_NONE   ? "points"
                : style.mark == MARK_NONE ? "lines"
                                          : "linespoints");
    append_stroke(page, style, weight);
    if (style.mark != MARK_NONE)
        append_mark(page, style.mark);
}

/* Grids. */

static double caption_width(const Page *page, const Tile *tile)
{
    return page_formula_width(page, tile->label) +
           (tile->note ? page_formula_width(page, tile->note) + page->em : 0);
}

/* The whole is to be somewhat wider than high, with tiles that have room for their captions. */
static int tiles_across(const Page *page, const Figure *figure, double aspect, double room)
{
    static const double NARROWEST = 7.5; /* ems, with the gap */
    const int count = figure->panels->tile_count;
    if (figure->paper.columns > 0)
        return (int)fmin(count, figure->paper.columns);
    const double most =
        fmax(1, fmin(floor(room / (NARROWEST * page->em)),
                     ceil(sqrt(3 * count * fmin(aspect, 4) * figure->panel_count))));
    return (int)ceil(count / ceil(count / most));
}

Grid grid_create(const Page *page, const Figure *figure, double aspect, double room, double gap)
{
    const Panel *panel = figure->panels;
    Grid grid = {.count = 1, .across = 1, .down = 1, .gap = gap, .gap_below = 0.7 * page->em};
    aspect = aspect > 0 ? aspect : usual_aspect(figure);
    if (panel->tile_count > 0) {
        grid.count = panel->tile_count;
        grid.across = tiles_across(page, figure, aspect, room);
        grid.down = (grid.count + grid.across - 1) / grid.across;
    }
    grid.width = (room + gap) / grid.across - gap;
    grid.height = aspect * grid.width;
    for (const Tile *tile = panel->tiles; tile < panel->tiles + panel->tile_count; tile++)
        grid.has_two_lines = grid.has_two_lines || (tile->note && caption_width(page, tile) >
                                                                      grid.width + gap - page->em);
    grid.caption = panel->tile_count > 0 && *panel->tiles->label
                       ? page->em * (0.2 + LINE_HEIGHT * (1 + grid.has_two_lines))
                       : 0;
    return grid;
}

double grid_height(const Grid *grid)
{
    return grid->down * (grid->caption + grid->height + grid->gap_below) - grid->gap_below;
}

void grid_fit_height(Grid *grid, double height, bool keeps_shape)
{
    const double own = grid->height + (height - grid_height(grid)) / grid->down;
    if (keeps_shape && own >= grid->height)
        return;
    grid->width *= keeps_shape ? own / grid->height : 1;
    grid->height = own;
}

Box grid_box(const Grid *grid, int tile, double left, double top)
{
    const int row = tile / grid->across, column = tile % grid->across;
    return (Box){left + column * (grid->width + grid->gap),
                 top + grid->caption + row * (grid->caption + grid->height + grid->gap_below),
                 grid->width, grid->height};
}

void page_caption(const Page *page, const Grid *grid, Box box, const Tile *tile)
{
    const double middle = box.left + box.width / 2, last = box.top - 0.8 * page->em;
    Text line = {0};
    text_append(&line, tile->label);
    if (tile->note && grid->has_two_lines)
        page_formula(page, middle, last, ALIGN_CENTRE, tile->note, INK);
    else if (tile->note)
        text_printf(&line, ", %s", tile->note);
    page_formula(page, middle,
                 last - (tile->note && grid->has_two_lines ? LINE_HEIGHT * page->em : 0),
                 ALIGN_CENTRE, text_string(&line), INK);
    text_free(&line);
}

bool grid_check(const Page *page, const Grid *grid, Error *error)
{
    if (fmin(grid->width, grid->height) > 0 && fmax(grid->width, grid->height) > 2 * page->em)
        return true;
    error_set(error, "a picture of this size has no room for its axes");
    return error_hint(error, "width and height are in centimetres; raise them, or lower the font, "
                             "the columns or the number of solutions");
}
