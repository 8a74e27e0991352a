# Tests are found by their file names, and named by them: make check TESTS=tests/unit/test_base.c

unit_tests := $(call list_files,tests/unit/test_*.c)
script_tests := $(call list_files,tests/scripts/*.cbm tests/examples/*.cbm)
python_tests := $(call list_files,tests/test_*.py)
found_tests = $(unit_tests) $(script_tests) $(python_tests)

TESTS = @FOUND_TESTS@
TEST_EXTENSIONS = .c .cbm .py
run_test = $(SHELL) $(srcdir)/tests/run-test
C_LOG_COMPILER = $(run_test)
CBM_LOG_COMPILER = $(run_test)
PY_LOG_COMPILER = $(run_test)
AM_TESTS_ENVIRONMENT = export CBM='$(abs_builddir)/cbm$(EXEEXT)' PYTHON='$(PYTHON)' \
    SANITIZERS='$(SANITIZER_CFLAGS)';
# Has Automake print the logs of failed tests.
export VERBOSE = 1
.PRECIOUS: $(TEST_SUITE_LOG)

EXTRA_DIST += tests/run-test $(script_tests) $(call list_files,tests/*.py tests/*.js tests/installed/*.py tests/unit/*.[ch] tests/scripts/support/*)
EXTRA_DIST += $(call list_files,tests/data/* examples/*.geo examples/*.msh)

# Automake builds only the programs that it is told by name, so these have their own rules.
unit_programs = $(unit_tests:.c=) bench/kernels
unit_support := $(patsubst %.c,%.$(OBJEXT),$(call list_files,tests/unit/support.c))
unit_objects = $(addsuffix .$(OBJEXT),$(unit_programs)) $(unit_support)
unit_dependencies = $(wildcard tests/unit/$(DEPDIR)/*.Po bench/$(DEPDIR)/*.Po)
CLEANFILES += $(unit_programs) $(unit_objects) $(unit_dependencies)
-include $(unit_dependencies)

$(unit_objects): | tests/unit/$(DEPDIR) bench/$(DEPDIR) $(parser_header)
tests/unit/$(DEPDIR) bench/$(DEPDIR):
	$(AM_V_at)$(MKDIR_P) $@

$(unit_programs): %: %.$(OBJEXT) $(unit_support) libcbm.a
	$(if $(CMOCKA_LIBS),,$(error the unit tests need cmocka: install libcmocka-dev and configure again))
	$(AM_V_CCLD)$(LINK) $^ $(CMOCKA_LIBS) $(LIBS)

$(addsuffix .log,$(unit_programs)): %.log: %

include tests/fuzz/local.mk
