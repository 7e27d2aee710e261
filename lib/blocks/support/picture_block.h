// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/controls.h"
#include "blocks/support/core.h"
#include "blocks/support/pacer.h"
#include "blocks/support/picture_input.h"
#include "blocks/support/picture_output.h"

#include <gnuradio/io_signature.h>

namespace gr::sstvconv
{

inline gr::io_signature::sptr picture_ports(int count)
{
    return gr::io_signature::make(count, count, count ? sizeof(sc_pixel) : 0);
}

/// The scheduling of a block with one picture output, and one picture input or none.
/// The hooks are called with d_setlock held.
class picture_block : virtual public gr::block
{
public:
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override;
    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override;

protected:
    /// A live block takes its input as it comes, gives its output in real time, and outlives its
    /// input. Any other takes a run only when it has nothing to give.
    explicit picture_block(sc_raster typical = picture_output::usual_raster, bool live = false);

    virtual void take(const sc_run & /*run*/) {}
    /// False if there is no run to send yet.
    virtual bool give(sc_run &run) = 0;
    /// The input has ended. Unless it is live, the block ends when give() next returns false.
    virtual void finish() {}
    /// For a block with no input: whether it has sent all that it ever will.
    virtual bool exhausted() { return false; }
    /// For a block with no input: whether it draws frames for ever.
    virtual bool endless() const { return false; }

    bool live() const { return d_live; }
    /// A live block's next run does not wait out the duration of the last.
    void send_at_once() { d_pacer.restart(); }

private:
    bool take_one();
    bool start_run();

    const bool d_live;
    picture_input d_input;
    picture_output d_output;
    pacer d_pacer;
    bool d_starved = false; ///< nothing can be sent until more input comes
    bool d_finished = false;
    bool d_idle = false; ///< live, with nothing due and nothing to take
};

} // namespace gr::sstvconv
