libcbm_a_SOURCES += \
    src/model/conditions.c \
    src/model/divergence.c \
    src/model/echo.c \
    src/model/elimination.c \
    src/model/elimination.h \
    src/model/equations.c \
    src/model/expand.c \
    src/model/expand.h \
    src/model/general_flux.c \
    src/model/isotropy.c \
    src/model/isotropy.h \
    src/model/model.c \
    src/model/model.h \
    src/model/nonlocal.c \
    src/model/normal_form.h \
    src/model/placement.c \
    src/model/polynomial.c \
    src/model/polynomial.h \
    src/model/problem.c \
    src/model/problem.h \
    src/model/reduction.c \
    src/model/reduction.h \
    src/model/stretching.c \
    src/model/stretching.h
