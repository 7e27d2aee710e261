// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/lock/line_lock.h"

#include "base/number.h"
#include "kernels/tv_sync.h"
#include "tv/receive/lock/sync_levels.h"
#include "tv/timing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    HISTORY_LINES = SC_TV_LINE_SEARCH_LINES + 4,
    BUFFER_LINES = 128,
    REPLAY_LINES = 96,     // a signal found this soon is followed from its very start
    SEARCH_MISSES = 16,    // more than a field sync accounts for
    FLYWHEEL_MISSES = 300, // the longest drop-out to coast through
    CHECK_LINES = 16,      // how often a sync that seems right is checked against the whole line
    FIELDLESS_LINES = 400, // after so many with no field sync, the other polarity is tried
    LAG_LINES = 8,
};

#define CAPTURE_US 1.2
#define GLANCE_FROM_US 14.0 // inside a broad pulse
#define GLANCE_TO_US 16.4
#define LINEAR_US 0.15        // an edge further off than this is measured again
#define LEAST_STEP_US 0.5     // more than any wander does in a line
#define MOST_STEP_US 12.0     // what is further off is another signal
#define EDGE_NOISE_US 1.3     // the error of an edge, where the scatter is the sync's height
#define QUIET 0.08f           // with less scatter than this, one measurement can be trusted
#define BACK_PORCH_TURNS 0.11 // of a line
#define PULL_RANGE 0.0039     // of a named standard's line rate: half the gap to the other's

// The noise of 6 MHz of video, over that of one measurement of the sync's height.
#define VIDEO_NOISE_RATIO 4.3f

#define LEAST_HEIGHT 0.2f   // of the usual one, for a pulse to count as a sync
#define COASTING_DRIFT 0.95 // what is left of the hum's slope after a line with no sync

static const sc_memory_rule timing_memory = {.least = 8, .per_noise = 3000, .most = 400};

struct sc_tv_line_lock {
    double per_us;
    const sc_tv_standard *usual; // NULL for none
    bool only_usual, either_way;
    double shortest, longest; // periods that are taken
    float sign;               // -1 for inverted video
    float *buffer;
    size_t capacity;
    size_t filled;
    int64_t origin; // the place of buffer[0] in the stream

    sc_trend start;  // of the coming line, in the buffer
    double lag;      // of the flywheel, over the last few lines
    double stray_at; // where the last line had a pulse instead, from its start
    double sync_us;
    sc_tv_sync_levels levels;
    int misses;
    int until_search, until_check;
    int fieldless; // lines in lock with no field sync
    bool jumped;
    bool ever_locked;
    sc_field_lock field;
};

static double nominal_period(const sc_tv_line_lock *lock, const sc_tv_standard *raster)
{
    return lock->per_us * 1e6 / raster->line_hz;
}

static size_t lines_of_samples(const sc_tv_line_lock *lock, int lines)
{
    return (size_t)(lines * SC_TV_LONGEST_LINE_US * lock->per_us);
}

static void set_range(sc_tv_line_lock *lock, bool only_usual)
{
    lock->only_usual = only_usual;
    lock->shortest = only_usual ? nominal_period(lock, lock->usual) * (1 - PULL_RANGE)
                                : SC_TV_SHORTEST_LINE_US * lock->per_us;
    lock->longest = only_usual ? nominal_period(lock, lock->usual) * (1 + PULL_RANGE)
                               : SC_TV_LONGEST_LINE_US * lock->per_us;
}

