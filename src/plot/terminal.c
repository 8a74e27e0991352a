#include "plot/terminal.h"

#include "plot/graph/graph.h"

void terminal_draw(Text *text, const Figure *figure, const Screen *screen)
{
    if (figure->title) {
        Canvas canvas = canvas_create(string_width(figure->title), 1);
        canvas_write(&canvas, 0, 0, figure->title, INK);
        canvas_finish(&canvas, screen, text);
    }
    if (figure->graph)
        terminal_draw_graph(text, figure, screen);
    else if (figure->space)
        terminal_draw_tiles(text, figure, screen);
    else
        terminal_draw_curves(text, figure, screen);
}
