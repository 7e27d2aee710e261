// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"
#include "blocks/slow_scan/sync_tag.h"

#include <gnuradio/block_detail.h>
#include <gr-sstvconv/sync_separator.h>

#include <algorithm>

extern "C" {
#include "sstv/receive/sync/sync_separator.h"
}

namespace gr::sstvconv
{

class sync_separator_impl : public sync_separator, public stage
{
public:
    sync_separator_impl(const std::string &mode, bool plain)
        : gr::block("sync_separator", float_ports(2, 2), float_ports(2, 3)),
          d_history(create(sc_baseband_create, sc_baseband_destroy, SC_HELD_S)),
          d_core(create(sc_sync_separator_create, sc_sync_separator_destroy, d_history.get(),
                        mode.c_str(), plain))
    {
        d_controls.text("mode", [this](const std::string &name) { set_mode(name); });
    }

    void set_mode(const std::string &mode) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sync_separator_set_mode, d_core.get(), mode.c_str());
    }

private:
    int take(const gr_vector_const_void_star &inputs, int first, int end) override
    {
        const int next = d_input->gather(inputs, first, end);
        if (d_input->count == SC_BLOCK)
            pass_on();
        return next;
    }

    /// The last tags need an item to ride on, so the output ends with one of silence.
    void finish() override
    {
        sc_sync_separator_finish(d_core.get());
        *d_output = {{}, SC_BLOCK - 1};
        d_pulses[SC_BLOCK - 1] = 0;
        d_ending = true;
    }

    void pass_on()
    {
        sc_baseband_block block;
        sc_baseband_of(&d_from_polar, &d_input->block, &block);
        sc_baseband_append(d_history.get(), &block, 0);
        sc_sync_separator_update(d_core.get());
        if (detail()->noutputs() > 2)
            sc_sync_separator_pulses(d_core.get(), d_pulses);
        std::swap(d_input, d_output);
        d_input->count = d_output->count = 0;
        d_ending = false;
    }

    /// What a block decided is tagged on its last item.
    int send(const gr_vector_void_star &outputs, int produced, int room) override
    {
        const float *pulses = d_pulses + d_output->count;
        const int next = d_output->send(outputs, produced, room);
        if (outputs.size() > 2)
            std::copy_n(pulses, next - produced, static_cast<float *>(outputs[2]) + produced);
        sc_sync_event event{};
        while (next > produced && d_output->count == SC_BLOCK &&
               sc_sync_separator_read(d_core.get(), &event)) {
            for (gr::tag_t &tag : sync_tags(event, d_history->end + d_ending)) {
                tag.offset = nitems_written(0) + next - 1;
                add_item_tag(0, tag);
            }
        }
        return next;
    }

    owned<sc_baseband> d_history;
    owned<sc_sync_separator> d_core;
    block_in_transit d_blocks[2] = {{}, {{}, SC_BLOCK}};
    block_in_transit *d_input = d_blocks, *d_output = d_blocks + 1;
    float d_pulses[SC_BLOCK] = {};
    sc_from_polar d_from_polar{};
    bool d_ending = false;
    controls d_controls{*this};
};

sync_separator::sptr sync_separator::make(const std::string &mode, bool plain)
{
    return gnuradio::make_block_sptr<sync_separator_impl>(mode, plain);
}

} // namespace gr::sstvconv
