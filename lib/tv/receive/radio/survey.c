// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/survey.h"

#include "dsp/finite.h"
#include "tv/receive/lock/field_lock.h"
#include "tv/receive/radio/fm_detector.h"
#include "tv/receive/radio/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SEGMENTS = 96, AM_CANDIDATES = 4, SPARSE_STRIDE = 13, BAND_STEPS = 30 };

// The sound carrier is looked for during the field sync, when there is no picture to hide it.
#define QUIET_US 320.0
#define SOUND_REACH_HZ 70e3
#define LEAST_PROMINENCE 4.0f
#define LEAST_AM_SOUND 1e-3f // of the vision carrier's power, at the sync
#define LEAST_FM_SOUND_V 0.008
#define LOWEST_FM_SOUND_HZ 4.47e6
#define HIGHEST_FM_SOUND_HZ 9e6
#define SOUND_RASTER_HZ 50e3

#define CARRIER_SPACING_HZ 0.3e6 // peaks any closer are the same carrier
#define SIDEBAND_FROM_HZ 0.3e6
#define SIDEBAND_TO_HZ 4.2e6
#define SIDEBAND_STEP_HZ 40e3
#define MIRRORED_DB 1.0 // by which the lower sideband is the stronger

#define VALLEY_HZ 2.7e6 // between the bulk of the luma and the colour
#define LEAST_HUMP 3.0f // times its power
#define TWIN_DB 1.5     // between the subcarrier's two sidebands

#define SPIKE_REACH_HZ 20e3 // the carrier loop soon learns a spike that is any further away
#define LEAST_SPIKE 0.003   // of the power of the carrier and the spike together
#define MOST_SPIKE 0.4

#define WIDEST_FOLDING_RATE_HZ 32e6 // twice the most deviation that anyone uses
#define STEADY_SPREAD 0.25          // the variance of FM's power, over its square, at 8 dB
#define MOST_OVERSHOOT 0.8
#define WEAK_SYNC 0.6 // of the power on the blank lines that follow the field sync
#define BLANK_FROM_US 450
#define BLANK_TO_US 700

static size_t quiet_samples(const sc_atv_capture *capture, size_t first)
{
    const size_t wanted = (size_t)(QUIET_US * 1e-6 * capture->rates.rate_hz);
    return first + wanted <= capture->count ? wanted : 0;
}

// The system whose sound carrier stands out most on one side of the vision carrier, or NULL.
static const sc_tv_system *find_am_sound(const sc_tv_spectrum *quiet, double rate_hz,
                                         double carrier_hz, int side, float *power)
{
    const sc_tv_system *best = NULL;
    *power = LEAST_AM_SOUND * sc_tv_spectrum_peak(quiet, carrier_hz, carrier_hz).power;
    for (size_t i = 0; i < sc_tv_system_count; i++) {
        const double away_hz = sc_tv_systems[i].sound.carrier_hz, hz = carrier_hz + side * away_hz;
        // A signal that was shifted after it was sampled wraps round, but no system's sound may
        // then be taken for another's.
        if (fabs(hz) > rate_hz / 2 && rate_hz < 14e6)
            continue;
        const sc_tv_peak peak =
            sc_tv_spectrum_peak(quiet, hz - SOUND_REACH_HZ, hz + SOUND_REACH_HZ);
        if (peak.prominence > LEAST_PROMINENCE && peak.power > *power) {
            best = &sc_tv_systems[i];
            *power = peak.power;
        }
    }
    *power = best ? *power : 0;
    return best;
}

// By how many decibels the upper sideband is the stronger. Outside the band there is nothing.
static double sideband_balance_db(const sc_tv_spectrum *whole, double rate_hz, double carrier_hz)
{
    float least = INFINITY;
    for (int i = 0; i < rate_hz / SIDEBAND_STEP_HZ; i++)
        least = fminf(least, sc_tv_spectrum_power(whole, i * SIDEBAND_STEP_HZ));
    const int steps = (int)((SIDEBAND_TO_HZ - SIDEBAND_FROM_HZ) / SIDEBAND_STEP_HZ);
    double sum = 0;
    for (int i = 0; i < steps; i++)
        for (int side = -1; side <= 1; side += 2) {
            const double hz = carrier_hz + side * (SIDEBAND_FROM_HZ + i * SIDEBAND_STEP_HZ);
            const float power = fabs(hz) < rate_hz / 2 ? sc_tv_spectrum_power(whole, hz) : least;
            sum += side * 10 * log10f(power + FLT_MIN);
        }
    return sum / steps;
}

static float band_power(const sc_tv_spectrum *whole, double middle_hz)
{
    float sum = 0;
    for (int i = -BAND_STEPS; i <= BAND_STEPS; i++)
        sum += sc_tv_spectrum_power(whole, middle_hz + i * SIDEBAND_STEP_HZ / 4);
    return sum;
}

