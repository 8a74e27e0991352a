/* What cbm asks of the operating system: temporary files, control groups and threads. */
// NOLINTNEXTLINE(bugprone-reserved-identifier): for O_TMPFILE
#define _GNU_SOURCE
#include "base/batch.h"
#include "base/cgroup.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "linalg/libraries.h"

#include <fcntl.h>
#include <glob.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include <cmocka.h>

/* Makes its folders too. */
static void put_file(const char *folder, const char *name, const char *content)
{
    Text path = {0};
    text_printf(&path, "%s/%s", folder, name);
    for (char *slash = strchr(path.bytes, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path.bytes, S_IRWXU);
        *slash = '/';
    }
    Error error;
    assert_true(file_write_bytes(path.bytes, FILE_UNKNOWN, content, strlen(content), &error));
    text_free(&path);
}

static bool write_and_raise(FILE *stream, const void *signal_number, Error *error)
{
    (void)error;
    fputs("half", stream);
    fflush(stream);
    return raise(*(const int *)signal_number) == 0;
}

/* Returns the status of a process that gets the signal halfway through the file. */
static int write_until_signal(const char *path, int signal_number, void (*handler)(int))
{
    const pid_t child = fork();
    if (child == 0) {
        Error error;
        (void)signal(signal_number, handler);
        _exit(!file_write(path, FILE_CSV, write_and_raise, &signal_number, &error));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static void assert_kill_leaves_nothing(int signal_number)
{
    const int status = write_until_signal("killed.csv", signal_number, SIG_DFL);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == signal_number);
    glob_t found;
    assert_int_equal(glob(".cbm-*", 0, NULL, &found), GLOB_NOMATCH);
    globfree(&found);
    assert_int_not_equal(access("killed.csv", F_OK), 0);
}

static void a_signal_that_can_be_caught_leaves_no_file(void **state)
{
    (void)state;
    assert_kill_leaves_nothing(SIGTERM);
    assert_kill_leaves_nothing(SIGHUP);
    assert_kill_leaves_nothing(SIGUSR1);
}

static bool can_hold_unnamed_files(void)
{
#if HAVE_UNNAMED_FILES
    const int descriptor = open(".", O_TMPFILE | O_WRONLY, S_IRWXU);
    return descriptor >= 0 && close(descriptor) == 0;
#else
    return false;
#endif
}

static void sigkill_leaves_no_file_where_it_can_be_unnamed(void **state)
{
    (void)state;
    if (!can_hold_unnamed_files())
        skip();
    assert_kill_leaves_nothing(SIGKILL);
}

static void an_ignored_hangup_stays_ignored(void **state)
{
    (void)state;
    assert_int_equal(write_until_signal("whole.csv", SIGHUP, SIG_IGN), 0);
    assert_int_equal(access("whole.csv", F_OK), 0);
}

static void assert_left(const char *root, double bytes)
{
    assert_true(cgroup_memory_left(root) == (HAVE_PROCFS ? bytes : INFINITY));
}

static void the_tightest_group_above_the_process_counts(void **state)
{
    (void)state;
    assert_left("v2", INFINITY);
    put_file("v2/proc/self", "cgroup", "0::/slurm/job/step\n");
    put_file("v2/proc/self", "mountinfo",
             "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
             "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    put_file("v2/sys/fs/cgroup/slurm/job/step", "memory.max", "max\n");
    assert_left("v2", INFINITY);
    put_file("v2/sys/fs/cgroup/slurm/job", "memory.max", "5000\n");
    put_file("v2/sys/fs/cgroup/slurm/job", "memory.stat", "anon_thp 7\nanon 1000\nfile 3000\n");
    assert_left("v2", 4000);
    put_file("v2/sys/fs/cgroup", "memory.max", "3500\n");
    assert_left("v2", 3500);
}

static void version_1_counts_where_a_container_mounts_it(void **state)
{
    (void)state;
    put_file("v1/proc/self", "cgroup", "5:cpu:/other\n4:blkio,memory:/box/job\n0::/\n");
    put_file("v1/proc/self", "mountinfo",
             "31 22 0:27 / /groups/cpu rw - cgroup cgroup rw,cpu\n"
             "32 22 0:28 /bo /groups/other rw - cgroup cgroup rw,blkio,memory\n"
             "33 22 0:28 /box /groups/memory rw - cgroup cgroup rw,blkio,memory\n");
    put_file("v1/groups/cpu", "memory.limit_in_bytes", "1\n");
    put_file("v1/groups/other", "memory.limit_in_bytes", "2\n");
    put_file("v1/groups/memory", "memory.limit_in_bytes", "9223372036854771712\n");
    put_file("v1/groups/memory/job", "memory.limit_in_bytes", "900\n");
    put_file("v1/groups/memory/job", "memory.stat", "rss 1\ntotal_rss 200\n");
    assert_left("v1", 700);
}

#ifdef _OPENMP
static void note_team(void *sizes, int job, int worker)
{
    (void)worker;
    ((int *)sizes)[job] = omp_get_num_threads();
}

/* The OpenMP build of OpenBLAS sets OpenMP's number of threads, and later uses that many. */
static void the_threads_of_cbm_and_of_the_blas_are_apart(void **state)
{
    (void)state;
    omp_set_num_threads(3);
    libraries_use_one_thread();
    assert_int_equal(batch_threads(), 3);
    batch_set_threads(4);
    assert_int_equal(omp_get_max_threads(), 1);
    int sizes[2] = {0};
    batch_run(LENGTH(sizes), batch_threads(), note_team, sizes);
    assert_int_equal(sizes[0], 4);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_signal_that_can_be_caught_leaves_no_file),
        cmocka_unit_test(sigkill_leaves_no_file_where_it_can_be_unnamed),
        cmocka_unit_test(an_ignored_hangup_stays_ignored),
        cmocka_unit_test(the_tightest_group_above_the_process_counts),
        cmocka_unit_test(version_1_counts_where_a_container_mounts_it),
#ifdef _OPENMP
        cmocka_unit_test(the_threads_of_cbm_and_of_the_blas_are_apart),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
