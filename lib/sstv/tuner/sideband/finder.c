// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/sideband/finder.h"

#include "dsp/median.h"
#include "sstv/tuner/sideband/chirp_fit.h"
#include "sstv/tuner/sideband/pitch_track.h"

#include <math.h>
#include <string.h>

#define LEADER_HZ 1900.0
#define SYNC_HZ 1200.0
#define BLACK_HZ 1500.0
#define WHITE_HZ 2300.0
#define BIT_SHIFT_HZ 100.0
#define BIT_MS 30.0
/// The tones of a header and a picture span 1200 Hz, and the strongest may be at either end.
#define SEARCH_HZ 1300.0
/// How far a pitch may be out in a long frame, and in a short one.
#define CLOSE_HZ 40.0
#define ROUGH_HZ 85.0
#define LEADER_HEARD_MS 160.0
#define LONGEST_PULSE_MS 24.0
/// Fading, or the noise at 34 dB-Hz, seldom gives a steady leader this slope.
#define LEAST_HZ_PER_S 25.0
/// A pulse's pitch is out by this much through the tones beside it. Noise adds a variance of the
/// second figure, over the frames and the carrier-to-noise density: twice Cramer and Rao's bound.
#define PULSE_HZ 12.0
#define PULSE_NOISE_HZ3 3e7

enum {
    LONG_FRAME = 384, ///< 16 ms: half a header's bit
    SHORT_FRAME = 96, ///< 4 ms: within the shortest sync pulse
    LEAST_PULSE_FRAMES = 3,
};

static double share_near(const sc_pitch_track *track, int first, int end, sc_chirp tone)
{
    int near = 0;
    for (int n = first; n < end; n++)
        near += fabs(track->hz[n] - tone.hz - tone.hz_per_s * sc_pitch_track_time_s(track, n)) <
                CLOSE_HZ;
    return (double)near / (end - first);
}

/// The straight line through the medians of each half.
static sc_chirp fit_leader(const sc_pitch_track *track, int first, int end)
{
    const int middle = (first + end) / 2;
    const double early_hz = sc_pitch_track_quantile(track, first, middle, 0.5);
    const double late_hz = sc_pitch_track_quantile(track, middle, end, 0.5);
    const double early_s = sc_pitch_track_time_s(track, (first + middle - 1) / 2.0);
    const double late_s = sc_pitch_track_time_s(track, (middle + end - 1) / 2.0);
    const double hz_per_s = (late_hz - early_hz) / (late_s - early_s);
    return (sc_chirp){late_hz - hz_per_s * late_s, hz_per_s};
}

static sc_chirp shifted(sc_chirp tone, double hz)
{
    return (sc_chirp){tone.hz + hz, tone.hz_per_s};
}

/// A leader, a start bit and a first bit. Frames within 7 ms of a change are not used.
static bool find_header(const sc_window *window, const sc_pitch_track *track, int side,
                        sc_sideband_signal *signal)
{
    const int leader = sc_pitch_track_frames(track, LEADER_HEARD_MS);
    const int bit = sc_pitch_track_frames(track, BIT_MS), blur = sc_pitch_track_frames(track, 7);
    const double drop_hz = side * (SYNC_HZ - LEADER_HZ);
    for (int edge = leader; edge + 2 * bit - blur <= track->count; edge++) {
        if (!(fabs(track->hz[edge + blur] - track->hz[edge - blur] - drop_hz) < 2 * CLOSE_HZ))
            continue;
        sc_chirp tone = fit_leader(track, edge - leader, edge - blur);
        const int start = edge + blur, first_bit = start + bit, length = bit - 2 * blur;
        if (share_near(track, edge - leader, edge - blur, tone) < 0.75 ||
            share_near(track, start, start + length, shifted(tone, drop_hz)) < 0.75 ||
            fmax(share_near(track, first_bit, first_bit + length,
                            shifted(tone, drop_hz + BIT_SHIFT_HZ)),
                 share_near(track, first_bit, first_bit + length,
                            shifted(tone, drop_hz - BIT_SHIFT_HZ))) < 0.75)
            continue;
        const double middle_hz = sc_pitch_track_quantile(track, edge - leader, edge - blur, 0.5);
        tone = sc_chirp_fit(window, track->length / 2 + (edge - leader) * track->hop,
                            track->length / 2 + (edge - blur) * track->hop, middle_hz);
        if (fabs(tone.hz_per_s) < LEAST_HZ_PER_S)
            tone = (sc_chirp){middle_hz, 0};
        *signal = (sc_sideband_signal){SC_SIDEBAND_HEADER, side, shifted(tone, -side * LEADER_HZ)};
        return true;
    }
    return false;
}

