// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>

extern "C" {
#include "dsp/lanes.h"
#include "kernels/cosine_transform.h"
}

BOOST_AUTO_TEST_CASE(each_total_is_of_its_own_lanes)
{
    sc_lanes values[SC_LANES] = {};
    for (int i = 0; i < SC_LANES * SC_LANES; i++)
        values[i / SC_LANES][i % SC_LANES] = static_cast<float>((i / SC_LANES + 1) << i % SC_LANES);
    float totals[SC_LANES];
    sc_lanes_total(values, totals);
    for (int i = 0; i < SC_LANES; i++)
        BOOST_TEST(totals[i] == 255 * (i + 1));
}

BOOST_AUTO_TEST_CASE(the_cosine_transform_follows_its_definition_and_is_undone)
{
    for (const int size : {8, 16})
        for (int x = 0; x < size; x++) {
            sc_floats points[SC_MOST_COSINES] = {};
            points[x][3] = 1;
            sc_cosine_transform(size, points);
            for (int v = 0; v < size; v++) {
                const double scale = v ? 1 : M_SQRT1_2;
                BOOST_TEST(std::abs(points[v][3] - scale * cos(M_PI * v * (x + 0.5) / size)) <
                           1e-5);
            }
            sc_cosine_restore(size, points);
            for (int y = 0; y < size; y++)
                BOOST_TEST(std::abs(points[y][3] * 2 / size - (y == x)) < 1e-5);
        }
}
