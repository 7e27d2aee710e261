// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <string>

extern "C" {
#include "tv/system.h"
}

namespace
{

sc_atv_config usual(const char *standard, const char *modulation, double rate_hz = 16e6)
{
    return {standard,   modulation, rate_hz,        48000, "auto", SC_ATV_DEVIATION_HZ,
            "positive", true,       SC_ATV_SOUND_HZ};
}

/// Empty if the choices are taken.
std::string refusal(const sc_atv_config &config)
{
    sc_atv_channel channel;
    sc_error error{};
    return sc_atv_channel_init(&channel, &config, &error) ? "" : error.text;
}

bool says(const sc_atv_config &config, const char *words)
{
    return refusal(config).find(words) != std::string::npos;
}

} // namespace

BOOST_AUTO_TEST_SUITE(atv_system)

BOOST_AUTO_TEST_CASE(the_least_rate_that_a_refusal_names_is_the_least_that_is_taken)
{
    for (size_t i = 0; i < sc_tv_standard_count; i++)
        for (const char *modulation : {"am", "fm"})
            for (const double audio_rate_hz : {0, 48000}) {
                sc_atv_config config = usual(sc_tv_standards[i].name, modulation, 1e6);
                config.audio_rate_hz = audio_rate_hz;
                const std::string text = refusal(config);
                config.rate_hz = std::stod(text.substr(text.find("the least is ") + 13)) * 1e6;
                config.rate_hz = std::round(config.rate_hz);
                BOOST_TEST(refusal(config) == "");
                config.rate_hz -= 1000;
                BOOST_TEST(says(config, "the least is"), text);
            }
}

BOOST_AUTO_TEST_CASE(a_refusal_names_the_cause)
{
    BOOST_TEST(says(usual("pal", "am", 10e6), "the sound at 5.5 MHz"));
    BOOST_TEST(says(usual("pal", "am", NAN), "cannot hold"));
    BOOST_TEST(says(usual("pal", "am", 1e12), "the most is 200"));
    BOOST_TEST(says(usual("mac", "am"), "secam"));
    BOOST_TEST(says(usual("pal", "pm"), "fm"));

    sc_atv_config config = usual("pal", "am");
    config.system = "m";
    BOOST_TEST(says(config, "too narrow"));
    config = usual("pal", "fm");
    config.deviation_hz = 9e6;
    BOOST_TEST(says(config, "the least is 18"));
    config = usual("pal", "fm");
    config.sound_hz = 4.5e6;
    BOOST_TEST(says(config, "choose 5.4 to"));
    config = usual("pal", "fm");
    config.audio_rate_hz = 48;
    BOOST_TEST(says(config, "8000 to 192000"));
}

BOOST_AUTO_TEST_SUITE_END()
