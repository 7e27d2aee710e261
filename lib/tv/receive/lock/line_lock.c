// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/line_lock.h"

#include "dsp/finite.h"
#include "tv/receive/lock/field_lock.h"
#include "tv/receive/lock/line_search.h"
#include "tv/timing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    HISTORY_LINES = SC_TV_LINE_SEARCH_LINES + 4,
    BUFFER_LINES = 128,
    REPLAY_LINES = 48,    // a signal found this soon is followed from its very start
    SEARCH_MISSES = 16,   // more than a field sync accounts for
    FLYWHEEL_MISSES = 300 // the longest drop-out to coast through
};

#define CAPTURE_US 1.2
#define BACK_PORCH_TURNS 0.11 // of a line
#define PULL_RANGE 0.0039     // of the line rate: half the gap between 625 and 525 lines

// The noise of 6 MHz of video, over that of one measurement of the sync's height.
#define VIDEO_NOISE_RATIO 4.3f

#define LONGEST_LINE_US 65
#define RMS_PER_MEAN_CHANGE 0.89f // of Gaussian noise, from one value to the next: sqrt(pi) / 2
#define BLANKING_JUMP 0.15        // of the sync's height: more than hum does in a line
#define LEAST_HEIGHT 0.2f         // of the usual one, for a pulse to count as a sync
#define COASTING_DRIFT 0.95       // what is left of the hum's slope after a line with no sync

// How many lines an estimate is averaged over: more as the noise rises.
typedef struct {
    double least, per_noise, most;
} memory_rule;

static const memory_rule timing_memory = {.least = 8, .per_noise = 3000, .most = 400};
static const memory_rule blanking_memory = {.least = 4, .per_noise = 160, .most = 24};
static const memory_rule height_memory = {.least = 8, .per_noise = 6000, .most = 6000};
enum { RECENT_HEIGHT_LINES = 4, SCATTER_LINES = 64 };

// A value that moves in a straight line from one TV line to the next. The gains are those of a
// least-squares fit to the last `memory` lines.
typedef struct {
    double value;
    double slope;
    double memory;
} trend;

struct sc_tv_line_lock {
    double per_us;
    const sc_tv_standard *only; // NULL for any line rate
    float *buffer;
    size_t capacity;
    size_t filled;
    int64_t origin; // the place of buffer[0] in the stream

    trend start; // of the coming line, in the buffer
    trend blanking;
    float height;
    float height_memory;
    float recent_height; // follows a jump in level within a few lines
    float last_height;
    float scatter; // the RMS error of one measurement of the height
    int misses;
    int until_search;
    bool jumped;
    bool ever_locked;
    sc_field_lock field;
};

static void trend_correct(trend *fit, double error, double longest_memory)
{
    const double n = fit->memory = fmin(fit->memory + 1, longest_memory);
    fit->value += error * 2 * (2 * n - 1) / (n * (n + 1));
    fit->slope += error * 6 / (n * (n + 1));
}

static double memory_lines(const sc_tv_line_lock *lock, memory_rule rule)
{
    return fmin(rule.least + rule.per_noise * lock->scatter / lock->height, rule.most);
}

static double nominal_period(const sc_tv_line_lock *lock, const sc_tv_standard *raster)
{
    return lock->per_us * 1e6 / raster->line_hz;
}

static size_t lines_of_samples(const sc_tv_line_lock *lock, int lines)
{
    return (size_t)(lines * LONGEST_LINE_US * lock->per_us);
}

sc_tv_line_lock *sc_tv_line_lock_create(const sc_tv_standard *standard, double rate_hz,
                                        sc_error *error)
{
    sc_tv_line_lock *lock = sc_allocate(1, sizeof *lock, error);
    if (!lock)
        return NULL;
    lock->per_us = rate_hz * 1e-6;
    lock->only = standard;
    lock->capacity = lines_of_samples(lock, BUFFER_LINES);
    lock->buffer = sc_allocate(lock->capacity, sizeof(float), error);
    if (!lock->buffer) {
        free(lock);
        return NULL;
    }
    lock->filled = lines_of_samples(lock, HISTORY_LINES);
    lock->origin = -(int64_t)lock->filled;
    sc_field_lock_restart(&lock->field, sc_tv_raster(standard ? standard->lines : 625));
    lock->start.value = (double)lock->filled + SC_TV_LEAD_US * lock->per_us;
    lock->start.slope = nominal_period(lock, standard ? standard : lock->field.raster);
    lock->height = -lock->field.raster->family->sync_v;
    lock->misses = FLYWHEEL_MISSES;
    lock->until_search = SC_TV_LINE_SEARCH_LINES + 2;
    return lock;
}

void sc_tv_line_lock_destroy(sc_tv_line_lock *lock)
{
    if (lock)
        free(lock->buffer);
    free(lock);
}

