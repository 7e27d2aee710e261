// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_input.h"

#include "blocks/support/core.h"
#include "blocks/support/picture_tag.h"
#include "blocks/support/pmt_values.h"

#include <algorithm>

namespace gr::sstvconv
{

namespace
{

/// Lends out gr::block's protected way to its tags. The public one, in gr::block_detail, has
/// other arguments in GNU Radio 3.11.
struct tag_reader : gr::block {
    using function = void (gr::block::*)(std::vector<gr::tag_t> &, unsigned, uint64_t, uint64_t,
                                         const pmt::pmt_t &);
    static constexpr function in_range = &tag_reader::get_tags_in_range;
};

} // namespace

picture_input::picture_input(gr::block &owner, int port) : d_owner(owner), d_port(port)
{
    owner.set_tag_propagation_policy(gr::block::TPP_DONT);
}

void picture_input::begin(const gr_vector_int &ninput_items,
                          const gr_vector_const_void_star &input_items)
{
    d_items = static_cast<const sc_pixel *>(input_items[d_port]);
    d_available = ninput_items[d_port];
}

const sc_run *picture_input::next()
{
    const auto tags_in = [this](size_t from, size_t to) {
        const uint64_t here = d_owner.nitems_read(d_port);
        std::vector<gr::tag_t> tags;
        (d_owner.*tag_reader::in_range)(tags, d_port, here + from, here + to, picture_tag_key());
        return tags;
    };
    while (d_available > 0) {
        if (const auto heads = tags_in(0, 1); !heads.empty())
            start_run(heads.back().value);
        else if (d_missing == 0)
            complain("skipped pixels that no 'picture' tag describes; if they come through ZeroMQ, "
                     "set Pass Tags to Yes in both its sink and its source");

        size_t count = d_missing ? std::min(d_missing, d_available) : d_available;
        if (const auto later = tags_in(1, count); count > 1 && !later.empty())
            count = later.front().offset - d_owner.nitems_read(d_port);
        if (d_missing == 0) {
            consume(count);
            continue;
        }
        std::copy_n(d_items, count, d_pixels.data() + sc_run_pixels(&d_run) - d_missing);
        consume(count);
        d_missing -= count;
        if (d_missing == 0)
            return &d_run;
    }
    return nullptr;
}

void picture_input::start_run(const pmt::pmt_t &tag_value)
{
    if (d_missing)
        complain("skipped a run that has fewer pixels than its 'picture' tag says");
    d_missing = 0;
    sc_error error{};
    if (!parse_picture_tag(tag_value, &d_run, &error)) {
        complain(std::string("skipped a run with a bad 'picture' tag: ") + error.text);
        return;
    }
    const auto flag = [&tag_value](const char *key) {
        return as_flag(pmt::dict_ref(tag_value, pmt::mp(key), pmt::PMT_F)).value_or(false);
    };
    d_traits = {flag("live"), flag("endless")};
    d_missing = sc_run_pixels(&d_run);
    d_pixels.resize(std::max(d_pixels.size(), d_missing));
    d_run.pixels = d_pixels.data();
}

void picture_input::consume(size_t count)
{
    d_owner.consume(d_port, static_cast<int>(count));
    d_items += count;
    d_available -= count;
}

void picture_input::complain(const std::string &text)
{
    // A faulty source repeats its fault many times a second.
    if (text != d_last_complaint)
        log_warning(d_owner, text);
    d_last_complaint = text;
}

} // namespace gr::sstvconv
