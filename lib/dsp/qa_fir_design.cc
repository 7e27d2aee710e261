// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <complex>
#include <vector>

extern "C" {
#include "dsp/fir_design.h"
}

BOOST_AUTO_TEST_CASE(a_lowpass_meets_the_attenuation_that_it_was_designed_for)
{
    for (const double attenuation_db : {40.0, 60.0, 80.0}) {
        std::vector<float> taps(sc_fir_length(0.04, attenuation_db));
        sc_fir_lowpass(taps.data(), static_cast<int>(taps.size()), 0.2, attenuation_db);
        const auto gain_db = [&](int thousandths) {
            std::complex<double> sum;
            for (size_t i = 0; i < taps.size(); i++)
                sum += std::polar(1.0, 2e-3 * M_PI * thousandths * i) * double{taps[i]};
            return 20 * std::log10(std::abs(sum));
        };
        for (int pass = 0; pass <= 180; pass++)
            BOOST_TEST(std::abs(gain_db(pass)) < 0.15);
        for (int stop = 221; stop <= 500; stop++)
            BOOST_TEST(gain_db(stop) < 1 - attenuation_db);
    }
}
