// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/guard_bands.h"

#include "base/number.h"
#include "dsp/median.h"
#include "kernels/support/multiversion.h"
#include "kernels/turns.h"

#include <math.h>

enum { ROOM = SC_ROW_ROOM, PIECE = 48 * SC_MS, PIECES = 128 };

/// The middle of each band, from mid grey; its width; and the bandwidth of the signal's level.
static const double centre_hz[SC_GUARD_BANDS] = {-1400, 1400}, width_hz = 700, level_hz = 60;

/// The picture's own sidebands stay under this share of its power in a guard band.
static const float sideband_share = 0.05f;

/// A burst has so many times the power that the pulses' noise would give; and a band has bursts if
/// this share of the pieces have one.
static const double least_excess = 1.5, least_burst_share = 0.03;

/// The density of the noise among the tones, as a share of that of the burst.
static const float in_band_share = 0.5f;

/// The mean and the greatest power of a piece in the band about `hz`.
static void measure(const sc_baseband *signal, int64_t start, double hz, float *mean, float *most)
{
    float re[PIECE], im[PIECE];
    const int stages = sc_atrous_stages(width_hz / SC_BASEBAND_RATE_HZ), edge = 2 << stages;
    sc_baseband_mix(signal, start, PIECE, hz, re, im);
    sc_atrous_smooth(re, PIECE, 0, stages, re);
    sc_atrous_smooth(im, PIECE, 0, stages, im);
    *mean = *most = 0;
    for (int i = edge; i < PIECE - edge; i++) {
        const float power = re[i] * re[i] + im[i] * im[i];
        *mean += power / (float)(PIECE - 2 * edge);
        *most = power > *most ? power : *most;
    }
}

sc_guard_bands sc_survey_guard_bands(const sc_baseband *signal, const sc_time_base *base)
{
    const sc_sstv_band *tones = base->mode->band;
    const sc_rhythm *rhythm = &base->rhythm;
    const double passed_hz =
        sc_atrous_bandwidth(sc_atrous_stages(width_hz / SC_BASEBAND_RATE_HZ)) * SC_BASEBAND_RATE_HZ;
    const double room = fmax(base->period - rhythm->sync_length - PIECE - 2 * SC_MS, 0);
    sc_guard_bands found = {.snr_db = INFINITY};
    for (int band = 0; band < SC_GUARD_BANDS && !rhythm->am; band++) {
        float shares[PIECES];
        int bursts = 0;
        for (int i = 0; i < PIECES; i++) {
            const sc_timed_line *line =
                &base->line[base->first + (base->end - base->first) * i / PIECES];
            const int64_t start =
                llround(line->time + rhythm->sync_length + SC_MS + room * (i % 8) / 8);
            const double power =
                pow(sc_baseband_amplitude(signal, (double)start, PIECE), 2) + 1e-30;
            float mean = 0, most = 0;
            measure(signal, start,
                    (tones->black + tones->white) / 2 + line->offset_hz + centre_hz[band], &mean,
                    &most);
            shares[i] = (float)(mean / power);
            bursts += line->heard && mean > least_excess * line->noise * passed_hz &&
                      most > sideband_share * power;
        }
        found.bursts[band] = bursts > least_burst_share * PIECES;

        found.snr_db =
            fmin(found.snr_db,
                 -10 * log10(sc_median(shares, PIECES) * SC_NOISE_BAND_HZ / passed_hz + 1e-12));
    }
    return found;
}

// The analyser takes a scan to be of any length, even none, and so its arrays to be unfilled.
// NOLINTBEGIN(clang-analyzer-core.*)

SC_MULTIVERSION(void, sc_take_bursts,
                (sc_scan * scan, int band, float known, float *restrict noise),
                (scan, band, known, noise))
{
    const int count = sc_scan_samples(scan->filter), stages = sc_scan_stages(scan, width_hz);
    const float turns = (float)(centre_hz[band] / sc_scan_rate_hz(scan));
    float re[ROOM], im[ROOM], burst[ROOM], level[ROOM];
    for (int i = 0; i < count; i++) {
        re[i] = scan->re[i];
        im[i] = scan->im[i];
        sc_rotate(&re[i], &im[i], -turns * (float)i);
    }
    sc_atrous_smooth(re, count, 0, stages, re);
    sc_atrous_smooth(im, count, 0, stages, im);
    for (int i = 0; i < count; i++) {
        sc_rotate(&re[i], &im[i], turns * (float)i);
        const float x = scan->re[i] - re[i], y = scan->im[i] - im[i];
        burst[i] = re[i] * re[i] + im[i] * im[i];
        level[i] = x * x + y * y;
    }
    sc_atrous_smooth(level, count, 0, sc_scan_stages(scan, level_hz), level);
    sc_atrous_smooth(burst, count, 0, stages, burst);
    for (int i = 0; i < count; i++) {
        const float excess = sc_clampf(burst[i] - sideband_share * level[i], 0, INFINITY);
        const float share = excess / (burst[i] + 1e-30f);
        scan->re[i] -= share * re[i];
        scan->im[i] -= share * im[i];
        noise[i] += in_band_share * sc_clampf(excess / (float)width_hz - known, 0, INFINITY);
    }
}

// NOLINTEND(clang-analyzer-core.*)
