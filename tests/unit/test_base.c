/* The base layer: memory, arenas, text, errors, progress, random numbers and batches. */
#include "base/arena.h"
#include "base/batch.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/progress.h"
#include "base/random.h"
#include "base/text.h"

#include <math.h>
#include <setjmp.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void new_arrays_are_zeroed_and_copies_are_equal(void **state)
{
    (void)state;
    const int zeros[3] = {0};
    const int primes[3] = {2, 3, 5};
    int *fresh = NEW(int, 3);
    int *copy = COPY(int, primes, LENGTH(primes));
    int *empty = COPY(int, NULL, 0);
    assert_memory_equal(fresh, zeros, sizeof zeros);
    assert_memory_equal(copy, primes, sizeof primes);
    free(fresh);
    free(copy);
    free(empty);
}

static void growing_keeps_the_elements(void **state)
{
    (void)state;
    int *squares = NULL;
    int capacity = 0;
    for (int i = 0; i < 1000; i++) {
        GROW(int, squares, i, capacity);
        assert_true(capacity > i);
        squares[i] = i * i;
    }
    for (int i = 0; i < 1000; i++)
        assert_int_equal(squares[i], i * i);
    free(squares);
}

static void an_exabyte_is_refused_by_name(void **state)
{
    (void)state;
    Error error = {0};
    assert_true(memory_require(1e7, "level 7", &error));
    assert_false(memory_require(1e18, "level 24", &error));
    assert_non_null(strstr(error.message, "level 24 needs about 1e+09 GB"));
}

/* The sizes run from one byte to several blocks. */
static void arena_objects_are_zeroed_aligned_and_apart(void **state)
{
    (void)state;
    enum { OBJECTS = 32 };
    Arena arena = {0};
    char *objects[OBJECTS];
    for (int i = 1; i < OBJECTS; i++) {
        objects[i] = ARENA_NEW(&arena, char, i *i *i);
        assert_int_equal((uintptr_t)objects[i] % alignof(max_align_t), 0);
        for (int k = 0; k < i * i * i; k++)
            objects[i][k] = (char)(objects[i][k] + i);
    }
    for (int i = 1; i < OBJECTS; i++)
        for (int k = 0; k < i * i * i; k++)
            assert_int_equal(objects[i][k], i);
    arena_free(&arena);
}

static void a_freed_arena_can_be_used_again(void **state)
{
    (void)state;
    Arena arena = {0};
    assert_string_equal(arena_substring(&arena, "laplacian", 3), "lap");
    arena_free(&arena);
    assert_string_equal(arena_string(&arena, "mesh"), "mesh");
    arena_free(&arena);
}

static void text_joins_its_pieces(void **state)
{
    (void)state;
    Text text = {0};
    assert_string_equal(text_string(&text), "");
    text_append(&text, "");
    text_append(&text, "100%s ");
    text_append_bytes(&text, "uvw", 1);
    text_printf(&text, "^%d = %.1f", 2, 0.5);
    assert_string_equal(text_string(&text), "100%s u^2 = 0.5");
    text_free(&text);
    assert_string_equal(text_string(&text), "");
}

static void text_takes_a_long_piece_whole(void **state)
{
    (void)state;
    Text text = {0};
    text_append(&text, "[");
    text_printf(&text, "%100000d]", 7);
    assert_int_equal(text.length, 100002);
    assert_string_equal(text_string(&text) + 99999, " 7]");
    text_free(&text);
}

static void a_hint_adds_to_an_error_and_a_new_error_replaces_it(void **state)
{
    (void)state;
    Error error;
    assert_false(error_at(&error, (Place){.begin = 3, .end = 5}, "no %s", "domain"));
    assert_false(error_hint(&error, "give %d", 1));
    assert_string_equal(error.message, "no domain");
    assert_string_equal(error.hint, "give 1");
    assert_int_equal(error.place.end, 5);

    assert_false(error_set(&error, "%2000s", "too long"));
    assert_int_equal(strlen(error.message), sizeof error.message - 1);
    assert_string_equal(error.hint, "");
    assert_int_equal(error.place.end, 0);
}

static void append_line(void *context, const char *line)
{
    text_append(context, line);
}

static void progress_reaches_its_listener(void **state)
{
    (void)state;
    Text shown = {0};
    progress_show(NULL, "unheard");
    progress_show(&(Progress){0}, "unheard");
    progress_show(&(Progress){.show = append_line, .context = &shown}, "level %d", 3);
    assert_string_equal(text_string(&shown), "level 3");
    text_free(&shown);
}

