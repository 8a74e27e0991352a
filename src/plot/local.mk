# The page is compiled into the program, as a list of characters: a string would be too long for C.
nodist_libcbm_a_SOURCES += src/plot/explorer_page.c
EXTRA_DIST += src/plot/explorer.html
CLEANFILES += src/plot/explorer_page.c

src/plot/explorer_page.c: src/plot/explorer.html
	$(AM_V_GEN)$(MKDIR_P) src/plot
	$(AM_V_at){ echo 'const char explorer_page[] = {'; \
	    od -A n -v -t o1 $< | sed "s/ *\([0-7][0-7][0-7]\)/'\\\\\1',/g"; echo '0};'; } >$@

libcbm_a_SOURCES += \
    src/plot/canvas.c \
    src/plot/canvas.h \
    src/plot/diagrams/bifurcation.c \
    src/plot/diagrams/bifurcation.h \
    src/plot/diagrams/dashes.c \
    src/plot/diagrams/dashes.h \
    src/plot/diagrams/map.c \
    src/plot/diagrams/map.h \
    src/plot/diagrams/tags.c \
    src/plot/diagrams/tags.h \
    src/plot/explorer.c \
    src/plot/explorer.h \
    src/plot/fields.c \
    src/plot/fields.h \
    src/plot/figure.c \
    src/plot/figure.h \
    src/plot/gnuplot.c \
    src/plot/gnuplot.h \
    src/plot/graph/arrange.c \
    src/plot/graph/graph.h \
    src/plot/graph/script.c \
    src/plot/graph/terminal.c \
    src/plot/history.c \
    src/plot/history.h \
    src/plot/lines.c \
    src/plot/lines.h \
    src/plot/page.c \
    src/plot/page.h \
    src/plot/pixels.c \
    src/plot/pixels.h \
    src/plot/raster.c \
    src/plot/raster.h \
    src/plot/scale.c \
    src/plot/scale.h \
    src/plot/script.c \
    src/plot/script.h \
    src/plot/script_curves.c \
    src/plot/script_tiles.c \
    src/plot/surface.c \
    src/plot/surface.h \
    src/plot/terminal.c \
    src/plot/terminal.h \
    src/plot/terminal_curves.c \
    src/plot/terminal_tiles.c
