libcbm_a_SOURCES += \
    src/mesh/mesh.c \
    src/mesh/mesh.h \
    src/mesh/refine.c \
    src/mesh/refine.h \
    src/mesh/shapes.c \
    src/mesh/shapes.h \
    src/mesh/symmetry.c \
    src/mesh/symmetry.h
