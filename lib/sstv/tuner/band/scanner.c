// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/band/scanner.h"

#include "base/number.h"
#include "dsp/fft.h"
#include "dsp/median.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define WIDEST_BIN_HZ 190.0
/// Energy is summed over this much to each side: an SSTV sideband, or the heart of an FM signal.
#define BOX_HZ 1250.0
/// A radio's noise floor is flat over this much, and mostly free of signals.
#define FLOOR_WIDTH_HZ 64000.0
/// In standard deviations of the noise. FM at 35 dB-Hz stands at about 12.
#define LEAST_SIGNIFICANCE 5.0
/// A Hann window spills less than this share of a carrier past CARRIER_BINS.
#define LEAST_SPREAD 0.004

enum {
    CARRIER_BINS = 2,
    MOST_SIGNALS = 64,
    NEW_SCANS = 6,  ///< a signal is new for as long as a header lasts
    REST_SCANS = 3, ///< between looks at an old signal
};

typedef struct {
    int bin;
    double hz;
    bool modulated, passed;
} signal;

struct sc_scanner {
    sc_fft *fft;
    int size, box, low_bin, high_bin;
    double bin_hz, first_hz;
    float *taper, *re, *im;
    float *excess; ///< power over the floor, in floors, from the lowest frequency up
    int *age;      ///< scans for which the bin has been near a signal
    long *offered; ///< the scan in which it last was
    long scans;
    signal signals[MOST_SIGNALS];
    int count;
};

sc_scanner *sc_scanner_create(sc_band_view band, double low_hz, double high_hz, sc_error *error)
{
    sc_scanner *scanner = sc_allocate(1, sizeof *scanner, error);
    if (!scanner)
        return NULL;
    const int size = scanner->size = 1 << (int)ceil(log2(band.rate_hz / WIDEST_BIN_HZ));
    scanner->bin_hz = band.rate_hz / size;
    scanner->first_hz = band.centre_hz - band.rate_hz / 2;
    scanner->box = (int)(BOX_HZ / scanner->bin_hz);
    scanner->low_bin = (int)fmax(0, (low_hz - scanner->first_hz) / scanner->bin_hz);
    scanner->high_bin = (int)fmin(size - 1, (high_hz - scanner->first_hz) / scanner->bin_hz);
    scanner->scans = REST_SCANS;
    scanner->fft = sc_fft_create(size, error);
    scanner->taper = sc_allocate(size, 4 * sizeof(float), error);
    scanner->age = sc_allocate(size, sizeof(int), error);
    scanner->offered = sc_allocate(size, sizeof(long), error);
    if (!scanner->fft || !scanner->taper || !scanner->age || !scanner->offered) {
        sc_scanner_destroy(scanner);
        return NULL;
    }
    scanner->re = scanner->taper + size;
    scanner->im = scanner->re + size;
    scanner->excess = scanner->im + size;
    sc_hann(scanner->taper, size);
    for (int n = 1; n < size; n += 2) // puts 0 Hz in the middle bin
        scanner->taper[n] = -scanner->taper[n];
    return scanner;
}

void sc_scanner_destroy(sc_scanner *scanner)
{
    if (!scanner)
        return;
    sc_fft_destroy(scanner->fft);
    free(scanner->taper);
    free(scanner->age);
    free(scanner->offered);
    free(scanner);
}

static SC_MULTIVERSION(void, add_periodogram, (sc_scanner * scanner, const float *restrict samples),
                       (scanner, samples))
{
    float *restrict re = scanner->re, *restrict im = scanner->im, *restrict sum = scanner->excess;
    const float *restrict taper = scanner->taper;
    const int size = scanner->size;
#pragma omp simd
    for (int n = 0; n < size; n++) {
        re[n] = samples[2 * n] * taper[n];
        im[n] = samples[2 * n + 1] * taper[n];
    }
    sc_fft_forward(scanner->fft, re, im);
#pragma omp simd
    for (int n = 0; n < size; n++)
        sum[n] += re[n] * re[n] + im[n] * im[n];
}

static void take_floor_away(sc_scanner *scanner)
{
    int width = scanner->size;
    while (width * scanner->bin_hz > FLOOR_WIDTH_HZ)
        width /= 2;
    // Samples without noise still have rounding errors, which are no signals.
    float loudest = 1e-30f;
    for (int bin = 0; bin < scanner->size; bin++)
        loudest = scanner->excess[bin] > loudest ? scanner->excess[bin] : loudest;
    for (float *part = scanner->excess; part < scanner->excess + scanner->size; part += width) {
        memcpy(scanner->re, part, width * sizeof *part);
        const float floor_power = fmaxf(sc_median(scanner->re, width), 1e-9f * loudest);
        for (int bin = 0; bin < width; bin++)
            part[bin] = part[bin] / floor_power - 1;
    }
}

