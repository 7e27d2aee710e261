// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/picture_block.h"

#include <future>

namespace gr::sstvconv
{

/// The scheduling of a block that receives pictures. Its final pass runs beside the scheduler's
/// thread, and the input waits in a backlog meanwhile, so that a sound card is never held up. The
/// core sees the same calls in the same order however long that takes.
///
/// The hooks are called with d_setlock held, except run_final_pass().
class picture_stage : virtual public gr::block
{
public:
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override;
    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override;

protected:
    picture_stage();

    /// A derived destructor must call this, before its core goes.
    void await_final_pass();

    /// A setting has changed. configure() follows when the core is free.
    void reconfigure() { d_configured = false; }

private:
    virtual void add_to_backlog(const gr_vector_const_void_star &inputs, int count) = 0;
    virtual double backlog_s() const = 0;

    /// Gives the core up to one block of the backlog. False if there was nothing to give.
    virtual bool feed() = 0;
    virtual void finish() = 0;
    virtual void configure() = 0;

    /// False if there is no run to send yet.
    virtual bool give(sc_run &run) = 0;
    virtual bool is_waiting() const = 0;
    virtual void run_final_pass() = 0;

    /// Does the next thing that there is to do. False if there is none.
    bool advance();

    picture_output d_output{*this};
    const pmt::pmt_t d_report_port = pmt::mp("report");
    std::future<void> d_final_pass;
    bool d_configured = true;
    bool d_idle = false; ///< it can do nothing without more input
    bool d_finished = false;
};

} // namespace gr::sstvconv