static void cancelling_is_an_interruption(void **state)
{
    (void)state;
    atomic_bool cancel = false;
    const Progress progress = {.cancel = &cancel};
    Error error = {0};
    assert_true(progress_continue(NULL, &error));
    assert_true(progress_continue(&progress, &error));
    cancel = true;
    assert_true(progress_stopped(&progress));
    assert_false(progress_continue(&progress, &error));
    assert_true(error.interrupted);
}

/* The first outputs of SplitMix64 from the state 0. A double holds the top 53 bits of each. */
static void random_numbers_are_splitmix64(void **state)
{
    (void)state;
    const uint64_t outputs[] = {0xe220a8397b1dcdafU, 0x6e789e6aa1b965f4U, 0x06c45d188009454fU};
    Random random = {0};
    for (int i = 0; i < LENGTH(outputs); i++)
        assert_int_equal((uint64_t)random_between(&random, 0, 0x1p53), outputs[i] >> 11);
}

static double first_draw(uint64_t seed, uint64_t stream)
{
    Random random = random_stream(seed, stream);
    return random_between(&random, 0, 1);
}

static void streams_repeat_and_differ(void **state)
{
    (void)state;
    const double draw = first_draw(1, 2);
    assert_true(draw == first_draw(1, 2));
    assert_true(draw != first_draw(1, 3));
    assert_true(draw != first_draw(2, 2));
    assert_true(draw != first_draw(2, 1));
}

/* Each count is binomial; five standard deviations are allowed. */
static void random_numbers_are_uniform(void **state)
{
    (void)state;
    enum { BINS = 6, DRAWS = 60000 };
    Random random = random_stream(1, 0);
    int whole[BINS] = {0};
    int real[BINS] = {0};
    for (int i = 0; i < DRAWS; i++) {
        whole[random_below(&random, BINS)]++;
        real[(int)floor(random_between(&random, -2, BINS - 2)) + 2]++;
    }
    const double mean = (double)DRAWS / BINS;
    const double deviation = sqrt(mean * (1 - 1.0 / BINS));
    for (int bin = 0; bin < BINS; bin++) {
        assert_true(fabs(whole[bin] - mean) < 5 * deviation);
        assert_true(fabs(real[bin] - mean) < 5 * deviation);
    }
}

enum { JOBS = 100, THREADS = 4 };

typedef struct {
    int runs[JOBS];
    int worker[JOBS];
} Tally;

static void tally_job(void *context, int job, int worker)
{
    Tally *tally = context;
    tally->runs[job]++;
    tally->worker[job] = worker;
}

static void assert_each_job_ran_once(const Tally *tally, int workers)
{
    for (int job = 0; job < JOBS; job++) {
        assert_int_equal(tally->runs[job], 1);
        assert_in_range(tally->worker[job], 0, workers - 1);
    }
}

static void a_batch_runs_each_job_once(void **state)
{
    (void)state;
    batch_set_threads(THREADS);
    for (int workers = 1; workers <= batch_threads(); workers++) {
        Tally tally = {0};
        batch_run(0, workers, tally_job, &tally);
        batch_run(JOBS, workers, tally_job, &tally);
        assert_each_job_ran_once(&tally, workers);
    }
}

static void inner_batch_job(void *context, int job, int worker)
{
    (void)worker;
    batch_run(JOBS, batch_threads(), tally_job, (Tally *)context + job);
}

static void a_batch_inside_a_parallel_batch_is_serial(void **state)
{
    (void)state;
    batch_set_threads(THREADS);
    Tally tallies[THREADS] = {0};
    batch_run(THREADS, batch_threads(), inner_batch_job, tallies);
    for (int i = 0; i < THREADS; i++)
        assert_each_job_ran_once(&tallies[i], 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(new_arrays_are_zeroed_and_copies_are_equal),
        cmocka_unit_test(growing_keeps_the_elements),
        cmocka_unit_test(an_exabyte_is_refused_by_name),
        cmocka_unit_test(arena_objects_are_zeroed_aligned_and_apart),
        cmocka_unit_test(a_freed_arena_can_be_used_again),
        cmocka_unit_test(text_joins_its_pieces),
        cmocka_unit_test(text_takes_a_long_piece_whole),
        cmocka_unit_test(a_hint_adds_to_an_error_and_a_new_error_replaces_it),
        cmocka_unit_test(progress_reaches_its_listener),
        cmocka_unit_test(cancelling_is_an_interruption),
        cmocka_unit_test(random_numbers_are_splitmix64),
        cmocka_unit_test(streams_repeat_and_differ),
        cmocka_unit_test(random_numbers_are_uniform),
        cmocka_unit_test(a_batch_runs_each_job_once),
        cmocka_unit_test(a_batch_inside_a_parallel_batch_is_serial),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
