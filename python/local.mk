# The module and the kernel are plain files, so that installing them needs no Python.

# make install pythondir=FOLDER chooses another.
pythondir = $(or $(and $(PYTHON),$(shell '$(PYTHON)' $(srcdir)/python/site_folder.py '$(prefix)')), \
    $(prefix)/lib/python3/dist-packages)
module_files = $(call list_files,python/cbm/*.py python/cbm/py.typed)
EXTRA_DIST += $(module_files) python/site_folder.py python/kernel.json.in

if HAVE_SHARED
moduledir = $(pythondir)/cbm
module_DATA = $(module_files) python/folders.txt
kerneldir = $(datadir)/jupyter/kernels/cbm
kernel_DATA = python/kernel.json
CLEANFILES += python/folders.txt python/kernel.json

# By these the module finds the library, even if the whole installation is moved.
python/folders.txt: always
	$(AM_V_at)$(MKDIR_P) python; rm -f $@; printf '%s\n' '$(moduledir)' '$(libdir)' >$@

python/kernel.json: python/kernel.json.in always
	$(AM_V_at)$(MKDIR_P) python; rm -f $@; \
	    sed -e 's|@python[@]|$(or $(PYTHON),python3)|' -e 's|@pythondir[@]|$(pythondir)|' $< >$@
endif
