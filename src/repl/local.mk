libcbm_a_SOURCES += \
    src/repl/interrupt.c \
    src/repl/interrupt.h \
    src/repl/line.c \
    src/repl/line.h \
    src/repl/prompt.c \
    src/repl/prompt.h
