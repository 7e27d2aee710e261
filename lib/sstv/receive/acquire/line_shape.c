// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/line_shape.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>

enum {
    /// A longer pulse is best seen a millisecond before its end.
    LONG_PULSE_MS = 8,
    /// How far a pulse's length is followed, either side of its end.
    LENGTH_BEFORE_MS = 30,
    LENGTH_AFTER_MS = 8,
    /// Below its sync tone by more than this there is hum and rumble, which say nothing.
    WATCHED_BELOW_SYNC = 400 / SC_TONE_SPACING_HZ,
    /// A faint train, or one of an unusual form, must have so many of its pulses.
    FULL_TRAIN = SC_TRAIN_LINES * 5 / 8,
    AM_PULSE_MS = 3, ///< as the bank's level shows it
};

/// Most stations are within this of the right tuning, and a recording at the wrong sample rate is
/// seldom mistuned as well. Nor is its clock out by more than a sound card's.
static const double usual_offset_hz = 300, wrong_rate_offset_hz = 120, wrong_rate_tolerance = 0.003;

/// Strengths over noise, which has 1: of the faintest pulse, and of one that noise cannot flicker
/// to.
static const float least_peak = 2, strong_peak = 9;

/// Shares of the pulse's strength: the most at or below sync anywhere else in the line, the most at
/// sync on average, the least in the picture band on average, and what counts as nothing there.
static const double most_below = 0.45, most_at_sync = 0.2, least_video = 0.4, empty_video = 0.2;

/// A tone's frequency is the centre of what stands above this share of its peak.
static const double centre_share = 0.6;

/// An AM pulse's level over that of the blackest picture, at the least.
static const double least_am_ratio = 1.15;

/// In standard deviations: the most that a pulse's length may be out, and the end of a clock's
/// tolerance. In their squares: the cost of an unusual form.
static const double most_misfit = 3, unusual_misfit = 4;

double sc_train_tolerance(const sc_rhythm *rhythm, double speed)
{
    return speed == 1 ? rhythm->tolerance : wrong_rate_tolerance;
}

bool sc_train_offset_is_sought(const sc_rhythm *rhythm, double offset_hz, bool mirrored,
                               double speed)
{
    if (speed != 1)
        return fabs(offset_hz - rhythm->sync_hz * (speed - 1)) <= wrong_rate_offset_hz;
    // A narrow mode far off tune looks just like a wide one.
    return rhythm->sync_hz >= SC_CENTRE_HZ ? fabs(offset_hz) <= usual_offset_hz
                                           : sc_offset_is_sought(offset_hz, mirrored);
}

/// The brief strengths, over those of noise, at one place in the line, averaged over the lines.
static SC_MULTIVERSION(void, fold,
                       (const sc_tone_bank *bank, const sc_pulse_train *train, int at_ms,
                        float *restrict excess),
                       (bank, train, at_ms, excess))
{
    const float scale = 1.0f / (SC_TONE_UNIT * SC_TONE_UNIT * (float)train->count);
    int sum[SC_TONES] = {0};
    for (int i = 0; i < train->count; i++) {
        const uint8_t *amplitude = sc_tone_bank_brief(bank, train->end_ms[i] + at_ms);
        for (int tone = 0; tone < SC_TONES; tone++)
            sum[tone] += (uint16_t)(amplitude[tone] * amplitude[tone]);
    }
    for (int tone = 0; tone < SC_TONES; tone++)
        excess[tone] = scale * (float)sum[tone] - 1;
    for (int tone = 1; train->mirrored && tone < SC_TONES; tone++)
        excess[tone] = scale * (float)sum[SC_TONES - tone] - 1;
}

static int strongest(const float *excess, int lowest, int highest)
{
    int best = sc_clamp(lowest, 0, SC_TONES - 1);
    for (int tone = best; tone <= sc_min(highest, SC_TONES - 1); tone++)
        if (excess[tone] > excess[best])
            best = tone;
    return best;
}

static double centre_hz(const float *excess, int tone)
{
    double sum = 0, moment = 0;
    for (int i = sc_max(tone - 2, 0); i <= sc_min(tone + 2, SC_TONES - 1); i++) {
        const double weight = fmax(excess[i] - centre_share * excess[tone], 0);
        sum += weight;
        moment += weight * sc_tone_hz(i);
    }
    return sum > 0 ? moment / sum : sc_tone_hz(tone);
}

/// The time for which the tone is above half its amplitude, which is the pulse's own length.
static double pulse_length_ms(const sc_tone_bank *bank, const sc_pulse_train *train, int tone,
                              float peak)
{
    double length_ms = 0;
    for (int step = -1; step <= 1; step += 2) {
        float excess[SC_TONES], last = 1;
        for (int at_ms = step; at_ms >= -LENGTH_BEFORE_MS && at_ms <= LENGTH_AFTER_MS;
             at_ms += step) {
            fold(bank, train, at_ms, excess);
            const float amplitude = sqrtf(fmaxf(excess[tone] / peak, 0));
            length_ms += amplitude >= 0.5f ? 1 : (last - 0.5f) / (last - amplitude);
            if (amplitude < 0.5f)
                break;
            last = amplitude;
        }
    }
    return length_ms;
}