sc_tv_line_lock *sc_tv_line_lock_create(const sc_tv_standard *standard, double rate_hz,
                                        sc_error *error)
{
    sc_tv_line_lock *lock = sc_allocate(1, sizeof *lock, error);
    if (!lock)
        return NULL;
    lock->per_us = rate_hz * 1e-6;
    lock->usual = standard;
    lock->sign = 1;
    set_range(lock, standard != NULL);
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
    lock->start.slope = nominal_period(lock, standard ? standard : lock->field.place.raster);
    const sc_tv_family *family = lock->field.place.raster->family;
    lock->field.place.half =
        (lock->field.place.length - family->first_broad) % lock->field.place.length;
    lock->field.place.second = family->first_broad > 0;
    lock->levels.height = -family->sync_v;
    lock->sync_us = family->sync_us;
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

void sc_tv_line_lock_take_any(sc_tv_line_lock *lock)
{
    lock->either_way = true;
    set_range(lock, false);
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
    const size_t dropped = (size_t)lock->start.value - lines_of_samples(lock, HISTORY_LINES - 1);
    lock->filled -= dropped;
    memmove(lock->buffer, lock->buffer + dropped, lock->filled * sizeof(float));
    lock->origin += (int64_t)dropped;
    lock->start.value -= (double)dropped;
}

size_t sc_tv_line_lock_write(sc_tv_line_lock *lock, const float *video, size_t count)
{
    if (count > sc_tv_line_lock_due(lock))
        count = sc_tv_line_lock_due(lock);
    sc_copy_finite(video, lock->sign, lock->buffer + lock->filled, count);
    lock->filled += count;
    return count;
}

static sc_tv_sync_probe probe_of(const sc_tv_line_lock *lock)
{
    return (sc_tv_sync_probe){lock->buffer, lock->per_us, lock->sync_us};
}

// Only the fields will tell the raster for sure. Until then it is the one with the nearer rate.
static const sc_tv_standard *likely_raster(const sc_tv_line_lock *lock, double period)
{
    const sc_tv_standard *last = lock->field.place.raster;
    const sc_tv_standard *other = sc_tv_raster(last->lines > 600 ? 525 : 625);
    const bool nearer =
        fabs(period - nominal_period(lock, other)) < fabs(period - nominal_period(lock, last));
    return nearer && !lock->only_usual ? other : last;
}

static void turn_over(sc_tv_line_lock *lock)
{
    lock->sign = -lock->sign;
    for (size_t i = 0; i < lock->filled; i++)
        lock->buffer[i] = -lock->buffer[i];
}

static bool find_syncs(sc_tv_line_lock *lock, sc_tv_polarity polarity, sc_tv_line_train *train,
                       sc_tv_train_levels *levels)
{
    if (!sc_tv_line_search(probe_of(lock), lock->filled, polarity, train))
        return false;
    if (train->inverted)
        turn_over(lock);
    const bool found = sc_tv_line_train_measure(probe_of(lock), train, levels) &&
                       train->period > lock->shortest && train->period < lock->longest;
    if (train->inverted && !found)
        turn_over(lock);
    return found;
}

// Looks for syncs among the latest lines, and sets the flywheel by them.
static void search(sc_tv_line_lock *lock, sc_tv_polarity polarity)
{
    const bool idle = lock->misses == FLYWHEEL_MISSES &&
                      sc_tv_line_lock_written(lock) > (int64_t)lines_of_samples(lock, REPLAY_LINES);
    lock->until_search = idle ? SC_TV_LINE_SEARCH_LINES : SC_TV_LINE_SEARCH_LINES / 2;
    sc_tv_line_train train;
    sc_tv_train_levels levels;
    if (!find_syncs(lock, polarity, &train, &levels))
        return;

    // After a drop-out the flywheel is still in step, and the count of lines still right.
    const double slip = remainder(train.last - lock->start.value, train.period);
    const bool in_step = lock->misses < FLYWHEEL_MISSES && !train.inverted &&
                         fabs(train.period / lock->start.slope - 1) < PULL_RANGE &&
                         fabs(slip) < CAPTURE_US * lock->per_us;
    double start = lock->start.value + slip;
    if (!in_step) {
        sc_field_lock_restart(&lock->field, likely_raster(lock, train.period));
        lock->jumped = true;
        lock->fieldless = 0;
    }
    const double lines_before = floor((start + (double)lock->origin + lock->per_us) / train.period);
    if (!lock->ever_locked && lines_before < REPLAY_LINES)
        start -= lines_before * train.period;
    lock->ever_locked = true;

    lock->start = (sc_trend){start, train.period, SC_TV_LINE_SEARCH_LINES};
    lock->lag = 0;
    lock->sync_us = train.sync_us;
    lock->levels = sc_tv_sync_levels_start(&levels);
    lock->misses = 0;
}

static bool is_sync(const sc_tv_line_lock *lock, const sc_tv_sync_pulse *pulse)
{
    return pulse->found && pulse->height > LEAST_HEIGHT * lock->levels.height;
}

// The pulse at `late` samples from the flywheel, if it is a sync like the others. In noise it
// must be where the last line had one.
static sc_tv_sync_pulse find_stray(sc_tv_line_lock *lock, double late)
{
    const bool again = fabs(late - lock->stray_at) < CAPTURE_US * lock->per_us;
    lock->stray_at = late;
    if (fabs(late) > MOST_STEP_US * lock->per_us ||
        !(again || sc_tv_sync_levels_noise(&lock->levels) < QUIET))
        return (sc_tv_sync_pulse){0};
    sc_tv_sync_pulse pulse = sc_tv_sync_home_in(probe_of(lock), lock->start.value + late);
    pulse.late += late;
    pulse.found = pulse.found && fabsf(pulse.height - lock->levels.height) <
                                     lock->levels.height / 4 + 2 * lock->levels.scatter;
    return pulse;
}

// A sync counts only if nothing in the line around it is lower, so that the flywheel cannot
// stay locked to a dark bar in the picture.
static sc_tv_sync_pulse find_sync(sc_tv_line_lock *lock)
{
    const sc_tv_sync_probe probe = probe_of(lock);
    const double expected = lock->start.value;
    sc_tv_sync_pulse pulse = sc_tv_sync_measure(probe, expected);
    const bool routine = is_sync(lock, &pulse) && lock->misses == 0 &&
                         fabs(pulse.late) < 0.4 * lock->per_us && --lock->until_check > 0;
    if (!routine) {
        lock->until_check = CHECK_LINES;
        const double period = lock->start.slope;
        const double late = sc_tv_sync_search(probe, expected - period / 4, period).lowest -
                            lock->sync_us / 2 * lock->per_us - expected;
        if (fabs(late) > CAPTURE_US * lock->per_us)
            return find_stray(lock, late);
    }
    lock->stray_at = 0;
    if (sc_tv_sync_levels_noise(&lock->levels) < QUIET &&
        (!pulse.found || fabs(pulse.late) > LINEAR_US * lock->per_us))
        return sc_tv_sync_home_in(probe, expected);
    // The edge's error is rescaled from this line's noisy height to the mean one.
    pulse.late *= sc_clampf(pulse.height / lock->levels.height, 0, 2);
    return pulse;
}

// True if the sync is so far out that the flywheel has simply been moved to it.
static bool follow_timing(sc_tv_line_lock *lock, double late)
{
    const double noise = sc_tv_sync_levels_noise(&lock->levels);
    const double edge_noise = EDGE_NOISE_US * noise * lock->per_us;
    if (fabs(late) > LEAST_STEP_US * lock->per_us + 5 * edge_noise) {
        lock->start.value += late;
        return true;
    }
    // A flywheel that falls behind a wandering signal is made lighter, however noisy that is.
    lock->lag += (late - lock->lag) / LAG_LINES;
    if (fabs(lock->lag) > LINEAR_US / 2 * lock->per_us + 0.8 * edge_noise)
        lock->start.memory = fmax(0.8 * lock->start.memory, timing_memory.least);
    sc_trend_correct(&lock->start, late, sc_memory_lines(timing_memory, noise));
    if (lock->start.slope < lock->shortest || lock->start.slope > lock->longest)
        lock->start.slope = fmin(fmax(lock->start.slope, lock->shortest), lock->longest);
    return false;
}

static void count_miss(sc_tv_line_lock *lock)
{
    lock->levels.blanking.slope *= COASTING_DRIFT;
    if (lock->misses < FLYWHEEL_MISSES && ++lock->misses == FLYWHEEL_MISSES) {
        const sc_tv_standard *raster = lock->field.place.raster;
        if (lock->usual && !sc_tv_same_lines(lock->usual, raster))
            raster = sc_tv_raster(lock->usual->lines);
        sc_field_lock_restart(&lock->field, raster);
        lock->start.slope = nominal_period(lock, lock->usual ? lock->usual : raster);
    }
}

sc_locked_line sc_tv_line_lock_coming(const sc_tv_line_lock *lock)
{
    const int64_t whole = (int64_t)lock->start.value;
    return (sc_locked_line){
        .raster = lock->field.place.raster,
        .number = sc_field_place_line(lock->field.place),
        .place = lock->field.place,
        .sample = lock->origin + whole,
        .sync_at = lock->start.value - (double)whole,
        .period = lock->start.slope,
        .sync_us = lock->sync_us,
        .blanking = (float)lock->levels.blanking.value,
        .blanking_drift = (float)lock->levels.blanking.slope,
        .sync_height = lock->levels.height,
        .noise = VIDEO_NOISE_RATIO * sc_tv_sync_levels_noise(&lock->levels),
        .line_locked = lock->misses < FLYWHEEL_MISSES,
        .field_locked = lock->field.locked,
        .field_measured = lock->field.measured,
        .inverted = lock->sign < 0,
        .jumped = lock->jumped,
    };
}

// A glance settles most lines, unless there is noise.
static bool is_broad(const sc_tv_line_lock *lock, double at)
{
    const sc_tv_sync_levels *levels = &lock->levels;
    if (sc_tv_sync_levels_noise(levels) < QUIET &&
        sc_tv_sync_level(probe_of(lock), at, GLANCE_FROM_US, GLANCE_TO_US) >
            levels->blanking.value - levels->height / 8)
        return false;
    return sc_tv_sync_broad_level(probe_of(lock), at) < levels->blanking.value - levels->height / 2;
}

static void advance(sc_tv_line_lock *lock)
{
    const bool locked = lock->misses < FLYWHEEL_MISSES;
    const bool broad[] = {locked && is_broad(lock, lock->start.value),
                          locked && is_broad(lock, lock->start.value + lock->start.slope / 2)};
    lock->jumped =
        sc_field_lock_advance(&lock->field, broad, sc_tv_sync_levels_noise(&lock->levels) > QUIET);
    lock->start.value += lock->start.slope;
    lock->levels.blanking.value += lock->levels.blanking.slope;
    lock->fieldless =
        locked && !lock->field.locked ? sc_min(lock->fieldless + 1, FIELDLESS_LINES) : 0;

    // A signal that is still being replayed has been searched already.
    if (sc_tv_line_lock_due(lock) == 0)
        return;
    if (lock->misses >= SEARCH_MISSES && --lock->until_search <= 0)
        search(lock, lock->either_way ? SC_TV_EITHER_WAY : SC_TV_UPRIGHT);
    else if (lock->either_way && lock->fieldless == FIELDLESS_LINES && --lock->until_search <= 0)
        search(lock, SC_TV_INVERTED);
}

bool sc_tv_line_lock_read(sc_tv_line_lock *lock, sc_locked_line *line)
{
    if (sc_tv_line_lock_due(lock) > 0)
        return false;
    make_room(lock);
    // The front porch is drawn out to fill the margin.
    const size_t margin = (size_t)((SC_TV_LINE_MARGIN_US + MOST_STEP_US + 8) * lock->per_us);
    float *end = lock->buffer + lock->filled;
    sc_fill(end, end[-1], margin);

    const sc_tv_sync_pulse pulse =
        lock->misses < FLYWHEEL_MISSES ? find_sync(lock) : (sc_tv_sync_pulse){0};
    const double edge = lock->start.value + pulse.late;
    const bool seen = is_sync(lock, &pulse);
    bool stepped = false;
    if (seen) {
        sc_tv_sync_levels_follow(&lock->levels, &pulse);
        stepped = follow_timing(lock, pulse.late);
        lock->misses = sc_max(lock->misses - 2, 0);
    } else {
        count_miss(lock);
    }

    *line = sc_tv_line_lock_coming(lock);
    line->video = lock->buffer + (line->sample - lock->origin);
    line->edge_at = edge - (double)(line->sample - lock->origin);
    line->sync_seen = seen;
    line->stepped = stepped;
    advance(lock);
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
