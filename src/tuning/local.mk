libcbm_a_SOURCES += \
    src/tuning/tuning.h
