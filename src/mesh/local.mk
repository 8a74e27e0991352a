libcbm_a_SOURCES += \
    src/mesh/check.c \
    src/mesh/check.h \
    src/mesh/gmsh.c \
    src/mesh/gmsh.h \
    src/mesh/import.c \
    src/mesh/import.h \
    src/mesh/mesh.c \
    src/mesh/mesh.h \
    src/mesh/polygon.c \
    src/mesh/polygon.h \
    src/mesh/quality.c \
    src/mesh/quality.h \
    src/mesh/refine.c \
    src/mesh/refine.h \
    src/mesh/scanner.c \
    src/mesh/scanner.h \
    src/mesh/shapes.c \
    src/mesh/shapes.h \
    src/mesh/symmetry.c \
    src/mesh/symmetry.h \
    src/mesh/triangulation.c \
    src/mesh/triangulation.h
