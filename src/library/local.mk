libcbm_a_SOURCES += \
    src/library/cbm.h \
    src/library/entries.c \
    src/library/hints.c \
    src/library/hints.h \
    src/library/scripts.c \
    src/library/session.c \
    src/library/session.h \
    src/library/values.c
