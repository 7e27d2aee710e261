// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_tag.h"

#include "blocks/support/pmt_values.h"

#include <cmath>
#include <cstdio>

namespace gr::sstvconv
{

namespace
{

void add(pmt::pmt_t &dictionary, const char *key, const pmt::pmt_t &value)
{
    dictionary = pmt::dict_add(dictionary, pmt::mp(key), value);
}

/// Reads a tag's entries, and remembers the first key whose value is of the wrong kind.
class tag_entries
{
public:
    explicit tag_entries(std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> entries)
        : d_entries(std::move(entries))
    {
    }

    template <class Value>
    std::optional<Value> get(const char *key, std::optional<Value> (*convert)(const pmt::pmt_t &))
    {
        const pmt::pmt_t symbol = pmt::mp(key);
        for (const auto &[name, value] : d_entries) {
            if (name != symbol)
                continue;
            auto converted = convert(value);
            if (!converted && !d_bad_key)
                d_bad_key = key;
            return converted;
        }
        return std::nullopt;
    }

    const char *bad_key() const { return d_bad_key; }

private:
    std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> d_entries;
    const char *d_bad_key = nullptr;
};

template <size_t size>
void copy_printable(const std::string &text, char (&target)[size])
{
    std::snprintf(target, size, "%s", text.c_str());
    for (char *letter = target; *letter; letter++)
        if (*letter < ' ' || *letter > '~')
            *letter = '?';
}

sc_report parse_report(tag_entries &entries)
{
    sc_report report{};
    copy_printable(entries.get("mode", as_text).value_or(""), report.mode);
    copy_printable(entries.get("station_id", as_text).value_or(""), report.station_id);
    copy_printable(entries.get("range", as_text).value_or(""), report.range);
    copy_printable(entries.get("faults", as_text).value_or(""), report.faults);
    const auto start_s = entries.get("start", as_number);
    report.measured = start_s.has_value();
    report.start_s = start_s.value_or(0);
    report.complete = entries.get("complete", as_flag).value_or(false);
    report.snr_db = entries.get("snr_db", as_number).value_or(NAN);
    report.offset_hz = entries.get("offset_hz", as_number).value_or(NAN);
    report.clock_ppm = entries.get("clock_ppm", as_number).value_or(NAN);
    return report;
}

} // namespace

pmt::pmt_t picture_tag_key()
{
    return pmt::mp("picture");
}

pmt::pmt_t report_dictionary(const sc_report &report)
{
    pmt::pmt_t dictionary = pmt::make_dict();
    if (report.mode[0])
        add(dictionary, "mode", pmt::mp(report.mode));
    if (report.measured) {
        add(dictionary, "start", pmt::from_double(report.start_s));
        add(dictionary, "complete", pmt::from_bool(report.complete));
        add(dictionary, "snr_db", pmt::from_double(report.snr_db));
        add(dictionary, "offset_hz", pmt::from_double(report.offset_hz));
        add(dictionary, "clock_ppm", pmt::from_double(report.clock_ppm));
    }
    if (report.station_id[0])
        add(dictionary, "station_id", pmt::mp(report.station_id));
    if (report.range[0])
        add(dictionary, "range", pmt::mp(report.range));
    if (report.faults[0])
        add(dictionary, "faults", pmt::mp(report.faults));
    return dictionary;
}

pmt::pmt_t picture_tag_value(const sc_run &run)
{
    pmt::pmt_t dictionary = report_dictionary(run.report);
    add(dictionary, "width", pmt::from_long(run.raster.width));
    add(dictionary, "height", pmt::from_long(run.raster.height));
    add(dictionary, "aspect", pmt::from_double(run.raster.aspect));
    add(dictionary, "first_row", pmt::from_long(run.first_row));
    add(dictionary, "rows", pmt::from_long(run.rows));
    add(dictionary, "time", pmt::from_double(run.time_s));
    add(dictionary, "duration", pmt::from_double(run.duration_s));
    add(dictionary, "frame_rate", pmt::from_double(run.frame_rate_hz));
    add(dictionary, "finished", pmt::from_bool(run.finished));
    if (run.interim)
        add(dictionary, "interim", pmt::PMT_T);
    if (run.interlaced)
        add(dictionary, "interlaced", pmt::PMT_T);
    return dictionary;
}

bool parse_picture_tag(const pmt::pmt_t &value, sc_run *run, sc_error *error)
{
    auto list = as_entries(value);
    if (!list)
        return sc_fail(error, "it is not a dictionary");
    tag_entries entries(std::move(*list));
    const int width = entries.get("width", as_integer).value_or(0);
    const int height = entries.get("height", as_integer).value_or(0);
    const double square_pixels = height ? static_cast<double>(width) / height : 1;
    *run = sc_run{};
    run->raster = {width, height, entries.get("aspect", as_number).value_or(square_pixels)};
    run->first_row = entries.get("first_row", as_integer).value_or(0);
    const int rows_left = run->first_row >= 0 && height > 0 ? height - run->first_row : 0;
    run->rows = entries.get("rows", as_integer).value_or(rows_left);
    run->time_s = entries.get("time", as_number).value_or(0);
    run->frame_rate_hz = entries.get("frame_rate", as_number).value_or(0);
    run->finished = entries.get("finished", as_flag).value_or(run->rows == rows_left);
    run->interim = entries.get("interim", as_flag).value_or(false);
    run->interlaced = entries.get("interlaced", as_flag).value_or(false);
    const bool ends_frame = run->finished && run->frame_rate_hz > 0;
    run->duration_s =
        entries.get("duration", as_number).value_or(ends_frame ? 1 / run->frame_rate_hz : 0);
    run->report = parse_report(entries);
    if (entries.bad_key())
        return sc_fail(error, "its '%s' is of the wrong type", entries.bad_key());
    return sc_run_check(run, error);
}

} // namespace gr::sstvconv
