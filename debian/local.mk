# make deb builds the Debian packages from the release's files, and leaves them in deb/.

EXTRA_DIST += $(filter-out debian/local.mk debian/source,$(call list_files,debian/* debian/source/*))

.PHONY: deb
deb: distdir
	rm -rf deb && $(MKDIR_P) deb && mv $(distdir) deb
	cd deb/$(distdir) && env -u MAKEFLAGS -u MAKELEVEL dpkg-buildpackage --build=binary --no-sign
	rm -rf deb/$(distdir)
	if command -v lintian >/dev/null; then lintian --fail-on error,warning deb/*.changes; fi
	@ls deb/*.deb
