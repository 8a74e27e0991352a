AC_PREREQ([2.69])
AC_INIT([cbm], [0.2.0])
AC_CONFIG_SRCDIR([src/base/error.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
# The makefiles are written for GNU make.
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects -Wall -Wno-portability])
AM_SILENT_RULES([yes])

# Programs

: "${CFLAGS=-O3 -g -fno-math-errno}"
: "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AC_PROG_CC
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_LN_S
AC_OPENMP
AC_DEFINE([_XOPEN_SOURCE], [700], [POSIX 2008 with the X/Open extensions, such as M_PI.])
AC_DEFINE([_DEFAULT_SOURCE], [1], [Common extensions of it, such as madvise.])
AC_DEFINE([_DARWIN_C_SOURCE], [1], [The same on macOS.])
# A fused a*b + c would spoil exact cancellations, such as that of a*b - b*a in a formula.
CBM_ADD_FLAGS([ROUNDING_CFLAGS], [-ffp-contract=off])
AC_SUBST([ROUNDING_CFLAGS])
# The program and the shared library are linked from the same objects.
CBM_ADD_FLAGS([SHARED_CFLAGS], [-fPIC -fno-semantic-interposition -ffunction-sections])
AC_SUBST([SHARED_CFLAGS])
CBM_REQUIRE_GENERATOR([BISON], [bison], [grammar/parser.c])
CBM_REQUIRE_GENERATOR([FLEX], [flex], [grammar/lexer.c])
AC_CHECK_PROGS([CLANG_FORMAT], [clang-format], [clang-format])
AC_CHECK_PROGS([CLANG_TIDY], [clang-tidy], [clang-tidy])
AC_CHECK_PROGS([FLAKE8], [flake8], [flake8])
AC_CHECK_PROGS([MYPY], [mypy], [mypy])

# What Linux has and other systems may lack

