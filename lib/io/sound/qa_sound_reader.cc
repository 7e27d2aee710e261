// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>
#include <vector>

#include <unistd.h>

extern "C" {
#include "io/sound/sound_reader.h"
#include "io/sound/sound_writer.h"
}

namespace
{

constexpr size_t sweep_rate_hz = 22050, sweep_samples = 12 * sweep_rate_hz;

struct sound_files {
    const std::string stem =
        std::filesystem::temp_directory_path() / ("sstvconv-sound-" + std::to_string(getpid()));
    sc_error error{}, warning{};

    static float sweep(double time_s)
    {
        return static_cast<float>(0.5 * std::sin(2 * M_PI * (500 + 80 * time_s) * time_s));
    }

    std::string encoded(const std::string &extension, double rate_hz = sweep_rate_hz)
    {
        std::vector<float> samples(static_cast<size_t>(12 * rate_hz));
        std::mt19937 random(1);
        std::normal_distribution<float> hiss(0, 0.02f); // or it would fit in a few Ogg pages
        for (size_t i = 0; i < samples.size(); i++)
            samples[i] = sweep(static_cast<double>(i) / rate_hz) + hiss(random);
        sc_sound_writer *writer = sc_sound_writer_open((stem + extension).c_str(), rate_hz, &error);
        BOOST_REQUIRE(sc_sound_writer_write(writer, samples.data(), samples.size(), &error));
        BOOST_REQUIRE(sc_sound_writer_finish(writer, &error));
        sc_sound_writer_close(writer);
        std::ifstream file(stem + extension, std::ios::binary);
        unlink((stem + extension).c_str());
        return {std::istreambuf_iterator<char>(file), {}};
    }

    std::vector<float> decoded(const std::string &bytes)
    {
        std::ofstream(stem, std::ios::binary) << bytes;
        sc_sound_reader *reader = sc_sound_reader_open(stem.c_str(), &error);
        unlink(stem.c_str());
        BOOST_REQUIRE_MESSAGE(reader, error.text);
        std::vector<float> samples(3 * sweep_samples);
        samples.resize(sc_sound_reader_read(reader, samples.data(), samples.size()));
        BOOST_TEST(!sc_sound_reader_failed(reader, &error), error.text);
        warning = {};
        sc_sound_reader_damaged(reader, &warning);
        sc_sound_reader_close(reader);
        return samples;
    }

    /// How far the second that starts at `at_s` is from the sweep's at `sweep_s`.
    static double difference(const std::vector<float> &samples, size_t at_s, double sweep_s)
    {
        double sum = 0;
        for (size_t i = 0; i < sweep_rate_hz; i++)
            sum += std::pow(samples.at(at_s * sweep_rate_hz + i) -
                                sweep(sweep_s + static_cast<double>(i) / sweep_rate_hz),
                            2);
        return std::sqrt(sum / sweep_rate_hz);
    }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(sound_reader, sound_files)

BOOST_AUTO_TEST_CASE(joined_files_are_read_whole_at_the_rate_of_the_first)
{
    for (const std::string extension : {".flac", ".ogg", ".mp3"})
        for (const double second_rate_hz : {22050, 16000}) {
            const auto samples = decoded(encoded(extension) + encoded(extension, second_rate_hz));
            BOOST_TEST(samples.size() == 2 * sweep_samples, extension);
            BOOST_TEST(difference(samples, 22, 10) < 0.05, extension);
            BOOST_TEST(!warning.text[0]);
        }
}

BOOST_AUTO_TEST_CASE(joined_files_may_be_of_different_kinds)
{
    const std::string empty_tag("ID3\4\0\0\0\0\0\0", 10);
    const std::string kinds[] = {encoded(".flac"), encoded(".ogg"), empty_tag + encoded(".mp3"),
                                 encoded(".wav")};
    for (size_t first = 0; first < 3; first++)
        for (size_t second = 0; second < std::size(kinds); second++) {
            BOOST_TEST_INFO_SCOPE("kinds " << first << " and " << second);
            const auto samples = decoded(kinds[first] + kinds[second] + kinds[first]);
            BOOST_TEST(samples.size() == 3 * sweep_samples);
            BOOST_TEST(difference(samples, 22, 10) < 0.05);
            BOOST_TEST(difference(samples, 34, 10) < 0.05);
            BOOST_TEST(!warning.text[0]);
        }
}

BOOST_AUTO_TEST_CASE(time_runs_on_through_holes)
{
    for (const std::string extension : {".flac", ".ogg"}) {
        std::string bytes = encoded(extension);
        const size_t sound = extension == ".ogg" ? 3500 : 0; // its headers are that long
        for (const size_t tenths : {2, 6})
            bytes.replace(sound + (bytes.size() - sound) * tenths / 10, 200, 200, '\0');
        const auto samples = decoded(bytes);
        BOOST_TEST(samples.size() == sweep_samples, extension);
        BOOST_TEST(difference(samples, 11, 11) < 0.05, extension);
        BOOST_TEST(std::strstr(warning.text, "is lost"), extension);
    }
}

BOOST_AUTO_TEST_CASE(an_mp3s_hole_is_judged_from_its_size)
{
    std::string bytes = encoded(".mp3");
    bytes.replace(bytes.size() / 2, bytes.size() / 12, bytes.size() / 12, '\0');
    const auto seconds = static_cast<double>(decoded(bytes).size()) / sweep_rate_hz;
    BOOST_TEST(std::abs(seconds - 12) < 0.25);
    BOOST_TEST(std::strstr(warning.text, "is lost"));
}

BOOST_AUTO_TEST_CASE(raw_samples_come_from_a_pipe_that_stays_open)
{
    int ends[2];
    BOOST_REQUIRE(pipe(ends) == 0);
    const std::vector<int16_t> sent(3000, -32767);
    BOOST_REQUIRE(write(ends[1], sent.data(), 6000) == 6000);
    sc_sound_reader *reader = sc_sound_reader_adopt_raw(
        sc_input_adopt(ends[0], "the pipe", {}, &error), "s16", 8000, &error);
    std::vector<float> samples(2048);
    BOOST_TEST(sc_sound_reader_read(reader, samples.data(), samples.size()) == samples.size());
    BOOST_TEST(samples.back() == -1);
    sc_sound_reader_close(reader);
    close(ends[1]);
}

BOOST_AUTO_TEST_SUITE_END()
