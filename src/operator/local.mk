libcbm_a_SOURCES += \
    src/operator/data.c \
    src/operator/data.h \
    src/operator/evaluation.c \
    src/operator/evaluation.h \
    src/operator/functions.c \
    src/operator/functions.h \
    src/operator/group.c \
    src/operator/group.h \
    src/operator/growth.c \
    src/operator/growth.h \
    src/operator/levels.c \
    src/operator/levels.h \
    src/operator/majorant.c \
    src/operator/majorant.h \
    src/operator/node_equation.c \
    src/operator/node_equation.h \
    src/operator/node_polynomial.h \
    src/operator/operator.c \
    src/operator/operator.h \
    src/operator/poles.c \
    src/operator/poles.h \
    src/operator/rotation.c \
    src/operator/rotation.h \
    src/operator/roughness.c \
    src/operator/roughness.h \
    src/operator/scales.c \
    src/operator/scales.h