size_t sc_tv_line_lock_due(const sc_tv_line_lock *lock)
{
    const size_t end =
        (size_t)(lock->start.value + lock->start.slope - SC_TV_LEAD_US * lock->per_us);
    return end > lock->filled ? end - lock->filled : 0;
}

static void make_room(sc_tv_line_lock *lock)
{
    if (lock->filled + lines_of_samples(lock, 4) < lock->capacity)
        return;
    const size_t kept = lines_of_samples(lock, HISTORY_LINES);
    const size_t dropped = lock->filled - kept;
    memmove(lock->buffer, lock->buffer + dropped, kept * sizeof(float));
    lock->filled = kept;
    lock->origin += (int64_t)dropped;
    lock->start.value -= (double)dropped;
}

SC_VECTORISED static void keep(const float *video, float *kept, size_t count)
{
    for (size_t i = 0; i < count; i++)
        kept[i] = sc_finite(video[i]);
}

size_t sc_tv_line_lock_write(sc_tv_line_lock *lock, const float *video, size_t count)
{
    if (count > sc_tv_line_lock_due(lock))
        count = sc_tv_line_lock_due(lock);
    keep(video, lock->buffer + lock->filled, count);
    lock->filled += count;
    return count;
}

static bool within_pull(const sc_tv_line_lock *lock, const sc_tv_standard *raster, double period)
{
    return fabs(period / nominal_period(lock, raster) - 1) < PULL_RANGE;
}

// The raster that has this line period, scanned as the signal was last; NULL if none will do.
static const sc_tv_standard *raster_with_period(const sc_tv_line_lock *lock, double period)
{
    const sc_tv_standard *raster = lock->field.raster;
    if (within_pull(lock, raster, period))
        return raster;
    for (size_t i = 0; i < sc_tv_standard_count && !lock->only; i++) {
        raster = sc_tv_raster(sc_tv_standards[i].lines);
        if (sc_tv_interlaced(raster) && within_pull(lock, raster, period))
            return raster;
    }
    return NULL;
}

// Looks for syncs among the latest lines, and sets the flywheel by them.
static void search(sc_tv_line_lock *lock)
{
    lock->until_search = SC_TV_LINE_SEARCH_LINES / 2;
    sc_tv_line_train train;
    if (!sc_tv_line_search((sc_tv_sync_probe){lock->buffer, lock->per_us}, lock->filled, &train))
        return;
    const sc_tv_standard *raster = raster_with_period(lock, train.period);
    if (!raster)
        return;

    // After a drop-out the flywheel is still in step, and the count of lines still right.
    const double slip = remainder(train.last - lock->start.value, train.period);
    const bool in_step = lock->misses < FLYWHEEL_MISSES && raster == lock->field.raster &&
                         fabs(slip) < CAPTURE_US * lock->per_us;
    double start = lock->start.value + slip;
    if (!in_step) {
        sc_field_lock_restart(&lock->field, raster);
        lock->jumped = true;
    }
    const double lines_before = floor((start + (double)lock->origin + lock->per_us) / train.period);
    if (!lock->ever_locked && lines_before < REPLAY_LINES)
        start -= lines_before * train.period;
    lock->ever_locked = true;

    lock->start = (trend){start, train.period, SC_TV_LINE_SEARCH_LINES};
    lock->blanking = (trend){train.blanking, 0, 2};
    lock->height = lock->recent_height = lock->last_height = train.height;
    lock->height_memory = SC_TV_LINE_SEARCH_LINES;
    lock->scatter = train.scatter;
    lock->misses = 0;
}

// Gain control. It averages for as long as the noise requires, and starts afresh at a jump.
static void follow_height(sc_tv_line_lock *lock, float measured)
{
    const float least = 1e-3f * lock->height;
    // A change of more than four times the scatter is no noise.
    const float change = fminf(fabsf(measured - lock->last_height), 4 * lock->scatter + least);
    lock->scatter += (RMS_PER_MEAN_CHANGE * change - lock->scatter) / SCATTER_LINES;
    lock->last_height = measured;

    lock->recent_height += (measured - lock->recent_height) / RECENT_HEIGHT_LINES;
    // That keeps 0.38 of the scatter, so this is nearly five standard deviations.
    if (fabsf(lock->recent_height - lock->height) > 1.8f * lock->scatter + least) {
        lock->height_memory = 0;
        lock->recent_height = measured;
    }
    lock->height_memory = fminf(lock->height_memory + 1, (float)memory_lines(lock, height_memory));
    lock->height += (measured - lock->height) / lock->height_memory;
}

// The clamp.
static void follow_blanking(sc_tv_line_lock *lock, float measured)
{
    const double error = measured - lock->blanking.value;
    if (fabs(error) > 5 * lock->scatter + BLANKING_JUMP * lock->height)
        lock->blanking = (trend){measured, 0, blanking_memory.least};
    else
        trend_correct(&lock->blanking, error, memory_lines(lock, blanking_memory));
}

