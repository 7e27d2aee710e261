// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <vector>

extern "C" {
#include "dsp/row_resampler.h"
}

BOOST_AUTO_TEST_CASE(row_resampler_reads_a_sine_between_its_samples_and_keeps_to_its_margin)
{
    constexpr size_t count = 100;
    for (const double step : {0.07, 0.69, 0.865, 1.0, 1.026, 6.9}) {
        const double cutoff = 0.5 / std::max(step, 1.0), start = 0.37;
        const auto wave = [&](double place) { return std::sin(2 * M_PI * 0.3 * cutoff * place); };
        sc_row_resampler *resampler = sc_row_resampler_create(step, cutoff, 1.5 / cutoff, nullptr);
        const size_t margin = sc_row_resampler_margin(resampler);

        // Whatever is read beyond the margin spoils an output.
        const size_t length = static_cast<size_t>(start + (count - 1) * step) + 1 + 2 * margin;
        std::vector<float> memory(3 * length, NAN), single(count + SC_LANES), first(single),
            second(single);
        for (size_t i = 0; i < length; i++)
            memory[length + i] =
                static_cast<float>(wave(static_cast<double>(i) - static_cast<double>(margin)));
        const float *in[] = {&memory[length + margin], &memory[length + margin]};
        float *out[] = {first.data(), second.data()};
        sc_row_resampler_run(resampler, start, in[0], single.data(), count);
        sc_row_resampler_run_pair(resampler, start, in, out, count);
        sc_row_resampler_destroy(resampler);

        for (size_t i = 0; i < count; i++)
            BOOST_TEST(std::abs(single[i] - wave(start + static_cast<double>(i) * step)) < 0.02,
                       "step " << step << ", output " << i);
        BOOST_TEST(single == first);
        BOOST_TEST(single == second);
    }
}
