/* Panels of curves, one below the other, each with one pair of axes or a grid of them. */
#include "plot/pixels.h"

#include <math.h>

/* In ems. */
static const double WIDTH_OF_TILES = 64, TALLEST = 42;
static const double BELOW_AXIS = 3.2, SAMPLE = 2.2, KEY_LINE = 1.45;

typedef struct {
    Page page;
    const Figure *figure;
    Grid grid;
    double left, top;
    double between; /* panels */
} Layout;

static bool has_tiles(const Figure *figure)
{
    return figure->panels->tile_count > 0;
}

/* Curves stay clear of the frame, unless they end where the domain or the range does. */
static void find_ranges(const Figure *figure, const Panel *panel, Range *x, Range *y)
{
    static const double MARGIN = 0.04;
    figure_ranges(figure, panel, x, y);
    if (!figure->to_scale)
        *y = range_or(figure->y.range, range_padded(*y, has_tiles(figure) ? 2 * MARGIN : MARGIN));
    if (figure->is_parametric)
        *x = range_or(figure->x.range, range_padded(*x, MARGIN));
}

static double weight_of(const Layout *layout, const Panel *panel)
{
    const Figure *figure = layout->figure;
    const double usual = layout->page.em / 9;
    if (figure->to_scale) /* the more edges, the finer, so that a mesh is never a blot */
        return usual * fmax(0.1, fmin(0.5, 20 / sqrt(1.0 + panel->curves->count)));
    return usual * (panel->curve_count > 40 && !has_tiles(figure) ? 0.7 : 1);
}

/* The legend stands in rows above the axes. Returns its height. */
static double place_keys(const Layout *layout, bool draws)
{
    const Page *page = &layout->page;
    const Figure *figure = layout->figure;
    const double first = layout->left, top = page_title_height(page, figure);
    double x = first, y = KEY_LINE * page->em / 2;
    for (const Key *key = figure->keys; key < figure->keys + figure->key_count; key++) {
        const double sample = (key->style.line == LINE_NONE ? 0.6 : SAMPLE) * page->em;
        const double width = sample + 0.5 * page->em + page_formula_width(page, key->label);
        if (x > first && x + width > page->width - page->em / 2) {
            x = first;
            y += KEY_LINE * page->em;
        }
        if (draws) {
            page_line(page, (double[]){x, top + y}, (double[]){x + sample, top + y}, key->style,
                      page->em / 9);
            page_formula(page, x + sample + 0.5 * page->em, top + y, ALIGN_LEFT, key->label, INK);
        }
        x += width + 1.4 * page->em;
    }
    return figure->key_count > 0 ? y + KEY_LINE * page->em * 0.75 : 0;
}

static Ticks upright_ticks(const Layout *layout, const Panel *panel, double height)
{
    Range x, y;
    find_ranges(layout->figure, panel, &x, &y);
    const bool is_strip =
        !panel->label || (layout->figure->to_scale && height < 2 * layout->page.em);
    return is_strip ? (Ticks){0}
                    : page_fitting_ticks(&layout->page, y, layout->figure->y.is_logarithmic, height,
                                         true);
}

/* The margin depends on the ticks, and those on the size that it leaves. */
static void lay_out(Layout *layout)
{
    Page *page = &layout->page;
    const Figure *figure = layout->figure;
    const Paper *paper = &figure->paper;
    Range x, y;
    find_ranges(figure, figure->panels, &x, &y);
    const Ticks numbers = axis_ticks(x, figure->x.is_logarithmic, 5);
    const double right = 0.5 * page->em + page_ticks_width(page, &numbers) / 2;
    page->width = paper->width > 0 ? paper->width
                                   : page->em * (has_tiles(figure) ? WIDTH_OF_TILES : USUAL_WIDTH);
    layout->between = page->em * (has_tiles(figure) ? 1.5 : 1);
    layout->grid.height = page->width / 2;
    for (int pass = 0; pass < 2; pass++) {
        layout->left = right;
        for (const Panel *panel = figure->panels; panel < figure->panels + figure->panel_count;
             panel++) {
            const Ticks ticks = upright_ticks(layout, panel, layout->grid.height);
            layout->left =
                fmax(layout->left,
                     page_axis_label_width(page, &figure->y, panel->label ? panel->label : "") +
                         page_ticks_width(page, &ticks) + page->em);
        }
        layout->top = page_title_height(page, figure) + place_keys(layout, false);
        layout->grid =
            grid_create(page, figure, figure->to_scale ? range_width(y) / range_width(x) : 0,
                        page->width - layout->left - right, 2 * right);
        const double margins =
            layout->top + (figure->panel_count - 1) * layout->between + BELOW_AXIS * page->em;
        if (paper->height > 0 || figure->to_scale)
            grid_fit_height(&layout->grid,
                            paper->height > 0 ? (paper->height - margins) / figure->panel_count
                                              : TALLEST * page->em,
                            figure->to_scale);
        page->height = paper->height > 0
                           ? paper->height
                           : margins + figure->panel_count * grid_height(&layout->grid);
    }
    if (figure->to_scale && paper->width == 0)
        page->width = layout->left + layout->grid.width + right;
}

