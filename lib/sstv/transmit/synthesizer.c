// SPDX-License-Identifier: GPL-3.0-or-later
// The signal is made at one fixed rate about the middle of the voice band. A single polyphase
// filter then both confines it to that band and resamples it, and an oscillator moves it up.
#include "sstv/transmit/synthesizer.h"

#include "dsp/fir_design.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum {
    BASEBAND_HZ = 16000,
    CENTRE_HZ = 1900,
    TAPS = 192, // flat to 1400 Hz from the centre, and 60 dB down from 1700 Hz
    PHASES = 128,
    CAPACITY = 2 * TAPS + SC_SYNTHESIZER_LONGEST_SPAN_MS * BASEBAND_HZ / 1000,
};

static const double cutoff_hz = 1550, stop_band_db = 60;
static const double fade_s = 0.002; // a sudden start or stop would click on the next channel

/// One unbroken transmission. Times are in baseband samples.
typedef struct {
    double added;     ///< the length of all the spans
    double to_sample; ///< from there to the next baseband sample
    double phase;     ///< in turns
    double area;      ///< under the amplitude, since the last baseband sample
    uint64_t dropped; ///< baseband samples that have left the buffer
    int held;
    uint64_t read;          ///< output samples
    double end;             ///< in output samples; infinite until closed
    double complex carrier; ///< moves the baseband up to the centre
} transmission;

struct sc_synthesizer {
    double rate_hz;
    bool analytic;
    transmission now;
    float baseband[2][CAPACITY]; ///< I and Q
    float taps[PHASES + 1][TAPS];
};

static void design_filter(float taps[PHASES + 1][TAPS])
{
    const double width = 2 * cutoff_hz / BASEBAND_HZ, half = TAPS / 2.0;
    for (int phase = 0; phase <= PHASES; phase++)
        for (int tap = 0; tap < TAPS; tap++) {
            const double offset = tap + 1 - half - (double)phase / PHASES;
            taps[phase][tap] =
                (float)(width * sc_sinc(width * offset) * sc_kaiser(offset / half, stop_band_db));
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
    synthesizer->analytic = analytic;
    design_filter(synthesizer->taps);
    sc_synthesizer_reset(synthesizer);
    return synthesizer;
}

void sc_synthesizer_destroy(sc_synthesizer *synthesizer)
{
    free(synthesizer);
}

static void add_silence(sc_synthesizer *synthesizer, int count)
{
    for (int part = 0; part < 2; part++)
        memset(synthesizer->baseband[part] + synthesizer->now.held, 0,
               (size_t)count * sizeof(float));
    synthesizer->now.held += count;
}

void sc_synthesizer_reset(sc_synthesizer *synthesizer)
{
    synthesizer->now = (transmission){.end = INFINITY, .carrier = 1};
    add_silence(synthesizer, TAPS / 2 - 1);
}

/// Of the next output sample, in baseband samples.
static double position(const sc_synthesizer *synthesizer)
{
    return (double)synthesizer->now.read * BASEBAND_HZ / synthesizer->rate_hz;
}

static void drop_used(sc_synthesizer *synthesizer)
{
    transmission *now = &synthesizer->now;
    const int used = (int)((uint64_t)position(synthesizer) - now->dropped);
    now->held -= used;
    now->dropped += (uint64_t)used;
    for (int part = 0; part < 2; part++)
        memmove(synthesizer->baseband[part], synthesizer->baseband[part] + used,
                (size_t)now->held * sizeof(float));
}

/// Integrates the phase and the amplitude exactly, so an edge may fall anywhere between samples.
static void add_tone(sc_synthesizer *synthesizer, double hz, double amplitude, double length)
{
    transmission *now = &synthesizer->now;
    const double turns_per_sample = (hz - CENTRE_HZ) / BASEBAND_HZ;
    while (now->to_sample <= length) {
        now->phase += turns_per_sample * now->to_sample;
        now->phase -= floor(now->phase);
        now->area += amplitude * now->to_sample;
        const float angle = (float)(2 * M_PI * now->phase), size = (float)now->area;
        synthesizer->baseband[0][now->held] = size * cosf(angle);
        synthesizer->baseband[1][now->held++] = size * sinf(angle);
        length -= now->to_sample;
        now->to_sample = 1;
        now->area = 0;
    }
    now->phase += turns_per_sample * length;
    now->area += amplitude * length;
    now->to_sample -= length;
}

void sc_synthesizer_add(sc_synthesizer *synthesizer, const sc_sstv_band *band, const float *values,
                        int count, double ms)
{
    const double length = ms * BASEBAND_HZ / 1000;
    const bool am = band->am_carrier_hz > 0;
    if (am && synthesizer->now.added == 0)
        synthesizer->now.to_sample = 0.5; // an amplitude is a mean, which belongs to its middle
    drop_used(synthesizer);
    for (int i = 0; i < count; i++)
        add_tone(synthesizer, am ? band->am_carrier_hz : values[i], am ? values[i] : 1,
                 length / count);
    synthesizer->now.added += length;
}

static float fade(const sc_synthesizer *synthesizer)
{
    const double read = (double)synthesizer->now.read, left = synthesizer->now.end - read;
    const double risen = (read < left ? read : left) / (fade_s * synthesizer->rate_hz);
    return risen >= 1 ? 1 : (float)(0.5 - 0.5 * cos(M_PI * risen));
}

/// Always the unaligned kernel, so that the rounding does not depend on where the memory lies.
static float complex filter(const sc_synthesizer *synthesizer, double place)
{
    const int first = (int)place;
    const float *taps = synthesizer->taps[lrint((place - first) * PHASES)];
    float parts[2];
    for (int part = 0; part < 2; part++)
        volk_32f_x2_dot_prod_32f_u(&parts[part], synthesizer->baseband[part] + first, taps, TAPS);
    return parts[0] + parts[1] * I;
}

size_t sc_synthesizer_read(sc_synthesizer *synthesizer, float amplitude, float *samples,
                           size_t count)
{
    transmission *now = &synthesizer->now;
    const double complex turn = cexp(2 * M_PI * I * CENTRE_HZ / synthesizer->rate_hz);
    size_t done = 0;
    for (; done < count && (double)now->read < now->end; done++) {
        const double place = position(synthesizer) - (double)now->dropped;
        if ((int)place + TAPS > now->held)
            break;
        const float complex sample = filter(synthesizer, place) * (float complex)now->carrier *
                                     (amplitude * fade(synthesizer));
        *samples++ = crealf(sample);
        if (synthesizer->analytic)
            *samples++ = cimagf(sample);
        now->carrier *= turn;
        now->read++;
    }
    return done;
}

double sc_synthesizer_backlog_s(const sc_synthesizer *synthesizer)
{
    return (synthesizer->now.added - position(synthesizer)) / BASEBAND_HZ;
}

void sc_synthesizer_close(sc_synthesizer *synthesizer, bool at_once)
{
    transmission *now = &synthesizer->now;
    if (isinf(now->end)) {
        now->end = round(now->added * synthesizer->rate_hz / BASEBAND_HZ);
        drop_used(synthesizer);
        add_silence(synthesizer, TAPS / 2 + 2);
    }
    if (at_once)
        now->end = fmin(now->end, (double)now->read + ceil(fade_s * synthesizer->rate_hz));
}