/// Between the pulses nothing is as low as sync, and the picture band is as full as the pulse.
static bool video_fits(const sc_tone_bank *bank, const sc_pulse_train *train, int sync_tone,
                       float peak)
{
    const sc_sstv_band *band = train->mode->band;
    const double sync_hz = band->sync + train->offset_hz;
    const int black = sc_tone_at(sync_hz + (band->black - band->sync) * train->speed) - 1;
    const int white =
        sc_min(sc_tone_at(sync_hz + (band->white - band->sync) * train->speed) + 1, SC_TONES - 1);
    const int sync_ms = (int)ceil(sc_rhythm_of(train->mode).sync_length / SC_MS / train->speed);
    const double noise = 2 / sqrt(train->count); // two standard deviations
    // A steady tone spreads over this many of the bank's.
    const double spread = 1000.0 / SC_BRIEF_MS / SC_TONE_SPACING_HZ;
    double video = 0, at_sync = 0;
    int places = 0, empty = 0;
    for (int at_ms = SC_BRIEF_MS + 2 - (int)train->period_ms; at_ms < -sync_ms - 1; at_ms += 2) {
        float excess[SC_TONES];
        fold(bank, train, at_ms, excess);
        if (excess[strongest(excess, sync_tone - WATCHED_BELOW_SYNC, sync_tone)] >
            most_below * peak + noise)
            return false;
        double here = 0;
        for (int tone = black; tone <= white; tone++)
            here += excess[tone] / spread;
        video += here;
        at_sync += excess[sync_tone];
        empty += here < empty_video * peak - noise;
        places++;
    }
    return video > least_video * peak * places && at_sync < most_at_sync * peak * places &&
           4 * empty < places;
}

/// The end of a pulse and the dark picture after it can pass for a higher pulse, a little later.
static bool lowest_nearby(const sc_tone_bank *bank, const sc_pulse_train *train, int tone,
                          float peak)
{
    for (int at_ms = -2 * SC_BRIEF_MS; at_ms <= SC_BRIEF_MS + 2; at_ms++) {
        float excess[SC_TONES];
        fold(bank, train, at_ms, excess);
        if (excess[strongest(excess, tone - WATCHED_BELOW_SYNC, tone - 2)] > peak)
            return false;
    }
    return true;
}

static bool fm_fits(const sc_tone_bank *bank, sc_pulse_train *train, const sc_rhythm *rhythm)
{
    float excess[SC_TONES];
    const int near = train->mirrored ? SC_TONES - train->tone : train->tone;
    fold(bank, train, rhythm->sync_length < LONG_PULSE_MS * SC_MS ? 0 : -1, excess);
    const int tone = strongest(excess, near - 1, near + 1);
    const float peak = excess[tone];
    train->offset_hz = centre_hz(excess, tone) - rhythm->sync_hz;
    // A weak picture's own tones flicker like pulses, and any upright edge is a train of them. So a
    // faint or unusual train must be the fuller, which also lets the usual one be found first.
    const bool unusual = train->mirrored || train->speed != 1 ||
                         fabs(train->offset_hz) > usual_offset_hz || sc_mode_is_rare(train->mode);
    if (peak < (unusual ? 2 * least_peak : least_peak) ||
        ((peak < strong_peak || unusual) && train->count < FULL_TRAIN) ||
        !sc_train_offset_is_sought(rhythm, train->offset_hz, train->mirrored, train->speed))
        return false;
    const double error = sc_pulse_length_misfit(
        pulse_length_ms(bank, train, tone, peak) * SC_MS * train->speed, rhythm->sync_length);
    train->misfit = error * error + (unusual ? unusual_misfit : 0);
    train->unusual = unusual;
    return fabs(error) < most_misfit && lowest_nearby(bank, train, tone, peak) &&
           video_fits(bank, train, tone, peak);
}

/// One steady carrier, and a level that stands out at the pulse alone.
static bool am_fits(const sc_tone_bank *bank, sc_pulse_train *train, const sc_rhythm *rhythm)
{
    float excess[SC_TONES], carrier[SC_TONES] = {0};
    double peak = 0, rest = 0;
    const int period_ms = (int)train->period_ms;
    for (int at_ms = 0; at_ms > AM_PULSE_MS - period_ms; at_ms--) {
        double level = 0;
        for (int i = 0; i < train->count; i++)
            level += sc_tone_bank_level(bank, train->end_ms[i] + at_ms);
        peak = at_ms == 0 ? level : peak;
        rest = at_ms <= -AM_PULSE_MS ? fmax(rest, level) : 0;
        fold(bank, train, at_ms, excess);
        for (int tone = 0; tone < SC_TONES; tone++)
            carrier[tone] += excess[tone] / (float)period_ms;
    }
    const int tone = strongest(carrier, 0, SC_TONES - 1);
    train->offset_hz = centre_hz(carrier, tone) - rhythm->sync_hz;
    train->misfit = 0;
    return peak > least_am_ratio * rest && carrier[tone] > least_peak &&
           fabs(train->offset_hz) < usual_offset_hz;
}

bool sc_line_shape_fits(const sc_tone_bank *bank, sc_pulse_train *train)
{
    const sc_rhythm rhythm = sc_rhythm_of(train->mode);
    const double clock_error = train->period_ms * SC_MS * train->speed / rhythm.period - 1;
    if (fabs(clock_error) > sc_train_tolerance(&rhythm, train->speed) ||
        !(rhythm.am ? am_fits : fm_fits)(bank, train, &rhythm))
        return false;
    train->misfit += pow(most_misfit * clock_error / rhythm.tolerance, 2);
    return true;
}