static void draw_tags(const Page *page, const Panel *panel, Box box, Range x, Range y)
{
    for (const Tag *tag = panel->tags; tag < panel->tags + panel->tag_count; tag++)
        page_formula(page, box.left + box.width * range_fraction(x, tag->x),
                     box.top + box.height * (1 - range_fraction(y, tag->y)), ALIGN_CENTRE,
                     tag->label, tag->colour);
}

static void draw_axes(const Layout *layout, const Panel *panel, int tile, double top)
{
    const Page *page = &layout->page;
    const Figure *figure = layout->figure;
    const Grid *grid = &layout->grid;
    const Box box = grid_box(grid, tile, layout->left, top);
    const bool is_lowest =
        panel == &figure->panels[figure->panel_count - 1] && tile + grid->across >= grid->count;
    const bool is_first = tile % grid->across == 0;
    Range x, y;
    find_ranges(figure, panel, &x, &y);
    const Ticks along = page_fitting_ticks(page, x, figure->x.is_logarithmic, box.width, false),
                up = upright_ticks(layout, panel, box.height);
    page_frame(page, box, x, y);
    page_ticks(page, "x", &along, is_lowest);
    page_ticks(page, "y", &up, is_first);
    if (is_lowest)
        page_axis_label(page, box.left + box.width / 2, box.top + box.height + 2.3 * page->em,
                        false, &figure->x, figure->x_label);
    if (is_first && panel->label)
        page_axis_label(page, page->em, box.top + box.height / 2, true, &figure->y, panel->label);
    if (has_tiles(figure))
        page_caption(page, grid, box, &panel->tiles[tile]);
    draw_tags(page, panel, box, x, y);
    const Backdrop *backdrop = &panel->backdrop;
    if (backdrop->pixels) {
        page_palette(page, &panel->scale);
        text_append(page->script, "unset colorbox\n");
        page_plot_pixels(page, &panel->scale, backdrop->pixels, backdrop->size, backdrop->ranges,
                         (Range[]){x, y});
    } else {
        text_append(page->script, "plot NaN");
    }
    for (int i = 0; i < panel->curve_count; i++)
        if (panel->curves[i].count > 0 &&
            (panel->curves[i].tile == 0 || panel->curves[i].tile == tile + 1))
            page_plot_curve(page, "curve", i + 1, panel->curves[i].style, weight_of(layout, panel));
    page_clear(page);
}

bool script_write_curves(Text *script, const Figure *figure, Format format, const char *output,
                         Error *error)
{
    Layout layout = {page_create(script, figure, format), .figure = figure};
    lay_out(&layout);
    if (!grid_check(&layout.page, &layout.grid, error) ||
        !page_begin(&layout.page, figure, output, error))
        return false;
    place_keys(&layout, true);
    for (int p = 0; p < figure->panel_count; p++) {
        const Panel *panel = &figure->panels[p];
        Range x, y;
        find_ranges(figure, panel, &x, &y);
        for (int i = 0; i < panel->curve_count; i++)
            page_curve_data(&layout.page, "curve", i + 1, &panel->curves[i], x, y);
        for (int tile = 0; tile < layout.grid.count; tile++)
            draw_axes(&layout, panel, tile,
                      layout.top + p * (grid_height(&layout.grid) + layout.between));
    }
    return true;
}
