// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>
#include <random>
#include <vector>

extern "C" {
#include "dsp/atrous.h"
#include "dsp/cholesky.h"
#include "dsp/fft.h"
#include "dsp/kalman_smoother.h"
#include "dsp/median.h"
}

namespace
{

std::vector<float> gaussian_values(int count, unsigned seed)
{
    std::mt19937 random(seed);
    std::normal_distribution<float> noise;
    std::vector<float> values(count);
    std::generate(values.begin(), values.end(), [&] { return noise(random); });
    return values;
}

} // namespace

BOOST_AUTO_TEST_SUITE(estimators)

BOOST_AUTO_TEST_CASE(the_fft_is_the_fourier_sum_and_its_inverse_undoes_it)
{
    for (int size = 1; size <= 512; size *= 2) {
        const auto x = gaussian_values(size, 1), y = gaussian_values(size, 2);
        auto re = x, im = y;
        sc_fft *fft = sc_fft_create(size, nullptr);
        sc_fft_forward(fft, re.data(), im.data());
        for (int bin = 0; bin < size; bin++) {
            std::complex<double> sum;
            for (int i = 0; i < size; i++)
                sum +=
                    std::complex<double>(x[i], y[i]) * std::polar(1.0, -2 * M_PI * bin * i / size);
            BOOST_REQUIRE_SMALL(std::abs(sum - std::complex<double>(re[bin], im[bin])), 1e-4);
        }
        sc_fft_inverse(fft, re.data(), im.data());
        for (int i = 0; i < size; i++)
            BOOST_REQUIRE_SMALL(std::hypot(re[i] / size - x[i], im[i] / size - y[i]), 1e-5f);
        sc_fft_destroy(fft);
    }
    BOOST_TEST(!sc_fft_create(48, nullptr));
}

BOOST_AUTO_TEST_CASE(selection_gives_what_sorting_would)
{
    for (int count = 1; count < 40; count++)
        for (int rank = 0; rank < count; rank++) {
            auto values = gaussian_values(count, rank), sorted = values;
            std::sort(sorted.begin(), sorted.end());
            BOOST_REQUIRE_EQUAL(sc_nth_smallest(values.data(), count, rank), sorted[rank]);
        }
}

BOOST_AUTO_TEST_CASE(cholesky_solves_a_known_system, *boost::unit_test::tolerance(1e-9))
{
    double m[] = {4, NAN, NAN, 12, 37, NAN, -16, -43, 98, -68, -191, 364};
    sc_cholesky_solve(m, 3);
    BOOST_TEST(m[9] == 1.0);
    BOOST_TEST(m[10] == -2.0);
    BOOST_TEST(m[11] == 3.0);
}

BOOST_AUTO_TEST_CASE(atrous_stages_keep_the_mean_and_pass_the_noise_that_they_say)
{
    for (int stages = 0; stages <= 6; stages++) {
        std::vector<float> row(SC_ROW_ROOM);
        row[SC_ROW_ROOM / 2] = 1;
        sc_atrous_smooth(row.data(), SC_ROW_ROOM, 0, stages, row.data());
        BOOST_CHECK_CLOSE(std::accumulate(row.begin(), row.end(), 0.0), 1, 0.01);
        BOOST_CHECK_CLOSE(std::inner_product(row.begin(), row.end(), row.begin(), 0.0),
                          sc_atrous_bandwidth(stages), 3);
    }
}

BOOST_AUTO_TEST_CASE(readings_are_straightened_across_a_jump_a_gap_and_a_wild_one)
{
    std::mt19937 random(2);
    std::normal_distribution<double> noise;
    const auto truth = [](int line) { return 0.25 * line - (line >= 150 ? 300 : 0); };
    std::vector<sc_reading> readings(256);
    for (int i = 0; i < 256; i++)
        readings[i] = {truth(i) + noise(random), i > 40 && i < 70 ? INFINITY : 1, i == 150};
    readings[99].value += 40;
    std::vector<double> smooth(256);
    BOOST_TEST(std::abs(sc_kalman_smooth(readings.data(), 256, smooth.data()) - 0.25) < 0.01);
    for (int i = 0; i < 256; i++)
        BOOST_TEST(std::abs(smooth[i] - truth(i)) < 0.5);
}

BOOST_AUTO_TEST_SUITE_END()
