#include "plot/diagrams/map.h"

#include "method/maps/regions.h"
#include "output/branches.h"
#include "plot/page.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

enum { FOLD_COLOUR = 0, BRANCH_COLOUR = 2, HOPF_COLOUR = 3 };

/* A terminal with no colour has a character for each. */
static Style curve_style(EventKind kind)
{
    static const Style styles[] = {[EVENT_FOLD] = {FOLD_COLOUR, LINE_BOLD, MARK_NONE},
                                   [EVENT_BRANCH_POINT] = {BRANCH_COLOUR, LINE_SOLID, MARK_NONE},
                                   [EVENT_HOPF] = {HOPF_COLOUR, LINE_DASHED, MARK_NONE}};
    return styles[kind];
}

static void add_place(Curve *curve, const Map *map, const double at[2])
{
    curve_add_point(curve, map_value(map, 0, at[0]), map_value(map, 1, at[1]));
}

static void draw_curves(Figure *figure, const Map *map)
{
    for (int kind = EVENT_FOLD; kind <= EVENT_HOPF; kind++) {
        const int before = figure->panels->curve_count;
        for (const MapCurve *own = map->curves; own < map->curves + map->curve_count; own++) {
            Curve *curve = (int)own->kind == kind
                               ? panel_add_curve(figure->panels, curve_style(own->kind))
                               : NULL;
            for (int k = 0; curve && k < own->count; k++)
                add_place(curve, map, own->points[k].at);
        }
        if (figure->panels->curve_count > before)
            figure_add_key(figure, curve_style((EventKind)kind), event_name((EventKind)kind));
    }
    const Style dot = {INK, LINE_NONE, MARK_DOT};
    for (int k = 0; k < map->cusp_count; k++)
        add_place(panel_add_curve(figure->panels, dot), map, map->cusps[k].at);
    if (map->cusp_count > 0)
        figure_add_key(figure, dot, "cusp");
}

/* Would it overlap a label that is there? */
static bool is_crowded(const Figure *figure, const double at[2])
{
    static const double WIDTH = 2.4, HEIGHT = 1.3; /* of a label, in the font's size */
    const Panel *panel = figure->panels;
    const double font = page_font_in_panel(figure);
    for (const Tag *tag = panel->tags; tag < panel->tags + panel->tag_count; tag++)
        if (fabs(tag->x - at[0]) < WIDTH * font * range_width(figure->x.range) &&
            fabs(tag->y - at[1]) < HEIGHT * font * range_width(figure->y.range))
            return true;
    return false;
}

/* The widest regions come first. */
static void label_regions(Figure *figure, const Map *map)
{
    Panel *panel = figure->panels;
    const Axis *axes[] = {&figure->x, &figure->y};
    panel->tags = ARENA_NEW(&figure->arena, Tag, map->region_count);
    for (const Region *region = map->regions; region < map->regions + map->region_count; region++) {
        double at[2];
        bool is_seen = true;
        for (int k = 0; k < 2; k++) {
            at[k] = map_value(map, k, region->at[k]);
            at[k] = axes[k]->is_logarithmic ? log10(at[k]) : at[k];
            is_seen = is_seen && at[k] >= axes[k]->range.low && at[k] <= axes[k]->range.high;
        }
        const char *doubt = region->is_doubtful ? "?" : "";
        if (is_seen && !is_crowded(figure, at))
            panel->tags[panel->tag_count++] = (Tag){
                at[0], at[1], INK,
                map->lacks_dynamics ? arena_printf(&figure->arena, "%d%s", region->solutions, doubt)
                                    : arena_printf(&figure->arena, "%d%s (%d)", region->solutions,
                                                   doubt, region->stable)};
    }
    if (panel->tag_count > 0)
        figure_add_key(figure, (Style){INK, LINE_NONE, MARK_NONE},
                       map->lacks_dynamics ? "numbers of solutions" : "solutions (stable ones)");
}

static double shade_of(const Region *region)
{
    return region->solutions + 0.5 * region->stable;
}

/* The shades stay light, so that curves and labels show on them. */
static void shade_regions(Figure *figure, const Map *map)
{
    static const double DARKEST = 0.4;
    Partition partition = partition_create(map);
    int *regions = partition_regions(&partition, map);
    Range counts = range_empty();
    for (int r = 0; r < map->region_count; r++)
        counts = range_with(counts, shade_of(&map->regions[r]));
    if (range_width(counts) > 0) {
        double *pixels = ARENA_NEW(&figure->arena, double, (partition.side * partition.side));
        for (int pixel = 0; pixel < partition.side * partition.side; pixel++) {
            const int r = regions[partition.pieces[pixel]];
            pixels[pixel] =
                r < 0 ? 0 : -DARKEST * range_fraction(counts, shade_of(&map->regions[r]));
        }
        figure->panels->backdrop =
            (Backdrop){pixels,
                       {partition.side, partition.side},
                       {{map->from[0], map->to[0]}, {map->from[1], map->to[1]}}};
        figure->panels->scale = (Scale){{-1, 1}, true};
    }
    free(regions);
    partition_free(&partition);
}

void figure_show_map(Figure *figure, const Map *map)
{
    figure->x_label = map->parameters[0];
    figure_add_panel(figure, map->parameters[1]);
    Axis *axes[] = {&figure->x, &figure->y};
    for (int k = 0; k < 2; k++) {
        const Range range = {map->from[k], map->to[k]};
        axes[k]->range =
            range_or(axes[k]->range,
                     !axes[k]->is_logarithmic
                         ? range
                         : (Range){log10(range.low > 0 ? range.low : range.high / MAP_PIXELS),
                                   log10(range.high)});
    }
    draw_curves(figure, map);
    label_regions(figure, map);
    if (!figure->x.is_logarithmic && !figure->y.is_logarithmic)
        shade_regions(figure, map);
    figure_apply_axes(figure);
}
