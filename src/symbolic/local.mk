libcbm_a_SOURCES += \
    src/symbolic/asymptote.c \
    src/symbolic/asymptote.h \
    src/symbolic/bessel.c \
    src/symbolic/bessel.h \
    src/symbolic/bytecode.h \
    src/symbolic/compile.c \
    src/symbolic/derivative.c \
    src/symbolic/evaluate.c \
    src/symbolic/expr.c \
    src/symbolic/expr.h \
    src/symbolic/function.c \
    src/symbolic/function.h \
    src/symbolic/interval.c \
    src/symbolic/interval.h \
    src/symbolic/print.c \
    src/symbolic/program.h \
    src/symbolic/rewrite.c \
    src/symbolic/rewrite.h \
    src/symbolic/run.c \
    src/symbolic/soften.c \
    src/symbolic/soften.h