static signal describe(const sc_scanner *scanner, int middle, double least)
{
    const int low = sc_max(middle - scanner->box, 0);
    const int high = sc_min(middle + scanner->box, scanner->size - 1);
    int peak = low;
    for (int bin = low; bin <= high; bin++)
        peak = scanner->excess[bin] > scanner->excess[peak] ? bin : peak;
    // A lone carrier may be anywhere in the box that found it, so look about the peak.
    double spread = 0;
    for (int bin = sc_max(peak - scanner->box, 0);
         bin <= sc_min(peak + scanner->box, scanner->size - 1); bin++)
        spread += abs(bin - peak) > CARRIER_BINS ? scanner->excess[bin] : 0;
    return (signal){peak, scanner->first_hz + peak * scanner->bin_hz,
                    spread > fmax(0.6 * least, LEAST_SPREAD * scanner->excess[peak]), false};
}

static void list_signals(sc_scanner *scanner, int frames)
{
    const int size = scanner->size, box = scanner->box;
    float *boxed = scanner->re;
    for (int bin = scanner->low_bin; bin <= scanner->high_bin; bin++) {
        boxed[bin] = 0;
        for (int near = sc_max(bin - box, 0); near <= sc_min(bin + box, size - 1); near++)
            boxed[bin] += scanner->excess[near];
    }
    // Under a Hann window, neighbouring bins share their noise, which doubles a sum's variance.
    const double least = LEAST_SIGNIFICANCE * sqrt(2.0 * (2 * box + 1) / frames);
    for (int bin = scanner->low_bin; bin <= scanner->high_bin; bin++)
        scanner->age[bin] = boxed[bin] > least ? sc_min(scanner->age[bin] + 1, NEW_SCANS + 1) : 0;
    for (scanner->count = 0; scanner->count < MOST_SIGNALS;) {
        int best = scanner->low_bin;
        for (int bin = best; bin <= scanner->high_bin; bin++)
            best = boxed[bin] > boxed[best] ? bin : best;
        if (!(boxed[best] > least))
            break;
        signal found = describe(scanner, best, least);
        for (int bin = sc_max(sc_min(best, found.bin) - 2 * box, 0);
             bin <= sc_min(sc_max(best, found.bin) + 2 * box, size - 1); bin++)
            boxed[bin] = 0;
        found.bin = sc_clamp(found.bin, scanner->low_bin, scanner->high_bin);
        scanner->signals[scanner->count++] = found;
    }
}

void sc_scanner_scan(sc_scanner *scanner, sc_band_view band)
{
    const int frames = (int)(band.count / scanner->size);
    memset(scanner->excess, 0, scanner->size * sizeof(float));
    for (int frame = 0; frame < frames; frame++)
        add_periodogram(scanner, band.samples + 2 * (size_t)frame * scanner->size);
    take_floor_away(scanner);
    list_signals(scanner, frames);
    scanner->scans++;
}

void sc_scanner_skip(sc_scanner *scanner, double low_hz, double high_hz)
{
    for (signal *each = scanner->signals; each < scanner->signals + scanner->count; each++)
        each->passed |= each->hz >= low_hz && each->hz <= high_hz;
}

bool sc_scanner_next(sc_scanner *scanner, bool carriers, double *hz)
{
    signal *best = NULL;
    double best_merit = 0;
    for (signal *each = scanner->signals; each < scanner->signals + scanner->count; each++) {
        const bool fresh = scanner->age[each->bin] <= NEW_SCANS;
        const long rest = scanner->scans - scanner->offered[each->bin];
        if (each->passed || (!fresh && rest <= REST_SCANS) || !(each->modulated || carriers))
            continue;
        const double merit = 4 * each->modulated + 2 * fresh + 1 - 1.0 / (double)(rest + 2);
        if (merit > best_merit) {
            best = each;
            best_merit = merit;
        }
    }
    if (!best)
        return false;
    best->passed = true;
    for (int bin = sc_max(best->bin - scanner->box, 0);
         bin <= sc_min(best->bin + scanner->box, scanner->size - 1); bin++)
        scanner->offered[bin] = scanner->scans;
    *hz = best->hz;
    return true;
}
