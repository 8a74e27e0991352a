// NOLINTNEXTLINE(bugprone-reserved-identifier): older C libraries show RTLD_DEFAULT only with this
#define _GNU_SOURCE
#include "linalg/libraries.h"

#include "base/batch.h"
#include "base/memory.h"

#include <SuiteSparse_config.h>
#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* Address space, little of which is ever touched. A thread has a stack and a heap of its own. */
static const double BLAS_BUFFER_BYTES = 129 << 20, THREAD_BYTES = 72 << 20;
/* Of the memory that is left, what further threads may take. */
static const double SHARE_FOR_THREADS = 0.25;

/* The libraries belong to the process, so this state does too. */
static atomic_bool prepared;

/* Sets a pointer to a function or a variable, if some library has one of that name. */
static bool look_up(const char *name, void *pointer)
{
    const void *symbol = dlsym(RTLD_DEFAULT, name);
    memcpy(pointer, (const void *)&symbol, sizeof symbol);
    return symbol != NULL;
}

/* Returns how many it had. */
static int limit_blas(int count)
{
    int (*get_threads)(void) = NULL;
    void (*set_threads)(int) = NULL;
    if (!look_up("openblas_get_num_threads", (void *)&get_threads) ||
        !look_up("openblas_set_num_threads", (void *)&set_threads))
        return count;
    const int before = get_threads();
    if (before != count)
        set_threads(count);
    return before;
}

static pthread_mutex_t borrowing = PTHREAD_MUTEX_INITIALIZER;
static int borrowers, hosts_blas_threads;
static _Thread_local int hosts_openmp_threads;

/* The OpenMP build of OpenBLAS both sets and follows OpenMP's number of threads. */
void libraries_borrow(void)
{
    hosts_openmp_threads = batch_limit_others(1);
    pthread_mutex_lock(&borrowing);
    if (borrowers++ == 0)
        hosts_blas_threads = limit_blas(1);
    pthread_mutex_unlock(&borrowing);
}

void libraries_give_back(void)
{
    pthread_mutex_lock(&borrowing);
    if (--borrowers == 0)
        limit_blas(hosts_blas_threads);
    pthread_mutex_unlock(&borrowing);
    batch_limit_others(hosts_openmp_threads);
}

/* OpenBLAS has started its threads before main, and they spin for a while before they sleep. */
void libraries_use_one_thread(void)
{
    batch_limit_others(1);
    limit_blas(1);
    int (*end_threads)(void) = NULL;
    if (look_up("blas_thread_shutdown_", (void *)&end_threads))
        end_threads();
}

static void *allocate_for_suitesparse(size_t bytes)
{
    return memory_try(NULL, bytes);
}

static void watch_suitesparse(void)
{
#if SUITESPARSE_MAIN_VERSION < 7
    struct SuiteSparse_config_struct *config = NULL;
    if (look_up("SuiteSparse_config", (void *)&config)) {
        config->malloc_func = allocate_for_suitesparse;
        config->realloc_func = memory_try;
    }
#else
    void (*set_malloc)(void *(*)(size_t)) = NULL;
    void (*set_realloc)(void *(*)(void *, size_t)) = NULL;
    if (look_up("SuiteSparse_config_malloc_func_set", (void *)&set_malloc) &&
        look_up("SuiteSparse_config_realloc_func_set", (void *)&set_realloc)) {
        set_malloc(allocate_for_suitesparse);
        set_realloc(memory_try);
    }
#endif
}

/* OpenBLAS keeps a buffer that is given back, for the next thread that wants one. */
static bool take_blas_buffers(int count, Error *error)
{
    void *(*take)(int) = NULL;
    void (*give_back)(void *) = NULL;
    if (!look_up("blas_memory_alloc", (void *)&take) ||
        !look_up("blas_memory_free", (void *)&give_back))
        return true;
    if (!memory_require(count * BLAS_BUFFER_BYTES, "the linear algebra", error))
        return error_hint(error, "raise the limit that ulimit -v or ulimit -d has set");
    void **buffers = NEW(void *, count);
    for (int i = 0; i < count; i++)
        buffers[i] = take(0);
    for (int i = 0; i < count; i++)
        give_back(buffers[i]);
    free((void *)buffers);
    return true;
}

static void do_nothing(void *context, int job, int worker)
{
    (void)context, (void)job, (void)worker;
}

bool libraries_prepare(Error *error)
{
    if (prepared)
        return true;
    watch_suitesparse();
    if (memory_is_limited()) {
        const double further =
            SHARE_FOR_THREADS * memory_available() / (BLAS_BUFFER_BYTES + THREAD_BYTES);
        const int threads = (int)fmin(batch_threads(), 1 + further);
        batch_set_threads(threads);
        if (!take_blas_buffers(threads, error))
            return false;
        batch_run(threads, threads, do_nothing, NULL);
    }
    prepared = true;
    return true;
}
