libcbm_a_SOURCES += \
    src/proving/approximations.h \
    src/proving/galerkin.c \
    src/proving/multiple_shooting.c \
    src/proving/prove.c \
    src/proving/prove.h \
    src/proving/typed.c \
    src/proving/typed.h
