// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <complex>
#include <memory>
#include <random>
#include <vector>

extern "C" {
#include "dsp/shaped_fir.h"
}

namespace
{

constexpr double rate_hz = 1000;

sc_response shelf_then_edge(double hz, const void * /*context*/)
{
    sc_response response = sc_response_shelf(hz / 20, hz / 100);
    response.gain *= sc_response_edge(hz, 300, 330);
    return response;
}

auto make_filter()
{
    return std::shared_ptr<sc_shaped_fir>(
        sc_shaped_fir_create(shelf_then_edge, nullptr, rate_hz, 30, nullptr),
        sc_shaped_fir_destroy);
}

std::complex<double> measured_response(sc_shaped_fir *fir, double hz)
{
    std::vector<float> impulse(400);
    impulse[0] = 1;
    sc_shaped_fir_run(fir, impulse.data(), impulse.data(), impulse.size());
    const auto delay = static_cast<double>(sc_shaped_fir_delay(fir));
    std::complex<double> sum;
    for (size_t i = 0; i < impulse.size(); i++)
        sum += double{impulse[i]} *
               std::polar(1.0, -2 * M_PI * hz / rate_hz * (static_cast<double>(i) - delay));
    return sum;
}

} // namespace

BOOST_AUTO_TEST_SUITE(shaped_fir)

BOOST_AUTO_TEST_CASE(has_the_gain_and_phase_asked_for)
{
    for (const double hz : {0, 10, 50, 150, 250}) {
        const auto wanted = std::complex<double>(1, hz / 20) / std::complex<double>(1, hz / 100);
        BOOST_TEST(std::abs(measured_response(make_filter().get(), hz) / wanted - 1.0) < 0.005,
                   hz << " Hz");
    }
    for (const double hz : {370, 420, 500})
        BOOST_TEST(std::abs(measured_response(make_filter().get(), hz)) < 0.005, hz << " Hz");
}

BOOST_AUTO_TEST_CASE(mirrored_taps_of_every_length_give_their_response)
{
    const sc_response_fn band = [](double hz, const void *phase_rad) {
        return sc_response{sc_response_edge(hz, 200, 50) * sc_response_edge(hz, 300, 450),
                           *static_cast<const double *>(phase_rad)};
    };
    for (const double phase_rad : {0.0, M_PI / 2, 1.0})
        for (int half = 12; half < 70; half++) {
            const std::shared_ptr<sc_shaped_fir> fir(
                sc_shaped_fir_create(band, &phase_rad, rate_hz, 1.5 * rate_hz / half, nullptr),
                sc_shaped_fir_destroy);
            BOOST_TEST(std::abs(measured_response(fir.get(), 250) - std::polar(1.0, phase_rad)) <
                       0.02);
            BOOST_TEST(std::abs(measured_response(fir.get(), 125) - std::polar(0.5, phase_rad)) <
                       0.02);
        }
}

BOOST_AUTO_TEST_CASE(output_does_not_depend_on_cuts)
{
    std::mt19937 random(1);
    std::vector<float> in(9000), whole(in.size()), cut(in.size());
    for (float &value : in)
        value = std::normal_distribution<float>()(random);
    sc_shaped_fir_run(make_filter().get(), in.data(), whole.data(), in.size());
    const auto fir = make_filter();
    for (size_t done = 0, part = 0; done < in.size(); done += part) {
        part = std::min<size_t>(random() % 1500, in.size() - done);
        sc_shaped_fir_run(fir.get(), &in[done], &cut[done], part);
    }
    BOOST_TEST(whole == cut);
}

BOOST_AUTO_TEST_SUITE_END()
