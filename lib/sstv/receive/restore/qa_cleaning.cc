// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/qa_signal.h"

#include <boost/test/unit_test.hpp>

extern "C" {
#include "sstv/receive/restore/carrier_canceller.h"
#include "sstv/receive/restore/cleaning.h"
#include "sstv/receive/restore/fading_equaliser.h"
#include "sstv/receive/restore/harmonic_canceller.h"
#include "sstv/receive/restore/room_equaliser.h"
#include "sstv/receive/restore/roughness.h"
#include "sstv/receive/sync/time_fit.h"
}

BOOST_AUTO_TEST_SUITE(cleaning)

static const sc_sstv_mode *martin()
{
    return known::mode_named("martin2");
}

static const known::sender &sent()
{
    static const known::sender sender = known::sender{0, 1, 1, 0, false, 60}.picture(martin(), 32);
    return sender;
}

/// The RMS error, in radians, of the phase gained in each millisecond.
static double turn_error(const sc_baseband *signal)
{
    const auto at = [&](size_t i) {
        return std::complex<float>(signal->re[i], signal->im[i]) * std::conj(sent().signal[i]);
    };
    const auto first = static_cast<size_t>(sent().pulses[4]),
               end = static_cast<size_t>(sent().pulses[28]);
    double sum = 0;
    for (size_t i = first; i < end; i++)
        sum += std::pow(std::arg(at(i + SC_MS) * std::conj(at(i))), 2);
    return std::sqrt(sum / static_cast<double>(end - first));
}

/// The share of that error which a cleaner leaves. It must leave a sound signal alone.
static double error_left(sc_cleaner *clean, const known::samples &spoilt)
{
    const auto sound = known::history_of(known::noisy(sent().signal, 20)),
               signal = known::history_of(known::noisy(spoilt, 50));
    const sc_passage passage = sent().passage(10), sound_passage = sent().passage(30);
    const double before = turn_error(signal.get());
    BOOST_TEST(!clean(sound.get(), &sound_passage));
    BOOST_TEST(clean(signal.get(), &passage));
    return turn_error(signal.get()) / before;
}

static std::complex<float> tone_at(double hz, size_t sample)
{
    return std::complex<float>(
        std::polar(1.0, 2 * M_PI * hz * static_cast<double>(sample) / known::rate_hz));
}

static known::samples with_carrier()
{
    known::samples signal = sent().signal;
    for (size_t i = 0; i < signal.size(); i++)
        signal[i] += 0.5f * tone_at(1750 - SC_CENTRE_HZ, i);
    return signal;
}

BOOST_AUTO_TEST_CASE(a_carrier_is_cancelled)
{
    BOOST_TEST(error_left(sc_cancel_carriers, with_carrier()) < 0.1);
}

BOOST_AUTO_TEST_CASE(a_rooms_echoes_are_undone)
{
    BOOST_TEST(error_left(sc_equalise_room, known::with_echo(sent().signal, 62, {0.3f, 0.3f})) <
               0.4);
}

BOOST_AUTO_TEST_CASE(an_echo_that_keeps_turning_is_undone)
{
    known::samples signal = sent().signal;
    for (size_t i = 8; i < signal.size(); i++)
        signal[i] += 0.5f * tone_at(0.2, i) * sent().signal[i - 8];
    BOOST_TEST(error_left(sc_equalise_fading, signal) < 0.75);
}

BOOST_AUTO_TEST_CASE(a_second_harmonic_is_cancelled)
{
    known::samples signal = sent().signal;
    for (size_t i = 1; i < signal.size(); i++) {
        const double hz =
            SC_CENTRE_HZ + std::arg(sent().signal[i] * std::conj(sent().signal[i - 1])) *
                               known::rate_hz / (2 * M_PI);
        if (2 * hz < 3600) // the front end shuts out the rest
            signal[i] += 0.2f * signal[i] * signal[i] * tone_at(SC_CENTRE_HZ, i);
    }
    BOOST_TEST(error_left(sc_cancel_harmonics, signal) < 0.7);
}

BOOST_AUTO_TEST_CASE(roughness_rises_with_noise_and_with_ragged_timing)
{
    const auto roughness = [](double snr_db, double timing_error) {
        known::sender smooth;
        const auto signal =
            known::history_of(known::noisy(smooth.picture(martin(), 32).signal, snr_db));
        return sc_roughness(signal.get(), smooth.rough_lines(martin(), timing_error).get());
    };
    BOOST_TEST(roughness(20, 0) > 3 * roughness(40, 0));
    BOOST_TEST(roughness(40, 3) > 3 * roughness(40, 0));
}

BOOST_AUTO_TEST_CASE(only_a_step_that_helps_is_kept_and_named)
{
    for (const bool spoilt : {false, true}) {
        const auto heard =
            known::history_of(known::noisy(spoilt ? with_carrier() : sent().signal, 25));
        sc_report report{};
        const known::baseband cleaned(
            sc_clean_and_fit(heard.get(), 0, sent().rough_lines(martin(), 2).get(), &report),
            sc_baseband_destroy);
        BOOST_TEST(static_cast<bool>(cleaned) == spoilt);
        BOOST_TEST(report.faults == std::string(spoilt ? "carrier" : ""));
    }
}

BOOST_AUTO_TEST_SUITE_END()
