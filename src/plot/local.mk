libcbm_a_SOURCES += \
    src/plot/bifurcation.c \
    src/plot/bifurcation.h \
    src/plot/canvas.c \
    src/plot/canvas.h \
    src/plot/dashes.c \
    src/plot/dashes.h \
    src/plot/fields.c \
    src/plot/fields.h \
    src/plot/figure.c \
    src/plot/figure.h \
    src/plot/gnuplot.c \
    src/plot/gnuplot.h \
    src/plot/raster.c \
    src/plot/raster.h \
    src/plot/scale.c \
    src/plot/scale.h \
    src/plot/script.c \
    src/plot/script.h \
    src/plot/terminal.c \
    src/plot/terminal.h \
    src/plot/terminal_curves.c \
    src/plot/terminal_tiles.c
