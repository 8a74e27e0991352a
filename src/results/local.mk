libcbm_a_SOURCES += \
    src/results/candidates.c \
    src/results/candidates.h \
    src/results/convergence.c \
    src/results/convergence.h \
    src/results/diagram_table.c \
    src/results/diagram_table.h \
    src/results/free_parts.c \
    src/results/free_parts.h \
    src/results/landscape.c \
    src/results/landscape.h \
    src/results/measures.c \
    src/results/measures.h \
    src/results/solution_details.c \
    src/results/solution_details.h \
    src/results/solution_table.c \
    src/results/solution_table.h
