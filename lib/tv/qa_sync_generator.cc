// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/qa_reception.h"

extern "C" {
#include "tv/sync_generator.h"
#include "tv/timing.h"
}

namespace reception
{

namespace
{

constexpr size_t frame_samples = 540000;

sc_pixel black(int /*x*/, int /*y*/, int /*frame*/)
{
    return grey(0);
}

samples generate(const char *standard, const char *signal, size_t count,
                 const samples &reference = {})
{
    const sc_tv_sync_generator_options options = {standard, rate_hz, &signal, 1,
                                                  !reference.empty()};
    sc_tv_sync_generator *generator = sc_tv_sync_generator_create(&options, nullptr);
    BOOST_REQUIRE(generator);
    samples out(count);
    float *const outputs[] = {out.data()};
    sc_tv_sync_generator_run(generator, reference.data(), outputs, count);
    sc_tv_sync_generator_destroy(generator);
    return out;
}

struct pulse {
    double start_us, width_us;
};

/// The pulses that start in the second frame, timed from its first sync.
std::vector<pulse> pulses(const char *name, const char *signal)
{
    const double frame_us = 1e6 / sc_tv_frame_hz(sc_tv_standard_find(name, nullptr));
    const samples wave = generate(name, signal, 3 * frame_samples);
    const double first_sync =
        sc_tv_line_clock_start(sc_tv_standard_find(name, nullptr), rate_hz).sync_at;
    std::vector<pulse> found;
    bool inside = false;
    for (size_t i = 1; i < wave.size(); i++) {
        if ((wave[i] > 0.5f) == (wave[i - 1] > 0.5f))
            continue;
        const double place = static_cast<double>(i) - (wave[i] - 0.5) / (wave[i] - wave[i - 1]);
        const double us = (place - first_sync) / rate_hz * 1e6 - frame_us;
        if (inside)
            found.back().width_us = us - found.back().start_us;
        inside = wave[i] > 0.5f && us > -0.1 && us < frame_us - 0.1;
        if (inside)
            found.push_back({us, 0});
    }
    return found;
}

long count_of(const std::vector<pulse> &all, double width_us)
{
    return std::count_if(all.begin(), all.end(),
                         [=](pulse p) { return std::abs(p.width_us - width_us) < 0.03; });
}

} // namespace

BOOST_AUTO_TEST_SUITE(sync_generator)

BOOST_AUTO_TEST_CASE(black_and_burst_is_the_encoders_black)
{
    for (size_t i = 0; i < sc_tv_standard_count; i++) {
        const char *name = sc_tv_standards[i].name;
        const samples wanted = encode(name, 2, black);
        BOOST_TEST(difference(generate(name, "black-and-burst", wanted.size()), wanted) < 1e-3,
                   name);
    }
}

BOOST_AUTO_TEST_CASE(the_pulses_of_a_pal_frame)
{
    const std::vector<pulse> sync = pulses("pal", "sync");
    BOOST_TEST(count_of(sync, 4.7) == 610);
    BOOST_TEST(count_of(sync, 2.35) == 20);
    BOOST_TEST(count_of(sync, 27.3) == 10);
    BOOST_TEST(count_of(pulses("pal", "blanking"), 12) == 574);
    BOOST_TEST(count_of(pulses("pal", "blanking"), 25 * 64 + 12) == 2);
    BOOST_TEST(count_of(pulses("pal", "line-drive"), 6.4) == 625);
    BOOST_TEST(count_of(pulses("pal", "field-drive"), 7.5 * 64) == 2);
    BOOST_TEST(count_of(pulses("pal", "burst-gate"), 2.255) == 625 - 17);
    BOOST_TEST(count_of(pulses("pal", "ident"), 64) == 312);
    BOOST_TEST(std::abs(std::fmod(pulses("pal", "burst-gate")[0].start_us, 64) - 5.6) < 0.03);
    for (const pulse &clamp : pulses("pal", "clamp"))
        BOOST_TEST((std::fmod(clamp.start_us, 64) > 8 &&
                    std::fmod(clamp.start_us, 64) + clamp.width_us < 10.4));
    BOOST_TEST(pulses("pal", "clamp").size() == 620u);
}

BOOST_AUTO_TEST_CASE(the_pulses_of_an_ntsc_frame)
{
    BOOST_TEST(count_of(pulses("ntsc", "sync"), 27.1) == 12);
    BOOST_TEST(count_of(pulses("ntsc", "field-drive"), 9 * 286 / 4.5) == 2);
    BOOST_TEST(count_of(pulses("ntsc", "burst-gate"), 2.514) == 525 - 18);
    BOOST_TEST(pulses("mono-525", "burst-gate").empty());
}

BOOST_AUTO_TEST_CASE(genlock_matches_the_reference_in_lines_fields_and_subcarrier)
{
    for (const char *name : {"pal", "ntsc", "pal-m", "mono-624"})
        for (const long skipped : {123456, 540000 + 300001}) {
            const auto from_the_middle = [=](const painter &paint) {
                const samples video = encode(name, 5, paint, rate_hz * 1.0003);
                return samples(video.begin() + skipped, video.end());
            };
            const samples reference = from_the_middle(bars);
            const samples locked = generate(name, "black-and-burst", reference.size(), reference);
            BOOST_TEST(difference(locked, from_the_middle(black), 3 * frame_samples / 2) < 0.03,
                       name << ' ' << skipped);
        }
}

BOOST_AUTO_TEST_CASE(genlock_follows_secams_line_sequence)
{
    const samples video = encode("secam", 3);
    const samples reference(video.begin() + frame_samples, video.end());
    const samples wanted = generate("secam", "ident", video.size());
    BOOST_TEST(difference(generate("secam", "ident", reference.size(), reference),
                          {wanted.begin() + frame_samples, wanted.end()}, frame_samples) < 0.2);
}

BOOST_AUTO_TEST_CASE(genlock_runs_free_with_no_reference)
{
    const samples out =
        generate("ntsc", "black-and-burst", 3 * frame_samples, samples(3 * frame_samples, NAN));
    const frame last = decode(out).back();
    BOOST_TEST(last.mode() == "ntsc");
    BOOST_TEST(last.run.report.complete);
    BOOST_TEST(std::abs(last.run.report.clock_ppm) < 2);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace reception
