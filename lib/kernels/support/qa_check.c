// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/qa_trial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// With AddressSanitizer the guards catch reads too.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size)
#define ASAN_UNPOISON_MEMORY_REGION(start, size)
#endif

enum {
    CACHE_LINE = 64,
    GUARD = 2 * CACHE_LINE,
    GUARD_BYTE = 0xff, // as a float it is NaN, which spoils any result that it is read into
    MOST_BUFFERS = 64,
    TIMED_CALLS = 50,
};

typedef enum { FLOATS, BYTES, SHORTS, WORDS, RESULT } kind;
static const size_t ITEM_SIZE[] = {
    [FLOATS] = 4, [BYTES] = 1, [SHORTS] = 2, [WORDS] = 4, [RESULT] = 8};

typedef struct {
    kind kind;
    size_t count, size;
    uint8_t *memory; ///< `size` bytes: a guard, the items and a guard
    void *items;
} buffer;

struct sc_check {
    sc_trial trial;
    uint64_t random;
    buffer buffers[MOST_BUFFERS];
    int used;
    bool timing, timing_volk, running;
    double started_ns, taken_ns;
};

/// SplitMix64.
static uint32_t random_word(sc_check *check)
{
    uint64_t z = check->random += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    return (uint32_t)((z ^ z >> 27) * 0x94d049bb133111eb >> 32);
}

static float random_float(sc_check *check, float least, float most)
{
    return least + (most - least) * (float)(random_word(check) >> 8) * 0x1p-24f;
}

static int random_int(sc_check *check, int least, int most)
{
    return (int)(least + random_word(check) % ((int64_t)most - least + 1));
}

int sc_check_int(sc_check *check, int least, int most)
{
    return check->timing ? (int)(((int64_t)least + most) / 2) : random_int(check, least, most);
}

float sc_check_float(sc_check *check, float least, float most)
{
    return check->timing ? (least + most) / 2 : random_float(check, least, most);
}

static void *add_buffer(sc_check *check, kind of, size_t count)
{
    const size_t skew = check->timing || !check->used ? check->trial.alignment : random_word(check);
    const size_t start = GUARD + skew * ITEM_SIZE[of] % CACHE_LINE;
    const size_t end = start + count * ITEM_SIZE[of];
    const size_t size = (end / CACHE_LINE + 1) * CACHE_LINE + GUARD;
    uint8_t *memory = check->used < MOST_BUFFERS ? aligned_alloc(CACHE_LINE, size) : NULL;
    if (!memory) {
        fprintf(stderr, "a check asks for too many buffers, or too much memory\n");
        exit(EXIT_FAILURE);
    }
    memset(memory, GUARD_BYTE, size);
    ASAN_POISON_MEMORY_REGION(memory, start);
    ASAN_POISON_MEMORY_REGION(memory + end, size - end);
    check->buffers[check->used++] = (buffer){of, count, size, memory, memory + start};
    return memory + start;
}

float *sc_check_floats(sc_check *check, size_t count, float least, float most)
{
    float *items = add_buffer(check, FLOATS, count);
    for (size_t i = 0; i < count; i++)
        items[i] = random_float(check, least, most);
    return items;
}

uint8_t *sc_check_bytes(sc_check *check, size_t count)
{
    uint8_t *items = add_buffer(check, BYTES, count);
    for (size_t i = 0; i < count; i++)
        items[i] = (uint8_t)random_word(check);
    return items;
}

int16_t *sc_check_shorts(sc_check *check, size_t count, int least, int most)
{
    int16_t *items = add_buffer(check, SHORTS, count);
    for (size_t i = 0; i < count; i++)
        items[i] = (int16_t)random_int(check, least, most);
    return items;
}

uint32_t *sc_check_words(sc_check *check, size_t count)
{
    uint32_t *items = add_buffer(check, WORDS, count);
    for (size_t i = 0; i < count; i++)
        items[i] = random_word(check);
    return items;
}

void sc_check_result(sc_check *check, double value)
{
    *(double *)add_buffer(check, RESULT, 1) = value;
}

