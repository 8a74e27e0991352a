libcbm_a_SOURCES += \
    src/base/arena.c \
    src/base/arena.h \
    src/base/batch.c \
    src/base/batch.h \
    src/base/error.c \
    src/base/error.h \
    src/base/file.c \
    src/base/file.h \
    src/base/limits.h \
    src/base/memory.c \
    src/base/memory.h \
    src/base/progress.c \
    src/base/progress.h \
    src/base/random.c \
    src/base/random.h \
    src/base/ranks.c \
    src/base/ranks.h \
    src/base/simd.h \
    src/base/text.c \
    src/base/text.h \
    src/base/transport.h \
    src/base/transport_alone.c
