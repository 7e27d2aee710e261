// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <vector>

#include <unistd.h>

extern "C" {
#include "io/sample_file.h"
}

namespace
{

struct temporary_file {
    const std::string path =
        std::filesystem::temp_directory_path() / ("sstvconv-samples-" + std::to_string(getpid()));
    sc_error error{};

    ~temporary_file() { unlink(path.c_str()); }

    void write(const sc_sample_format *format, const std::vector<float> &floats)
    {
        sc_sample_writer *writer = sc_sample_writer_create(path.c_str(), format, &error);
        BOOST_REQUIRE(
            sc_sample_writer_write(writer, floats.data(), floats.size() / format->floats, &error));
        BOOST_REQUIRE(sc_sample_writer_finish(writer, &error));
        sc_sample_writer_destroy(writer);
    }

    std::vector<float> read(const sc_sample_format *format)
    {
        std::vector<float> floats(200000);
        size_t count = 0;
        sc_sample_reader *reader = sc_sample_reader_create(path.c_str(), format, &error);
        sc_sample_reader_read(reader, floats.data(), floats.size() / 2, &count, &error);
        sc_sample_reader_destroy(reader);
        floats.resize(count * format->floats);
        return floats;
    }
};

const sc_sample_format *format_of(const char *name)
{
    return sc_sample_format_find(name, name[0] == 'c', nullptr);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(sample_file, temporary_file)

BOOST_AUTO_TEST_CASE(every_format_comes_back_to_within_half_a_step)
{
    std::vector<float> floats(70002);
    for (size_t i = 0; i < floats.size(); i++)
        floats[i] = std::sin(static_cast<float>(i));
    for (const auto &[name, step] : {std::pair{"f32", 0.0},
                                     {"cf32", 0.0},
                                     {"s16", 1 / 32767.0},
                                     {"cs16", 1 / 32767.0},
                                     {"cs8", 1 / 127.0}}) {
        write(format_of(name), floats);
        const std::vector<float> back = read(format_of(name));
        BOOST_REQUIRE(back.size() == floats.size());
        double worst = 0;
        for (size_t i = 0; i < floats.size(); i++)
            worst = std::max<double>(worst, std::abs(back[i] - floats[i]));
        BOOST_TEST(worst <= 0.51 * step, name);
    }
}

BOOST_AUTO_TEST_CASE(integers_clip_and_do_not_wrap)
{
    write(format_of("s16"), {0.25f, 3, -3});
    std::vector<int16_t> stored(3);
    std::ifstream(path, std::ios::binary).read(reinterpret_cast<char *>(stored.data()), 6);
    BOOST_TEST(stored == std::vector<int16_t>({8192, 32767, -32768}));
}

BOOST_AUTO_TEST_CASE(a_sample_cut_short_is_dropped)
{
    write(format_of("cs16"), std::vector<float>(20, 0.5f));
    std::filesystem::resize_file(path, 39);
    BOOST_TEST(read(format_of("cs16")).size() == 18u);
}

BOOST_AUTO_TEST_SUITE_END()
