// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"

#include "blocks/support/picture_tag.h"

#include <algorithm>

namespace gr::sstvconv
{

bool stage::any_input_ended()
{
    for (int port = 0; port < input_signature()->min_streams(); port++)
        if (input_ended(*this, port))
            return true;
    return false;
}

void stage::forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required)
{
    const int required = d_starved && !any_input_ended() ? 1 : 0;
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
        } else if (available == 0 && !d_finished && any_input_ended()) {
            finish();
            d_finished = true;
        } else {
            break;
        }
        produced = send(output_items, produced, noutput_items);
    }
    consume_each(taken);
    d_starved = produced < noutput_items;
    return produced == 0 && d_finished && any_input_ended() ? WORK_DONE : produced;
}

int picture_stage::send(const gr_vector_void_star &outputs, int produced, int room)
{
    sc_run run{};
    while (produced < room && (d_output.busy() || give(run))) {
        if (!d_output.busy()) {
            d_output.start(run);
            if (run.finished)
                message_port_pub(d_report_port, report_dictionary(run.report));
        }
        produced = d_output.send(outputs[0], produced, room);
    }
    return produced;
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