// Noise is alike on both sides too, so it is the colour's hump that must have a twin.
static bool has_both_sidebands(const sc_tv_spectrum *whole, const sc_tv_standard *raster,
                               double rate_hz, double carrier_hz)
{
    const double colour_hz =
        sc_tv_standard_find(raster->lines > 600 ? "pal" : "ntsc", NULL)->subcarrier_hz;
    const float upper = band_power(whole, carrier_hz + colour_hz);
    const float lower = band_power(whole, carrier_hz - colour_hz);
    return fabs(carrier_hz) + colour_hz < rate_hz / 2 &&
           lower > LEAST_HUMP * band_power(whole, carrier_hz - VALLEY_HZ) &&
           fabsf(10 * log10f(upper / lower)) < TWIN_DB;
}

static void settle_am(const sc_atv_capture *capture, const sc_atv_trial *trial,
                      sc_tv_spectrum *spectrum, sc_atv_tuning *tuning)
{
    const double rate_hz = capture->rates.rate_hz;
    const double carrier_hz = remainder(trial->carrier_hz, rate_hz);
    sc_tv_spectrum_clear(spectrum);
    sc_tv_spectrum_add(spectrum, capture->radio, 2, capture->count, SEGMENTS);
    const double balance_db = sideband_balance_db(spectrum, rate_hz, carrier_hz);
    const bool both_sidebands = has_both_sidebands(spectrum, trial->raster, rate_hz, carrier_hz);

    sc_tv_spectrum_clear(spectrum);
    for (int i = 0; i < trial->field_sync_count; i++)
        sc_tv_spectrum_add(spectrum, capture->radio + 2 * trial->field_syncs[i], 2,
                           quiet_samples(capture, trial->field_syncs[i]), SEGMENTS);
    float above, below;
    const sc_tv_system *upper = find_am_sound(spectrum, rate_hz, carrier_hz, 1, &above);
    const sc_tv_system *lower = find_am_sound(spectrum, rate_hz, carrier_hz, -1, &below);
    // With a carrier on both sides, one is the next channel's.
    const bool by_sound = upper && lower ? fabs(balance_db) < MIRRORED_DB : upper || lower;
    const bool mirrored = by_sound ? below > 2 * above : balance_db < -MIRRORED_DB;
    const sc_tv_system *heard = mirrored ? lower : upper;

    const sc_tv_system *positive = sc_tv_system_find("l", NULL, NULL);
    const bool lines_625 = trial->raster->lines > 600;
    const sc_tv_system *system = trial->inverted ? positive : heard;
    if (!system)
        system = sc_tv_system_find(NULL, trial->raster, NULL);
    else if (system == sc_tv_system_find("m", NULL, NULL) && lines_625)
        system = sc_tv_system_find("n", NULL, NULL);
    *tuning = (sc_atv_tuning){.standard = trial->raster,
                              .system = system,
                              .carrier_hz = carrier_hz,
                              .mirrored = mirrored,
                              .both_sidebands = both_sidebands};
    if (heard)
        tuning->sound =
            (heard->sound.carrier_hz == system->sound.carrier_hz ? system : heard)->sound;
}

// The mean under a Hann window, which a carrier 100 Hz away does not disturb. Returns its power.
static float measure_spike(const sc_atv_capture *capture, float spike[2])
{
    enum { PIECE = 256 };
    double sums[2] = {0}, area = FLT_MIN;
    for (size_t first = 0; first + PIECE <= capture->count; first += PIECE) {
        const double window = pow(sin(M_PI * (double)first / (double)capture->count), 2);
        for (size_t n = 2 * first; n < 2 * (first + PIECE); n++)
            sums[n % 2] += window * sc_finite(capture->radio[n]);
        area += window * PIECE;
    }
    spike[0] = (float)(sums[0] / area);
    spike[1] = (float)(sums[1] / area);
    return spike[0] * spike[0] + spike[1] * spike[1];
}

// A spike beats with a carrier that is near it, and may stop the sync from being found. But the
// mean may be part of the carrier itself, so it is taken away only if that leaves less noise.
static sc_atv_trial try_am(const sc_atv_capture *capture, sc_tv_peak peak, float spike[2])
{
    sc_atv_tuning guess = {.standard = sc_tv_raster(625),
                           .system = sc_tv_system_find("m", NULL, NULL),
                           .carrier_hz = peak.hz};
    const sc_atv_trial plain = sc_atv_try(capture, &guess);
    spike[0] = spike[1] = 0;
    const float share =
        fabs(peak.hz) < SPIKE_REACH_HZ ? measure_spike(capture, guess.spike) / peak.power : 0;
    if (!(share > LEAST_SPIKE && share < MOST_SPIKE))
        return plain;
    const sc_atv_trial without = sc_atv_try(capture, &guess);
    if (!without.locked || (plain.locked && plain.noise < without.noise))
        return plain;
    spike[0] = guess.spike[0];
    spike[1] = guess.spike[1];
    return without;
}