// A sync counts only if nothing in the line around it is lower, so that the flywheel cannot
// stay locked to a dark bar in the picture.
static bool follow_sync(sc_tv_line_lock *lock, sc_tv_sync_probe probe)
{
    const double expected = lock->start.value;
    const double lowest =
        sc_tv_sync_search(probe, expected - lock->start.slope / 4, lock->start.slope);
    if (fabs(lowest - expected) > CAPTURE_US * lock->per_us)
        return false;
    const sc_tv_sync_pulse pulse = sc_tv_sync_measure(probe, expected);
    if (!pulse.found || pulse.height < LEAST_HEIGHT * lock->height)
        return false;

    follow_height(lock, pulse.height);
    follow_blanking(lock, pulse.blanking);
    // The edge's error is rescaled from this line's noisy height to the mean one.
    const double late = pulse.late * fminf(pulse.height / lock->height, 2);
    trend_correct(&lock->start, late, memory_lines(lock, timing_memory));
    const double nominal = nominal_period(lock, lock->field.raster);
    lock->start.slope =
        fmin(fmax(lock->start.slope, nominal * (1 - PULL_RANGE)), nominal * (1 + PULL_RANGE));
    return true;
}

static void count_miss(sc_tv_line_lock *lock)
{
    lock->blanking.slope *= COASTING_DRIFT;
    if (lock->misses < FLYWHEEL_MISSES && ++lock->misses == FLYWHEEL_MISSES) {
        sc_field_lock_restart(&lock->field, lock->field.raster);
        lock->start.slope = nominal_period(lock, lock->only ? lock->only : lock->field.raster);
    }
}

sc_locked_line sc_tv_line_lock_coming(const sc_tv_line_lock *lock)
{
    const double whole = floor(lock->start.value);
    return (sc_locked_line){
        .raster = lock->field.raster,
        .number = lock->field.line,
        .sample = lock->origin + (int64_t)whole,
        .sync_at = lock->start.value - whole,
        .period = lock->start.slope,
        .blanking = (float)lock->blanking.value,
        .blanking_drift = (float)lock->blanking.slope,
        .sync_height = lock->height,
        .noise = VIDEO_NOISE_RATIO * lock->scatter / lock->height,
        .line_locked = lock->misses < FLYWHEEL_MISSES,
        .field_locked = lock->field.locked,
        .jumped = lock->jumped,
    };
}

static void advance(sc_tv_line_lock *lock, sc_tv_sync_probe probe)
{
    bool broad[2];
    for (int half = 0; half < 2; half++) {
        const float level =
            sc_tv_sync_broad_level(probe, lock->start.value + half * lock->start.slope / 2);
        broad[half] =
            lock->misses < FLYWHEEL_MISSES && level < lock->blanking.value - lock->height / 2;
    }
    lock->jumped = sc_field_lock_advance(&lock->field, broad);
    lock->start.value += lock->start.slope;
    lock->blanking.value += lock->blanking.slope;
    if (lock->misses >= SEARCH_MISSES && --lock->until_search <= 0)
        search(lock);
}

bool sc_tv_line_lock_read(sc_tv_line_lock *lock, sc_locked_line *line)
{
    if (sc_tv_line_lock_due(lock) > 0)
        return false;
    make_room(lock);
    // The front porch is drawn out to fill the margin.
    const size_t margin = (size_t)((SC_TV_LINE_MARGIN_US + 4) * lock->per_us);
    for (size_t i = 0; i < margin; i++)
        lock->buffer[lock->filled + i] = lock->buffer[lock->filled - 1];

    const sc_tv_sync_probe probe = {lock->buffer, lock->per_us};
    const bool seen = lock->misses < FLYWHEEL_MISSES && follow_sync(lock, probe);
    if (seen)
        lock->misses = lock->misses > 2 ? lock->misses - 2 : 0;
    else
        count_miss(lock);

    *line = sc_tv_line_lock_coming(lock);
    line->video = lock->buffer + (line->sample - lock->origin);
    line->sync_seen = seen;
    advance(lock, probe);
    return true;
}

int64_t sc_tv_line_lock_written(const sc_tv_line_lock *lock)
{
    return lock->origin + (int64_t)lock->filled;
}

float sc_locked_line_blanking(const sc_locked_line *line, double at)
{
    return line->blanking + line->blanking_drift * (float)(at / line->period - BACK_PORCH_TURNS);
}

sc_tv_standard sc_locked_line_standard(const sc_locked_line *line, const sc_tv_standard *standard)
{
    sc_tv_standard scanned = *standard;
    scanned.lines = line->raster->lines;
    scanned.height = line->raster->height;
    return scanned;
}