/// The end of the run of frames from `first` that are near a tone, and their mean distance from it.
static int run_end(const sc_pitch_track *track, int first, sc_chirp tone, double *error_hz)
{
    float errors[SC_PITCH_MOST_FRAMES];
    int end = first;
    for (; end < track->count; end++) {
        const double error =
            track->hz[end] - tone.hz - tone.hz_per_s * sc_pitch_track_time_s(track, end);
        if (!(fabs(error) < ROUGH_HZ))
            break;
        errors[end - first] = (float)error;
    }
    *error_hz = end > first ? sc_median(errors, end - first) : 0;
    return end;
}

static bool is_pulse(const sc_pitch_track *track, int first, int end)
{
    return first > 0 && end < track->count && end - first >= LEAST_PULSE_FRAMES &&
           end - first <= sc_pitch_track_frames(track, LONGEST_PULSE_MS);
}

/// The share of the frames that a picture with this sync would have, less a penalty for those that
/// it could not.
static double plausibility(const sc_pitch_track *track, double sync_hz, int side)
{
    int picture = 0, sync = 0, stray = 0;
    for (int n = 0; n < track->count; n++) {
        const double hz = SYNC_HZ + side * (track->hz[n] - sync_hz);
        if (hz > BLACK_HZ - ROUGH_HZ && hz < WHITE_HZ + ROUGH_HZ)
            picture++;
        else if (fabs(hz - SYNC_HZ) < ROUGH_HZ)
            sync++;
        else
            stray += !isnan(hz);
    }
    return 5 * sync > picture ? 0 : (picture + sync - 4.0 * stray) / track->count;
}

static double find_lines(const sc_pitch_track *track, int side, double *sync_hz)
{
    // A pulse is the most extreme pitch that lasts.
    double extreme_hz = INFINITY;
    for (int n = 0; n + LEAST_PULSE_FRAMES <= track->count; n++) {
        const float *hz = track->hz + n;
        if (fabsf(hz[1] - hz[0]) < ROUGH_HZ && fabsf(hz[1] - hz[2]) < ROUGH_HZ)
            extreme_hz = fmin(extreme_hz, side * (hz[0] + hz[1] + hz[2]) / 3);
    }
    const sc_chirp tone = {side * (extreme_hz + ROUGH_HZ / 4), 0};
    double sum_hz = 0;
    int frames = 0;
    for (int first = 0, end; first < track->count; first = end + 1) {
        double error_hz;
        end = run_end(track, first, tone, &error_hz);
        if (end - first > sc_pitch_track_frames(track, LONGEST_PULSE_MS))
            return 0;
        if (is_pulse(track, first, end)) {
            sum_hz += error_hz * (end - first);
            frames += end - first;
        }
    }
    *sync_hz = frames ? tone.hz + sum_hz / frames : 0;
    return frames ? plausibility(track, *sync_hz, side) : 0;
}

/// SSTV fades slowly, where speech comes in syllables, and Morse in dots.
static bool is_continuous(const sc_pitch_track *track)
{
    float power[SC_PITCH_MOST_FRAMES];
    memcpy(power, track->power, sizeof power);
    const float loud = sc_nth_smallest(power, track->count, track->count * 9 / 10);
    return sc_nth_smallest(power, track->count, track->count / 10) > 0.08f * loud;
}

static double strongest_hz(const sc_survey *survey, double near_hz)
{
    int peak = sc_survey_bin(near_hz);
    for (int bin = sc_survey_bin(near_hz - SEARCH_HZ); bin <= sc_survey_bin(near_hz + SEARCH_HZ);
         bin++)
        peak = survey->density[bin] > survey->density[peak] ? bin : peak;
    return sc_survey_hz(peak);
}

