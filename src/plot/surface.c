/* The view is a parallel projection, so a column of pixels sees one line of the floor. It is
 * painted along that from the back to the front. (gnuplot's own surfaces need a grid that fills a
 * box.) */
#include "plot/surface.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static const double AZIMUTH = 0.6; /* in radians */
static const double FORESHORTENING = 0.45,
                    RELIEF = 0.55; /* of the floor's depth; and the height, over its longer side */
static const double LIGHT[] = {-0.55, -0.25, 0.8}, AMBIENT = 0.62;
enum { OVERSAMPLING = 2, FINEST_RASTER = 900, CHANNELS = 4 };

/* The floor's longer side is 1, and its middle is the origin. */
typedef struct {
    double half[2];
    Range heights;
    double scale, origin[2]; /* on the page */
    Size size;
    double *values; /* on the floor */
} View;

/* z runs from 0 to 1. */
static void project(const View *view, double x, double y, double z, double *point)
{
    point[0] = view->origin[0] + view->scale * (x * cos(AZIMUTH) - y * sin(AZIMUTH));
    point[1] = view->origin[1] -
               view->scale * (FORESHORTENING * (x * sin(AZIMUTH) + y * cos(AZIMUTH)) + RELIEF * z);
}

static View view_create(const Page *page, const Figure *figure, const Panel *panel,
                        const Tile *tile, Box box, double margin)
{
    const double aspect = plane_aspect(&tile->plane);
    View view = {.half = {fmin(1, 1 / aspect) / 2, fmin(1, aspect) / 2}, .heights = range_empty()};
    for (const Tile *other = panel->tiles; other < panel->tiles + panel->tile_count; other++) {
        const Range own = range_of(other->values, figure->space->node_count);
        view.heights = range_with(range_with(view.heights, own.low), own.high);
    }
    view.heights = range_or(figure->z.range, range_opened(view.heights));
    const double across = 2 * (view.half[0] * cos(AZIMUTH) + view.half[1] * sin(AZIMUTH));
    const double deep =
        2 * FORESHORTENING * (view.half[0] * sin(AZIMUTH) + view.half[1] * cos(AZIMUTH));
    view.scale =
        fmin((box.width - 2 * margin) / across, (box.height - 1.2 * margin) / (deep + RELIEF));
    view.origin[0] = box.left + box.width / 2;
    view.origin[1] = box.top + 0.2 * margin + view.scale * (deep / 2 + RELIEF);
    const int side = (int)fmax(8, fmin(FINEST_RASTER, 1.5 * view.scale * page->dpi / 72));
    view.size = plane_fit(&tile->plane, (Size){side, side});
    view.values = raster_sample(figure->space, tile->values, &tile->plane, view.size);
    return view;
}

/* Between four pixels, with its slopes along the floor; NAN outside the domain. */
static double value_at(const View *view, double x, double y, double *slopes)
{
    const int counts[] = {view->size.width, view->size.height};
    const double at[] = {x, y};
    int first[2];
    double share[2];
    for (int k = 0; k < 2; k++) {
        if (fabs(at[k]) > view->half[k])
            return NAN;
        const double position = (at[k] / view->half[k] + 1) * counts[k] / 2 - 0.5;
        first[k] = (int)fmax(0, fmin(counts[k] - 2, floor(position)));
        share[k] = position - first[k];
    }
    const double *low = view->values + (long)first[1] * counts[0] + first[0],
                 *high = low + counts[0];
    const double below = low[0] + share[0] * (low[1] - low[0]),
                 above = high[0] + share[0] * (high[1] - high[0]);
    slopes[0] = ((1 - share[1]) * (low[1] - low[0]) + share[1] * (high[1] - high[0])) * counts[0] /
                (2 * view->half[0]);
    slopes[1] = (above - below) * counts[1] / (2 * view->half[1]);
    return below + share[1] * (above - below);
}

