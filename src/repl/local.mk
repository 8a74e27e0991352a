libcbm_a_SOURCES += \
    src/repl/history.c \
    src/repl/history.h \
    src/repl/interrupt.c \
    src/repl/interrupt.h \
    src/repl/line.c \
    src/repl/line.h \
    src/repl/prompt.c \
    src/repl/prompt.h \
    src/repl/startup.c \
    src/repl/startup.h \
    src/repl/tab.c \
    src/repl/tab.h \
    src/repl/terminal.c \
    src/repl/terminal.h
