// SPDX-License-Identifier: GPL-3.0-or-later
// The signal is made at one fixed rate about the middle of the voice band, and a long filter
// confines it to that band. It is then so oversampled that a short one can interpolate it to the
// output's rate, where an oscillator moves it up.
#include "sstv/transmit/synthesizer.h"

#include "base/number.h"
#include "dsp/fir_design.h"
#include "dsp/oscillator.h"
#include "kernels/convolve.h"
#include "kernels/upconvert.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BASEBAND_HZ = 16000,
    CENTRE_HZ = 1900,
    REACH = 95, // flat to 1400 Hz from the centre, and 60 dB down from 1700 Hz
    TAPS = 2 * REACH + 1,
    LEAD = SC_UPCONVERT_TAPS / 2 - 1, // from the interpolator's first tap to its output's place
    CAPACITY = 2 * TAPS + SC_SYNTHESIZER_LONGEST_SPAN_MS * BASEBAND_HZ / 1000,
};

static const double cutoff_hz = 1550, stop_band_db = 60, images_db = 90;
static const double fade_s = 0.002; // a sudden start or stop would click on the next channel

/// One unbroken transmission. Times are in baseband samples.
typedef struct {
    double added;     ///< the length of all the spans
    double to_sample; ///< from there to the next baseband sample
    double phase;     ///< in turns
    double area;      ///< under the amplitude, since the last baseband sample
    uint64_t dropped; ///< filtered samples that have left the buffer
    int held;
    uint64_t read; ///< output samples
    double end;    ///< in output samples; infinite until closed
} transmission;

struct sc_synthesizer {
    double rate_hz;
    sc_upconversion output; ///< at the first sample
    transmission now;
    uint32_t phases[CAPACITY];
    float amplitudes[CAPACITY];
    float unfiltered[2][TAPS + CAPACITY + SC_CONVOLVE_SLACK]; ///< I and Q, after TAPS - 1 old ones
    int unwanted; ///< the filter's first outputs, which come before the signal
    float baseband[2][CAPACITY];
    float taps[TAPS];
    float interpolator[SC_UPCONVERT_PHASES * SC_UPCONVERT_TAPS];
};

static void design_filters(sc_synthesizer *synthesizer)
{
    const double width = 2 * cutoff_hz / BASEBAND_HZ;
    for (int tap = -REACH; tap <= REACH; tap++)
        synthesizer->taps[REACH + tap] =
            (float)(width * sc_sinc(width * tap) * sc_kaiser(tap / (REACH + 1.0), stop_band_db));
    for (int phase = 0; phase < SC_UPCONVERT_PHASES; phase++)
        for (int tap = 0; tap < SC_UPCONVERT_TAPS; tap++) {
            const double offset = tap - LEAD - (double)phase / SC_UPCONVERT_PHASES;
            synthesizer->interpolator[phase * SC_UPCONVERT_TAPS + tap] =
                (float)(sc_sinc(offset) * sc_kaiser(offset / (LEAD + 1), images_db));
        }
}

sc_synthesizer *sc_synthesizer_create(double rate_hz, bool analytic, sc_error *error)
{
    if (!sc_check_range("the sample rate", rate_hz, 8000, 192000, "Hz", error))
        return NULL;
    sc_synthesizer *synthesizer = sc_allocate(1, sizeof *synthesizer, error);
    if (!synthesizer)
        return NULL;
    synthesizer->rate_hz = rate_hz;
    synthesizer->output = (sc_upconversion){
        .taps = synthesizer->interpolator,
        // Half a phase, so that the nearest is taken.
        .place = (uint64_t)1 << (SC_UPCONVERT_FRACTION_BITS - SC_UPCONVERT_PHASE_BITS - 1),
        .stride = (uint64_t)llround(ldexp(BASEBAND_HZ / rate_hz, SC_UPCONVERT_FRACTION_BITS)),
        .step = sc_oscillator_phase(CENTRE_HZ / rate_hz + 0x1p-33),
        .analytic = analytic,
    };
    design_filters(synthesizer);
    sc_synthesizer_reset(synthesizer);
    return synthesizer;
}

void sc_synthesizer_destroy(sc_synthesizer *synthesizer)
{
    free(synthesizer);
}

void sc_synthesizer_reset(sc_synthesizer *synthesizer)
{
    synthesizer->now = (transmission){.end = INFINITY};
    synthesizer->unwanted = REACH - LEAD;
    for (int part = 0; part < 2; part++)
        memset(synthesizer->unfiltered[part], 0, (TAPS - 1) * sizeof(float));
}

/// Of the next output sample, in `baseband`. The products may wrap, but their difference is small.
static uint64_t next_place(const sc_synthesizer *synthesizer)
{
    return synthesizer->output.place + synthesizer->now.read * synthesizer->output.stride -
           (synthesizer->now.dropped << SC_UPCONVERT_FRACTION_BITS);
}

static void drop_used(sc_synthesizer *synthesizer)
{
    transmission *now = &synthesizer->now;
    const int used = (int)(next_place(synthesizer) >> SC_UPCONVERT_FRACTION_BITS);
    now->held -= used;
    now->dropped += (uint64_t)used;
    for (int part = 0; part < 2; part++)
        memmove(synthesizer->baseband[part], synthesizer->baseband[part] + used,
                (size_t)now->held * sizeof(float));
}

