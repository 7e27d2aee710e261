// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"

#include <algorithm>

namespace gr::sstvconv
{

bool any_input_ended(gr::block &block)
{
    for (int port = 0; port < block.input_signature()->min_streams(); port++)
        if (input_ended(block, port))
            return true;
    return false;
}

void stage::forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required)
{
    const int required = d_starved && !any_input_ended(*this) ? 1 : 0;
    std::fill(ninput_items_required.begin(), ninput_items_required.end(), required);
}

int stage::general_work(int noutput_items, gr_vector_int &ninput_items,
                        gr_vector_const_void_star &input_items, gr_vector_void_star &output_items)
{
    const gr::thread::scoped_lock lock(d_setlock);
    const int available = *std::min_element(ninput_items.begin(), ninput_items.end());
    int taken = 0, produced = send(output_items, 0, noutput_items);
    while (produced < noutput_items) {
        if (taken < available) {
            taken = take(input_items, taken, available);
            d_finished = false;
        } else if (available == 0 && !d_finished && any_input_ended(*this)) {
            finish();
            d_finished = true;
        } else {
            break;
        }
        produced = send(output_items, produced, noutput_items);
    }
    consume_each(taken);
    d_starved = produced < noutput_items;
    return produced == 0 && d_finished && any_input_ended(*this) ? WORK_DONE : produced;
}

int block_in_transit::gather(const gr_vector_const_void_star &inputs, int first, int end)
{
    const int items = std::min(end - first, SC_BLOCK - count);
    std::copy_n(static_cast<const float *>(inputs[0]) + first, items, block.hz + count);
    std::copy_n(static_cast<const float *>(inputs[1]) + first, items, block.envelope + count);
    count += items;
    return first + items;
}

int block_in_transit::send(const gr_vector_void_star &outputs, int first, int end)
{
    const int items = std::min(end - first, SC_BLOCK - count);
    std::copy_n(block.hz + count, items, static_cast<float *>(outputs[0]) + first);
    if (outputs.size() > 1)
        std::copy_n(block.envelope + count, items, static_cast<float *>(outputs[1]) + first);
    count += items;
    return first + items;
}

} // namespace gr::sstvconv
