// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/qa_reception.h"

extern "C" {
#include "tv/amplifier.h"
}

namespace reception
{

namespace
{

constexpr size_t settled = 540000; // a frame

samples amplify(const samples &in, double gain, double fade, bool clamp)
{
    sc_video_amplifier *amplifier = sc_video_amplifier_create(rate_hz, nullptr);
    BOOST_REQUIRE(sc_video_amplifier_set_gain(amplifier, gain, nullptr));
    BOOST_REQUIRE(sc_video_amplifier_set_fade(amplifier, fade, nullptr));
    sc_video_amplifier_set_clamp(amplifier, clamp);
    samples out(in.size());
    sc_video_amplifier_run(amplifier, in.data(), out.data(), in.size());
    sc_video_amplifier_destroy(amplifier);
    return out;
}

} // namespace

BOOST_AUTO_TEST_SUITE(amplifier)

BOOST_AUTO_TEST_CASE(the_clamp_removes_hum_and_offset_only_when_it_is_on)
{
    const samples clean = encode("pal", 2);
    const samples humming = altered(clean, [](double volts, double time_s) {
        return volts + 1 + 0.1 * std::sin(2 * M_PI * 50 * time_s);
    });
    BOOST_TEST(difference(amplify(humming, 1, 0, true), clean, settled) < 0.01);
    BOOST_TEST(difference(amplify(humming, 1, 0, false), humming) < 1e-6);
}

BOOST_AUTO_TEST_CASE(the_gain_scales_everything)
{
    const samples clean = encode("ntsc", 1);
    BOOST_TEST(difference(amplify(altered(clean, [](double volts, double) { return volts / 4; }), 4,
                                  0, true),
                          clean) < 0.005);
}

BOOST_AUTO_TEST_CASE(a_fade_gives_what_the_encoder_would_for_a_darker_picture)
{
    for (const char *name : {"pal", "ntsc", "mono-624"})
        for (const double fade : {0.5, 1.0}) {
            const painter darker = [fade](int x, int y, int) {
                const sc_pixel full = bars(x, y, 0);
                return sc_pixel{grey(full.r * (1 - fade)).r, grey(full.g * (1 - fade)).r,
                                grey(full.b * (1 - fade)).r, 255};
            };
            BOOST_TEST(difference(amplify(encode(name, 2), 1, fade, true), encode(name, 2, darker),
                                  settled) < 0.012,
                       name << ' ' << fade);
        }
}

BOOST_AUTO_TEST_CASE(a_faded_secam_picture_is_black)
{
    const frame last = decode(amplify(encode("secam", 2), 1, 1, true)).back();
    BOOST_TEST(last.error([](int, int, int) { return grey(0); }) < 2);
}

BOOST_AUTO_TEST_CASE(a_fade_spares_the_field_sync_before_it_is_found)
{
    const samples video = encode("pal", 1);
    const samples late(video.begin() + 864 * 100, video.end());
    const samples faded = amplify(late, 1, 1, true);
    BOOST_TEST(std::abs(faded[864 * 50 + 200]) < 0.01);
    BOOST_TEST(std::abs(faded[864 * (313 - 100) + 200] + 0.3) < 0.01);
}

BOOST_AUTO_TEST_CASE(refuses_values_out_of_range)
{
    BOOST_TEST(!sc_video_amplifier_create(48000, nullptr));
    sc_video_amplifier *amplifier = sc_video_amplifier_create(rate_hz, nullptr);
    BOOST_TEST(!sc_video_amplifier_set_gain(amplifier, NAN, nullptr));
    BOOST_TEST(!sc_video_amplifier_set_fade(amplifier, 1.5, nullptr));
    sc_video_amplifier_destroy(amplifier);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace reception
