// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/transmitter_block.h"

namespace gr::sstvconv
{

transmitter_block::transmitter_block(const sc_sstv_transmitter_options &options, double level)
    : d_transmitter(create(sc_sstv_transmitter_create, sc_sstv_transmitter_destroy, &options)),
      d_floats_per_sample(options.analytic ? 2 : 1)
{
    require(sc_sstv_transmitter_set_level, transmitter(), level);
}

void transmitter_block::set_on(bool on)
{
    sc_sstv_transmitter_set_on(transmitter(), on);
    d_starved = false; // silence needs no input
}

void transmitter_block::forecast(int noutput_items, gr_vector_int &ninput_items_required)
{
    const bool waiting = d_starved || (d_ahead && noutput_items == 1);
    ninput_items_required[0] = waiting && !input_ended(*this) ? 1 : 0;
}

/// Passes on the runs whose time has come, or the news that there are no more. False if neither.
bool transmitter_block::take_input()
{
    bool taken = false;
    while (sc_sstv_transmitter_wants_input(transmitter())) {
        const sc_run *run = d_input.next();
        if (!run)
            break;
        sc_sstv_transmitter_write(transmitter(), run);
        taken = true;
        d_finished = false;
    }
    if (d_finished || !input_ended(*this))
        return taken;
    sc_sstv_transmitter_finish(transmitter());
    d_finished = true;
    return true;
}

/// Takes input and gives audio, from item `produced` up to `room`. Returns the new count of items.
size_t transmitter_block::send(float *samples, size_t produced, size_t room)
{
    while (produced < room) {
        produced += sc_sstv_transmitter_read(
            transmitter(), samples + produced * d_floats_per_sample, room - produced);
        if (!take_input())
            break;
    }
    d_starved = produced < room;
    return produced;
}

int transmitter_block::general_work(int noutput_items, gr_vector_int &ninput_items,
                                    gr_vector_const_void_star &input_items,
                                    gr_vector_void_star &output_items)
{
    const gr::thread::scoped_lock lock(d_setlock);
    d_input.begin(ninput_items, input_items);
    auto *samples = static_cast<float *>(output_items[0]);
    const size_t room = noutput_items;
    take_input();
    size_t produced = send(samples, 0, room - 1);
    // A block whose output is full is not called. Were it to owe frames then, they would block the
    // camera's other readers, on which the reader of this audio may be waiting.
    d_ahead = sc_sstv_transmitter_is_ahead_of_video(transmitter());
    if (!d_starved && !d_ahead)
        produced = send(samples, produced, room);
    return produced == 0 && d_finished ? WORK_DONE : static_cast<int>(produced);
}

} // namespace gr::sstvconv
