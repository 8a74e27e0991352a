# The generated scanner and parser go into the tarball, which thus builds without Flex and Bison.

parser_header = grammar/parser.h
generated_grammar = grammar/lexer.c grammar/parser.c $(parser_header)
libcbm_a_SOURCES += $(generated_grammar)
EXTRA_DIST += grammar/lexer.l grammar/parser.y
MAINTAINERCLEANFILES = $(generated_grammar)

# A pattern rule, because make then knows that one run writes both files.
grammar/%.c grammar/%.h: grammar/%.y
	$(AM_V_GEN)$(MKDIR_P) grammar
	$(AM_V_at)$(BISON) -Wall -Werror=conflicts-sr -Werror=conflicts-rr \
	    --defines=grammar/$*.h --output=grammar/$*.c $<

grammar/%.c: grammar/%.l
	$(AM_V_GEN)$(MKDIR_P) grammar
	$(AM_V_at)$(FLEX) --outfile=$@ $<

# Until a source has been compiled once, make cannot know whether it includes the header.
$(libcbm_a_OBJECTS) $(cbm_OBJECTS): | $(parser_header)

# Flex's own code draws these warnings.
grammar/lexer.$(OBJEXT): WARNING_CFLAGS += -Wno-conversion -Wno-sign-compare \
    -Wno-unused-function -Wno-unused-parameter
