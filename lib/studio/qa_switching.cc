// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/qa_support.h"

extern "C" {
#include "studio/mixer.h"
#include "studio/sequencer.h"
}

namespace
{

using numbers = std::vector<int>;

/// Four sources at 10 frames a second, with the grey levels 0, 80, 160 and 240.
struct gallery {
    std::vector<image> sources{{120, 90, 0}, {120, 90, 80}, {120, 90, 160}, {120, 90, 240}};
    const sc_raster raster = sources[0].raster;
    sc_frame_set set{};
    uint64_t frame = 0;

    gallery()
    {
        for (int i = 0; i < 4; i++)
            set.sources[i] = {sources[i].pixels.data(), {}, true};
    }

    const sc_frame_set *next_set()
    {
        const sc_picture blank{raster, nullptr};
        set.frame = sc_run_of_frame(&blank, frame++, 10);
        return &set;
    }
};

struct desk : gallery {
    std::shared_ptr<sc_mixer> owner = owning(sc_mixer_create(4, raster, nullptr), sc_mixer_destroy);
    sc_mixer *mixer = owner.get();
    sc_run preview{};

    image next()
    {
        sc_run programme;
        sc_mixer_mix(mixer, next_set(), &programme, &preview);
        return {raster, programme.pixels};
    }

    numbers levels(int frames)
    {
        numbers seen;
        while (frames--)
            seen.push_back(next().at(0, 0).r);
        return seen;
    }

    void start(const char *transition, int input)
    {
        BOOST_REQUIRE(sc_mixer_set_transition(mixer, transition, nullptr));
        BOOST_REQUIRE(sc_mixer_set_transition_s(mixer, 0.4, nullptr));
        BOOST_REQUIRE(sc_mixer_set_programme(mixer, input, nullptr));
    }

    unsigned on_air() const { return sc_mixer_tally(mixer).on_air; }
};

struct repeater : gallery {
    std::shared_ptr<sc_sequencer> owner =
        owning(sc_sequencer_create(3, raster, nullptr), sc_sequencer_destroy);
    sc_sequencer *sequencer = owner.get();

    repeater() { BOOST_REQUIRE(sc_sequencer_set_dwell_s(sequencer, 0.2, nullptr)); }