CBM_CHECK_FEATURE([procfs], [Linux's /proc and control groups],
  [[#ifndef __linux__
    #error
    #endif]])
CBM_CHECK_FEATURE([unnamed_files], [O_TMPFILE],
  [[#define _GNU_SOURCE
    #include <fcntl.h>
    int flags = O_TMPFILE;]])
# Only glibc passes the arguments and the environment to such a function.
CBM_CHECK_FEATURE([preinit_array], [glibc's .preinit_array],
  [[#include <stdlib.h>
    static void early(void) {}
    __attribute__((used, section(".preinit_array"))) static void (*const entry)(void) = early;
    int version = __GLIBC__;]])
AC_SEARCH_LIBS([_ZGVdN4v_sin], [mvec],
  [AC_DEFINE([HAVE_VECTOR_MATH], [1], [Whether there are glibc's vector forms of sin and exp.])])
AC_CHECK_MEMBERS([struct stat.st_mtim, struct stat.st_mtimespec], [], [], [[#include <sys/stat.h>]])
AC_CHECK_HEADER([uchar.h], [], [CPPFLAGS="$CPPFLAGS -I$srcdir/src/base/fallback"])

# Libraries

CBM_ADD_FLAGS([AM_LDFLAGS], [-Wl,--as-needed])
AC_SUBST([AM_LDFLAGS])
CBM_REQUIRE_LIBRARY([libm], [libc6-dev], [math.h], [cos], [m])
CBM_REQUIRE_LIBRARY([libdl], [libc6-dev], [dlfcn.h], [dlsym], [dl])
CBM_REQUIRE_LIBRARY([Readline 8], [libreadline-dev], [readline/readline.h],
  [rl_check_signals], [readline])
CBM_REQUIRE_LIBRARY([zlib], [zlib1g-dev], [zlib.h], [crc32_z], [z])
CBM_REQUIRE_LIBRARY([GSL], [libgsl-dev], [gsl/gsl_sf_bessel.h], [gsl_sf_bessel_Jnu], [gsl])
# From version 7 on, SUNDIALS has a part of IDA in libraries of their own.
CBM_REQUIRE_LIBRARY([SUNDIALS 6], [libsundials-dev], [ida/ida.h], [IDACreate], [sundials_ida])
AC_SEARCH_LIBS([N_VMake_Serial], [sundials_nvecserial])
AC_SEARCH_LIBS([SUNContext_Create], [sundials_core], [],
  [CBM_MISSING([the library SUNDIALS 6], [libsundials-dev])])
CBM_FIND_SUITESPARSE
CBM_REQUIRE_LIBRARY([AMD], [libsuitesparse-dev], [amd.h], [amd_order], [amd])
CBM_REQUIRE_LIBRARY([LDL], [libsuitesparse-dev], [ldl.h], [ldl_numeric], [ldl])
CBM_REQUIRE_LIBRARY([KLU], [libsuitesparse-dev], [klu.h], [klu_factor], [klu])
CBM_REQUIRE_LIBRARY([CHOLMOD], [libsuitesparse-dev], [cholmod.h], [cholmod_analyze], [cholmod])
CBM_REQUIRE_LIBRARY([UMFPACK], [libsuitesparse-dev], [umfpack.h], [umfpack_di_numeric], [umfpack])
# These bind thousands of their own symbols at every start. The loader looks first in the library
# that is found last here, which saves a fifth of that time.
CBM_REQUIRE_LIBRARY([LAPACKE], [liblapacke-dev], [lapacke.h], [LAPACKE_dgeev_work],
  [lapacke openblas])
# Arb is a part of FLINT from version 3 on.
AC_CHECK_HEADERS([flint/arb.h], [],
  [AC_CHECK_HEADER([arb.h], [], [CBM_MISSING([the header arb.h of Arb], [libflint-arb-dev])])])
AC_SEARCH_LIBS([flint_cleanup], [flint], [], [CBM_MISSING([the library FLINT], [libflint-dev])])
AC_SEARCH_LIBS([arb_dot], [flint-arb arb], [], [CBM_MISSING([the library Arb], [libflint-arb-dev])])
CBM_REQUIRE_LIBRARY([CBLAS], [libopenblas-pthread-dev], [cblas.h], [cblas_dgemm],
  [openblas blas cblas])

# libcbm.so is for ELF systems. It stays loaded, since the threads of OpenMP outlive a call, and
# it leaves out the functions that only the programs call.
CBM_ADD_FLAGS([SHARED_LDFLAGS], [-Wl,-z,nodelete,--gc-sections])
AC_SUBST([SHARED_LDFLAGS])
AM_CONDITIONAL([HAVE_SHARED], [test -n "$SHARED_LDFLAGS"])

# MPI is optional, and only the program cbm-mpi links it.
AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [do not build cbm-mpi])])
AC_ARG_VAR([MPI_CFLAGS], [the compiler's flags for MPI, if pkg-config does not know them])
AC_ARG_VAR([MPI_LIBS], [the linker's flags for MPI, likewise])
AC_MSG_CHECKING([for MPI])
for module in mpi-c ompi-c mpich; do
  AS_IF([test -z "$MPI_LIBS" && pkg-config --exists $module 2>/dev/null],
    [MPI_CFLAGS=$(pkg-config --cflags $module | sed 's/-I/-isystem /g')
     MPI_LIBS=$(pkg-config --libs $module)])
done
AM_CONDITIONAL([HAVE_MPI], [test -n "$MPI_LIBS" && test "$with_mpi" != no])
AM_COND_IF([HAVE_MPI], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no; the Debian packages libopenmpi-dev and pkg-config have it])])

# Tests

AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [CMOCKA_LIBS=-lcmocka],
  [AC_MSG_WARN([make check needs cmocka: install the Debian package libcmocka-dev])])
AC_SUBST([CMOCKA_LIBS])
# A Python with NumPy is preferred, and the module is installed for it.
AC_ARG_VAR([PYTHON], [the Python that runs the tests, and for which the module is installed])
for python in python3 /usr/bin/python3; do
  AS_IF([test -z "$PYTHON" && $python -c 'import numpy' 2>/dev/null],
    [PYTHON=$($python -c 'import sys; print(sys.executable)')])
done
AC_CHECK_PROGS([PYTHON], [python3])
AS_IF([test -z "$PYTHON"],
  [AC_MSG_WARN([make check needs Python: install the Debian package python3])])
# Automake cannot read a list that make computes, but it lets a substitution through.
AC_SUBST([FOUND_TESTS], ['$(found_tests)'])

# Options

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make strict warnings errors])])
AS_IF([test "$enable_werror" = yes],
  [CBM_ADD_FLAGS([WARNING_CFLAGS],
    [-Werror -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
     -Wold-style-definition -Wconversion -Wno-sign-conversion -Wformat=2 -Wvla -Wundef
     -Wwrite-strings -Wpointer-arith -Wduplicated-cond -Wlogical-op])],
  [CBM_ADD_FLAGS([WARNING_CFLAGS], [-Wall])])
AC_SUBST([WARNING_CFLAGS])

AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers], [stop at the first fault that ASan or UBSan finds])])
AS_IF([test "$enable_sanitizers" = yes],
  [SANITIZER_CFLAGS="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
   SANITIZER_CFLAGS="$SANITIZER_CFLAGS -fno-omit-frame-pointer"])
AC_SUBST([SANITIZER_CFLAGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
