/* What a picture shows, whatever draws it: panels of curves, or panels of tiles. */
#ifndef CBM_PLOT_FIGURE_H
#define CBM_PLOT_FIGURE_H

#include "base/arena.h"
#include "plot/raster.h"
#include "plot/scale.h"

enum { MAX_PANELS = 8 };

typedef enum { LINE_SOLID, LINE_BOLD, LINE_DASHED, LINE_NONE } Line;
typedef enum { MARK_NONE, MARK_DOT, MARK_SQUARE, MARK_TRIANGLE } Mark;

typedef struct {
    int colour; /* for curve_colour */
    Line line;
    Mark mark; /* at every point */
} Style;

/* A point whose x is NAN lifts the pen. Later curves cover earlier ones. */
typedef struct {
    Style style;
    int count, capacity;
    double *points; /* [2 * point + axis] */
    int tile;       /* in which it is drawn, from 1; or 0 for all */
} Curve;

/* An entry of the legend, which may stand for any number of curves. */
typedef struct {
    Style style;
    const char *label;
} Key;

typedef struct {
    const char *label;
    const char *note; /* "index 2, z = 0.5", or NULL */
    Plane plane;
    const double *values; /* at the nodes of the figure's space */
} Tile;

/* A short label in the picture, such as the number of a curve. */
typedef struct {
    double x, y;
    int colour;
    const char *label;
} Tag;

/* An image behind curves, on the panel's scale. Only files show it. */
typedef struct {
    const double *pixels; /* or NULL */
    Size size;
    Range ranges[2];
} Backdrop;

/* What the user has asked of an axis. On a logarithmic one, curves and ranges hold logarithms. */
typedef struct {
    const char *words;   /* in place of its label, and no formula; or NULL */
    const char *formula; /* likewise */
    Range range;         /* with no width, it is that of the data */
    bool is_logarithmic;
} Axis;

/* Zero leaves the choice to the layout. */
typedef struct {
    double width, height; /* in points */
    double dpi, font;
    int columns;
} Paper;

/* One quantity: curves on one pair of axes, or tiles on one colour scale. */
typedef struct {
    const char *label; /* NULL for curves whose height means nothing */
    int curve_count, curve_capacity;
    Curve *curves;
    int tile_count;
    Tile *tiles;
    Scale scale;
    int tag_count;
    Tag *tags;
    Backdrop backdrop;
    int level_count; /* of contours */
    const double *levels;
} Panel;

/* A zeroed figure is empty and ready. Its labels are formulas, and its title is words. It does not
 * own its strings, unless they are in its arena. */
typedef struct {
    Arena arena;
    const char *title; /* or NULL */
    int panel_count;
    Panel panels[MAX_PANELS]; /* from the top down */

    Axis x, y, z;
    Paper paper;

    /* Of curves. */
    const char *x_label;
    Range least_x_range;     /* if it has a width, the axis spans it even where no curve does */
    bool to_scale;           /* a unit is as long on one axis as on the other */
    bool is_parametric;      /* the horizontal axis is no coordinate and no parameter */
    bool keys_ignore_colour; /* a key stands for the curves of its line, in whatever colour */
    int key_count, key_capacity;
    Key *keys;

    /* Of tiles, of which every panel has the same number. */
    const Space *space; /* NULL in a figure of curves */
    const char *const *axes;
    Mesh *own_mesh; /* with its space, if they were made for the figure */
    Space *own_space;
    double aspect;             /* of tiles whose axes have no common unit; otherwise 0 */
    const struct Graph *graph; /* in which the tiles of its one panel stand, or NULL */
    bool has_surfaces;
    unsigned crops_tails; /* a bit for each end of an interval at which level tails are left out */
} Figure;

Panel *figure_add_panel(Figure *figure, const char *label);
void figure_add_key(Figure *figure, Style style, const char *label);
/* Moves all curves into the first panel. Those of one solution get a colour each, and those of
 * several are dashed in every other panel. */
void figure_merge_panels(Figure *figure);
void figure_free(Figure *figure);

/* Valid until the panel gets another. */
Curve *panel_add_curve(Panel *panel, Style style);
void curve_add_point(Curve *curve, double x, double y);
void curve_lift_pen(Curve *curve);
/* Takes logarithms, and cuts the curves to the ranges that were asked for. Call it once. */
void figure_apply_axes(Figure *figure);
/* What the axes span: x, which all panels share, and y. */
void figure_ranges(const Figure *figure, const Panel *panel, Range *x, Range *y);

#endif
