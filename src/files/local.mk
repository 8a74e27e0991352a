libcbm_a_SOURCES += \
    src/files/archive.c \
    src/files/archive.h \
    src/files/export.c \
    src/files/export.h \
    src/files/export_csv.c \
    src/files/export_diagram.c \
    src/files/export_json.c \
    src/files/export_vtu.c \
    src/files/literal.c \
    src/files/literal.h \
    src/files/members.c \
    src/files/members.h \
    src/files/record.c \
    src/files/record.h \
    src/files/saved_diagram.c \
    src/files/saved_diagram.h \
    src/files/saved_images.c \
    src/files/saved_images.h \
    src/files/saved_mesh.c \
    src/files/saved_mesh.h \
    src/files/saved_study.c \
    src/files/saved_study.h \
    src/files/sheet.c \
    src/files/sheet.h \
    src/files/tabular.c \
    src/files/tabular.h
