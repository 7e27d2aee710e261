// SPDX-License-Identifier: GPL-3.0-or-later
// Baseband with a known answer, for the tests of the receiver's steps.
#pragma once

#include <cmath>
#include <complex>
#include <functional>
#include <memory>
#include <random>
#include <vector>

extern "C" {
#include "sstv/header.h"
#include "sstv/receive/restore/passage.h"
#include "sstv/receive/sync/time_base.h"
}

namespace known
{

using samples = std::vector<std::complex<float>>;
using baseband = std::unique_ptr<sc_baseband, decltype(&sc_baseband_destroy)>;

constexpr double rate_hz = SC_BASEBAND_RATE_HZ;

inline const sc_sstv_mode *mode_named(const char *name)
{
    return sc_sstv_received_mode_named(name, nullptr);
}

/// Every row is this: smooth, and different in each part. `across` is from 0 to 1.
inline double level_at(double across)
{
    return 128 + 90 * std::sin(2 * M_PI * 3 * across * across);
}

/// An FM transmitter of unit power, which notes where it put each pulse.
struct sender {
    double offset_hz = 0, speed = 1, pixel_stretch = 1, pause_ms = 0;
    bool resets_phase = false;
    double grain = 0; ///< in levels: fine detail that differs from row to row
    samples signal;
    std::vector<double> pulses;
    double now = 0, turns = 0;

    void tone(double hz, double ms)
    {
        const double step = (hz * speed + offset_hz - SC_CENTRE_HZ) / rate_hz,
                     end = now + ms * SC_MS / speed;
        for (auto n = static_cast<double>(signal.size()); n < end; n++)
            signal.push_back(std::polar(
                1.0f, static_cast<float>(2 * M_PI * std::fmod(turns + step * (n - now), 1))));
        turns += step * (end - now);
        now = end;
    }

    void silence(double ms)
    {
        now += ms * SC_MS;
        signal.resize(static_cast<size_t>(std::ceil(now)));
    }

    void play(const std::function<void(sc_sstv_tones *)> &add)
    {
        const auto tones = std::make_unique<sc_sstv_tones>();
        add(tones.get());
        for (int i = 0; i < tones->count; i++)
            tone(tones->tone[i].hz, tones->tone[i].ms);
    }

    void header(const sc_sstv_mode *mode)
    {
        play([&](sc_sstv_tones *tones) {
            sc_sstv_add_header(tones, mode);
            sc_sstv_add_lead_sync(tones, mode);
        });
    }

    void cycles(const sc_sstv_mode *mode, int count)
    {
        const sc_sstv_band &band = *mode->band;
        for (int i = 0; i < count * mode->segment_count; i++) {
            const sc_sstv_segment &segment = mode->segments[i % mode->segment_count];
            if (segment.kind == SC_SSTV_SYNC) {
                tone(band.black, pause_ms);
                pulses.push_back(now);
            }
            if (resets_phase)
                turns = -SC_CENTRE_HZ * now / rate_hz;
            if (segment.kind != SC_SSTV_SCAN)
                tone(segment.kind == SC_SSTV_SYNC ? band.sync : segment.hz, segment.ms);
            for (int x = 0; segment.kind == SC_SSTV_SCAN && x < mode->width; x++)
                tone(band.black +
                         (band.white - band.black) / 255 *
                             (level_at((x + 0.5) / mode->width) + grain * std::sin(now * now)),
                     pixel_stretch * segment.ms / mode->width);
        }
    }

    /// A second's silence, these cycles with no header, and another second's.
    sender &picture(const sc_sstv_mode *mode, int count)
    {
        silence(1000);
        cycles(mode, count);
        silence(1000);
        return *this;
    }

    /// The lines as the sync separator would give them, each up to `error` samples out.
    std::unique_ptr<sc_time_base> rough_lines(const sc_sstv_mode *mode, double error = 0) const
    {
        auto base = std::make_unique<sc_time_base>();
        sc_time_base_start(base.get(), mode, {});
        for (size_t i = 0; i < pulses.size(); i++) {
            const sc_sstv_line line = {
                pulses[i] + error * std::sin(static_cast<double>(i * i)),
                static_cast<float>(offset_hz + mode->band->sync * (speed - 1)), 6, true};
            sc_time_base_add(base.get(), static_cast<int>(i), &line);
        }
        return base;
    }

    sc_passage passage(double pulse_snr_db) const
    {
        return {std::llround(pulses.front()),
                std::llround(pulses.back()),
                pulses[2] - pulses[1],
                30,
                pulse_snr_db,
                0};
    }
};

/// The SNR is in 2500 Hz.
inline samples noisy(samples signal, double snr_db)
{
    std::mt19937 random(1);
    std::normal_distribution<float> noise(
        0, static_cast<float>(std::sqrt(rate_hz / 5000 / std::pow(10, snr_db / 10))));
    for (auto &sample : signal) {
        const float re = noise(random);
        sample += std::complex<float>(re, noise(random));
    }
    return signal;
}

inline samples with_echo(samples signal, size_t delay, std::complex<float> gain)
{
    for (size_t i = signal.size() - 1; i >= delay; i--)
        signal[i] += gain * signal[i - delay];
    return signal;
}

/// `each_block` is called as a live receiver would be.
inline void pour(
    const samples &signal, sc_baseband *history, const std::function<void()> &each_block = [] {})
{
    for (size_t at = 0; at + SC_BLOCK <= signal.size(); at += SC_BLOCK) {
        sc_baseband_block block;
        for (size_t i = 0; i < SC_BLOCK; i++) {
            block.re[i] = signal[at + i].real();
            block.im[i] = signal[at + i].imag();
        }
        sc_baseband_append(history, &block, 0);
        each_block();
    }
}

inline baseband empty_history()
{
    return {sc_baseband_create(120, nullptr), sc_baseband_destroy};
}

inline baseband history_of(const samples &signal)
{
    baseband history = empty_history();
    pour(signal, history.get());
    return history;
}

} // namespace known
