// SPDX-License-Identifier: GPL-3.0-or-later
// Bursts are measured against an oscillator that counts samples, not lines: 10 ns of jitter in
// the line lock would be 16 degrees of hue. Nothing is fed back, so there is no time to pull in.
#include "tv/receive/lock/colour_lock.h"

#include "tv/receive/lock/sync_measure.h"
#include "tv/timing.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

// How many lines each estimate is averaged over.
enum { PHASE_LINES = 8, LEVEL_LINES = 64, DRIFT_LINES = 256, FEWEST_LINES = 8 };

#define TURN (2 * M_PI)
#define WEAKEST 0.1          // of the standard level: below this the colour killer acts
#define MOST_DRIFT_TURNS 0.2 // in a line, beyond what the line rate accounts for

#define BURST_REACH 0.42 // of its length, either side of its middle: short of its edges

// The colour killer. The least part of the power that must behave as the standard says is higher
// at first, as a few lines of noise can look like anything.
#define LEAST_COHERENCE 0.4
#define DOUBTFUL_LINES 4.0
#define EASE_WHEN_ON 0.4 // it takes less to keep the colour on than to turn it on

// SECAM's rest frequency is found from the phase it gains between two windows.
#define REST_SETTLING_US 0.4
#define REST_WINDOW_US 1.1
#define REST_SPACING_US 1.4

typedef struct {
    int count;                // of lines averaged, up to DRIFT_LINES
    int run;                  // of lines in a row that had a reference, up to 2
    double complex bursts[2]; // on the last two of them, latest first
    double complex drift;     // the turn from one burst to the next but one
    double complex steady;    // the part of the burst that is the same on each line: -U
    double complex swinging;  // the part that alternates: PAL's V
    double alternation;       // SECAM's counterpart of `swinging`
    double steady_power, swing_power;
    double match; // the power that behaves as the standard says
    double power; // all of it
    double amplitude;
} averages;

struct sc_colour_lock {
    const sc_tv_standard *standard;
    double rate_hz;
    int64_t sample; // of the last line
    double turns;   // the oscillator's phase there
    double period;
    int parity;          // +1 and -1 on alternate lines
    double drift_turns;  // of the burst against the oscillator, in a line
    double drift_excess; // the part of that which the line rate does not explain
    bool present;
    averages mean;
};

sc_colour_lock *sc_colour_lock_create(const sc_tv_standard *standard, double rate_hz,
                                      sc_error *error)
{
    sc_colour_lock *lock = sc_allocate(1, sizeof *lock, error);
    if (lock)
        *lock =
            (sc_colour_lock){.standard = standard, .rate_hz = rate_hz, .period = 1, .parity = 1};
    return lock;
}

void sc_colour_lock_destroy(sc_colour_lock *lock)
{
    free(lock);
}

static double complex turn(double turns)
{
    return cexp(I * TURN * turns);
}

