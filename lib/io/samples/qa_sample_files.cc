// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <random>
#include <vector>

#include <unistd.h>

extern "C" {
#include "io/samples/reader.h"
#include "io/samples/wav.h"
#include "io/samples/writer.h"
}

namespace
{

using namespace std::string_literals;

struct sample_folder {
    const std::filesystem::path folder =
        std::filesystem::temp_directory_path() / ("sstvconv-samples-" + std::to_string(getpid()));
    sc_error error{};
    double rate_hz = 0;
    bool is_complex = false;

    sample_folder() { std::filesystem::create_directory(folder); }
    ~sample_folder() { std::filesystem::remove_all(folder); }

    void write(const std::string &name, const char *format_name, const std::vector<float> &floats)
    {
        const sc_sample_format *format = sc_sample_format_named(format_name, &error);
        sc_sample_writer *writer =
            sc_sample_writer_open((folder / name).c_str(), format, 2.4e6, &error);
        BOOST_REQUIRE_MESSAGE(writer, error.text);
        BOOST_REQUIRE(
            sc_sample_writer_write(writer, floats.data(), floats.size() / format->floats, &error));
        BOOST_REQUIRE(sc_sample_writer_finish(writer, &error));
        sc_sample_writer_destroy(writer);
    }

    void store(const std::string &name, const std::string &bytes) const
    {
        std::ofstream(folder / name, std::ios::binary) << bytes;
    }

    std::string stored(const std::string &name) const
    {
        std::ifstream file(folder / name, std::ios::binary);
        return {std::istreambuf_iterator<char>(file), {}};
    }

    std::vector<float> read(const std::string &name, sc_sample_options options = {})
    {
        error = {};
        sc_sample_reader *reader = sc_sample_reader_open((folder / name).c_str(), options, &error);
        if (!reader)
            return {};
        std::vector<float> floats(200000);
        size_t count = 0;
        sc_sample_reader_read(reader, floats.data(), floats.size() / 2, &count, &error);
        rate_hz = sc_sample_reader_rate_hz(reader);
        is_complex = sc_sample_reader_is_complex(reader);
        sc_sample_reader_destroy(reader);
        floats.resize(count * (is_complex ? 2 : 1));
        return floats;
    }

