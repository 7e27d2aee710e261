// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/switcher_block.h"

#include <algorithm>
#include <utility>

namespace gr::sstvconv
{

switcher_block::switcher_block(const sc_framestore_options &options)
    : d_live(options.live), d_synchroniser(create(sc_synchroniser_create, sc_synchroniser_destroy,
                                                  input_signature()->max_streams(), &options))
{
    for (int port = 0; port < input_signature()->max_streams(); port++)
        d_inputs.emplace_back(*this, port);
    for (int port = 0; port < output_signature()->max_streams(); port++)
        d_outputs.emplace_back(*this, options.raster, port);
}

void switcher_block::forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required)
{
    if (std::exchange(d_idle, false))
        pacer::pause(); // here for the same reason as in picture_block
    std::fill(ninput_items_required.begin(), ninput_items_required.end(), 0);
    if (d_awaited >= 0 && !input_ended(*this, d_awaited))
        ninput_items_required[d_awaited] = 1;
}

void switcher_block::gather(int port)
{
    while (sc_synchroniser_wants(d_synchroniser.get(), port)) {
        const sc_run *run = d_inputs[port].next();
        if (!run)
            break;
        sc_synchroniser_write(d_synchroniser.get(), port, run);
    }
    if (d_live || !sc_synchroniser_wants(d_synchroniser.get(), port))
        return;
    if (input_ended(*this, port))
        sc_synchroniser_finish(d_synchroniser.get(), port);
    else
        d_awaited = port;
}

bool switcher_block::start_frames(size_t outputs)
{
    if (d_live && !d_pacer.due())
        return false;
    const sc_frame_set *set = sc_synchroniser_read(d_synchroniser.get());
    if (!set)
        return false;
    d_pacer.sent(set->frame);
    std::vector<sc_run> frames(d_outputs.size());
    compose(*set, frames.data());
    stream_traits traits{d_live, true};
    for (const picture_input &input : d_inputs)
        traits = {traits.live || input.traits().live, traits.endless && input.traits().endless};
    for (size_t port = 0; port < outputs; port++)
        d_outputs[port].start(frames[port], traits);
    return true;
}

int switcher_block::general_work(int noutput_items, gr_vector_int &ninput_items,
                                 gr_vector_const_void_star &input_items,
                                 gr_vector_void_star &output_items)
{
    const gr::thread::scoped_lock lock(d_setlock);
    d_awaited = -1;
    for (size_t port = 0; port < d_inputs.size(); port++) {
        d_inputs[port].begin(ninput_items, input_items);
        gather(static_cast<int>(port));
    }
    if (d_outputs[0].busy() || start_frames(output_items.size())) {
        d_awaited = -1;
        for (size_t port = 0; port < output_items.size(); port++)
            produce(static_cast<int>(port),
                    d_outputs[port].send(output_items[port], 0, noutput_items));
        return WORK_CALLED_PRODUCE;
    }
    if (!d_live)
        return d_awaited < 0 ? WORK_DONE : 0;
    d_idle = *std::max_element(ninput_items.begin(), ninput_items.end()) == 0;
    return 0;
}

} // namespace gr::sstvconv
