// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <vector>

extern "C" {
#include "dsp/discriminator.h"
#include "dsp/oscillator.h"
}

BOOST_AUTO_TEST_CASE(the_discriminator_reads_every_frequency_of_the_oscillator)
{
    const size_t count = 600;
    std::vector<float> i(count), q(count), turns(count - 1);
    for (int step = -99; step <= 99; step++) {
        const double wanted = step / 200.0;
        sc_oscillate(-7.3, wanted, i.data(), q.data(), count);
        BOOST_TEST(std::abs(q.back() - std::sin(2 * M_PI * (-7.3 + wanted * (count - 1)))) < 1e-4);
        sc_discriminate(&i[1], &q[1], turns.data(), turns.size());
        double worst = 0;
        for (const float got : turns)
            worst = std::fmax(worst, std::abs(got - wanted));
        BOOST_TEST(worst < 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(the_discriminator_reads_silence_as_zero)
{
    const float silence[2] = {};
    float turns = 1;
    sc_discriminate(silence + 1, silence + 1, &turns, 1);
    BOOST_TEST(turns == 0);
}
