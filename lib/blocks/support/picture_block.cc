// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"

#include <gnuradio/block_detail.h>

#include <utility>

namespace gr::sstvconv
{

picture_block::picture_block(sc_raster typical, bool live)
    : d_live(live), d_input(*this), d_output(*this, typical)
{
}

void picture_block::forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required)
{
    // Not in general_work(): a block upstream that has produced nothing waits until none of its
    // readers is in there, and two that sleep in turn would keep it waiting for ever.
    if (std::exchange(d_idle, false))
        pacer::pause();
    for (int &required : ninput_items_required)
        required = d_starved && !d_live && !input_ended(*this) ? 1 : 0;
}

/// Passes on one run, or the news that there are no more. False if there is neither.
bool picture_block::take_one()
{
    if (const sc_run *run = d_input.next()) {
        take(*run);
        d_finished = false;
        return true;
    }
    if (d_finished || input_signature()->max_streams() == 0 || !input_ended(*this))
        return false;
    finish();
    d_finished = true;
    return true;
}

bool picture_block::start_run()
{
    if (d_live && !d_pacer.due())
        return false;
    sc_run run{};
    while (!give(run))
        if (d_live || !take_one())
            return false;
    d_pacer.sent(run);
    const stream_traits input = d_input.traits();
    d_output.start(run, {d_live || input.live, endless() || input.endless});
    return true;
}

int picture_block::general_work(int noutput_items, gr_vector_int &ninput_items,
                                gr_vector_const_void_star &input_items,
                                gr_vector_void_star &output_items)
{
    gr::thread::scoped_lock lock(d_setlock);
    const bool has_input = !input_items.empty();
    if (has_input)
        d_input.begin(ninput_items, input_items);
    while (d_live && take_one()) {
    }

    int produced = 0;
    while (produced < noutput_items && (d_output.busy() || start_run()))
        produced = d_output.send(output_items[0], produced, noutput_items);
    d_starved = produced < noutput_items;
    if (produced > 0)
        return produced;
    if (has_input ? d_finished && !d_live : exhausted())
        return WORK_DONE;

    // A source is asked for no forecast, so it has to pause here.
    lock.unlock();
    if (has_input) {
        d_idle = d_live && ninput_items[0] == 0;
    } else {
        pacer::pause();
        detail()->d_tpb.notify_msg(); // or a source that gave nothing is left for 250 ms
    }
    return 0;
}

} // namespace gr::sstvconv
