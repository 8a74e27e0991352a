libcbm_a_SOURCES += \
    src/output/branches.c \
    src/output/branches.h \
    src/output/console.c \
    src/output/console.h \
    src/output/counts.h \
    src/output/explain.c \
    src/output/explain.h \
    src/output/explain_node.c \
    src/output/greek.c \
    src/output/greek.h \
    src/output/orders.c \
    src/output/orders.h \
    src/output/problem.c \
    src/output/problem.h \
    src/output/show.c \
    src/output/show.h \
    src/output/sink.h \
    src/output/steps.c \
    src/output/steps.h \
    src/output/summary.c \
    src/output/summary.h \
    src/output/table.c \
    src/output/table.h \
    src/output/typeset.c \
    src/output/typeset.h \
    src/output/wording.c \
    src/output/wording.h
