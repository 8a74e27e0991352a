libcbm_a_SOURCES += \
    src/library/cbm.h \
    src/library/entries.c \
    src/library/hints.c \
    src/library/hints.h \
    src/library/scripts.c \
    src/library/session.c \
    src/library/session.h \
    src/library/values.c

EXTRA_DIST += src/library/cbm.pc.in src/library/exports.map

# A program built against one libcbm.so.0 runs with every later one.
soname = libcbm.so.0

if HAVE_SHARED
include_HEADERS = src/library/cbm.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = cbm.pc
noinst_DATA = $(soname)
CLEANFILES += $(soname) cbm.pc

$(soname): src/library/exports.map libcbm.a
	$(AM_V_CCLD)$(LINK) -shared $(SHARED_LDFLAGS) -Wl,-soname,$@ -Wl,--version-script=$< \
	    $(filter src/library/%,$(libcbm_a_OBJECTS)) libcbm.a $(LIBS)

# The folders may be changed as late as `make install`.
cbm.pc: src/library/cbm.pc.in always
	$(AM_V_at)rm -f $@; sed -e 's|@libdir[@]|$(libdir)|' -e 's|@includedir[@]|$(includedir)|' \
	    -e 's|@version[@]|$(VERSION)|' $< >$@

install-exec-local: $(soname)
	$(MKDIR_P) '$(DESTDIR)$(libdir)'
	$(INSTALL_DATA) $(soname) '$(DESTDIR)$(libdir)'
	cd '$(DESTDIR)$(libdir)' && rm -f libcbm.so && $(LN_S) $(soname) libcbm.so
	test -n '$(DESTDIR)' || PATH="$$PATH:/sbin" ldconfig 2>/dev/null || true

uninstall-local:
	rm -f '$(DESTDIR)$(libdir)/$(soname)' '$(DESTDIR)$(libdir)/libcbm.so'
	rm -rf '$(DESTDIR)$(moduledir)/__pycache__'
endif
