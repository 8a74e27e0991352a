#include "output/maps.h"

#include "output/branches.h"
#include "output/wording.h"

#include <math.h>

static void print_end(Text *text, const Map *map, const MapCurve *curve, int end)
{
    enum { WIDTH = 30 };
    const double *at = curve->points[end ? curve->count - 1 : 0].at;
    const int start = text->length;
    text_printf(text, "  (%.4g, %.4g)", map_value(map, 0, at[0]), map_value(map, 1, at[1]));
    if (curve->ends[end] != END_RANGE)
        text_printf(text, " %s", ending_name(curve->ends[end]));
    text_printf(text, "%*s", end ? 0 : (int)fmax(0, WIDTH - (text->length - start)), "");
}

static void print_curves(Text *text, const Map *map)
{
    text_append_counted(text, map->curve_count, "curve");
    text_printf(text, " in the plane (%s, %s), up to symmetry\n", map->parameters[0],
                map->parameters[1]);
    if (map->curve_count > 0)
        text_printf(text, "%7s  %-13s  %-28s  %s\n", "curve", "of", "from", "to");
    for (int c = 0; c < map->curve_count; c++) {
        const int start = text->length;
        text_printf(text, "%7d  %ss", c + 1, event_name(map->curves[c].kind));
        text_printf(text, "%*s", 22 - (text->length - start), "");
        print_end(text, map, &map->curves[c], 0);
        print_end(text, map, &map->curves[c], 1);
        text_append(text, "\n");
    }
}

/* With no digit that its error puts in doubt. */
static void print_cusp(Text *text, const Map *map, const Cusp *cusp)
{
    enum { FEWEST = 3, UNCHECKED = 4, USUAL = 7 };
    text_printf(text, "A cusp on curve %d at", cusp->curve + 1);
    for (int axis = 0; axis < 2; axis++) {
        const double value = map_value(map, axis, cusp->at[axis]),
                     width = map->to[axis] - map->from[axis];
        const double digits =
            isnan(cusp->error)
                ? UNCHECKED
                : fmax(FEWEST, fmin(USUAL, floor(log10(fabs(value) / (cusp->error * width)))));
        text_printf(text, "%s %s = %.*g", axis ? "," : "", map->parameters[axis], (int)digits,
                    fabs(value) < cusp->error * width ? 0 : value);
    }
    text_append(text, "\n");
}

static void print_regions(Text *text, const Map *map)
{
    if (map->region_count > 0)
        text_printf(text, "\n%7s %11s %11s  %9s%s\n", "region", map->parameters[0],
                    map->parameters[1], "solutions", map->lacks_dynamics ? "" : "  stable");
    for (int r = 0; r < map->region_count; r++) {
        const Region *region = &map->regions[r];
        text_printf(text, "%7d %11.4g %11.4g  %9d%s", r + 1, map_value(map, 0, region->at[0]),
                    map_value(map, 1, region->at[1]), region->solutions,
                    region->is_doubtful ? "?" : "");
        if (!map->lacks_dynamics)
            text_printf(text, "%*d", 8 - region->is_doubtful, region->stable);
        text_append(text, "\n");
    }
}

void map_print(Text *text, const Map *map)
{
    print_curves(text, map);
    for (int k = 0; k < map->cusp_count; k++)
        print_cusp(text, map, &map->cusps[k]);
    print_regions(text, map);
    if (map->uncounted > 0)
        text_printf(text, "%d narrow region%s not counted; smaller ranges would show %s.\n",
                    map->uncounted, map->uncounted == 1 ? " is" : "s are",
                    map->uncounted == 1 ? "it" : "them");
    map_print_doubts(text, map);
    text_printf(text,
                "The curves were sought on %d lines; one that meets none of them can be missed.\n",
                map->line_count);
}

void map_print_doubts(Text *text, const Map *map)
{
    int unfinished = 0, doubtful = 0;
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++) {
        bool is = false;
        for (int end = 0; end < 2; end++)
            is = is || curve->ends[end] == END_FAILURE || curve->ends[end] == END_MESH ||
                 curve->ends[end] == END_BOUND;
        unfinished += is;
    }
    for (int r = 0; r < map->region_count; r++)
        doubtful += map->regions[r].is_doubtful;
    if (map->is_crowded)
        text_printf(text,
                    "There are many larger solutions: the diagram has only those up to a size of "
                    "%.2g, unless bound says otherwise.\n",
                    map->bound);
    if (map->incomplete)
        text_append(
            text,
            "The diagram may lack curves: the work on some line was cut short. A larger effort, a "
            "smaller bound or shorter ranges may help.\n");
    if (map->lost > 0)
        text_printf(text,
                    "No curve could be followed from %d event%s on the lines, so two regions may "
                    "pass for one.\n",
                    map->lost, plural(map->lost));
    if (unfinished > 0)
        text_printf(
            text, "%d curve%s could not be followed to the end, so two regions may pass for one.\n",
            unfinished, plural(unfinished));
    if (doubtful > 0)
        text_printf(text,
                    "%d count%s marked ? may be wrong, or may not hold in the whole region.\n",
                    doubtful, plural(doubtful));
}