/* With its opacity in the highest byte. */
static unsigned lit_colour(const View *view, const Scale *scale, double value, const double *slopes)
{
    const double x = RELIEF * slopes[0] / range_width(view->heights),
                 y = RELIEF * slopes[1] / range_width(view->heights);
    const double light = fabs(LIGHT[2] - x * LIGHT[0] - y * LIGHT[1]) / sqrt(1 + x * x + y * y);
    const int colour = scale_colour(scale, range_fraction(scale->range, value));
    unsigned lit = 255U << 24;
    for (int shift = 0; shift < 24; shift += 8)
        lit |= (unsigned)fmin(255, (colour >> shift & 255) * (AMBIENT + (1 - AMBIENT) * light))
               << shift;
    return lit;
}

static void paint_column(const View *view, const Scale *scale, Box box, double page_x, int rows,
                         unsigned *column)
{
    const double across = (page_x - view->origin[0]) / view->scale;
    const int steps = 2 * rows;
    double before = NAN;
    for (int step = 0; step <= steps; step++) {
        const double depth = M_SQRT1_2 * (1 - 2.0 * step / steps);
        const double x = across * cos(AZIMUTH) + depth * sin(AZIMUTH),
                     y = depth * cos(AZIMUTH) - across * sin(AZIMUTH);
        double slopes[2] = {0}, point[2] = {NAN, NAN};
        const double value = value_at(view, x, y, slopes);
        if (!isnan(value))
            project(view, x, y, fmax(0, fmin(1, range_fraction(view->heights, value))), point);
        const double row = (point[1] - box.top) / box.height * rows;
        const unsigned colour = isnan(row) ? 0 : lit_colour(view, scale, value, slopes);
        for (int r = colour ? (int)fmax(0, fmin(row, before)) : rows;
             r < rows && r <= fmax(row, before); r++)
            column[r] = colour;
        before = row;
    }
}

/* Of the samples of one pixel; its colour is the mean of those that are painted. */
static unsigned blend(const unsigned *samples, int rows)
{
    unsigned sums[CHANNELS] = {0}, painted = 0, mean = 0;
    for (int k = 0; k < OVERSAMPLING * OVERSAMPLING; k++) {
        const unsigned sample = samples[k / OVERSAMPLING * rows + k % OVERSAMPLING];
        painted += sample != 0;
        for (int c = 0; c < CHANNELS; c++)
            sums[c] += sample >> 8 * c & 255;
    }
    for (int c = 0; c < CHANNELS && painted > 0; c++)
        mean |= sums[c] / (c + 1 < CHANNELS ? painted : OVERSAMPLING * OVERSAMPLING) << 8 * c;
    return mean;
}

static void plot_image(const Page *page, const View *view, const Scale *scale, Box box)
{
    const double dots = fmin(page->dpi / 72, FINEST_RASTER / box.width);
    const Size size = {(int)fmax(2, box.width * dots), (int)fmax(2, box.height * dots)};
    const int rows = OVERSAMPLING * size.height;
    text_append(page->script, "$surface << END\n");
    for (int i = 0; i < size.width; i++) {
        unsigned *samples = NEW(unsigned, (OVERSAMPLING * rows));
        for (int k = 0; k < OVERSAMPLING; k++)
            paint_column(view, scale, box,
                         box.left + box.width * (i + (k + 0.5) / OVERSAMPLING) / size.width, rows,
                         samples + (long)k * rows);
        for (long j = size.height - 1; j >= 0; j--) {
            const unsigned colour = blend(samples + OVERSAMPLING * j, rows);
            text_printf(page->script, "%d %ld %u %u %u %u\n", i, size.height - 1 - j,
                        colour >> 16 & 255, colour >> 8 & 255, colour & 255, colour >> 24);
        }
        free(samples);
    }
    text_append(page->script, "END\n");
    page_frame(page, box, (Range){-0.5, size.width - 0.5}, (Range){-0.5, size.height - 0.5});
    text_append(page->script,
                "plot $surface using 1:2:3:4:5:6 with rgbalpha, NaN linecolor palette frac 0");
}