    bool said(const char *words) const
    {
        return std::string(error.text).find(words) != std::string::npos;
    }
};

/// Sync pulses and a ramp with a subcarrier on it; or FM by that, as I and Q.
std::vector<float> television(bool modulated)
{
    std::vector<float> floats;
    double phase = 0;
    for (int i = 0; floats.size() < 70002; i++) {
        const int x = i % 1024;
        const double volts = x < 75 ? -0.3 : x < 170 ? 0 : x / 1500.0 + 0.2 * std::sin(1.74 * i);
        phase += volts;
        floats.push_back(static_cast<float>(modulated ? 0.9 * std::cos(phase) : volts));
        if (modulated)
            floats.push_back(static_cast<float>(0.9 * std::sin(phase)));
    }
    return floats;
}

double worst_difference(const std::vector<float> &one, const std::vector<float> &other)
{
    double worst = one.size() == other.size() ? 0 : INFINITY;
    for (size_t i = 0; i < std::min(one.size(), other.size()); i++)
        worst = std::max<double>(worst, std::abs(one[i] - other[i]));
    return worst;
}

std::string word(uint64_t value, size_t bytes = 4)
{
    return {reinterpret_cast<const char *>(&value), bytes};
}

std::string wav_of(int bits, uint32_t length, const std::string &data,
                   const std::string &chunks = "", uint32_t rate_hz = 48000)
{
    return "RIFF" + word(0) + "WAVEfmt " + word(16) + word(1, 2) + word(2, 2) + word(rate_hz) +
           word(0) + word(bits / 4, 2) + word(bits, 2) + chunks + "data" + word(length) + data;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(sample_files, sample_folder)

BOOST_AUTO_TEST_CASE(every_format_comes_back_to_within_half_a_step_by_its_name_or_header)
{
    for (const auto &[real, step] : {std::pair{"f32"s, 0.0},
                                     {"s16", 1 / 32767.0},
                                     {"u16", 1 / 32767.0},
                                     {"s8", 1 / 127.0},
                                     {"u8", 1 / 127.0}})
        for (const std::string &format : {real, "c" + real})
            for (const std::string &name :
                 {"a." + format, "a.sigmf-data"s, "a.sigmf-meta"s, "a.sigmf"s, "a.wav"s}) {
                if (name == "a.wav" && (real == "u16" || real == "s8"))
                    continue;
                const std::vector<float> floats = television(format != real);
                write(name, format.c_str(), floats);
                BOOST_TEST(worst_difference(read(name), floats) <= 0.51 * step,
                           name << " " << format);
                BOOST_TEST(is_complex == (format != real));
                BOOST_TEST(rate_hz == (name == "a." + format ? 0 : 2.4e6));
            }
}

BOOST_AUTO_TEST_CASE(floats_are_read_right_under_any_name)
{
    for (const bool modulated : {false, true})
        for (const char *name : {"b", "b.f32", "b.cf32", "b.s16", "b.cs8", "b.cu8", "b.u16",
                                 "b.wav", "b.sigmf-data", "c.sigmf-meta", "d.sigmf"}) {
            write("floats", modulated ? "cf32" : "f32", television(modulated));
            std::filesystem::rename(folder / "floats", folder / name);
            for (const auto kind :
                 {SC_SAMPLES_EITHER, modulated ? SC_SAMPLES_COMPLEX : SC_SAMPLES_REAL}) {
                BOOST_TEST(
                    worst_difference(read(name, {nullptr, 0, kind}), television(modulated)) == 0,
                    name);
                BOOST_TEST(is_complex == modulated, name);
            }
        }
}

BOOST_AUTO_TEST_CASE(whole_numbers_at_any_level_and_offset_are_not_taken_for_floats)
{
    std::mt19937 random(1);
    std::normal_distribution<float> noise;
    for (const std::string format : {"s16", "u16", "s8", "u8"})
        for (const float offset : {-0.53f, 0.f, 0.25f, 0.47f})
            for (const float level : {0.f, 0.003f, 0.05f}) {
                std::vector<float> floats(4000);
                for (float &value : floats)
                    value = offset + level * noise(random);
                write("a." + format, format.c_str(), floats);
                BOOST_TEST(read("a." + format).size() == floats.size(),
                           format << offset << " " << level);
            }
}

BOOST_AUTO_TEST_CASE(integers_clip_and_do_not_wrap)
{
    write("a", "s16", {0.25f, 3, -3});
    BOOST_TEST(stored("a") == word(8192, 2) + word(32767, 2) + word(0x8000, 2));
    write("a", "u8", {0.5f, 3, -3});
    BOOST_TEST(stored("a") == "\xBF\xFF\0"s);
}

BOOST_AUTO_TEST_CASE(a_sample_cut_short_is_dropped)
{
    store("a", std::string(39, 1));
    BOOST_TEST(read("a", {"cs16", 0, SC_SAMPLES_EITHER}).size() == 18u);
}

BOOST_AUTO_TEST_CASE(a_wav_gives_all_its_samples_whatever_its_length_says)
{
    const std::string data(600, '\xC0'), tags = "LIST" + word(4) + "INFO";
    for (const int bits : {8, 16, 24}) {
        for (const uint32_t length : {0u, 120u, 121u, 600u, 6000u, 0x7FFFFFFFu, 0xFFFFFFFFu}) {
            store("a.wav", wav_of(bits, length, data, "auxi" + word(3) + "abc"));
            const std::vector<float> floats = read("a.wav");
            BOOST_REQUIRE(floats.size() == 4800u / bits);
            BOOST_TEST(std::abs(floats.back() - (bits == 8 ? 0.5 : -0.494)) < 0.001);
        }
        store("a.wav", wav_of(bits, 600, data + tags, "auxi" + word(3) + "abc\0"s));
        BOOST_TEST(read("a.wav").size() == 4800u / bits);
        store("a.wav", stored("a.wav") + stored("a.wav"));
        BOOST_TEST(read("a.wav").size() == 9600u / bits);
    }
    store("a.wav", wav_of(16, 600, data) + wav_of(16, 600, data, "", 44100));
    BOOST_TEST(read("a.wav").size() == 300u);
    BOOST_TEST(said("several files joined"));
}

BOOST_AUTO_TEST_CASE(a_wav_past_4_gb_is_rf64)
{
    uint8_t header[SC_WAV_HEADER_BYTES];
    sc_wav_header({16e6, 2, {SC_PCM_SIGNED, 2, false, true}, 5000000000, false}, header);
    const std::string bytes(header, header + sizeof header);
    BOOST_TEST(bytes.substr(0, 44) == "RF64" + word(~0u) + "WAVEds64" + word(28) +
                                          word(5000000072, 8) + word(5000000000, 8) +
                                          word(1250000000, 8));
    store("a.wav", bytes + std::string(40, 0));
    BOOST_TEST(read("a.wav").size() == 20u);
    BOOST_TEST(rate_hz == 16e6);
}

BOOST_AUTO_TEST_CASE(sigmf_is_read_as_other_programs_write_it)
{
    store("a.sigmf-meta", "\xEF\xBB\xBF"
                          R"({"annotations": [{"core:sample_rate": 1, "x": [[], {}, "}\""]}],
        "captures": [{"core:header_bytes": 2}], "global": {"core:sample_rate": 1.024e6,
        "core\u003adatatype": "ci16_be", "core:dataset": "caf\u00e9.dat"}})");
    store("caf\xC3\xA9.dat", "xx\x7F\xFF\x80\x01");
    BOOST_TEST(read("a.sigmf-meta") == std::vector<float>({1, -1}));
    BOOST_TEST(rate_hz == 1024000);
    read("a.sigmf-meta", {nullptr, 5, SC_SAMPLES_COMPLEX});
    BOOST_TEST(rate_hz == 5);
}

BOOST_AUTO_TEST_CASE(what_cannot_be_read_is_refused_with_the_cause)
{
    store("a.sigmf-data", std::string(100, '\x7F'));
    read("a.sigmf-data");
    BOOST_TEST(said("needs its description"));
    for (const auto &[meta, cause] : {
             std::pair{"{\n\"global\": {\n,}}", "line 3"},
             {"{}", "no core:datatype"},
             {R"({"global": {"core:datatype": "cf16_le"}})", "'cf16_le'"},
             {R"({"global": {"core:datatype": "cu8", "core:sample_rate": "1M"}})", "a number"},
             {R"({"global": {"core:datatype": "cu8", "core:num_channels": 4}})", "4 channels"},
             {R"({"global": {"core:datatype": "cu8", "core:dataset": "../a"}})", "same folder"},
         }) {
        store("a.sigmf-meta", meta);
        read("a.sigmf-data");
        BOOST_TEST(said(cause), error.text);
    }
    write("a.wav", "s16", {0, 0});
    read("a.wav", {nullptr, 0, SC_SAMPLES_COMPLEX});
    BOOST_TEST(said("not I and Q"));
    read("a.wav", {"u8", 0, SC_SAMPLES_EITHER});
    BOOST_TEST(said("its own format"));
}

BOOST_AUTO_TEST_SUITE_END()