    /// The number of the source in each frame.
    std::string shown(int frames)
    {
        std::string seen;
        while (frames--)
            seen += std::to_string(sc_sequencer_choose(sequencer, next_set()).pixels->r / 80);
        return seen;
    }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(vision_mixer, desk)

BOOST_AUTO_TEST_CASE(take_cuts_to_the_preview)
{
    BOOST_REQUIRE(sc_mixer_set_preview(mixer, 2, nullptr));
    BOOST_CHECK(next() == sources[0]);
    BOOST_TEST(preview.pixels->r == 160);
    sc_mixer_take(mixer);
    BOOST_CHECK(next() == sources[2]);
    BOOST_TEST(preview.pixels->r == 0);
    BOOST_TEST(on_air() == 0b100u);
}

BOOST_AUTO_TEST_CASE(a_dissolve_is_linear_and_has_both_on_air)
{
    start("dissolve", 1);
    BOOST_TEST(levels(1) == numbers{80}); // the first frame has nothing to dissolve from
    start("dissolve", 3);
    BOOST_TEST(levels(3) == (numbers{120, 160, 200}));
    BOOST_TEST(on_air() == 0b1010u);
    BOOST_TEST(levels(2) == (numbers{240, 240}));
    BOOST_TEST(on_air() == 0b1000u);
}

BOOST_AUTO_TEST_CASE(a_dissolve_that_is_interrupted_does_not_jump)
{
    next();
    start("dissolve", 2);
    BOOST_TEST(levels(2) == (numbers{40, 80}));
    start("dissolve", 3);
    BOOST_TEST(levels(2) == (numbers{120, 160}));
    start("dissolve", 0);
    BOOST_TEST(levels(4) == (numbers{120, 80, 40, 0}));
}

BOOST_AUTO_TEST_CASE(a_wipe_crosses_from_the_left)
{
    next();
    start("wipe", 3);
    for (const int edge : {29, 60, 91}) {
        const image picture = next();
        BOOST_TEST(picture(edge - 3, 0) == 0xF0F0F0u);
        BOOST_TEST(picture(edge + 2, 89) == 0u);
    }
    BOOST_CHECK(next() == sources[3]);
}

BOOST_AUTO_TEST_CASE(a_fade_to_black_can_turn_back)
{
    start("cut", 3);
    next();
    sc_mixer_set_black(mixer, true);
    BOOST_TEST(levels(5) == (numbers{180, 120, 60, 0, 0}));
    BOOST_TEST(on_air() == 0u);
    sc_mixer_set_black(mixer, false);
    BOOST_TEST(levels(2) == (numbers{60, 120}));
    sc_mixer_set_black(mixer, true);
    BOOST_TEST(levels(1) == numbers{60});
}

BOOST_AUTO_TEST_CASE(the_inset_is_a_third_of_the_size_at_the_top_right)
{
    BOOST_REQUIRE(sc_mixer_set_inset(mixer, 2, nullptr));
    const image picture = next();
    BOOST_TEST(picture.count(0xA0A0A0) == 40 * 30);
    BOOST_TEST(picture(110, 10) == 0xA0A0A0u);
    BOOST_TEST(on_air() == 0b101u);
    BOOST_REQUIRE(sc_mixer_set_inset(mixer, SC_NO_INPUT, nullptr));
    BOOST_CHECK(next() == sources[0]);
}

BOOST_AUTO_TEST_CASE(the_programme_shows_through_the_key)
{
    sources[3].at(0, 0) = {};
    sources[3].at(1, 0) = {100, 0, 0, 128};
    start("cut", 1);
    BOOST_REQUIRE(sc_mixer_set_key(mixer, 3, nullptr));
    const image picture = next();
    BOOST_TEST(picture(0, 0) == 0x505050u);
    BOOST_TEST(picture(1, 0) == 0x8C2828u);
    BOOST_TEST(picture(2, 0) == 0xF0F0F0u);
    set.sources[3].pixels = nullptr;
    BOOST_CHECK(next() == sources[1]);
}

BOOST_AUTO_TEST_CASE(the_highest_request_wins)
{
    start("cut", 3);
    const int requests[] = {2, 0, 1}, bad[] = {3, 4};
    BOOST_REQUIRE(sc_mixer_set_requests(mixer, requests, 3, nullptr));
    BOOST_TEST(!sc_mixer_set_requests(mixer, bad, 2, nullptr));
    numbers seen;
    for (const int input : {2, 1, 0}) {
        seen.push_back(levels(1)[0]);
        BOOST_REQUIRE(sc_mixer_set_request(mixer, input, false, nullptr));
    }
    BOOST_TEST(seen == (numbers{160, 80, 0}));
    BOOST_TEST(levels(1) == numbers{240});
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_FIXTURE_TEST_SUITE(ident_sequencer, repeater)

BOOST_AUTO_TEST_CASE(cards_show_only_while_there_is_no_signal)
{
    BOOST_TEST(shown(3) == "000");
    sc_sequencer_set_signal(sequencer, false);
    BOOST_TEST(shown(9) == "112233112");
    sc_sequencer_set_signal(sequencer, true);
    BOOST_TEST(shown(2) == "00");
    set.sources[0].sending = false;
    BOOST_TEST(shown(3) == "112");
}

BOOST_AUTO_TEST_CASE(the_other_modes_ignore_the_signal)
{
    BOOST_REQUIRE(sc_sequencer_set_mode(sequencer, "cards", nullptr));
    BOOST_TEST(shown(4) == "1122");
    BOOST_REQUIRE(sc_sequencer_set_mode(sequencer, "programme", nullptr));
    sc_sequencer_set_signal(sequencer, false);
    BOOST_TEST(shown(4) == "0000");
}

BOOST_AUTO_TEST_CASE(a_round_cuts_in_at_the_interval_or_on_demand)
{
    BOOST_REQUIRE(sc_sequencer_set_interval_s(sequencer, 0.5, nullptr));
    BOOST_TEST(shown(24) == "000001122330000011223300");
    sc_sequencer_identify(sequencer);
    BOOST_TEST(shown(12) == "112233000001");
}

BOOST_AUTO_TEST_CASE(a_dwell_of_no_whole_number_of_frames_does_not_drift)
{
    BOOST_REQUIRE(sc_sequencer_set_mode(sequencer, "cards", nullptr));
    BOOST_REQUIRE(sc_sequencer_set_dwell_s(sequencer, 0.25, nullptr));
    for (int round = 0; round < 200; round++)
        BOOST_REQUIRE_EQUAL(shown(15), "111223331122233");
}

BOOST_AUTO_TEST_CASE(the_dwell_is_from_a_fifth_of_a_second_to_a_minute)
{
    sc_error error;
    BOOST_TEST(sc_sequencer_set_dwell_s(sequencer, 60, &error));
    BOOST_TEST(!sc_sequencer_set_dwell_s(sequencer, 60.1, &error));
    BOOST_TEST(!sc_sequencer_set_dwell_s(sequencer, 0.19, &error));
    BOOST_TEST(mentions(error, "from 0.2 to 60 s"));
}

BOOST_AUTO_TEST_SUITE_END()
