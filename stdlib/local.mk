# Every script below stdlib/ is compiled into the program.

library_scripts = $(shell cd $(srcdir) && find stdlib -name '*.cbm' ! -name '.*')
nodist_libcbm_a_SOURCES += stdlib/library_files.c
EXTRA_DIST += stdlib/embed $(library_scripts)
CLEANFILES += stdlib/library_files.c

# Timestamps miss a script that was removed or renamed. So the table is written on every run, and
# replaces the old one only if it differs.
.PHONY: always
stdlib/library_files.c: always
	$(AM_V_at)$(MKDIR_P) stdlib
	$(AM_V_at)$(SHELL) $(srcdir)/stdlib/embed $(srcdir)/stdlib >$@.$$$$ && \
	    if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

# The lessons again, for Jupyter.
notebooksdir = $(docdir)/notebooks
notebooks_DATA = $(patsubst stdlib/lessons/%.cbm,notebooks/%.ipynb,$(call list_files,stdlib/lessons/*.cbm))
EXTRA_DIST += stdlib/notebook.awk
CLEANFILES += $(notebooks_DATA)

notebooks/%.ipynb: stdlib/lessons/%.cbm stdlib/notebook.awk
	$(AM_V_GEN)$(MKDIR_P) notebooks
	$(AM_V_at)$(AWK) -f $(srcdir)/stdlib/notebook.awk $< >$@
