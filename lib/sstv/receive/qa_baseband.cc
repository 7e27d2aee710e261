// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/qa_signal.h"

#include <boost/test/unit_test.hpp>

extern "C" {
#include "sstv/receive/front_end.h"
#include "sstv/receive/polar.h"
}

BOOST_AUTO_TEST_SUITE(baseband)

BOOST_AUTO_TEST_CASE(the_front_end_gives_a_tones_level_and_phase_at_any_rate)
{
    for (const double rate_hz : {8000.0, 11025.0, 48000.0}) {
        std::vector<float> audio(static_cast<size_t>(rate_hz));
        for (size_t i = 0; i < audio.size(); i++)
            audio[i] = static_cast<float>(
                0.2 + 0.5 * std::cos(2 * M_PI * 1234 * static_cast<double>(i) / rate_hz));
        sc_front_end *front_end = sc_front_end_create(rate_hz, false, nullptr);
        size_t taken = 0;
        for (int n = 0; n < 4000; n += SC_BLOCK) {
            taken += sc_front_end_write(front_end, &audio[taken], audio.size() - taken);
            const sc_baseband_block *block = sc_front_end_read(front_end);
            BOOST_REQUIRE(block);
            const auto due = std::polar(0.5, 2 * M_PI * (1234 - SC_CENTRE_HZ) * n / known::rate_hz);
            BOOST_TEST((n < 400 ||
                        std::abs(std::complex<double>(block->re[0], block->im[0]) - due) < 0.01),
                       rate_hz);
        }
        sc_front_end_destroy(front_end);
    }
}

BOOST_AUTO_TEST_CASE(a_tone_is_measured_and_its_mirror_image_is_on_the_other_side)
{
    known::sender sent;
    sent.tone(1237, 500);
    const auto history = known::history_of(known::noisy(sent.signal, 25));
    const sc_baseband mirrored = sc_baseband_view(history.get(), true);
    BOOST_TEST(std::abs(sc_baseband_tune(history.get(), 100, 400, 1200) - 1237) < 1);
    BOOST_TEST(std::abs(sc_baseband_tune(&mirrored, 100, 400, 2 * SC_CENTRE_HZ - 1200) -
                        (2 * SC_CENTRE_HZ - 1237)) < 1);
    BOOST_TEST(std::abs(sc_baseband_amplitude(history.get(), 100, 400) - 1) < 0.02);
    BOOST_TEST(sc_baseband_amplitude(history.get(), 9000, 400) == 0);
}

BOOST_AUTO_TEST_CASE(frequency_and_envelope_give_the_baseband_back)
{
    known::sender sent;
    sent.cycles(known::mode_named("martin2"), 4);
    const auto history = known::history_of(known::noisy(sent.signal, 5));
    sc_to_polar there{};
    sc_from_polar back{};
    sc_baseband_block in, out;
    std::complex<float> turn;
    for (int64_t at = 0; at < history->end; at += SC_BLOCK) {
        sc_polar_block polar;
        sc_baseband_copy(history.get(), at, SC_BLOCK, in.re, in.im);
        sc_polar_of(&there, &in, &polar);
        sc_baseband_of(&back, &polar, &out);
        const auto ratio =
            std::complex<float>(out.re[9], out.im[9]) / std::complex<float>(in.re[9], in.im[9]);
        turn = at == 0 ? ratio : turn;
        BOOST_TEST(std::abs(ratio - turn) + std::abs(std::abs(ratio) - 1) < 1e-3);
    }
}

BOOST_AUTO_TEST_SUITE_END()
