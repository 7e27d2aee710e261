// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

extern "C" {
#include "io/output.h"
#include "io/pictures/exif.h"
#include "io/pictures/sink.h"
#include "io/pictures/source.h"
#include "io/sound/sound_reader.h"
#include "io/sound/sound_writer.h"
}

namespace
{

struct scratch_folder {
    std::string folder = std::filesystem::temp_directory_path() / "qa_files_XXXXXX";
    sc_error error{};

    scratch_folder() { BOOST_REQUIRE(mkdtemp(folder.data())); }
    ~scratch_folder() { std::filesystem::remove_all(folder); }

    long count() const { return std::distance(std::filesystem::directory_iterator(folder), {}); }

    /// Saves a two-pixel picture, and loads the first picture of what was saved.
    sc_pixel through_a_file(const std::string &name, sc_pixel colour)
    {
        const std::string path = folder + "/" + name;
        sc_pixel pixels[] = {colour, colour};
        const sc_picture picture = {{2, 1, 4}, pixels};
        sc_run run = sc_run_of_picture(&picture, 0, 0);
        sc_sink *sink = sc_sink_create(path.c_str(), &error);
        BOOST_TEST(sc_sink_write(sink, &run, &error), error.text);
        sc_sink_destroy(sink);

        sc_source *source = sc_source_create(path.c_str(), false, {}, &error);
        BOOST_REQUIRE_MESSAGE(source, error.text);
        BOOST_REQUIRE(sc_source_read(source, 1, &run, &error) == SC_READ_OK);
        BOOST_TEST(run.raster.aspect == 4);
        const sc_pixel loaded = run.pixels[1];
        BOOST_TEST(sc_source_read(source, 1, &run, &error) == SC_READ_END);
        sc_source_destroy(source);
        return loaded;
    }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(files, scratch_folder)

BOOST_AUTO_TEST_CASE(a_file_has_no_name_until_it_is_published)
{
    const std::string path = folder + "/a", other = folder + "/b";
    std::ofstream(path) << "earlier";
    sc_output *output = sc_output_open_new(path.c_str(), &error);
    BOOST_TEST(sc_output_write(output, "new", 3, &error));
    BOOST_TEST(std::filesystem::file_size(path) == 7U);
    bool taken = false;
    BOOST_TEST(!sc_output_publish_new(output, path.c_str(), &taken, &error));
    BOOST_TEST(taken);
    BOOST_TEST(sc_output_publish_new(output, other.c_str(), &taken, &error));
    sc_output_close(output);
    BOOST_TEST(std::filesystem::file_size(path) == 7U);
    BOOST_TEST(std::filesystem::file_size(other) == 3U);
    BOOST_TEST(count() == 2);
}

BOOST_AUTO_TEST_CASE(a_picture_keeps_its_colour_and_shape_in_each_kind_of_file)
{
    for (const char *name : {"a.png", "a.y4m", "folder/"}) {
        const sc_pixel loaded = through_a_file(name, {200, 100, 50, 255});
        BOOST_TEST(std::abs(loaded.r - 200) + std::abs(loaded.g - 100) + std::abs(loaded.b - 50) <=
                   3);
    }
}

BOOST_AUTO_TEST_CASE(sound_is_clipped_and_not_wrapped)
{
    for (const char *name : {"/a.wav", "/a.FLAC"}) {
        const float sent[] = {0.25f, -3, 3};
        sc_sound_writer *writer = sc_sound_writer_open((folder + name).c_str(), 8000, &error);
        BOOST_TEST(sc_sound_writer_write(writer, sent, 3, &error));
        BOOST_TEST(sc_sound_writer_finish(writer, &error));
        sc_sound_writer_close(writer);
        float got[4] = {};
        sc_sound_reader *reader = sc_sound_reader_open((folder + name).c_str(), &error);
        BOOST_TEST(sc_sound_reader_read(reader, got, 4) == 3U);
        BOOST_TEST(std::abs(got[0] - 0.25f) + std::abs(got[1] + 1) + std::abs(got[2] - 1) < 1e-3);
        sc_sound_reader_close(reader);
    }
}

BOOST_AUTO_TEST_CASE(exif_is_read_in_either_byte_order_and_never_past_its_end)
{
    const std::vector<uint8_t> intel = {'I',  'I', 42, 0, 8, 0, 0, 0, 1, 0,
                                        0x12, 1,   3,  0, 1, 0, 0, 0, 6, 0};
    const std::vector<uint8_t> motorola = {'M', 'M',  0, 42, 0, 0, 0, 8, 0, 1,
                                           1,   0x12, 0, 3,  0, 0, 0, 1, 0, 8};
    BOOST_TEST(sc_exif_orientation(intel.data(), intel.size()) == 6);
    BOOST_TEST(sc_exif_orientation(motorola.data(), motorola.size()) == 8);
    for (auto end = intel.begin(); end != intel.end(); ++end) {
        const std::vector<uint8_t> cut(intel.begin(), end);
        BOOST_TEST(sc_exif_orientation(cut.data(), cut.size()) == 1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
