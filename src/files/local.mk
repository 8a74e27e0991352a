libcbm_a_SOURCES +=