// The vision carrier is one of the strongest peaks: a bright picture, or a dark one in system L,
// leaves it weaker than the sound.
static bool survey_am(const sc_atv_capture *capture, sc_tv_spectrum *spectrum,
                      sc_atv_tuning *tuning)
{
    const double edge_hz = capture->rates.rate_hz / 2;
    sc_tv_spectrum_clear(spectrum);
    sc_tv_spectrum_add(spectrum, capture->radio, 2, capture->count, SEGMENTS);
    for (int i = 0; i < AM_CANDIDATES; i++) {
        const sc_tv_peak peak = sc_tv_spectrum_peak(spectrum, -edge_hz, edge_hz);
        if (peak.prominence < LEAST_PROMINENCE)
            return false;
        float spike[2];
        const sc_atv_trial trial = try_am(capture, peak, spike);
        if (trial.locked) {
            settle_am(capture, &trial, spectrum, tuning);
            memcpy(tuning->spike, spike, sizeof spike);
            return true;
        }
        sc_tv_spectrum_erase(spectrum, peak.hz - CARRIER_SPACING_HZ, peak.hz + CARRIER_SPACING_HZ);
    }
    return false;
}

static bool has_steady_power(const sc_atv_capture *capture)
{
    double count = 0, sum = 0, squares = 0;
    for (size_t n = 0; n < capture->count; n += SPARSE_STRIDE) {
        const double power =
            pow(sc_finite(capture->radio[2 * n]), 2) + pow(sc_finite(capture->radio[2 * n + 1]), 2);
        count++;
        sum += power;
        squares += power * power;
    }
    return squares * count < (1 + STEADY_SPREAD) * sum * sum;
}

static double mean_frequency_hz(const sc_atv_capture *capture)
{
    double dot = 0, cross = 0;
    for (size_t n = 1; n < capture->count; n += SPARSE_STRIDE) {
        const float *z = capture->radio + 2 * n;
        const double along = z[0] * z[-2] + z[1] * z[-1], across = z[1] * z[-2] - z[0] * z[-1];
        dot += isfinite(along + across) ? along : 0;
        cross += isfinite(along + across) ? across : 0;
    }
    return atan2(cross, dot) / (2 * M_PI) * capture->rates.rate_hz;
}

// Moves a tuning to where the trial of it found the sync and the blanking.
static sc_atv_tuning corrected(sc_atv_tuning tuning, const sc_atv_trial *trial, double rate_hz)
{
    const sc_tv_family *tried = tuning.standard->family, *family = trial->raster->family;
    const double hz_per_volt = sc_atv_hz_per_volt(&tuning) * sc_atv_low_gain(&tuning);
    const double carrier_v = tuning.emphasis ? 0 : (tried->white_v + tried->sync_v) / 2;
    const double sign = trial->inverted ? -1 : 1;
    const double blanking_hz =
        tuning.carrier_hz + (sign * trial->blanking - carrier_v) * hz_per_volt;
    const double found_hz_per_volt = sign * hz_per_volt * trial->height / -family->sync_v;

    tuning.standard = trial->raster;
    tuning.negative = found_hz_per_volt < 0;
    tuning.deviation_hz =
        fabs(found_hz_per_volt) / sc_atv_low_gain(&tuning) * (family->white_v - family->sync_v) / 2;
    tuning.carrier_hz = remainder(
        blanking_hz + found_hz_per_volt * (family->white_v + family->sync_v) / 2, rate_hz);
    return tuning;
}

