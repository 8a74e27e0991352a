# One makefile for the whole tree: each folder's local.mk adds its files.

AM_CPPFLAGS = -I$(srcdir)/src -include config.h
C_STANDARD = -std=c11
AM_CFLAGS = $(C_STANDARD) $(ROUNDING_CFLAGS) $(SHARED_CFLAGS) $(OPENMP_CFLAGS) $(WARNING_CFLAGS) \
    $(SANITIZER_CFLAGS)

bin_PROGRAMS = cbm
cbm_SOURCES = src/main.c
cbm_LDADD = libcbm.a

# Its own transport comes first, so the library's is left out.
if HAVE_MPI
bin_PROGRAMS += cbm-mpi
cbm_mpi_SOURCES = src/main.c src/base/transport_mpi.c
cbm_mpi_CFLAGS = $(AM_CFLAGS) $(MPI_CFLAGS)
cbm_mpi_LDADD = libcbm.a $(MPI_LIBS)
endif

noinst_LIBRARIES = libcbm.a
libcbm_a_SOURCES =
nodist_libcbm_a_SOURCES =

CLEANFILES =
EXTRA_DIST = bootstrap .clang-format .clang-tidy .flake8 mypy.ini
EXTRA_DIST += $(call list_files,bench/*.* bench/*/*.py src/base/fallback/*.h)

# The pages and the examples lie beside each other as in the source tree, so their links hold.
dist_man_MANS = docs/cbm.1
dist_doc_DATA = README.md COPYING
manualdir = $(docdir)/docs
dist_manual_DATA = $(call list_files,docs/*.md)
gallerydir = $(manualdir)/gallery
dist_gallery_DATA = $(call list_files,docs/gallery/*.png)
examplesdir = $(docdir)/examples
dist_examples_DATA = $(call list_files,examples/*)

# $(call list_files,PATTERNS): the files of the source tree that match, sorted.
list_files = $(sort $(patsubst $(srcdir)/%,%,$(wildcard $(addprefix $(srcdir)/,$1))))

.DELETE_ON_ERROR:

include src/base/local.mk
include src/tuning/local.mk
include src/symbolic/local.mk
include src/model/local.mk
include src/linalg/local.mk
include src/mesh/local.mk
include src/fem/local.mk
include src/assembly/local.mk
include src/operator/local.mk
include src/method/local.mk
include src/proof/local.mk
include src/proving/local.mk
include src/output/local.mk
include src/results/local.mk
include src/plot/local.mk
include src/files/local.mk
include src/lang/local.mk
include src/library/local.mk
include src/repl/local.mk
include grammar/local.mk
include stdlib/local.mk
include python/local.mk
include debian/local.mk
include tests/local.mk

# make bench [CASES='square cube'] times cbm, and FreeFEM beside it. With no cases, it
# also times the kernels and the first release.
.PHONY: bench
bench: $(bin_PROGRAMS) bench/kernels
	$(PYTHON) $(srcdir)/bench/speed.py $(abs_builddir)/cbm$(EXEEXT) $(CASES)
	$(if $(CASES),,bench/kernels)
	$(if $(CASES),,$(PYTHON) $(srcdir)/bench/release.py cbm$(EXEEXT) --folder $(abs_builddir)/release)

# make gallery draws the manual's pictures again.
.PHONY: gallery
gallery: cbm$(EXEEXT)
	cd $(srcdir)/docs/gallery && sed -n '/^```cbm/,/^```/{/^```/!p;}' ../gallery.md | $(abs_builddir)/$< -q

# make lint [FILES='src/base/text.c src/base/text.h'] runs clang-format and clang-tidy, and
# flake8 and mypy on the Python files that .flake8 and mypy.ini choose.
# clang-tidy sees a header through the sources that include it.
FILES = $(call list_files,src/*.[ch] src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] bench/*.c)
tidy_targets = $(addprefix tidy/,$(filter %.c,$(FILES)))

# The analyzer's default is six times this, and spends minutes on the loops of numerical code.
analyzer_budget = -Xclang -analyzer-config -Xclang max-nodes=37500

.PHONY: lint lint-format lint-python lint-types $(tidy_targets)
lint: lint-format lint-python lint-types $(tidy_targets)

lint-python:
	$(AM_V_at)cd $(srcdir) && $(FLAKE8) bench python tests

lint-types:
	$(AM_V_at)cd $(srcdir) && $(MYPY) --no-error-summary --cache-dir=$(abs_builddir)/mypy-cache

clean-local:
	rm -rf mypy-cache deb release

lint-format:
	$(AM_V_at)cd $(srcdir) && $(CLANG_FORMAT) --dry-run --Werror $(FILES)

$(tidy_targets): tidy/%: | $(parser_header)
	@echo '  TIDY     $*'
	$(AM_V_at)$(CLANG_TIDY) --quiet $(srcdir)/$* -- -fno-caret-diagnostics $(analyzer_budget) $(DEFS) \
	    $(DEFAULT_INCLUDES) $(AM_CPPFLAGS) $(CPPFLAGS) $(C_STANDARD) $(OPENMP_CFLAGS) $(MPI_CFLAGS)
