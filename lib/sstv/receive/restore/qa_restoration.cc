// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/qa_signal.h"

#include <boost/test/unit_test.hpp>

extern "C" {
#include "sstv/receive/restore/inpainting.h"
#include "sstv/receive/restore/karhunen_loeve.h"
#include "sstv/receive/restore/repeats.h"
#include "sstv/receive/restore/restoration.h"
}

BOOST_AUTO_TEST_SUITE(restoration)

using planes = std::unique_ptr<sc_level_planes, decltype(&sc_level_planes_destroy)>;

static float level_of(size_t pixel, size_t width, bool negative)
{
    const auto level = static_cast<float>(
        known::level_at(static_cast<double>(pixel % width) / static_cast<double>(width)));
    return negative != (pixel / width > 60) ? 255 - level : level;
}

/// A grey picture with an edge across it, and FM's noise: the difference of two white samples.
static planes received(float deviation, unsigned seed, bool negative = false)
{
    const sc_sstv_mode *mode = known::mode_named("robot-bw12");
    planes picture(sc_level_planes_create(mode), sc_level_planes_destroy);
    sc_level_planes_reset(picture.get(), mode);
    picture->bottom = mode->height;
    const sc_level_part part = sc_level_part_of(picture.get(), 0);
    std::mt19937 random(seed);
    std::normal_distribution<float> noise(0, deviation / std::sqrt(2.0f));
    float last = 0;
    for (size_t i = 0; i < part.count; i++) {
        const float phase = noise(random);
        part.levels[i] = level_of(i, static_cast<size_t>(mode->width), negative) + phase - last;
        part.variance[i] = deviation * deviation / picture->plane[0].filter.noise[0];
        part.unsteady[i] = 0;
        last = phase;
    }
    return picture;
}

static double error_of(const planes &picture)
{
    const sc_level_part part = sc_level_part_of(picture.get(), 0);
    double sum = 0;
    for (size_t i = 0; i < part.count; i++)
        sum +=
            std::pow(part.levels[i] - level_of(i, static_cast<size_t>(picture->width), false), 2);
    return std::sqrt(sum / static_cast<double>(part.count));
}

BOOST_AUTO_TEST_CASE(the_denoiser_takes_out_most_of_the_noise_and_keeps_the_edge)
{
    sc_restorer *restorer = sc_restorer_create(nullptr);
    const planes noisy = received(20, 1), clean = received(20, 1);
    BOOST_REQUIRE(sc_restore(restorer, noisy.get(), false, clean.get()));
    BOOST_TEST(error_of(clean) < 5);
    sc_restorer_destroy(restorer);
}

BOOST_AUTO_TEST_CASE(a_repeat_halves_the_noise_power_and_another_picture_is_refused)
{
    const planes earlier = received(20, 1), latest = received(20, 2), clean = received(0.1f, 3),
                 other = received(0.1f, 3, true);
    BOOST_TEST(!sc_repeats_combine(earlier.get(), other.get(), clean.get(), latest.get()));
    BOOST_TEST(error_of(latest) > 19);
    BOOST_TEST(sc_repeats_combine(earlier.get(), clean.get(), clean.get(), latest.get()));
    BOOST_TEST(error_of(latest) < 15);
}

BOOST_AUTO_TEST_CASE(a_block_basis_gives_back_what_it_took)
{
    for (const bool fm : {false, true}) {
        sc_klt_basis basis{};
        sc_klt_basis_init(&basis, SC_MOST_BLOCK, fm);
        for (int x = 0; x < basis.size; x++)
            for (int k = 0; k < basis.size; k++) {
                float sum = 0;
                for (int u = 0; u < basis.size; u++)
                    sum += basis.synthesis[u][x] * basis.analysis[u][k];
                BOOST_TEST(std::abs(sum - static_cast<float>(x == k)) < 1e-3f);
            }
    }
}

BOOST_AUTO_TEST_CASE(lost_rows_are_interpolated_and_good_ones_are_left)
{
    std::vector<float> column = {10, 40, 999, -999, 100, 7}, variance = {1, 1, 1e9, 1e9, 1, 1};
    BOOST_REQUIRE(sc_inpaint(column.data(), variance.data(), 1, 6, 30, 1e4));
    const std::vector<float> expected = {10, 40, 60, 80, 100, 7};
    for (size_t i = 0; i < column.size(); i++)
        BOOST_TEST(std::abs(column[i] - expected[i]) < 0.5f);
}

BOOST_AUTO_TEST_SUITE_END()
