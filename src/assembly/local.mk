libcbm_a_SOURCES += \
    src/assembly/boundary.c \
    src/assembly/boundary.h \
    src/assembly/ellipticity.c \
    src/assembly/ellipticity.h \
    src/assembly/finite.c \
    src/assembly/finite.h \
    src/assembly/flux.c \
    src/assembly/flux.h \
    src/assembly/integrand.c \
    src/assembly/integrand.h \
    src/assembly/local.c \
    src/assembly/local.h \
    src/assembly/measure.c \
    src/assembly/measure.h \
    src/assembly/natural.c \
    src/assembly/natural.h \
    src/assembly/plate.c \
    src/assembly/plate.h \
    src/assembly/points.c \
    src/assembly/points.h \
    src/assembly/sharing.c \
    src/assembly/sharing.h \
    src/assembly/system.c \
    src/assembly/system.h \
    src/assembly/system_build.c \
    src/assembly/terms.c \
    src/assembly/terms.h