/// Takes `count` of the phases and amplitudes through the filter, to the end of `baseband`.
static void filter(sc_synthesizer *synthesizer, int count)
{
    drop_used(synthesizer);
    sc_oscillator_polar(synthesizer->phases, synthesizer->amplitudes,
                        synthesizer->unfiltered[0] + TAPS - 1,
                        synthesizer->unfiltered[1] + TAPS - 1, (size_t)count);
    const int skipped = sc_min(count, synthesizer->unwanted);
    for (int part = 0; part < 2; part++) {
        float *in = synthesizer->unfiltered[part];
        sc_convolve(synthesizer->taps, TAPS, SC_TAPS_ALIKE, in + skipped,
                    synthesizer->baseband[part] + synthesizer->now.held, (size_t)(count - skipped));
        memmove(in, in + count, (TAPS - 1) * sizeof *in);
    }
    synthesizer->unwanted -= skipped;
    synthesizer->now.held += count - skipped;
}

/// Integrates the phase and the amplitude exactly, so an edge may fall anywhere between samples.
/// Returns the number of samples that fell in the tone.
SC_INLINE int add_tone(transmission *now, double hz, double amplitude, double length,
                       uint32_t *phases, float *amplitudes)
{
    const double turns_per_sample = (hz - CENTRE_HZ) * (1.0 / BASEBAND_HZ);
    const int count = (int)(length - now->to_sample + 1);
    const uint64_t step = (uint64_t)(int64_t)(turns_per_sample * 0x1p48);
    uint64_t phase = (uint64_t)(int64_t)((now->phase + turns_per_sample * now->to_sample) * 0x1p48);
    for (int i = 0; i < count; i++, phase += step) {
        phases[i] = (uint32_t)(phase >> 16);
        amplitudes[i] = (float)amplitude;
    }
    if (count > 0)
        amplitudes[0] = (float)(now->area + amplitude * now->to_sample);
    now->phase += turns_per_sample * length;
    now->to_sample += count - length;
    now->area = count > 0 ? amplitude * (1 - now->to_sample) : now->area + amplitude * length;
    return count;
}

void sc_synthesizer_add(sc_synthesizer *synthesizer, const sc_sstv_band *band, const float *values,
                        int count, double ms)
{
    const double length = ms * BASEBAND_HZ / 1000;
    const bool am = band->am_carrier_hz > 0;
    transmission now = synthesizer->now;
    if (am && now.added == 0)
        now.to_sample = 0.5; // an amplitude is a mean, which belongs to its middle
    int made = 0;
    for (int i = 0; i < count; i++)
        made +=
            add_tone(&now, am ? band->am_carrier_hz : values[i], am ? values[i] : 1, length / count,
                     synthesizer->phases + made, synthesizer->amplitudes + made);
    now.phase -= floor(now.phase);
    now.added += length;
    synthesizer->now = now;
    filter(synthesizer, made);
}

/// Shapes any of the `count` samples about to be given that lie near an end of the transmission.
static void fade(const sc_synthesizer *synthesizer, float *samples, size_t count)
{
    const transmission *now = &synthesizer->now;
    const double length = fade_s * synthesizer->rate_hz, first = (double)now->read;
    if (first >= length && now->end - first - (double)count >= length)
        return;
    const size_t floats = synthesizer->output.analytic ? 2 : 1;
    for (size_t i = 0; i < count; i++) {
        const double risen = fmin(first + (double)i, now->end - first - (double)i) / length;
        for (size_t part = 0; risen < 1 && part < floats; part++)
            samples[floats * i + part] *= (float)(0.5 - 0.5 * cos(M_PI * risen));
    }
}

size_t sc_synthesizer_read(sc_synthesizer *synthesizer, float amplitude, float *samples,
                           size_t count)
{
    transmission *now = &synthesizer->now;
    sc_upconversion output = synthesizer->output;
    output.place = next_place(synthesizer);
    output.phase = (uint32_t)now->read * output.step;
    output.amplitude = amplitude;
    const uint64_t limit = (uint64_t)sc_max(now->held - SC_UPCONVERT_TAPS + 1, 0)
                           << SC_UPCONVERT_FRACTION_BITS;
    const uint64_t ready =
        output.place < limit ? (limit - output.place - 1) / output.stride + 1 : 0;
    count = (size_t)fmin(fmin((double)count, (double)ready), fmax(now->end - (double)now->read, 0));
    sc_upconvert(&output, synthesizer->baseband[0], synthesizer->baseband[1], samples, count);
    fade(synthesizer, samples, count);
    now->read += count;
    return count;
}

double sc_synthesizer_backlog_s(const sc_synthesizer *synthesizer)
{
    return synthesizer->now.added / BASEBAND_HZ -
           (double)synthesizer->now.read / synthesizer->rate_hz;
}

void sc_synthesizer_close(sc_synthesizer *synthesizer, bool at_once)
{
    transmission *now = &synthesizer->now;
    if (isinf(now->end)) {
        now->end = round(now->added * synthesizer->rate_hz / BASEBAND_HZ);
        const int silence = REACH + SC_UPCONVERT_TAPS;
        memset(synthesizer->amplitudes, 0, silence * sizeof(float));
        filter(synthesizer, silence);
    }
    if (at_once)
        now->end = fmin(now->end, (double)now->read + ceil(fade_s * synthesizer->rate_hz));
}
