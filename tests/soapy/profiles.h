// SPDX-License-Identifier: GPL-3.0-or-later
// What each radio's SoapySDR driver offers, and what the radio then does. docs/radios.md has the
// same table, with its sources.
#pragma once

#include <SoapySDR/Types.hpp>

#include <cmath>
#include <map>
#include <string>
#include <vector>

enum class bad_bandwidth { clamped, refused };
enum class zero_bandwidth { clamped, automatic, ignored };

struct direction_profile {
    SoapySDR::Range gain_db;
    SoapySDR::RangeList bandwidths_hz;
    std::vector<std::string> antennas; ///< the first is the default; none if there is no channel
};

struct radio_profile {
    SoapySDR::RangeList rates_hz;
    SoapySDR::Range
        sound_rates_hz; ///< the driver accepts others, but the hardware is not made for them
    SoapySDR::Range frequencies_hz;
    direction_profile receive, transmit;
    zero_bandwidth zero = zero_bandwidth::clamped;
    bad_bandwidth bad = bad_bandwidth::clamped;
    bool has_iq_balance = false, balance_is_a_gain = false;
    float spike = 0.07f; ///< 20 dB under a well-set carrier
    float leak = 0.01f;
};

inline SoapySDR::RangeList only(const std::vector<double> &mhz)
{
    SoapySDR::RangeList ranges;
    for (const double each : mhz)
        ranges.emplace_back(each * 1e6, each * 1e6);
    return ranges;
}

inline std::map<std::string, radio_profile> make_profiles()
{
    const SoapySDR::RangeList hackrf_filters =
        only({1.75, 2.5, 3.5, 5, 5.5, 6, 7, 8, 9, 10, 12, 14, 15, 20, 24, 28});
    const SoapySDR::RangeList pluto_filters = only({0.2, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10});
    const direction_profile ideal{{0, 60}, {}, {"TX/RX", "RX"}};
    return {
        {"ideal",
         {{{1e6, 20e6}},
          {0, INFINITY},
          {1e6, 6e9},
          ideal,
          ideal,
          zero_bandwidth::automatic,
          bad_bandwidth::clamped,
          false,
          false,
          0,
          0}},
        {"hackrf",
         {only({1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20}),
          {2e6, 20e6},
          {0, 7250e6},
          {{0, 116}, hackrf_filters, {"TX/RX"}},
          {{0, 61}, hackrf_filters, {"TX/RX"}},
          zero_bandwidth::automatic}},
        {"pluto",
         {{{25e6 / 384, 61.44e6}},
          {0, 4e6},
          {70e6, 6e9},
          {{0, 73}, pluto_filters, {"A_BALANCED"}},
          {{0, 89}, pluto_filters, {"A"}}}},
        {"lime",
         {{{100e3, 61.44e6}},
          {0, INFINITY},
          {100e3, 3.8e9},
          {{-12, 61}, {{1.4e6, 130e6}}, {"LNAL", "NONE", "LNAH", "LNAW", "LB1", "LB2"}},
          {{-12, 64}, {{5e6, 40e6}, {50e6, 130e6}}, {"BAND1", "NONE", "BAND2"}},
          zero_bandwidth::ignored,
          bad_bandwidth::refused,
          true,
          true}},
        {"usrp",
         {{{200e3, 61.44e6}},
          {0, INFINITY},
          {50e6, 6e9},
          {{0, 76}, {{200e3, 56e6}}, {"RX2", "TX/RX"}},
          {{0, 89.75}, {{200e3, 56e6}}, {"TX/RX"}},
          zero_bandwidth::clamped,
          bad_bandwidth::clamped,
          true}},
        {"rtlsdr",
         {{{225001, 300e3}, {900001, 3.2e6}},
          {0, 2.4e6},
          {24e6, 1764e6},
          {{0, 49.6}, {{0, 8e6}}, {"RX"}},
          {},
          zero_bandwidth::automatic}},
    };
}