static double power_of(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static double weight(const averages *mean, int lines)
{
    return 1.0 / (mean->count < lines ? mean->count : lines);
}

static double burst_middle_us(const sc_tv_standard *standard)
{
    return standard->burst_start_us + sc_tv_burst_us(standard) / 2;
}

// The subcarrier in a window of the line, in volts peak at the standard sync height.
static double complex measure(const sc_colour_lock *lock, const sc_locked_line *line,
                              double middle_us, double reach_us)
{
    const double middle = line->sync_at + middle_us * 1e-6 * lock->rate_hz;
    const double reach = reach_us * 1e-6 * lock->rate_hz;
    const double step_turns = lock->standard->subcarrier_hz / lock->rate_hz;
    const int first = (int)ceil(middle - reach);
    const double complex step = turn(-step_turns);
    double complex oscillator = turn(-lock->turns - first * step_turns);
    double complex sum = 0;
    double weights = 0;
    for (int i = first; i < middle + reach; i++) {
        const double window = sc_tv_sync_window((float)((i - middle) / reach));
        sum += window * (line->video[i] - line->blanking) * oscillator;
        weights += window;
        oscillator *= step;
    }
    sum *= 2 / weights * -lock->standard->family->sync_v / line->sync_height;
    // Anything far above a burst is interference, and must not swamp the averages.
    return power_of(sum) < 1 ? sum : 0;
}

// Bursts two lines apart have the same swing, and so give the drift to within half a turn.
// A clock error moves the line rate and the subcarrier alike, which settles the half.
static void follow_drift(sc_colour_lock *lock, double complex burst)
{
    averages *mean = &lock->mean;
    const sc_tv_standard *standard = lock->standard;
    mean->drift += (burst * conj(mean->bursts[1]) - mean->drift) * weight(mean, DRIFT_LINES);
    const double expected =
        standard->subcarrier_hz * (1 / standard->line_hz - lock->period / lock->rate_hz);
    lock->drift_excess = carg(mean->drift * turn(-2 * expected)) / (2 * TURN);
    lock->drift_turns = expected + lock->drift_excess;
}

// Each part of the burst is matched with what the lines before it foretold, which noise never is.
static void follow_parts(sc_colour_lock *lock, double complex burst)
{
    averages *mean = &lock->mean;
    const double complex before = mean->bursts[0] * turn(lock->drift_turns);
    const double complex steady = (burst + before) / 2;
    const double complex swinging = (burst - before) / 2 * lock->parity;
    if (mean->count > 1) {
        const double slow = 1 / fmin(mean->count - 1, LEVEL_LINES);
        mean->steady_power += (creal(steady * conj(mean->steady)) - mean->steady_power) * slow;
        mean->swing_power += (creal(swinging * conj(mean->swinging)) - mean->swing_power) * slow;
        mean->power += (power_of(burst) - mean->power) * slow;
    }
    mean->steady += (steady - mean->steady) * weight(mean, PHASE_LINES);
    mean->swinging += (swinging - mean->swinging) * weight(mean, PHASE_LINES);

    const bool pal = lock->standard->colour == SC_TV_PAL;
    mean->match = pal ? 2 * fmin(mean->steady_power, mean->swing_power)
                      : mean->steady_power - mean->swing_power;
    const double power = mean->steady_power + (pal ? mean->swing_power : 0);
    mean->amplitude = sqrt(fmax(power, 0)) / (lock->standard->burst_vpp / 2);
}

static void follow_burst(sc_colour_lock *lock, const sc_locked_line *line)
{
    averages *mean = &lock->mean;
    const sc_tv_standard *standard = lock->standard;
    const double complex burst =
        measure(lock, line, burst_middle_us(standard), BURST_REACH * sc_tv_burst_us(standard));
    if (mean->run == 2) {
        mean->count += mean->count < DRIFT_LINES;
        follow_drift(lock, burst);
        follow_parts(lock, burst);
    }
    mean->bursts[1] = mean->bursts[0];
    mean->bursts[0] = burst;
}

static void follow_rest_frequency(sc_colour_lock *lock, const sc_locked_line *line)
{
    averages *mean = &lock->mean;
    const sc_tv_family *family = lock->standard->family;
    const double first_us = lock->standard->burst_start_us + REST_SETTLING_US + REST_WINDOW_US;
    const double complex gained = measure(lock, line, first_us + REST_SPACING_US, REST_WINDOW_US) *
                                  conj(measure(lock, line, first_us, REST_WINDOW_US));
    const double offset_hz = (sc_secam.red_rest_hz - sc_secam.blue_rest_hz) / 2;
    const double swing = cimag(gained) / sin(TURN * offset_hz * REST_SPACING_US * 1e-6);

    mean->count += mean->count < DRIFT_LINES;
    const double slow = weight(mean, DRIFT_LINES / 2);
    mean->alternation += (swing * lock->parity - mean->alternation) * slow;
    mean->swing_power += (swing * swing - mean->swing_power) * slow;
    mean->power += (cabs(gained) - mean->power) * slow;
    // What noise might have made of the alternation is taken off it.
    const double doubt =
        sqrt(fmax(mean->swing_power - mean->alternation * mean->alternation, 0) / mean->count);
    mean->match = fmax(fabs(mean->alternation) - 3 * doubt, 0);
    mean->amplitude =
        sqrt(fabs(mean->alternation)) / (sc_secam.bell_level * (family->white_v - family->black_v));
}

// Whether the line carries the reference in every frame. With no field lock, any line may.
static bool has_reference(const sc_tv_standard *standard, const sc_locked_line *line)
{
    if (!line->sync_seen || !line->field_locked)
        return line->sync_seen;
    const sc_tv_standard scanned = sc_locked_line_standard(line, standard);
    const uint64_t number = (uint64_t)line->number;
    return sc_tv_line_at(&scanned, number).burst &&
           sc_tv_line_at(&scanned, number + (uint64_t)scanned.lines).burst;
}

// The colour killer.
static bool judge(const sc_colour_lock *lock)
{
    const averages *mean = &lock->mean;
    const double ease = lock->present ? EASE_WHEN_ON : 1;
    const double coherence = LEAST_COHERENCE + DOUBTFUL_LINES / (mean->count + 1);
    return mean->count >= FEWEST_LINES && mean->amplitude > ease * WEAKEST &&
           mean->match > ease * coherence * mean->power &&
           fabs(lock->drift_excess) < MOST_DRIFT_TURNS;
}

void sc_colour_lock_follow(sc_colour_lock *lock, const sc_locked_line *line)
{
    averages *mean = &lock->mean;
    const sc_tv_standard *standard = lock->standard;
    lock->turns += (double)(line->sample - lock->sample) * standard->subcarrier_hz / lock->rate_hz;
    lock->turns -= floor(lock->turns);
    lock->sample = line->sample;
    lock->period = line->period;
    lock->parity = -lock->parity;
    if (line->jumped || !line->line_locked || !sc_tv_same_lines(line->raster, standard)) {
        *mean = (averages){0};
        lock->present = false;
        return;
    }

    const double complex drift = turn(lock->drift_turns);
    mean->steady *= drift;
    mean->swinging *= drift;
    if (!has_reference(standard, line)) {
        mean->run = 0;
        return;
    }
    if (standard->colour == SC_TV_SECAM)
        follow_rest_frequency(lock, line);
    else
        follow_burst(lock, line);
    mean->run += mean->run < 2;
    lock->present = judge(lock);
}

static int ident_of(const sc_colour_lock *lock, int parity)
{
    const averages *mean = &lock->mean;
    switch (lock->standard->colour) {
    case SC_TV_PAL:
        return cimag(mean->swinging * conj(mean->steady)) < 0 ? parity : -parity;
    case SC_TV_SECAM:
        return mean->alternation > 0 ? parity : -parity;
    default:
        return 1;
    }
}

sc_colour_reference sc_colour_lock_reference(const sc_colour_lock *lock, int lines_on,
                                             double samples)
{
    if (!lock->present)
        return (sc_colour_reference){0};
    // The burst's steady part is -sin, which stands a quarter turn ahead of cos.
    const double drift = lock->drift_turns / lock->period;
    const double step = lock->standard->subcarrier_hz / lock->rate_hz + drift;
    const double burst_at = burst_middle_us(lock->standard) * 1e-6 * lock->rate_hz;
    return (sc_colour_reference){
        .standard = lock->standard,
        .strength = (float)lock->mean.amplitude,
        .ident = ident_of(lock, lines_on % 2 ? -lock->parity : lock->parity),
        .turns =
            lock->turns + carg(lock->mean.steady) / TURN - 0.25 - drift * burst_at + step * samples,
        .turns_per_sample = step,
    };
}
