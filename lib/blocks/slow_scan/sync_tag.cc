// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/sync_tag.h"

#include "blocks/support/pmt_values.h"

#include <algorithm>
#include <array>
#include <cmath>

extern "C" {
#include "sstv/receive/baseband_block.h"
#include "sstv/receive/rhythm.h"
}

namespace gr::sstvconv
{

namespace
{

/// In the order of sc_sync_kind.
constexpr std::array<const char *, 4> keys = {"sstv_picture", "sstv_line", "sstv_fade", "sstv_end"};

auto find_key(const gr::tag_t &tag)
{
    return std::find(keys.begin(), keys.end(), as_text(tag.key).value_or(""));
}

gr::tag_t sync_tag(const sc_sync_event &event, uint64_t items, bool final)
{
    gr::tag_t tag;
    tag.key = pmt::mp(keys.at(event.kind));
    tag.value = pmt::make_dict();
    const auto add = [&tag](const char *key, const pmt::pmt_t &value) {
        tag.value = pmt::acons(pmt::mp(key), value, tag.value); // no key comes twice
    };
    add("now", pmt::from_double(static_cast<double>(items) / SC_BASEBAND_RATE_HZ));
    add("time", pmt::from_double(event.line.time / SC_BASEBAND_RATE_HZ));
    add("offset_hz", pmt::from_double(event.line.offset_hz));
    if (event.kind == SC_SYNC_LINE) {
        add("line", pmt::from_long(event.number));
        add("heard", pmt::from_bool(event.line.heard));
        add("final", pmt::from_bool(final));
    } else {
        add("mode", pmt::mp(event.mode->name));
    }
    if (event.kind == SC_SYNC_PICTURE) {
        add("mirrored", pmt::from_bool(event.manner.mirrored));
        add("overruled", pmt::from_bool(event.manner.overruled));
        add("pitch", pmt::from_double(event.manner.pitch));
    }
    if (event.station_id[0])
        add("station_id", pmt::mp(event.station_id));
    return tag;
}

} // namespace

std::vector<gr::tag_t> sync_tags(const sc_sync_event &event, uint64_t items)
{
    std::vector<gr::tag_t> tags;
    for (int i = 0; i < event.count; i++) {
        sc_sync_event line{};
        line.kind = SC_SYNC_LINE;
        line.line = event.lines[i];
        line.number = event.number + i;
        tags.push_back(sync_tag(line, items, true));
    }
    tags.push_back(sync_tag(event, items, false));
    return tags;
}

bool is_sync_tag(const gr::tag_t &tag)
{
    return find_key(tag) != keys.end();
}

/// A user's block may leave out `final`, and just start the count again.
void sync_tag_reader::gather_line(bool marked_final)
{
    const bool out_of_turn = d_next_number >= 0 && d_event.number != d_next_number;
    if (out_of_turn || d_final_lines.size() >= SC_MAX_LINES)
        d_final_lines.clear();
    d_gathering = marked_final || out_of_turn || !d_final_lines.empty();
    if (d_gathering)
        d_final_lines.push_back(d_event.line);
    d_next_number = d_event.number + 1;
}

bool sync_tag_reader::read(const gr::tag_t &tag, uint64_t items, sc_error *error)
{
    if (!as_entries(tag.value))
        return sc_fail(error, "it is not a dictionary");
    const auto get = [&tag](const char *key) {
        return pmt::dict_ref(tag.value, pmt::mp(key), pmt::PMT_NIL);
    };
    const double now_s = static_cast<double>(items) / SC_BASEBAND_RATE_HZ;
    const double lead_s = now_s - as_number(get("now")).value_or(now_s);
    if (!d_gathering)
        d_final_lines.clear();
    d_event = sc_sync_event{};
    d_event.kind = static_cast<sc_sync_kind>(find_key(tag) - keys.begin());
    d_event.line.time = (as_number(get("time")).value_or(NAN) + lead_s) * SC_BASEBAND_RATE_HZ;
    d_event.line.offset_hz =
        static_cast<float>(std::clamp(as_number(get("offset_hz")).value_or(0), -1e6, 1e6));
    d_event.line.heard = as_flag(get("heard")).value_or(true);
    if (d_event.kind == SC_SYNC_LINE) {
        d_event.number = as_integer(get("line")).value_or(-1);
        if (!sc_check_range("a line's number", d_event.number, 0, SC_MAX_LINES - 1, "", error))
            return false;
        gather_line(as_flag(get("final")).value_or(false));
        return true;
    }
    d_gathering = false;
    if (d_event.kind == SC_SYNC_END && !d_final_lines.empty()) {
        d_event.lines = d_final_lines.data();
        d_event.count = static_cast<int>(d_final_lines.size());
        d_event.number = d_next_number - d_event.count;
    }
    d_next_number = d_event.kind == SC_SYNC_FADE ? d_next_number : -1;
    d_event.manner = {as_flag(get("mirrored")).value_or(false),
                      as_flag(get("overruled")).value_or(false),
                      as_number(get("pitch")).value_or(0)};
    as_text(get("station_id")).value_or("").copy(d_event.station_id, SC_STATION_ID_MAX_LENGTH);
    d_event.mode = sc_sstv_received_mode_named(as_text(get("mode")).value_or("").c_str(), error);
    return d_event.mode;
}

} // namespace gr::sstvconv
