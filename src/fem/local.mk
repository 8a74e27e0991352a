libcbm_a_SOURCES += \
    src/fem/element.c \
    src/fem/element.h \
    src/fem/forms.c \
    src/fem/forms.h \
    src/fem/hierarchy.c \
    src/fem/hierarchy.h \
    src/fem/locate.c \
    src/fem/locate.h \
    src/fem/nodes.c \
    src/fem/nodes.h \
    src/fem/quadrature.c \
    src/fem/quadrature.h \
    src/fem/range.c \
    src/fem/range.h \
    src/fem/regions.c \
    src/fem/regions.h \
    src/fem/sampler.c \
    src/fem/sampler.h \
    src/fem/simplices.c \
    src/fem/simplices.h \
    src/fem/space.c \
    src/fem/space.h \
    src/fem/transfer.c \
    src/fem/transfer.h
