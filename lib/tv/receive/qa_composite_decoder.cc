// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/qa_reception.h"

namespace reception
{

namespace
{

const char *const colour_systems[] = {"pal", "ntsc", "secam"};

/// Grey, and different on every row and along it, so that any slip in timing shows.
sc_pixel weave(int x, int y, int /*frame*/)
{
    return grey(128 + 50 * std::sin(x * 0.25) + (y % 2 ? 30 : -30) + 30 * std::sin(y * 0.3));
}

samples joined(samples first, const samples &second, size_t skipped = 0)
{
    first.insert(first.end(), second.begin() + static_cast<long>(skipped), second.end());
    return first;
}

} // namespace

BOOST_AUTO_TEST_SUITE(decoder)

BOOST_AUTO_TEST_CASE(tells_every_standard_and_puts_each_row_in_its_place)
{
    for (size_t i = 0; i < sc_tv_standard_count; i++) {
        const sc_tv_standard &standard = sc_tv_standards[i];
        BOOST_TEST_CONTEXT(standard.name)
        {
            // With no black in the picture, nothing shows that NTSC-J has no set-up.
            const char *told = standard.name == std::string("ntsc-j") ? "ntsc-j" : "auto";
            const std::vector<frame> frames = decode(encode(standard.name, 2, weave), told);
            BOOST_TEST_REQUIRE(frames.size() == 2u);
            const frame &last = frames.back();
            BOOST_TEST(frames.front().run.report.complete);
            BOOST_TEST(last.mode() == standard.name);
            BOOST_TEST(last.run.rows == standard.height);
            BOOST_TEST(last.run.frame_rate_hz == sc_tv_frame_hz(&standard));
            BOOST_TEST(std::abs(last.run.time_s - 1 / sc_tv_frame_hz(&standard)) < 2e-6);
            BOOST_TEST(last.error(weave) < (standard.colour == SC_TV_SECAM ? 4 : 1.5));
            if (standard.colour != SC_TV_MONO) {
                const frame only = decode(encode(standard.name, 1)).back();
                BOOST_TEST(only.mode() == standard.name);
                BOOST_TEST(only.bar_error() < 5);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(works_from_the_least_rate_to_a_high_one)
{
    for (const char *name : colour_systems)
        for (const double rate : {sc_tv_least_rate_hz(sc_tv_standard_find(name, nullptr)), 61.44e6})
            BOOST_TEST(decode(encode(name, 1, bars, rate), name, rate).back().bar_error() < 8,
                       name << " at " << rate);
    BOOST_TEST(decode(encode("mono-625", 2, weave, 2.4e6), "auto", 2.4e6).back().error(weave) < 6);
}

BOOST_AUTO_TEST_CASE(measures_and_follows_a_clock_error)
{
    for (const char *name : {"pal", "ntsc", "secam", "pal-m"})
        for (const double ppm : {-500.0, 500.0}) {
            const double rate = rate_hz / (1 + ppm * 1e-6);
            const frame last = decode(encode(name, 2, bars, rate)).back();
            BOOST_TEST(last.mode() == name);
            BOOST_TEST(last.bar_error() < 5);
            BOOST_TEST(std::abs(last.run.report.clock_ppm - ppm) < 10);
            BOOST_TEST(decode(encode(name, 1, weave, rate)).back().error(weave) < 4);
        }
}

BOOST_AUTO_TEST_CASE(pulls_in_a_line_rate_far_off)
{
    for (const char *name : colour_systems)
        for (const double error : {0.9975, 1.0025})
            BOOST_TEST(decode(encode(name, 2, bars, rate_hz * error)).back().bar_error() < 5,
                       name << ' ' << error);
}

BOOST_AUTO_TEST_CASE(clamps_hum_and_an_offset_at_any_level)
{
    for (const double scale : {1e-3, 1.0, 3e4}) {
        const samples video =
            altered(encode("pal", 2, weave), [scale](double volts, double time_s) {
                return scale * (volts + 2 + 0.3 * std::sin(2 * M_PI * 60 * time_s));
            });
        BOOST_TEST(decode(video).back().error(weave) < 2);
    }
}

BOOST_AUTO_TEST_CASE(holds_through_level_jumps)
{
    const auto jump = [](double volts, double time_s) {
        return std::fmod(time_s, 0.046) < 0.023 ? volts : volts / 2;
    };
    for (const char *name : colour_systems)
        for (const frame &each : decode(altered(encode(name, 3), jump))) {
            BOOST_TEST(each.run.report.complete);
            BOOST_TEST(each.bar_error() < 5);
        }
}

BOOST_AUTO_TEST_CASE(without_gain_control_the_level_shows)
{
    const samples half =
        altered(encode("mono-625", 1), [](double volts, double) { return volts / 2; });
    const frame fixed = decode(half, "auto", rate_hz, [](auto *d) {
                            sc_composite_decoder_set_agc(d, false);
                        }).back();
    BOOST_TEST(std::abs(fixed.at(45, 100).g - 95.5) < 1);
    BOOST_TEST(decode(half).back().at(45, 100).g == 191);
}

BOOST_AUTO_TEST_CASE(holds_lock_and_colour_with_every_fault_at_once)
{
    for (const char *name : colour_systems) {
        const samples video = altered(noisy(encode(name, 6, bars, rate_hz * 1.0005), 15),
                                      [](double volts, double time_s) {
                                          return (time_s < 0.105 ? volts : volts / 2) +
                                                 0.1 * std::sin(2 * M_PI * 50 * time_s);
                                      });
        const std::vector<frame> frames = decode(video);
        BOOST_TEST(frames.size() == 6u);
        for (size_t i = 1; i < frames.size(); i++) {
            BOOST_TEST(frames[i].run.report.complete);
            BOOST_TEST(frames[i].mode() == name);
            BOOST_TEST(std::abs(frames[i].run.report.snr_db - 15.5) < 2.5);
        }
        // SECAM's FM is below its threshold here, which drains the colour a little.
        BOOST_TEST(frames.back().bar_error() < (frames.back().mode() == "secam" ? 20 : 10));
    }
}

BOOST_AUTO_TEST_CASE(noise_reduction_cleans_a_still_and_does_not_smear_movement)
{
    const painter flash = [](int x, int y, int number) {
        return number < 5 ? weave(x, y, 0) : grey(x < 360 ? 20 : 235);
    };
    const samples video = noisy(encode("mono-625", 6, flash), 20);
    const auto plain =
        decode(video, "auto", rate_hz, [](auto *d) { sc_composite_decoder_set_denoise(d, false); });
    const auto cleaned = decode(video);
    BOOST_TEST(cleaned[4].error(flash, 4) < 0.6 * plain[4].error(flash, 4));
    BOOST_TEST(cleaned[5].error(flash, 5) < 1.1 * plain[5].error(flash, 5));
}

BOOST_AUTO_TEST_CASE(the_colour_killer_keeps_noise_and_other_systems_grey)
{
    const auto stays_grey = [](const samples &video, const char *standard) {
        const std::vector<frame> frames = decode(video, standard);
        return std::all_of(frames.begin(), frames.end(), [](const frame &each) {
            return std::all_of(each.pixels.begin(), each.pixels.end(),
                               [](sc_pixel p) { return p.r == p.b; });
        });
    };
    BOOST_TEST(stays_grey(noisy(encode("mono-625", 4), 15), "auto"));
    BOOST_TEST(stays_grey(noisy(encode("mono-525", 4), 15), "auto"));
    BOOST_TEST(stays_grey(encode("secam", 2), "pal"));
    BOOST_TEST(stays_grey(encode("pal", 2), "secam"));
    BOOST_TEST(stays_grey(encode("pal-m", 2), "ntsc"));
    BOOST_TEST(stays_grey(encode("pal", 2), "mono-625"));
}

BOOST_AUTO_TEST_CASE(the_comb_keeps_fine_detail_out_of_the_colour)
{
    for (const char *name : {"pal", "ntsc"}) {
        const sc_tv_standard *standard = sc_tv_standard_find(name, nullptr);
        const double rad = 2 * M_PI * (standard->subcarrier_hz - 0.4e6) *
                           standard->family->picture_us * 1e-6 / 720;
        const painter stripes = [rad](int x, int, int) {
            return grey(128 + 60 * std::sin(rad * x));
        };
        const frame last = decode(encode(name, 1, stripes)).back();
        int colour = 0, lowest = 255, highest = 0;
        for (int x = 100; x < 600; x++) {
            const sc_pixel pixel = last.at(x, 200);
            colour = std::max(colour, std::abs(pixel.r - pixel.b));
            lowest = std::min<int>(lowest, pixel.g);
            highest = std::max<int>(highest, pixel.g);
        }
        BOOST_TEST(colour < 8);
        BOOST_TEST(highest - lowest > 80);
    }
}

BOOST_AUTO_TEST_CASE(a_whole_good_frame_ends_within_five_fields_of_a_cut)
{
    std::mt19937 random(5);
    const samples before = encode("pal", 2, weave);
    for (const char *name : {"pal", "ntsc", "secam", "pal-624"}) {
        const samples after = encode(name, 4);
        const double field_s = 0.5 / sc_tv_frame_hz(sc_tv_standard_find(name, nullptr));
        for (int trial = 0; trial < 8; trial++) {
            // The first trial keeps the lines in step, so that only the field sync shows the cut.
            const size_t cut = trial ? 540000 + random() % 540000 : 864 * 700;
            const size_t skipped = trial ? random() % 450000 : 864 * 200;
            const auto frames =
                decode(joined({before.data(), before.data() + cut}, after, skipped));
            const auto good = std::find_if(frames.begin(), frames.end(), [name](const frame &each) {
                return each.run.report.complete && each.mode() == name && each.bar_error() < 5;
            });
            BOOST_TEST_REQUIRE((good != frames.end()));
            BOOST_TEST(good->run.time_s + 2 * field_s - cut / rate_hz < 5 * field_s,
                       name << " trial " << trial);
            BOOST_TEST(std::is_sorted(frames.begin(), frames.end(), [](auto &a, auto &b) {
                return a.run.time_s < b.run.time_s;
            }));
        }
    }
}

BOOST_AUTO_TEST_CASE(coasts_through_a_drop_out)
{
    samples video = encode("pal", 2, weave);
    std::fill_n(video.begin() + 864 * 660, 864 * 250, 0.f);
    const frame last = decode(video).back();
    BOOST_TEST(last.run.report.complete);
    BOOST_TEST(std::abs(last.at(300, 560).g - weave(300, 560, 0).g) < 3);
}

BOOST_AUTO_TEST_CASE(shows_snow_without_a_signal_and_recovers)
{
    const size_t count = 3 * 540000;
    for (const samples &nothing : {samples(count), noisy(samples(count), 0), samples(count, NAN),
                                   samples(count, INFINITY)}) {
        const std::vector<frame> frames =
            decode(joined(joined(encode("pal", 1), nothing), encode("pal", 3)));
        BOOST_TEST_REQUIRE(frames.size() >= 6u);
        BOOST_TEST(frames[2].mode() == "");
        BOOST_TEST(!frames[2].run.report.complete);
        BOOST_TEST(frames[2].error([](int, int, int) { return grey(128); }) > 60);
        BOOST_TEST(frames.back().bar_error() < 2);
    }
}

BOOST_AUTO_TEST_CASE(wild_samples_leave_no_mark_on_the_next_frame)
{
    samples video = encode("pal", 3);
    std::mt19937 random(6);
    for (int i = 0; i < 300; i++)
        for (const float wild : {NAN, -INFINITY, 3e38f, 9e5f, -9e5f})
            video[540000 + random() % 400000] = wild;
    BOOST_TEST(decode(video).back().bar_error() < 2);
}

BOOST_AUTO_TEST_CASE(refuses_what_it_cannot_decode)
{
    sc_error error;
    BOOST_TEST(!sc_composite_decoder_create("mac", 16e6, &error));
    BOOST_TEST(std::string(error.text).find("or auto") != std::string::npos);
    BOOST_TEST(!sc_composite_decoder_create("pal", 8e6, &error));
    BOOST_TEST(std::string(error.text).find("9.9 MS/s") != std::string::npos);
    BOOST_TEST(!sc_composite_decoder_create("auto", NAN, &error));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace reception
