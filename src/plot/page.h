/* The parts that gnuplot's pictures are made of. Lengths are in points, from the top left. */
#ifndef CBM_PLOT_PAGE_H
#define CBM_PLOT_PAGE_H

#include "plot/script.h"

typedef struct {
    double left, top, width, height;
} Box;

typedef struct {
    Text *script;
    Format format;
    double width, height;
    double em; /* the size of the font, in which margins are measured */
    double dpi;
} Page;

enum { USUAL_WIDTH = 48 }; /* in ems, of a figure of curves */

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT, ALIGN_UPWARD } Alignment;

/* With the figure's font and resolution, and no size yet. */
Page page_create(Text *script, const Figure *figure, Format format);
/* About: the size of the font over the height of a panel of curves. */
double page_font_in_panel(const Figure *figure);
double page_title_height(const Page *page, const Figure *figure);
/* Once the size is set. Draws the title too. */
bool page_begin(const Page *page, const Figure *figure, const char *output, Error *error);

/* About. */
double page_formula_width(const Page *page, const char *formula);
double page_ticks_width(const Page *page, const Ticks *ticks);
/* As many as fit along that length. */
Ticks page_fitting_ticks(const Page *page, Range range, bool is_logarithmic, double length,
                         bool is_upright);

/* These go with the next `plot`, after which page_clear takes them away. */
void page_formula(const Page *page, double x, double y, Alignment alignment, const char *formula,
                  int colour);
/* What the user has chosen for the axis, or else the formula. A short one is never turned. */
void page_axis_label(const Page *page, double x, double y, bool is_upright, const Axis *axis,
                     const char *formula);
double page_axis_label_width(const Page *page, const Axis *axis, const char *formula);
void page_line(const Page *page, const double from[2], const double to[2], Style style,
               double weight);
void page_clear(const Page *page);

void page_frame(const Page *page, Box box, Range x, Range y);
/* The axis is "x", "y" or "cb". */
void page_ticks(const Page *page, const char *axis, const Ticks *ticks, bool with_numbers);
/* A block of data named $name_number. */
void page_curve_data(const Page *page, const char *name, int number, const Curve *curve, Range x,
                     Range y);
/* Adds that block to a `plot`. The weight is the width of the line. */
void page_plot_curve(const Page *page, const char *name, int number, Style style, double weight);

/* Tiles of one size, row by row. */
typedef struct {
    int count, across, down;
    double width, height;  /* of one */
    double gap, gap_below; /* between them */
    double caption;        /* the height above each */
    bool has_two_lines;    /* of caption */
} Grid;

/* For tiles of that height over width, or 0 if any will do. `room` is the width of all. */
Grid grid_create(const Page *page, const Figure *figure, double aspect, double room, double gap);
double grid_height(const Grid *grid);
/* Makes it that high, if it can. Tiles of a fixed shape only shrink. */
void grid_fit_height(Grid *grid, double height, bool keeps_shape);
Box grid_box(const Grid *grid, int tile, double left, double top);
void page_caption(const Page *page, const Grid *grid, Box box, const Tile *tile);
/* Fails if the tiles have no room. */
bool grid_check(const Page *page, const Grid *grid, Error *error);

#endif
