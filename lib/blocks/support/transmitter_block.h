// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/controls.h"
#include "blocks/support/core.h"
#include "blocks/support/picture_input.h"

#include <gnuradio/io_signature.h>

#include <atomic>
#include <chrono>

extern "C" {
#include "sstv/transmit/transmitter.h"
}

namespace gr::sstvconv
{

/// The scheduling of a block that turns one picture input into slow-scan audio.
///
/// A live source never ends. When it has nothing to send, the block closes the transmission and
/// gives a little silence, by which a receiver in the same flowgraph knows that the picture is
/// over.
class transmitter_block : virtual public gr::block
{
public:
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override;
    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override;

protected:
    transmitter_block(const sc_sstv_transmitter_options &options, double level);

    sc_sstv_transmitter *transmitter() const { return d_transmitter.get(); }

    /// The transmit switch. The caller holds d_setlock.
    void set_on(bool on);

private:
    bool take_input();
    size_t send(float *samples, size_t produced, size_t room);
    bool input_is_resting() const;
    size_t rest(float *samples, size_t produced, size_t room);

    owned<sc_sstv_transmitter> d_transmitter;
    const size_t d_floats_per_sample;
    picture_input d_input{*this};
    std::atomic<bool> d_starved = false; ///< nothing can be sent until more input comes
    bool d_ahead = false;                ///< of a video, so the last item of room is kept free
    bool d_finished = false;
    bool d_on = true;

    const size_t d_closing_silence; ///< in items
    size_t d_silence_owed = 0;
    double d_patience_s = 0; ///< how long the audio waits for a live input before it closes
    std::chrono::steady_clock::time_point d_last_audio;
};

} // namespace gr::sstvconv