static void draw_edge(const Page *page, const View *view, const double *from, const double *to)
{
    double ends[2][2];
    project(view, from[0], from[1], from[2], ends[0]);
    project(view, to[0], to[1], to[2], ends[1]);
    page_line(page, ends[0], ends[1], (Style){INK, LINE_SOLID, MARK_NONE}, page->em / 20);
}

/* Along an edge at the front of the floor, with its numbers outside that. */
static void draw_floor_axis(const Page *page, const View *view, const Figure *figure,
                            const Tile *tile, int axis)
{
    const Range range = tile->plane.ranges[axis];
    const Ticks ticks =
        page_fitting_ticks(page, range, false, 1.4 * view->scale * view->half[axis], true);
    const double outward = page->em / view->scale;
    double at[3] = {0}, point[2];
    for (int i = 0; i < ticks.count; i++) {
        double tip[3] = {0};
        at[axis] = tip[axis] = view->half[axis] * (2 * range_fraction(range, ticks.values[i]) - 1);
        at[!axis] = -view->half[!axis];
        tip[!axis] = at[!axis] - 0.5 * outward;
        draw_edge(page, view, at, tip);
        project(view, tip[0], tip[1], 0, point);
        page_formula(page, point[0] + (axis ? -0.1 : 0.1) * page->em, point[1] + 0.6 * page->em,
                     axis ? ALIGN_RIGHT : ALIGN_LEFT, ticks.labels[i], INK);
    }
    project(view, axis ? -view->half[0] : 0, axis ? 0 : -view->half[1], 0, point);
    page_axis_label(page, point[0] + (axis ? -2.6 : 2.2) * page->em, point[1] + 2.1 * page->em,
                    false, axis ? &figure->y : &figure->x, figure->axes[tile->plane.axes[axis]]);
}

/* A small tile has no room for numbers; the colour bar still gives the heights. */
void surface_draw(const Page *page, const Figure *figure, const Panel *panel, const Tile *tile,
                  Box box)
{
    const bool has_numbers = box.width > 14 * page->em;
    View view = view_create(page, figure, panel, tile, box, has_numbers ? 3 * page->em : 0);
    for (int k = 0; k < 4; k++) {
        const double x = (k < 2 ? -1 : 1) * view.half[0], y = (k % 2 ? -1 : 1) * view.half[1];
        draw_edge(page, &view, (double[]){x, y, 0}, (double[]){k % 3 ? -x : x, k % 3 ? y : -y, 0});
        if (x > 0 || y > 0)
            draw_edge(page, &view, (double[]){x, y, 0}, (double[]){x, y, 1});
    }
    draw_edge(page, &view, (double[]){-view.half[0], view.half[1], 1},
              (double[]){view.half[0], view.half[1], 1});
    draw_edge(page, &view, (double[]){view.half[0], -view.half[1], 1},
              (double[]){view.half[0], view.half[1], 1});
    for (int axis = 0; axis < 2 && has_numbers; axis++)
        draw_floor_axis(page, &view, figure, tile, axis);
    const Ticks ticks =
        has_numbers ? page_fitting_ticks(page, view.heights, false, 1.4 * RELIEF * view.scale, true)
                    : (Ticks){0};
    for (int i = 0; i < ticks.count; i++) {
        double point[2];
        project(&view, -view.half[0], view.half[1], range_fraction(view.heights, ticks.values[i]),
                point);
        page_line(page, point, (double[]){point[0] - 0.3 * page->em, point[1]},
                  (Style){INK, LINE_SOLID, MARK_NONE}, page->em / 20);
        page_formula(page, point[0] - 0.5 * page->em, point[1] - 0.2 * page->em, ALIGN_RIGHT,
                     ticks.labels[i], INK);
    }
    text_append(page->script, "set border 0; unset xtics; unset ytics\n");
    plot_image(page, &view, &panel->scale, box);
    free(view.values);
}