// Of two sound subcarriers the lower is taken, since the video must stop short of that.
static void find_fm_sound(const sc_atv_capture *capture, const sc_atv_trial *trial,
                          sc_atv_tuning *tuning, sc_tv_spectrum *spectrum)
{
    const double rate_hz = capture->rates.rate_hz;
    const size_t block = sc_atv_block(rate_hz), room = (size_t)(QUIET_US * 1e-6 * rate_hz);
    sc_tv_fm_detector *detector = sc_tv_fm_detector_create(tuning, rate_hz, block, NULL);
    float *video = sc_allocate(room, sizeof(float), NULL);
    sc_tv_spectrum_clear(spectrum);
    for (int i = 0; detector && video && i < trial->field_sync_count; i++) {
        const size_t count = quiet_samples(capture, trial->field_syncs[i]) / block * block;
        for (size_t n = 0; n < count; n += block)
            sc_tv_fm_detector_run(detector, capture->radio + 2 * (trial->field_syncs[i] + n),
                                  video + n);
        sc_tv_spectrum_add(spectrum, video + block, 1, count ? count - block : 0, SEGMENTS);
    }
    sc_tv_fm_detector_destroy(detector);
    free(video);

    sc_tv_peak best = {0};
    for (double top_hz = fmin(HIGHEST_FM_SOUND_HZ, rate_hz / 2 - SOUND_REACH_HZ);
         top_hz > LOWEST_FM_SOUND_HZ;) {
        const sc_tv_peak peak = sc_tv_spectrum_peak(spectrum, LOWEST_FM_SOUND_HZ, top_hz);
        if (peak.prominence < LEAST_PROMINENCE || peak.power < best.power / 4 ||
            sqrtf(peak.power) < LEAST_FM_SOUND_V / 2)
            break;
        tuning->two_sounds = best.power > 0;
        tuning->sound = sc_atv_subcarrier(SOUND_RASTER_HZ * round(peak.hz / SOUND_RASTER_HZ));
        best = peak;
        top_hz = peak.hz - 3 * SOUND_REACH_HZ;
    }
}

typedef struct {
    sc_atv_tuning tuning;
    sc_atv_trial trial;
} attempt;

static double fault(const sc_atv_trial *trial)
{
    return trial->locked ? fabs(trial->overshoot) + 1 - trial->seen : INFINITY;
}

static void try_fm(const sc_atv_capture *capture, sc_atv_tuning tuning, attempt *best)
{
    const sc_atv_trial trial = sc_atv_try(capture, &tuning);
    if (fault(&trial) < fault(&best->trial))
        *best = (attempt){tuning, trial};
}

static double mean_power(const sc_atv_capture *capture, size_t start, double from_us, double to_us)
{
    const double per_us = capture->rates.rate_hz * 1e-6;
    double sum = 0;
    for (size_t n = start + (size_t)(from_us * per_us);
         n < start + (size_t)(to_us * per_us) && n < capture->count; n++)
        sum += pow(capture->radio[2 * n], 2) + pow(capture->radio[2 * n + 1], 2);
    return sum / (to_us - from_us);
}

// In system L the sound carrier is the stronger during the sync, so a discriminator shows one.
static bool sync_is_weak(const sc_atv_capture *capture, const sc_atv_trial *trial)
{
    return trial->field_sync_count > 0 &&
           mean_power(capture, trial->field_syncs[0], 5, 25) <
               WEAK_SYNC * mean_power(capture, trial->field_syncs[0], BLANK_FROM_US, BLANK_TO_US);
}

static bool survey_fm(const sc_atv_capture *capture, sc_tv_spectrum *spectrum,
                      sc_atv_tuning *tuning)
{
    const double rate_hz = capture->rates.rate_hz;
    sc_atv_tuning guess = {.standard = sc_tv_raster(625),
                           .carrier_hz = mean_frequency_hz(capture),
                           .deviation_hz = fmin(SC_ATV_DEVIATION_HZ, rate_hz / 3),
                           .emphasis = true};
    attempt best = {0};
    try_fm(capture, guess, &best);
    guess.emphasis = false;
    try_fm(capture, guess, &best);

    // A swing as wide as the sample rate can only be centred, and folds white on to the sync.
    guess.carrier_hz = 0;
    guess.deviation_hz = rate_hz / 2;
    const bool may_fold = rate_hz <= WIDEST_FOLDING_RATE_HZ && has_steady_power(capture);
    for (int i = 0; i < 2 && may_fold && fault(&best.trial) > 0.15; i++) {
        guess.negative = i;
        try_fm(capture, guess, &best);
    }
    if (!best.trial.locked || fault(&best.trial) > MOST_OVERSHOOT)
        return false;
    if (sync_is_weak(capture, &best.trial) && survey_am(capture, spectrum, tuning))
        return true;

    // Once more, now centred and with the right curve, for the true levels.
    *tuning = corrected(best.tuning, &best.trial, rate_hz);
    const sc_atv_trial again = sc_atv_try(capture, tuning);
    if (again.locked && !again.inverted)
        *tuning = corrected(*tuning, &again, rate_hz);
    find_fm_sound(capture, &best.trial, tuning, spectrum);
    return true;
}

// FM is tried first: through a narrow filter it can pass for AM.
bool sc_atv_survey(const sc_atv_capture *capture, sc_atv_tuning *tuning)
{
    sc_tv_spectrum *spectrum = sc_tv_spectrum_create(capture->rates.rate_hz, NULL);
    const bool found =
        spectrum && (survey_fm(capture, spectrum, tuning) || survey_am(capture, spectrum, tuning));
    sc_tv_spectrum_destroy(spectrum);
    return found;
}
