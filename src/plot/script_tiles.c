/* Panels of fields in the plane: for each a grid of tiles, and a colour bar beside it. */
#include "plot/lines.h"
#include "plot/pixels.h"
#include "plot/surface.h"

#include <math.h>
#include <stdlib.h>

/* In ems. */
static const double WIDTH_OF_ONE = 38, WIDTH_OF_MANY = 64, TALLEST = 32;
static const double BELOW_AXIS = 3.2, BAR = 0.9, BEFORE_BAR = 1.3;

typedef struct {
    Page page;
    const Figure *figure;
    Grid grid;
    double left, below;
    bool labels_all; /* slices differ in their axes, so each names its own */
    bool has_outline;
} Layout;

/* A box needs none beside its frame. */
static bool needs_outline(const Space *space)
{
    double low[MAX_DIMENSION], high[MAX_DIMENSION], volume = 1;
    mesh_bounds(space->mesh, low, high);
    for (int axis = 0; axis < space->dimension; axis++)
        volume *= high[axis] - low[axis];
    return fabs(space->volume - volume) > 1e-9 * volume;
}

/* The outline stays clear of the frame, by the same length on both axes. */
static Plane framed(const Layout *layout, Plane plane)
{
    const double margin = layout->has_outline ? 0.03 * fmin(range_width(plane.ranges[0]),
                                                            range_width(plane.ranges[1]))
                                              : 0;
    const Axis *axes[] = {&layout->figure->x, &layout->figure->y};
    for (int k = 0; k < 2; k++)
        plane.ranges[k] = range_or(
            axes[k]->range, (Range){plane.ranges[k].low - margin, plane.ranges[k].high + margin});
    return plane;
}

static Ticks bar_ticks(const Layout *layout, const Panel *panel, double height)
{
    return page_fitting_ticks(&layout->page, panel->scale.range, false,
                              fmin(height, 20 * layout->page.em), true);
}

static double beside_bar(const Layout *layout, const Panel *panel, double height)
{
    const Ticks ticks = bar_ticks(layout, panel, height);
    return page_ticks_width(&layout->page, &ticks) + 0.9 * layout->page.em;
}

static double bar_height(const Layout *layout)
{
    return fmax(4 * layout->page.em,
                fmin(grid_height(&layout->grid) - layout->grid.caption, TALLEST * layout->page.em));
}

/* Sets the left margin, and returns the right one. They depend on the ticks, and those on the size
 * that they leave. */
static double find_margins(Layout *layout)
{
    const Page *page = &layout->page;
    const Figure *figure = layout->figure;
    double right = 0;
    layout->left = page->em / 2;
    for (const Panel *panel = figure->panels; panel < figure->panels + figure->panel_count;
         panel++) {
        right = fmax(right, (BEFORE_BAR + BAR) * page->em +
                                beside_bar(layout, panel, bar_height(layout)) +
                                page_axis_label_width(page, &figure->z, panel->label));
        for (const Tile *tile = panel->tiles;
             tile < panel->tiles + panel->tile_count && !figure->has_surfaces; tile++) {
            const Ticks ticks = page_fitting_ticks(page, framed(layout, tile->plane).ranges[1],
                                                   false, layout->grid.height, true);
            layout->left = fmax(layout->left, page_ticks_width(page, &ticks) + 2.6 * page->em);
            layout->labels_all =
                layout->labels_all || tile->plane.normal != panel->tiles->plane.normal;
        }
    }
    return right;
}

static void lay_out(Layout *layout)
{
    Page *page = &layout->page;
    const Figure *figure = layout->figure;
    const Paper *paper = &figure->paper;
    const Plane plane = framed(layout, figure->panels->tiles->plane);
    const double aspect = figure->has_surfaces ? SURFACE_ASPECT : plane_aspect(&plane);
    const bool is_single = figure->panels->tile_count == 1 && (aspect > 0.5 || figure->aspect > 0);
    const double top = page_title_height(page, figure);
    double right = 0;
    page->width =
        paper->width > 0 ? paper->width : page->em * (is_single ? WIDTH_OF_ONE : WIDTH_OF_MANY);
    layout->below = figure->has_surfaces ? page->em : BELOW_AXIS * page->em;
    layout->grid = (Grid){.down = 1, .height = page->width / 2};
    for (int pass = 0; pass < 2; pass++) {
        right = find_margins(layout);
        layout->grid = grid_create(page, figure, aspect, page->width - layout->left - right,
                                   layout->labels_all ? layout->left + page->em : 1.8 * page->em);
        layout->grid.gap_below += layout->labels_all ? layout->below - page->em / 2 : 0;
        grid_fit_height(&layout->grid,
                        paper->height > 0
                            ? (paper->height - top) / figure->panel_count - layout->below
                            : layout->grid.down * TALLEST * page->em,
                        true);
    }
    const Grid *grid = &layout->grid;
    if (paper->width == 0)
        page->width = layout->left + grid->across * (grid->width + grid->gap) - grid->gap + right;
    page->height = paper->height > 0
                       ? paper->height
                       : top + figure->panel_count *
                                   (fmax(grid_height(grid), grid->caption + bar_height(layout)) +
                                    layout->below);
}

