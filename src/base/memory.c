#include "base/memory.h"

#include "base/batch.h"
#include "base/cgroup.h"
#include "base/process.h"

#include <math.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum {
    RESERVE_BYTES = 64 << 20,
    UNCHECKED_BYTES = 4 << 20,
    HUGE_PAGE = 2 << 20,
    LARGE_BLOCK = 1 << 20, /* a small job would clear more of a large page than it uses */
    LARGEST_ON_HEAP = 32 << 20,
    HEAP_STEP = 512 << 20 /* of addresses, which cost nothing until they are touched */
};

/* The heap belongs to the process, so this state does too. */
static _Atomic(void *) reserve;
static atomic_bool ran_out;
static void (*give_up)(void) = abort;

void memory_grow_in_large_steps(void)
{
#ifdef __GLIBC__
    if (memory_is_limited())
        return;
    mallopt(M_MMAP_THRESHOLD, LARGEST_ON_HEAP);
    mallopt(M_TOP_PAD, HEAP_STEP);
#endif
}

void memory_give_back(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void memory_set_last_resort(void (*last_resort)(void))
{
    give_up = last_resort;
}

void memory_reserve(void)
{
    ran_out = false;
    /* After a shortage, what was freed may lie in pieces. */
    for (size_t bytes = RESERVE_BYTES; !reserve && bytes >= HUGE_PAGE; bytes /= 2)
        free(atomic_exchange(&reserve, malloc(bytes)));
}

__attribute__((destructor)) static void free_reserve(void)
{
    free(atomic_exchange(&reserve, NULL));
}

bool memory_ran_out(void)
{
    return ran_out;
}

void memory_note_shortage(void)
{
    ran_out = true;
    free(atomic_exchange(&reserve, NULL));
}

static void *or_give_up(void *block)
{
    if (!block) {
        give_up();
        abort();
    }
    return block;
}

/* Touching an array for the first time costs more than computing it, unless its pages are large.
 * The advice reaches to the heap's end, since malloc writes behind a block before it returns. */
static void *on_huge_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const uintptr_t start = (uintptr_t)block, heap_end = (uintptr_t)sbrk(0);
    const size_t before = start % HUGE_PAGE;
    const size_t ahead = start < heap_end ? heap_end - start : bytes + HUGE_PAGE;
    if (bytes >= LARGE_BLOCK)
        madvise((char *)block - before, ((before + ahead) / HUGE_PAGE + 1) * HUGE_PAGE,
                MADV_HUGEPAGE);
#endif
    return block;
}

typedef struct {
    char *start;
    size_t bytes;
} Block;

static void clear_page(void *context, int page, int worker)
{
    (void)worker;
    const Block *block = context;
    const size_t before = (size_t)page * HUGE_PAGE, left = block->bytes - before;
    memset(block->start + before, 0, left < HUGE_PAGE ? left : HUGE_PAGE);
}

/* calloc would clear a block of the heap before the advice is given. A much larger one has new
 * pages as a rule. */
static void *zeros(size_t count, size_t size)
{
    const size_t bytes = count * size;
    const bool is_on_heap =
        bytes >= LARGE_BLOCK && bytes < 2 * LARGEST_ON_HEAP && bytes / size == count;
    void *block = is_on_heap ? malloc(bytes) : calloc(count, size);
    if (!block)
        return NULL;
    on_huge_pages(block, bytes);
    if (is_on_heap)
        batch_run((int)((bytes + HUGE_PAGE - 1) / HUGE_PAGE),
                  bytes > HUGE_PAGE ? batch_threads() : 1, clear_page, &(Block){block, bytes});
    return block;
}

void *memory_allocate(size_t count, size_t size)
{
    void *block = zeros(count ? count : 1, size);
    if (block)
        return block;
    memory_note_shortage();
    return or_give_up(zeros(count ? count : 1, size));
}

void *memory_allocate_aligned(size_t count, size_t size)
{
    const size_t bytes = (count ? count : 1) * size;
    void *block = aligned_alloc(size, bytes);
    if (!block) {
        memory_note_shortage();
        block = or_give_up(aligned_alloc(size, bytes));
    }
    return memset(on_huge_pages(block, bytes), 0, bytes);
}

void *memory_copy(const void *array, size_t count, size_t size)
{
    void *block = memory_allocate(count, size);
    return count ? memcpy(block, array, count * size) : block;
}

void *memory_try(void *block, size_t bytes)
{
    void *resized = realloc(block, bytes);
    if (resized)
        return resized;
    memory_note_shortage();
    return realloc(block, bytes);
}

void *memory_grow(void *array, int count, int *capacity, size_t size)
{
    if (array && count < *capacity)
        return array;
    *capacity = count + count / 2 + 8;
    const bool is_new = !array;
    void *block = or_give_up(memory_try(array, (size_t)*capacity * size));
    return is_new ? on_huge_pages(block, (size_t)*capacity * size) : block;
}

char *string_copy(const char *string)
{
    return COPY(char, string, strlen(string) + 1);
}

static double limit_on(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

bool memory_is_limited(void)
{
    return isfinite(limit_on(RLIMIT_AS)) || isfinite(limit_on(RLIMIT_DATA));
}

static double left_under_limit(int resource, const char *usage_label)
{
    const double limit = limit_on(resource);
    return isinf(limit) ? limit
                        : limit - 1024 * process_read_number("/proc/self/status", usage_label, 0);
}

double memory_available(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double machine =
        1024 * process_read_number("/proc/meminfo", "MemAvailable:", physical / 1024);
    const double group = cgroup_memory_left("");
    const double process =
        fmin(left_under_limit(RLIMIT_AS, "VmSize:"), left_under_limit(RLIMIT_DATA, "VmData:"));
    return fmax(0, fmin(machine, fmin(group, process)));
}

bool memory_require(double bytes, const char *what, Error *error)
{
    if (bytes < UNCHECKED_BYTES)
        return true;
    const double available = memory_available();
    if (bytes <= available)
        return true;
    return error_set(error, "%s needs about %.3g GB of memory, and %.3g GB are available", what,
                     bytes / 1e9, available / 1e9);
}