static double clock_ns(void)
{
    struct timespec now;
    // Under a hypervisor the CPU-time clock can stand still, which would spoil a least time.
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

long sc_check_start(sc_check *check, bool volk)
{
    check->running = check->timing && volk == check->timing_volk;
    if (!check->running)
        return !check->timing && !volk;
    check->started_ns = clock_ns();
    return TIMED_CALLS;
}

bool sc_check_stop(sc_check *check)
{
    if (check->running)
        check->taken_ns += clock_ns() - check->started_ns;
    return false;
}

static void run(const sc_check_entry *entry, sc_version version, sc_check *check)
{
    const sc_trial *trial = &check->trial;
    check->random = (trial->seed << 32) + trial->count * CACHE_LINE + trial->alignment;
    entry->use(version);
    entry->run(check, trial->count);
    for (int i = 0; i < check->used; i++) {
        ASAN_UNPOISON_MEMORY_REGION(check->buffers[i].memory, check->buffers[i].size);
    }
}

static void release(sc_check *check)
{
    for (int i = 0; i < check->used; i++)
        free(check->buffers[i].memory);
}

static bool guards_stand(const buffer *in)
{
    const uint8_t *items = in->items, *end = items + in->count * ITEM_SIZE[in->kind];
    for (const uint8_t *at = in->memory; at < in->memory + in->size; at++)
        if ((at < items || at >= end) && *at != GUARD_BYTE)
            return false;
    return true;
}

static double item(const buffer *in, size_t i)
{
    return in->kind == FLOATS   ? (double)((const float *)in->items)[i]
           : in->kind == BYTES  ? (double)((const uint8_t *)in->items)[i]
           : in->kind == SHORTS ? (double)((const int16_t *)in->items)[i]
           : in->kind == WORDS  ? (double)((const uint32_t *)in->items)[i]
                                : ((const double *)in->items)[i];
}

static bool agree(kind of, double plain, double tuned, double tolerance)
{
    if (plain == tuned)
        return true;
    if (of == WORDS) // which wrap, as phases do
        return fabs(remainder(plain - tuned, 0x1p32)) <= tolerance;
    return fabs(plain - tuned) <=
           tolerance * (of == FLOATS || of == RESULT ? fmax(1, fabs(plain)) : 1);
}

static bool compare(const sc_check *plain, const sc_check *tuned, double tolerance,
                    char *difference)
{
    if (plain->used != tuned->used) {
        snprintf(difference, SC_TRIAL_TEXT, "the check made %d buffers, then %d", plain->used,
                 tuned->used);
        return false;
    }
    for (int n = 0; n < plain->used; n++) {
        const buffer *a = &plain->buffers[n], *b = &tuned->buffers[n];
        if (a->count != b->count || !guards_stand(a) || !guards_stand(b)) {
            snprintf(difference, SC_TRIAL_TEXT, "buffer %d was overrun", n);
            return false;
        }
        for (size_t i = 0; i < a->count; i++)
            if (!agree(a->kind, item(a, i), item(b, i), tolerance)) {
                snprintf(difference, SC_TRIAL_TEXT,
                         "item %zu of buffer %d is %.9g, and the plain version's %.9g", i, n,
                         item(b, i), item(a, i));
                return false;
            }
    }
    return true;
}

bool sc_trial_compare(const sc_check_entry *entry, sc_version version, sc_trial trial,
                      char difference[SC_TRIAL_TEXT])
{
    sc_check plain = {.trial = trial}, tuned = {.trial = trial};
    run(entry, SC_PLAIN, &plain);
    run(entry, version, &tuned);
    const bool same = compare(&plain, &tuned, entry->tolerance, difference);
    release(&plain);
    release(&tuned);
    return same;
}

double sc_trial_time(const sc_check_entry *entry, sc_version version, bool volk, size_t count)
{
    sc_check check = {.trial.count = count, .timing = true, .timing_volk = volk};
    run(entry, version, &check);
    release(&check);
    return check.taken_ns / TIMED_CALLS / (double)count;
}