/* It is drawn with the next tile. */
static void set_bar(const Layout *layout, const Panel *panel, double top)
{
    const Page *page = &layout->page;
    const Grid *grid = &layout->grid;
    const Box box = {layout->left + grid->across * (grid->width + grid->gap) - grid->gap +
                         BEFORE_BAR * page->em,
                     top + grid->caption, BAR * page->em, bar_height(layout)};
    page_palette(page, &panel->scale);
    page_colour_bar(page, &panel->scale, bar_ticks(layout, panel, box.height), box);
    page_axis_label(page,
                    box.left + box.width + beside_bar(layout, panel, box.height) + 0.6 * page->em,
                    box.top + box.height / 2, true, &layout->figure->z, panel->label);
}

static void draw_axes(const Layout *layout, const Plane *plane, int tile, Box box)
{
    const Page *page = &layout->page;
    const Figure *figure = layout->figure;
    const bool is_lowest = layout->labels_all || tile + layout->grid.across >= layout->grid.count;
    const bool is_first = layout->labels_all || tile % layout->grid.across == 0;
    const Ticks along = page_fitting_ticks(page, plane->ranges[0], false, box.width, false);
    const Ticks up = page_fitting_ticks(page, plane->ranges[1], false, box.height, true);
    page_frame(page, box, plane->ranges[0], plane->ranges[1]);
    page_ticks(page, "x", &along, is_lowest);
    page_ticks(page, "y", &up, is_first && box.height > 1.2 * page->em);
    if (is_lowest)
        page_axis_label(page, box.left + box.width / 2, box.top + box.height + 2.3 * page->em,
                        false, &figure->x, figure->axes[plane->axes[0]]);
    if (is_first)
        page_axis_label(page, box.left - layout->left + page->em, box.top + box.height / 2, true,
                        &figure->y, figure->axes[plane->axes[1]]);
}

static void draw_flat(const Layout *layout, const Panel *panel, int i, Box box)
{
    const Page *page = &layout->page;
    const Tile *tile = &panel->tiles[i];
    const Plane plane = framed(layout, tile->plane);
    const double scale =
        fmin(box.width, box.height / plane_aspect(&plane)); /* slices differ in shape */
    box = (Box){box.left, box.top, scale, scale * plane_aspect(&plane)};
    draw_axes(layout, &plane, i, box);
    const Space *space = layout->figure->space;
    Curve lines[2] = {0};
    if (panel->level_count > 0)
        lines[0] = contours_of(space, panel, tile);
    if (layout->has_outline)
        lines[1] = outline_of(space, &tile->plane);
    for (int k = 0; k < 2; k++)
        if (lines[k].count > 0)
            page_curve_data(page, "lines", k + 1, &lines[k], plane.ranges[0], plane.ranges[1]);
    page_plot_tile(page, space, &panel->scale, tile, plane.ranges, box);
    for (int k = 0; k < 2; k++) {
        if (lines[k].count > 0)
            page_plot_curve(page, "lines", k + 1, lines[k].style, page->em / 9 * (k ? 0.8 : 0.4));
        free(lines[k].points);
    }
}

bool script_write_tiles(Text *script, const Figure *figure, Format format, const char *output,
                        Error *error)
{
    Layout layout = {page_create(script, figure, format), figure,
                     .has_outline = needs_outline(figure->space) && !figure->has_surfaces};
    lay_out(&layout);
    const Page *page = &layout.page;
    if (!grid_check(page, &layout.grid, error) || !page_begin(page, figure, output, error))
        return false;
    const double first = page_title_height(page, figure);
    for (int p = 0; p < figure->panel_count; p++) {
        const Panel *panel = &figure->panels[p];
        const double top = first + p * (page->height - first) / figure->panel_count;
        set_bar(&layout, panel, top);
        for (int i = 0; i < panel->tile_count; i++) {
            const Box box = grid_box(&layout.grid, i, layout.left, top);
            page_caption(page, &layout.grid, box, &panel->tiles[i]);
            if (figure->has_surfaces)
                surface_draw(page, figure, panel, &panel->tiles[i], box);
            else
                draw_flat(&layout, panel, i, box);
            page_clear(page);
        }
    }
    return true;
}
