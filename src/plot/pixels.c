#include "plot/pixels.h"

#include <math.h>
#include <stdlib.h>

/* The pixels are whole numbers, from 0 at the scale's low end to SHADES, to keep the script small.
 */
enum { SHADES = 999, FINEST_RASTER = 1000 };

void page_palette(const Page *page, const Scale *scale)
{
    text_append(page->script, "\nset palette defined (");
    for (int i = 0; i < SCALE_STOPS; i++)
        text_printf(page->script, "%s%d '#%06x'", i ? ", " : "", i,
                    (unsigned)scale_colour(scale, i / (SCALE_STOPS - 1.0)));
    text_printf(page->script, ")\nset cbrange [0:%d] # for low = %.15e; high = %.15e;\n", SHADES,
                scale->range.low, scale->range.high);
}

void page_colour_bar(const Page *page, const Scale *scale, Ticks ticks, Box box)
{
    for (int i = 0; i < ticks.count; i++)
        ticks.values[i] = SHADES * range_fraction(scale->range, ticks.values[i]);
    page_ticks(page, "cb", &ticks, true);
    text_printf(page->script,
                "set colorbox vertical user origin screen %.5f,%.5f size screen %.5f,%.5f\n",
                box.left / page->width, 1 - (box.top + box.height) / page->height,
                box.width / page->width, box.height / page->height);
}

void page_plot_pixels(const Page *page, const Scale *scale, const double *pixels, Size size,
                      const Range plane[2], const Range frame[2])
{
    Text *script = page->script;
    text_append(script, "$tile << END\n");
    for (int i = 0; i < size.width * size.height; i++) {
        if (isnan(pixels[i]))
            text_append(script, "NaN");
        else
            text_printf(script, "%ld",
                        lround(SHADES * fmax(0, fmin(1, range_fraction(scale->range, pixels[i])))));
        text_append(script, (i + 1) % size.width ? " " : "\n");
    }
    /* On the second axes a pixel is a unit. A formula in `using` would take gnuplot seconds. */
    text_append(script, "END\n");
    for (int k = 0; k < 2; k++) {
        const double count = k ? size.height : size.width;
        text_printf(script, "set %c2range [%.6f:%.6f]\n", "xy"[k],
                    count * range_fraction(plane[k], frame[k].low) - 0.5,
                    count * range_fraction(plane[k], frame[k].high) - 0.5);
    }
    text_append(script, "plot $tile matrix axes x2y2 with image");
}

void page_plot_tile(const Page *page, const Space *space, const Scale *scale, const Tile *tile,
                    const Range frame[2], Box box)
{
    const int side = (int)fmin(FINEST_RASTER, fmax(box.width, box.height) * page->dpi / 72);
    const Size size = plane_fit(&tile->plane, (Size){side, side});
    double *pixels = raster_sample(space, tile->values, &tile->plane, size);
    page_plot_pixels(page, scale, pixels, size, tile->plane.ranges, frame);
    free(pixels);
}
