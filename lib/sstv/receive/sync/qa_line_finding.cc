// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/qa_signal.h"

#include <boost/test/unit_test.hpp>

#include <algorithm>

extern "C" {
#include "sstv/receive/sync/line_check.h"
#include "sstv/receive/sync/line_survey.h"
#include "sstv/receive/sync/line_tracker.h"
#include "sstv/receive/sync/sync_evidence.h"
#include "sstv/receive/sync/sync_separator.h"
}

BOOST_AUTO_TEST_SUITE(line_finding)

static const sc_sstv_mode *martin()
{
    return known::mode_named("martin2");
}

static sc_line_start start_at(double time, const sc_sstv_mode *mode)
{
    const double period = sc_rhythm_of(mode).period;
    return {mode, time, period, period, 0, 0, true, false, true, time, mode->code};
}

BOOST_AUTO_TEST_CASE(the_evidence_peaks_at_the_pulse_and_is_negative_elsewhere)
{
    known::sender sent;
    const auto history = known::history_of(known::noisy(sent.picture(martin(), 3).signal, 5));
    const sc_rhythm rhythm = sc_rhythm_of(martin());
    std::vector<float> scores(400);
    sc_sync_evidence(history.get(), &rhythm, 0, std::llround(sent.pulses[1]) - 200 * SC_CELL, 400,
                     scores.data());
    BOOST_TEST(std::abs(std::max_element(scores.begin(), scores.end()) - scores.begin() - 200) <=
               2);
    BOOST_TEST(std::count_if(scores.begin(), scores.end(), [](float score) { return score > 0; }) <
               30);
}

BOOST_AUTO_TEST_CASE(the_tracker_coasts_through_a_fade_and_jumps_over_lost_samples)
{
    known::sender sent{0, 1.003};
    known::samples signal = sent.picture(martin(), 60).signal;
    const auto at_line = [&](size_t line) {
        return signal.begin() + std::lround(sent.pulses[line]) + 200;
    };
    std::fill(at_line(20), at_line(30), 0);
    signal.erase(at_line(45), at_line(45) + 300);
    const auto history = known::history_of(known::noisy(signal, 10));
    sc_line_tracker *tracker = sc_line_tracker_create(nullptr);
    const sc_line_start start = start_at(sent.pulses[0], martin());
    sc_line_tracker_start(tracker, &start);
    sc_line_tracker_update(tracker, history.get(), true);
    sc_line_tracker_conclude(tracker, history.get());
    const sc_sstv_lines *lines = sc_line_tracker_lines(tracker);
    BOOST_TEST(lines->heard_end == 60);
    for (const size_t line : {10, 25, 35, 55}) {
        BOOST_TEST(std::abs(lines->line[line].time + (line > 45 ? 300 : 0) - sent.pulses[line]) <
                   SC_MS);
        BOOST_TEST(lines->line[line].heard == (line != 25));
    }
    sc_line_tracker_destroy(tracker);
}

BOOST_AUTO_TEST_CASE(the_survey_lets_the_lines_outrank_the_header)
{
    known::sender sent;
    const sc_sstv_mode *mode = known::mode_named("robot36");
    const auto history = known::history_of(known::noisy(sent.picture(mode, 12).signal, 15));
    sc_line_start right = start_at(sent.pulses[0], mode),
                  wrong = start_at(sent.pulses[0], known::mode_named("robot72"));
    BOOST_TEST(sc_survey_lines(history.get(), false, &right) == SC_LINES_AGREE);
    BOOST_TEST(sc_survey_lines(history.get(), false, &wrong) == SC_LINES_DIFFER);
    BOOST_TEST((wrong.mode == mode && wrong.manner.overruled));
    const auto noise = known::history_of(known::noisy(known::samples(40000), 0));
    BOOST_TEST(sc_survey_lines(noise.get(), false, &right) == SC_TOO_FEW_PULSES);
}

BOOST_AUTO_TEST_CASE(a_train_of_pulses_is_not_enough)
{
    const auto are_false = [](double missing_ms, double low_ms) {
        known::sender sent;
        const auto lines = std::make_unique<sc_sstv_lines>();
        lines->rhythm = sc_rhythm_of(martin());
        lines->period = lines->rhythm.period;
        for (; lines->heard_end < 12; lines->heard_end++) {
            const double missing = lines->heard_end % 2 ? missing_ms : 0;
            lines->line[lines->heard_end] = {sent.now, 0, 6, true};
            sent.tone(1200, 5 - missing);
            sent.tone(1900, 100 + missing);
            sent.tone(1200, low_ms);
            sent.tone(1500, lines->period / SC_MS - 105 - low_ms);
        }
        const sc_line_start start = {martin(), 0, lines->period, lines->period};
        return sc_lines_are_false(known::history_of(known::noisy(sent.signal, 15)).get(), &start,
                                  lines.get());
    };
    BOOST_TEST(!are_false(0, 0));
    BOOST_TEST(are_false(5, 0));
    BOOST_TEST(are_false(0, 40));
}

/// A letter for each event but the lines: Picture, Fade or End.
static std::string story_of(const known::samples &signal)
{
    const auto history = known::empty_history();
    sc_sync_separator *separator = sc_sync_separator_create(history.get(), nullptr, false, nullptr);
    std::string story;
    const auto listen = [&] {
        for (sc_sync_event event; sc_sync_separator_read(separator, &event);)
            if (event.kind != SC_SYNC_LINE)
                story += event.kind == SC_SYNC_PICTURE ? 'P'
                         : event.kind == SC_SYNC_FADE  ? 'F'
                                                       : 'E';
    };
    known::pour(known::noisy(signal, 15), history.get(), [&] {
        sc_sync_separator_update(separator);
        listen();
    });
    sc_sync_separator_finish(separator);
    listen();
    sc_sync_separator_destroy(separator);
    return story;
}

BOOST_AUTO_TEST_CASE(a_signal_that_returns_is_the_same_picture_only_if_it_is_in_step)
{
    for (const double lines : {90.0, 90.4}) {
        known::sender sent;
        sent.header(martin());
        sent.cycles(martin(), 20);
        sent.silence(lines * sc_sstv_cycle_ms(martin()));
        sent.cycles(martin(), 30);
        BOOST_TEST(story_of(sent.signal) == (lines == 90 ? "PFE" : "PFEPE"));
    }
}

BOOST_AUTO_TEST_CASE(the_longest_lines_are_followed_at_the_slowest_speed)
{
    known::sender sent{0, 44.1 / 48, 1.05};
    sent.header(known::mode_named("mp175"));
    sent.cycles(known::mode_named("mp175"), 12);
    BOOST_TEST(story_of(sent.signal) == "PE");
}

BOOST_AUTO_TEST_CASE(a_header_with_no_lines_is_no_picture)
{
    known::sender sent;
    sent.header(martin());
    sent.tone(1900, 8000);
    BOOST_TEST(story_of(sent.signal) == "");
}

BOOST_AUTO_TEST_CASE(each_frame_pulse_begins_a_picture)
{
    const sc_sstv_mode *mode = known::mode_named("robot400-60");
    known::sender sent;
    sent.silence(1000);
    for (int frame = 0; frame < 2; frame++) {
        sent.header(mode);
        sent.cycles(mode, mode->height);
    }
    BOOST_TEST(story_of(sent.signal) == "PEPE");
}

BOOST_AUTO_TEST_SUITE_END()
