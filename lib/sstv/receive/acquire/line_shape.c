// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/line_shape.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>

static const double most_offset_hz = SC_MOST_OFFSET_HZ + SC_TONE_SPACING_HZ;

/// The brief strengths, over those of noise, at one place in the line, averaged over the lines.
static SC_MULTIVERSION(void, fold,
                       (const sc_tone_bank *bank, const sc_pulse_train *train, int at_ms,
                        float *restrict excess),
                       (bank, train, at_ms, excess))
{
    const float scale = 1.0f / (SC_TONE_UNIT * SC_TONE_UNIT * (float)train->count);
    for (int tone = 0; tone < SC_TONES; tone++)
        excess[tone] = -1;
    for (int i = 0; i < train->count; i++) {
        const uint8_t *amplitude = sc_tone_bank_brief(bank, train->end_ms[i] + at_ms);
        for (int tone = 0; tone < SC_TONES; tone++)
            excess[tone] += scale * (float)(amplitude[tone] * amplitude[tone]);
    }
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
    for (int i = sc_max(tone - 3, 0); i <= sc_min(tone + 3, SC_TONES - 1); i++) {
        const double weight = fmax(excess[i] - 0.6 * excess[tone], 0);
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
        for (int at_ms = step; at_ms >= -30 && at_ms <= 8; at_ms += step) {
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
    const int black = sc_tone_at(band->black + train->offset_hz - 50);
    const int white = sc_min(sc_tone_at(band->white + train->offset_hz + 50), SC_TONES - 1);
    const int sync_ms = (int)ceil(sc_rhythm_of(train->mode).sync_length / SC_MS);
    const double noise = 1 / sqrt(train->count);
    // A steady tone spreads over this many of the bank's.
    const double spread = 1000.0 / SC_BRIEF_MS / SC_TONE_SPACING_HZ;
    double video = 0, at_sync = 0;
    int places = 0, empty = 0;
    for (int at_ms = SC_BRIEF_MS + 2 - (int)train->period_ms; at_ms < -sync_ms - 1; at_ms += 2) {
        float excess[SC_TONES];
        fold(bank, train, at_ms, excess);
        if (excess[strongest(excess, 0, sync_tone)] > 0.45 * peak + 2 * noise)
            return false;
        double here = 0;
        for (int tone = black; tone <= white; tone++)
            here += excess[tone] / spread;
        video += here;
        at_sync += excess[sync_tone];
        empty += here < 0.2 * peak - 2 * noise;
        places++;
    }
    return video > 0.4 * peak * places && at_sync < 0.2 * peak * places && 4 * empty < places;
}

/// The end of a pulse and the dark picture after it can pass for a higher pulse, a little later.
static bool lowest_nearby(const sc_tone_bank *bank, const sc_pulse_train *train, int tone,
                          float peak)
{
    for (int at_ms = -2 * SC_BRIEF_MS; at_ms <= SC_BRIEF_MS + 2; at_ms++) {
        float excess[SC_TONES];
        fold(bank, train, at_ms, excess);
        if (excess[strongest(excess, 0, tone - 3)] > peak)
            return false;
    }
    return true;
}

static bool fm_fits(const sc_tone_bank *bank, sc_pulse_train *train, const sc_rhythm *rhythm)
{
    float excess[SC_TONES];
    const double sync_ms = rhythm->sync_length / SC_MS;
    fold(bank, train, sync_ms < 8 ? 0 : -1, excess);
    const int tone = strongest(excess, train->tone - 2, train->tone + 2);
    const float peak = excess[tone];
    train->offset_hz = centre_hz(excess, tone) - rhythm->sync_hz;
    // A weak picture's own tones flicker like pulses, so a faint train must be the fuller.
    const int least_count = peak < 9 ? SC_TRAIN_LINES * 5 / 8 : 0;
    if (peak < 2 || train->count < least_count || fabs(train->offset_hz) > most_offset_hz)
        return false;
    const double error = (pulse_length_ms(bank, train, tone, peak) - sync_ms) / (0.4 + sync_ms / 8);
    train->misfit = error * error;
    return fabs(error) < 3 && lowest_nearby(bank, train, tone, peak) &&
           video_fits(bank, train, tone, peak);
}

/// One steady carrier, and a level that stands out at the pulse alone.
static bool am_fits(const sc_tone_bank *bank, sc_pulse_train *train, const sc_rhythm *rhythm)
{
    float excess[SC_TONES], carrier[SC_TONES] = {0};
    double peak = 0, rest = 0;
    const int period_ms = (int)train->period_ms;
    for (int at_ms = 0; at_ms > 3 - period_ms; at_ms--) {
        double level = 0;
        for (int i = 0; i < train->count; i++)
            level += sc_tone_bank_level(bank, train->end_ms[i] + at_ms);
        peak = at_ms == 0 ? level : peak;
        rest = at_ms <= -3 ? fmax(rest, level) : 0;
        fold(bank, train, at_ms, excess);
        for (int tone = 0; tone < SC_TONES; tone++)
            carrier[tone] += excess[tone] / (float)period_ms;
    }
    const int tone = strongest(carrier, 0, SC_TONES - 1);
    train->offset_hz = centre_hz(carrier, tone) - rhythm->sync_hz;
    train->misfit = 0;
    return peak > 1.15 * rest && carrier[tone] > 2 && fabs(train->offset_hz) < most_offset_hz;
}

bool sc_line_shape_fits(const sc_tone_bank *bank, sc_pulse_train *train)
{
    const sc_rhythm rhythm = sc_rhythm_of(train->mode);
    const double clock_error = train->period_ms * SC_MS / rhythm.period - 1;
    if (fabs(clock_error) > rhythm.tolerance ||
        !(rhythm.am ? am_fits : fm_fits)(bank, train, &rhythm))
        return false;
    train->misfit += pow(3 * clock_error / rhythm.tolerance, 2);
    return true;
}
