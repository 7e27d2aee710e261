// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/transmitter_block.h"

#include <algorithm>

namespace gr::sstvconv
{

namespace
{
/// Longer than a receiver waits for a station ID, or for the next line of a frame.
constexpr double closing_silence_s = 3;

/// A live video that is this late has stopped, or nothing holds the audio to real time.
constexpr double latest_frame_s = 1;
} // namespace

transmitter_block::transmitter_block(const sc_sstv_transmitter_options &options, double level)
    : d_transmitter(create(sc_sstv_transmitter_create, sc_sstv_transmitter_destroy, &options)),
      d_floats_per_sample(options.analytic ? 2 : 1),
      d_closing_silence(static_cast<size_t>(closing_silence_s * options.rate_hz))
{
    require(sc_sstv_transmitter_set_level, transmitter(), level);
}

void transmitter_block::set_on(bool on)
{
    sc_sstv_transmitter_set_on(transmitter(), on);
    d_on = on;
    d_starved = false; // silence needs no input
}

void transmitter_block::forecast(int noutput_items, gr_vector_int &ninput_items_required)
{
    const bool waiting = d_starved || (d_ahead && noutput_items == 1);
    const bool closing = d_starved && d_silence_owed > 0 && input_is_resting();
    ninput_items_required[0] = waiting && !closing && !input_ended(*this) ? 1 : 0;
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
        d_patience_s = run->frame_rate_hz > 0 ? 1 / run->frame_rate_hz + latest_frame_s : 0;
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
    const size_t before = produced;
    while (produced < room) {
        produced += sc_sstv_transmitter_read(
            transmitter(), samples + produced * d_floats_per_sample, room - produced);
        if (!take_input())
            break;
    }
    if (produced > before) {
        d_silence_owed = d_closing_silence;
        d_last_audio = std::chrono::steady_clock::now();
    }
    d_starved = produced < room;
    return produced;
}

bool transmitter_block::input_is_resting() const
{
    const std::chrono::duration<double> waited = std::chrono::steady_clock::now() - d_last_audio;
    return d_input.traits().live && waited.count() >= d_patience_s;
}

/// As send(), for when the input is resting. The next run takes the transmitter up again.
size_t transmitter_block::rest(float *samples, size_t produced, size_t room)
{
    const auto last_audio = d_last_audio;
    sc_sstv_transmitter_finish(transmitter());
    produced = send(samples, produced, room);
    d_last_audio = last_audio; // closing the transmission does not start the wait afresh
    const size_t silence = d_on ? std::min(d_silence_owed, room - produced) : room - produced;
    std::fill_n(samples + produced * d_floats_per_sample, silence * d_floats_per_sample, 0.0F);
    d_silence_owed -= std::min(d_silence_owed, silence);
    d_starved = produced + silence < room;
    return produced + silence;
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
    if (d_starved && !d_finished && (d_silence_owed > 0 || !d_on) && input_is_resting())
        produced = rest(samples, produced, room);
    return produced == 0 && d_finished ? WORK_DONE : static_cast<int>(produced);
}

} // namespace gr::sstvconv
