// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"
#include "blocks/slow_scan/sync_tag.h"

#include <gr-sstvconv/line_sampler.h>

#include <deque>

extern "C" {
#include "sstv/receive/demodulate/line_sampler.h"
}

namespace gr::sstvconv
{

class line_sampler_impl : public line_sampler, public picture_stage
{
public:
    line_sampler_impl(const sc_sampling &sampling, bool plain)
        : gr::block("line_sampler", float_ports(2, 2), picture_ports(1)), d_sampling(sampling),
          d_core(create(sc_line_sampler_create, sc_line_sampler_destroy, &sampling, plain))
    {
        d_controls.flag("restore", [this](bool on) { set_restore(on); });
        d_controls.flag("combine", [this](bool on) { set_combine(on); });
        d_controls.flag("full_range", [this](bool on) { set_full_range(on); });
    }

    void set_restore(bool restore) override { set(d_sampling.restore, restore); }
    void set_combine(bool combine) override { set(d_sampling.combine, combine); }
    void set_full_range(bool full_range) override { set(d_sampling.full_range, full_range); }

private:
    void set(bool &setting, bool value)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        setting = value;
        sc_line_sampler_configure(d_core.get(), &d_sampling);
    }

    int take(const gr_vector_const_void_star &inputs, int first, int end) override
    {
        const int next = d_input.gather(inputs, first, end);
        std::vector<gr::tag_t> tags;
        get_tags_in_window(tags, 0, first, next);
        for (gr::tag_t &tag : tags) {
            tag.offset += d_items - first - nitems_read(0);
            if (is_sync_tag(tag))
                d_tags.push_back(tag);
        }
        d_items += next - first;
        if (d_input.count == SC_BLOCK) {
            sc_line_sampler_write(d_core.get(), &d_input.block);
            d_input.count = 0;
        }
        return next;
    }

    bool give(sc_run &run) override
    {
        while (!sc_line_sampler_read(d_core.get(), &run)) {
            if (d_tags.empty())
                return false;
            note(d_tags.front());
            d_tags.pop_front();
        }
        return true;
    }

    /// One fault is usually followed by many like it, so only the first in a row is logged.
    void note(const gr::tag_t &tag)
    {
        sc_sync_event event{};
        sc_error error{};
        const bool good = parse_sync_tag(tag, tag.offset + 1, &event, &error) &&
                          sc_line_sampler_note(d_core.get(), &event, &error);
        if (!good && !d_faulty)
            log_warning(*this,
                        "ignoring a " + pmt::symbol_to_string(tag.key) + " tag: " + error.text);
        d_faulty = !good;
    }

    void finish() override { sc_line_sampler_finish(d_core.get()); }

    sc_sampling d_sampling;
    owned<sc_line_sampler> d_core;
    block_in_transit d_input;
    uint64_t d_items = 0;         ///< taken, through every stop and start
    std::deque<gr::tag_t> d_tags; ///< still to be noted, with offsets counted as d_items is
    bool d_faulty = false;
    controls d_controls{*this};
};

line_sampler::sptr line_sampler::make(bool restore, bool combine, bool full_range, bool plain)
{
    return gnuradio::make_block_sptr<line_sampler_impl>(
        sc_sampling{restore, combine, full_range, false}, plain);
}

} // namespace gr::sstvconv
