// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/picture_stage.h"
#include "blocks/slow_scan/stage.h"
#include "blocks/slow_scan/sync_tag.h"

#include <gr-sstvconv/line_sampler.h>

#include <deque>

extern "C" {
#include "sstv/receive/line_sampler.h"
}

namespace gr::sstvconv
{

class line_sampler_impl : public line_sampler, public picture_stage
{
public:
    explicit line_sampler_impl(const sc_sampling &sampling)
        : gr::block("line_sampler", float_ports(2, 2), picture_ports(1)), d_sampling(sampling),
          d_history(create(sc_baseband_create, sc_baseband_destroy, SC_LONGEST_PICTURE_S)),
          d_core(
              create(sc_line_sampler_create, sc_line_sampler_destroy, d_history.get(), &sampling))
    {
        d_controls.flag("restore", [this](bool on) { set_restore(on); });
        d_controls.flag("combine", [this](bool on) { set_combine(on); });
        d_controls.flag("full_range", [this](bool on) { set_full_range(on); });
        d_controls.flag("studio_range", [this](bool on) { set_studio_range(on); });
    }

    ~line_sampler_impl() override { await_final_pass(); }

    void set_restore(bool restore) override { set(d_sampling.picture.restore, restore); }
    void set_combine(bool combine) override { set(d_sampling.picture.combine, combine); }
    void set_full_range(bool full_range) override
    {
        set(d_sampling.picture.full_range, full_range);
    }
    void set_studio_range(bool studio_range) override
    {
        set(d_sampling.picture.studio_range, studio_range);
    }

private:
    void set(bool &setting, bool value)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        setting = value;
        reconfigure();
    }

    void configure() override { sc_line_sampler_configure(d_core.get(), &d_sampling); }

    void add_to_backlog(const gr_vector_const_void_star &inputs, int count) override
    {
        std::vector<gr::tag_t> tags;
        get_tags_in_window(tags, 0, 0, count);
        for (gr::tag_t &tag : tags) {
            tag.offset += d_items - nitems_read(0);
            if (is_sync_tag(tag))
                d_tags.push_back(tag);
        }
        d_items += count;
        for (int next = 0; next < count;) {
            next = d_input.gather(inputs, next, count);
            if (d_input.count == SC_BLOCK) {
                sc_baseband_of(&d_from_polar, &d_input.block, &d_blocks.emplace_back());
                d_input.count = 0;
            }
        }
    }

    double backlog_s() const override
    {
        return static_cast<double>(d_blocks.size()) * SC_BLOCK / SC_BASEBAND_RATE_HZ;
    }

    /// A tag follows the block that holds its item, if that is whole.
    bool feed() override
    {
        if (!d_tags.empty() &&
            (d_blocks.empty() || d_tags.front().offset < static_cast<uint64_t>(d_history->end))) {
            note(d_tags.front());
            d_tags.pop_front();
        } else if (!d_blocks.empty()) {
            sc_baseband_append(d_history.get(), &d_blocks.front(),
                               sc_line_sampler_keep_from(d_core.get()));
            d_blocks.pop_front();
        } else {
            return false;
        }
        return true;
    }

    /// One fault is usually followed by many like it, so only the first in a row is logged.
    void note(const gr::tag_t &tag)
    {
        sc_error error{};
        const bool good =
            d_reader.read(tag, tag.offset + 1, &error) &&
            (!d_reader.event() || sc_line_sampler_note(d_core.get(), d_reader.event(), &error));
        if (!good && !d_faulty)
            log_warning(*this,
                        "ignoring a " + pmt::symbol_to_string(tag.key) + " tag: " + error.text);
        d_faulty = !good;
    }

    bool give(sc_run &run) override { return sc_line_sampler_read(d_core.get(), &run); }
    bool is_waiting() const override { return sc_line_sampler_is_waiting(d_core.get()); }
    void run_final_pass() override { sc_line_sampler_run_final_pass(d_core.get()); }
    void finish() override { sc_line_sampler_finish(d_core.get()); }

    sc_sampling d_sampling;
    owned<sc_baseband> d_history;
    owned<sc_line_sampler> d_core;
    block_in_transit d_input;
    sc_from_polar d_from_polar{};
    uint64_t d_items = 0; ///< taken, through every stop and start
    std::deque<sc_baseband_block> d_blocks;
    std::deque<gr::tag_t> d_tags; ///< with offsets counted as d_items is
    sync_tag_reader d_reader;
    bool d_faulty = false;
    controls d_controls{*this};
};

line_sampler::sptr line_sampler::make(bool restore, bool combine, bool full_range, bool plain,
                                      bool studio_range)
{
    const sc_picture_options picture = {restore, combine, full_range, studio_range, plain, 0};
    return gnuradio::make_block_sptr<line_sampler_impl>(sc_sampling{picture, false, false});
}

} // namespace gr::sstvconv
