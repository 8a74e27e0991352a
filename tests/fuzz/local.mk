# make fuzz [SECONDS=600] [TARGETS='script gmsh workspace'] runs libFuzzer on each target, all at
# once, in a build of its own under fuzz/. make check replays tests/fuzz/found without clang.

fuzz_targets = script gmsh workspace
TARGETS = $(fuzz_targets)
SECONDS = 600

EXTRA_DIST += tests/fuzz/run $(call list_files,tests/fuzz/*.[ch] tests/fuzz/seeds/* tests/fuzz/found/*/*)

fuzz_programs = $(addprefix tests/fuzz/fuzz_,$(fuzz_targets))
replay_programs = $(addprefix tests/fuzz/replay_,$(fuzz_targets))
fuzz_objects := $(patsubst %.c,%.$(OBJEXT),$(call list_files,tests/fuzz/*.c))
fuzz_dependencies = $(wildcard tests/fuzz/$(DEPDIR)/*.Po)
CLEANFILES += $(fuzz_programs) $(replay_programs) $(fuzz_objects) $(fuzz_dependencies)
-include $(fuzz_dependencies)

$(fuzz_objects): | tests/fuzz/$(DEPDIR) $(parser_header)
tests/fuzz/$(DEPDIR):
	$(AM_V_at)$(MKDIR_P) $@

# Calls of these go to tests/fuzz/confine.c.
confined = mesh_file_read memory_require
confine = $(foreach name,$(confined),-Xlinker --wrap=$(name) \
    -Xlinker --defsym=__wrap_$(name)=confined_$(name))
fuzz_support = tests/fuzz/confine.$(OBJEXT) libcbm.a

$(fuzz_programs): tests/fuzz/fuzz_%: tests/fuzz/%.$(OBJEXT) $(fuzz_support)
	$(AM_V_CCLD)$(LINK) -fsanitize=fuzzer $(confine) $^ $(LIBS)
tests/fuzz/fuzz_workspace: tests/fuzz/mutate_record.$(OBJEXT)

$(replay_programs): tests/fuzz/replay_%: tests/fuzz/%.$(OBJEXT) tests/fuzz/replay.$(OBJEXT) $(fuzz_support)
	$(AM_V_CCLD)$(LINK) $(confine) $^ $(LIBS)
tests/test_fuzz_findings.log: $(replay_programs)

fuzz/Makefile:
	$(MKDIR_P) fuzz
	cd fuzz && '$(abs_srcdir)/configure' --quiet --enable-sanitizers --disable-openmp \
	    --without-mpi CC=clang CFLAGS='-O1 -gline-tables-only -fsanitize=fuzzer-no-link'

.PHONY: fuzz
fuzz: fuzz/Makefile cbm$(EXEEXT)
	$(MAKE) -C fuzz $(fuzz_programs)
	cd fuzz && CBM='$(abs_builddir)/cbm$(EXEEXT)' \
	    $(SHELL) '$(abs_srcdir)/tests/fuzz/run' $(SECONDS) $(TARGETS)

distclean-local:
	rm -rf fuzz
