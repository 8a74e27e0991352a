#include "plot/diagrams/tags.h"

#include "plot/page.h"

#include <math.h>

/* Lengths are in the height of a panel, which is taken to be this much wider. */
static const double WIDTH = 1.5, CLEAR = 0.13;
enum { PLACES_ON_CURVE = 24 };

typedef struct {
    double x, y;
} Point;

typedef struct {
    Panel *panel;
    Range x, y;
    double offset; /* of a tag from its curve: the size of the font */
} Chart;

static Point in_chart(const Chart *chart, double x, double y)
{
    return (Point){WIDTH * range_fraction(chart->x, x), range_fraction(chart->y, y)};
}

static Point point_of(const Chart *chart, const Curve *curve, int k)
{
    return in_chart(chart, curve->points[2 * k], curve->points[2 * k + 1]);
}

/* NAN where the pen is lifted. */
static double distance_from_segment(Point p, Point a, Point b)
{
    const Point along = {b.x - a.x, b.y - a.y};
    const double t = fmax(0, fmin(1, ((p.x - a.x) * along.x + (p.y - a.y) * along.y) /
                                         (along.x * along.x + along.y * along.y)));
    const Point off = {a.x + t * along.x - p.x, a.y + t * along.y - p.y};
    return sqrt(off.x * off.x + off.y * off.y);
}

/* The distance from all that is not its own, up to CLEAR. A tag that touches a line has little. */
static double room_at(const Chart *chart, Point p, int colour, double to_beat)
{
    const Panel *panel = chart->panel;
    double room = fmin(CLEAR, 2 * fmin(fmin(p.x, WIDTH - p.x), fmin(p.y, 1 - p.y) + chart->offset));
    for (const Tag *tag = panel->tags; tag < panel->tags + panel->tag_count; tag++) {
        const Point other = in_chart(chart, tag->x, tag->y);
        room = fmin(room, hypot(p.x - other.x, p.y - other.y) / 2);
    }
    for (const Curve *curve = panel->curves;
         curve < panel->curves + panel->curve_count && room > to_beat; curve++)
        for (int k = 0; k < curve->count; k++) {
            const double distance = distance_from_segment(p, point_of(chart, curve, k - (k > 0)),
                                                          point_of(chart, curve, k));
            if (curve->style.colour != colour || distance < 0.8 * chart->offset)
                room = fmin(room, distance);
        }
    return p.y > 0 && p.y < 1 ? room : -1;
}

static void place_tag(const Chart *chart, int colour, const char *label)
{
    Panel *panel = chart->panel;
    Point best = {0};
    double most = 0;
    for (const Curve *curve = panel->curves; curve < panel->curves + panel->curve_count; curve++)
        for (int k = curve->count - 1; k > 0 && curve->style.colour == colour;
             k -= 1 + curve->count / PLACES_ON_CURVE) {
            const Point a = point_of(chart, curve, k - 1), b = point_of(chart, curve, k);
            const double scale = chart->offset / hypot(b.x - a.x, b.y - a.y);
            for (int side = 1; side >= -1 && isfinite(scale); side -= 2) {
                const Point p = {(a.x + b.x) / 2 - side * scale * (b.y - a.y),
                                 (a.y + b.y) / 2 + side * scale * (b.x - a.x)};
                const double room = room_at(chart, p, colour, most);
                best = room > most ? p : best;
                most = fmax(most, room);
            }
        }
    if (most > 0)
        panel->tags[panel->tag_count++] =
            (Tag){chart->x.low + best.x / WIDTH * range_width(chart->x),
                  chart->y.low + best.y * range_width(chart->y), colour, label};
}

void figure_tag_colours(Figure *figure, int count)
{
    for (Panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++) {
        Chart chart = {.panel = panel, .offset = page_font_in_panel(figure)};
        figure_ranges(figure, panel, &chart.x, &chart.y);
        panel->tags = ARENA_NEW(&figure->arena, Tag, count);
        for (int colour = 0; colour < count; colour++)
            place_tag(&chart, colour, arena_printf(&figure->arena, "%d", colour + 1));
    }
}