sc_sideband_signal sc_sideband_find(sc_transforms *transforms, const sc_window *window,
                                    const sc_survey *survey, double near_hz, int side)
{
    sc_sideband_signal signal = {SC_SIDEBAND_NONE, side ? side : 1, {0, 0}};
    const double peak_hz = strongest_hz(survey, near_hz);
    if (!sc_survey_occupied(survey, peak_hz, SEARCH_HZ / 2))
        return signal;
    sc_pitch_track track;
    sc_pitch_track_take(&track, transforms, window, survey->noise, LONG_FRAME, peak_hz - SEARCH_HZ,
                        peak_hz + SEARCH_HZ);
    if ((side >= 0 && find_header(window, &track, 1, &signal)) ||
        (side <= 0 && find_header(window, &track, -1, &signal)) || !is_continuous(&track))
        return signal;

    const double middle_hz = sc_pitch_track_quantile(&track, 0, track.count, 0.5);
    const double spread_hz = sc_pitch_track_quantile(&track, 0, track.count, 0.9) -
                             sc_pitch_track_quantile(&track, 0, track.count, 0.1);
    if (!(spread_hz < WHITE_HZ - SYNC_HZ + ROUGH_HZ))
        return signal;
    const bool moves =
        share_near(&track, 0, track.count, fit_leader(&track, 0, track.count)) < 0.85;
    const bool alone = sc_survey_power(survey, middle_hz, 900) >
                       0.8 * sc_survey_power(survey, middle_hz, 2 * SEARCH_HZ);
    if (moves && alone) {
        signal.evidence = SC_SIDEBAND_GUESS;
        signal.carrier.hz = middle_hz - signal.side * LEADER_HZ;
    }

    sc_pitch_track_take(&track, transforms, window, survey->noise, SHORT_FRAME, peak_hz - SEARCH_HZ,
                        peak_hz + SEARCH_HZ);
    double best = 0.7;
    for (int each = 1; each >= -1 && is_continuous(&track); each -= 2) {
        double sync_hz = 0;
        const double merit = side == -each ? 0 : find_lines(&track, each, &sync_hz);
        if (merit > best) {
            best = merit;
            signal = (sc_sideband_signal){SC_SIDEBAND_LINES, each, {sync_hz - each * SYNC_HZ, 0}};
        }
    }
    return signal;
}

sc_sideband_agreement sc_sideband_check(sc_transforms *transforms, const sc_window *window,
                                        const sc_survey *survey, sc_chirp carrier, int side)
{
    sc_sideband_agreement agreement = {0};
    const double middle_hz = carrier.hz + side * (SYNC_HZ + WHITE_HZ) / 2;
    if (!sc_survey_occupied(survey, middle_hz, SEARCH_HZ / 2))
        return agreement;
    sc_pitch_track track;
    sc_pitch_track_take(&track, transforms, window, survey->noise, LONG_FRAME,
                        middle_hz - SEARCH_HZ, middle_hz + SEARCH_HZ);
    const double reach_hz = (WHITE_HZ - SYNC_HZ) / 2 + 2 * BIT_SHIFT_HZ;
    agreement.fits = sc_pitch_track_quantile(&track, 0, track.count, 0.2) > middle_hz - reach_hz &&
                     sc_pitch_track_quantile(&track, 0, track.count, 0.8) < middle_hz + reach_hz;
    if (!agreement.fits)
        return agreement;

    sc_pitch_track_take(&track, transforms, window, survey->noise, SHORT_FRAME,
                        middle_hz - reach_hz, middle_hz + reach_hz);
    const sc_chirp sync = shifted(carrier, side * SYNC_HZ);
    const double density_hz = sc_survey_power(survey, middle_hz, reach_hz) / survey->noise + 1;
    const double newest_s = sc_window_time_s(SC_WINDOW - SC_WINDOW_MARGIN);
    for (int first = 0, end; first < track.count; first = end + 1) {
        double error_hz;
        end = run_end(&track, first, sync, &error_hz);
        const double time_s = sc_pitch_track_time_s(&track, (first + end - 1) / 2.0);
        if (is_pulse(&track, first, end) && time_s < newest_s && time_s >= newest_s - SC_HOP_S &&
            agreement.pulses < SC_SIDEBAND_MOST_PULSES) {
            agreement.pulse[agreement.pulses].time_s = time_s;
            agreement.pulse[agreement.pulses].variance_hz =
                PULSE_HZ * PULSE_HZ + PULSE_NOISE_HZ3 / density_hz / (end - first);
            agreement.pulse[agreement.pulses++].carrier_hz =
                carrier.hz + carrier.hz_per_s * time_s + error_hz;
        }
    }
    return agreement;
}
