libcbm_a_SOURCES += \
    src/linalg/chebyshev.c \
    src/linalg/chebyshev.h \
    src/linalg/companion_matrix.c \
    src/linalg/companion_matrix.h \
    src/linalg/dense.c \
    src/linalg/dense.h \
    src/linalg/direct.c \
    src/linalg/direct.h \
    src/linalg/factorisation.c \
    src/linalg/factorisation.h \
    src/linalg/gmres.c \
    src/linalg/gmres.h \
    src/linalg/libraries.c \
    src/linalg/libraries.h \
    src/linalg/pack.c \
    src/linalg/pack.h \
    src/linalg/sparse.c \
    src/linalg/sparse.h \
    src/linalg/supernodal.c \
    src/linalg/supernodes.c \
    src/linalg/supernodes.h \
    src/linalg/vector.c \
    src/linalg/vector.h
