// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/sync_tag.h"

#include "blocks/support/pmt_values.h"

#include <algorithm>
#include <array>
#include <cmath>

extern "C" {
#include "sstv/receive/discriminated.h"
}

namespace gr::sstvconv
{

namespace
{

/// In the order of sc_sync_kind.
constexpr std::array<const char *, 3> keys = {"sstv_picture", "sstv_line", "sstv_end"};

auto find_key(const gr::tag_t &tag)
{
    return std::find(keys.begin(), keys.end(), as_text(tag.key).value_or(""));
}

double seconds(uint64_t items)
{
    return static_cast<double>(items) / SC_DISCRIMINATED_RATE_HZ;
}

} // namespace

gr::tag_t sync_tag(const sc_sync_event &event, uint64_t items)
{
    gr::tag_t tag;
    tag.key = pmt::mp(keys.at(event.kind));
    tag.value = pmt::make_dict();
    const auto add = [&tag](const char *key, const pmt::pmt_t &value) {
        tag.value = pmt::dict_add(tag.value, pmt::mp(key), value);
    };
    add("now", pmt::from_double(seconds(items)));
    add("time", pmt::from_double(event.time_s));
    add("offset_hz", pmt::from_double(event.offset_hz));
    if (event.kind == SC_SYNC_LINE) {
        add("line", pmt::from_long(event.line));
        add("heard", pmt::from_bool(event.heard));
    } else {
        add("mode", pmt::mp(event.mode->name));
    }
    if (event.station_id[0])
        add("station_id", pmt::mp(event.station_id));
    return tag;
}

bool is_sync_tag(const gr::tag_t &tag)
{
    return find_key(tag) != keys.end();
}

bool parse_sync_tag(const gr::tag_t &tag, uint64_t items, sc_sync_event *event, sc_error *error)
{
    if (!as_entries(tag.value))
        return sc_fail(error, "it is not a dictionary");
    const auto get = [&tag](const char *key) {
        return pmt::dict_ref(tag.value, pmt::mp(key), pmt::PMT_NIL);
    };
    const double lead_s = seconds(items) - as_number(get("now")).value_or(seconds(items));
    *event = sc_sync_event{};
    event->kind = static_cast<sc_sync_kind>(find_key(tag) - keys.begin());
    event->time_s = as_number(get("time")).value_or(NAN) + lead_s;
    event->offset_hz = as_number(get("offset_hz")).value_or(0);
    event->line = as_integer(get("line")).value_or(event->kind == SC_SYNC_LINE ? -1 : 0);
    event->heard = as_flag(get("heard")).value_or(true);
    as_text(get("station_id")).value_or("").copy(event->station_id, SC_STATION_ID_MAX_LENGTH);
    if (event->kind == SC_SYNC_LINE)
        return true;
    event->mode = sc_sstv_mode_named(as_text(get("mode")).value_or("").c_str(), error);
    return event->mode;
}

} // namespace gr::sstvconv
