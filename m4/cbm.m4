# CBM_MISSING(WHAT, PACKAGE)
# Stops configure, naming what is missing and the Debian package that has it.
AC_DEFUN([CBM_MISSING],
  [AC_MSG_ERROR([$1 is missing: install the Debian package $2, or run ./bootstrap])])

# CBM_REQUIRE_LIBRARY(NAME, PACKAGE, HEADER, FUNCTION, LIBRARIES)
# Adds to LIBS the first of LIBRARIES that has FUNCTION.
AC_DEFUN([CBM_REQUIRE_LIBRARY],
  [AC_CHECK_HEADER([$3], [], [CBM_MISSING([the header $3 of $1], [$2])])
   AC_SEARCH_LIBS([$4], [$5], [], [CBM_MISSING([the library $1], [$2])])])

# CBM_REQUIRE_GENERATOR(VARIABLE, PROGRAM, OUTPUT)
# Finds a code generator. A tarball comes with its OUTPUT and can do without it.
AC_DEFUN([CBM_REQUIRE_GENERATOR],
  [AC_ARG_VAR([$1], [the $2 program])
   AC_CHECK_PROGS([$1], [$2])
   AS_IF([test -z "$$1"],
     [test -f "$srcdir/$3" || CBM_MISSING([the program $2], [$2])
      $1="${am_missing_run}$2"])])

# CBM_ADD_FLAGS(VARIABLE, FLAGS)
# Appends to VARIABLE each of FLAGS with which a program compiles and links in silence.
AC_DEFUN([CBM_ADD_FLAGS],
  [cbm_saved_CFLAGS=$CFLAGS
   for cbm_flag in m4_normalize([$2]); do
     AC_MSG_CHECKING([whether $CC accepts $cbm_flag])
     CFLAGS="$cbm_saved_CFLAGS -Werror $$1 $cbm_flag"
     AC_LINK_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
       [AC_MSG_RESULT([yes])
        $1="$$1 $cbm_flag"],
       [AC_MSG_RESULT([no])])
   done
   CFLAGS=$cbm_saved_CFLAGS])

# CBM_CHECK_FEATURE(NAME, WHAT, DECLARATIONS)
# Defines HAVE_NAME as 1 if a program with DECLARATIONS links, and otherwise as 0. The argument
# cbm_cv_NAME=no to configure chooses the portable way instead.
AC_DEFUN([CBM_CHECK_FEATURE],
  [AC_CACHE_CHECK([for $2], [cbm_cv_$1],
     [AC_LINK_IFELSE([AC_LANG_PROGRAM([$3])], [cbm_cv_$1=yes], [cbm_cv_$1=no])])
   AS_IF([test "$cbm_cv_$1" = yes], [cbm_found=1], [cbm_found=0])
   AC_DEFINE_UNQUOTED(AS_TR_CPP([HAVE_$1]), [$cbm_found], [Whether there is $2.])])

# CBM_FIND_SUITESPARSE
# Adds the folder of SuiteSparse's headers to CPPFLAGS. Version 7 names it through pkg-config;
# version 5 has to be looked for.
AC_DEFUN([CBM_FIND_SUITESPARSE],
  [AC_PATH_TOOL([PKG_CONFIG], [pkg-config], [false])
   AC_MSG_CHECKING([for the folder of klu.h])
   cbm_folders=$($PKG_CONFIG --cflags-only-I KLU 2>/dev/null | sed 's/^-I//; s/ -I/ /g')
   cbm_found="the compiler's search path"
   AC_PREPROC_IFELSE([AC_LANG_SOURCE([[#include <klu.h>]])], [],
     [cbm_found="not found"
      for cbm_folder in $cbm_folders "$prefix/include/suitesparse" /opt/homebrew/include/suitesparse \
          /usr/local/include/suitesparse /usr/include/suitesparse; do
        if test -f "$cbm_folder/klu.h"; then
          cbm_found=$cbm_folder
          CPPFLAGS="$CPPFLAGS -isystem $cbm_folder"
          LDFLAGS="$LDFLAGS $($PKG_CONFIG --libs-only-L KLU 2>/dev/null)"
          break
        fi
      done])
   AC_MSG_RESULT([$cbm_found])])
