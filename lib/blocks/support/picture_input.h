// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/stream_traits.h"

#include <gnuradio/block.h>

#include <string>
#include <vector>

extern "C" {
#include "picture/run.h"
}

namespace gr::sstvconv
{

/// Gathers the pixels on one input port into runs. A stream with missing or false tags is
/// reported, and skipped as far as the next good tag.
class picture_input
{
public:
    explicit picture_input(gr::block &owner, int port = 0);

    /// Call at the start of each general_work(), with its arguments.
    void begin(const gr_vector_int &ninput_items, const gr_vector_const_void_star &input_items);

    /// Consumes pixels until a run is whole, or null if they run out first. The run is good until
    /// the next call.
    const sc_run *next();

    /// Those of the latest run.
    stream_traits traits() const { return d_traits; }

private:
    void start_run(const pmt::pmt_t &tag_value);
    void consume(size_t count);
    void complain(const std::string &text);

    gr::block &d_owner;
    const int d_port;
    const sc_pixel *d_items = nullptr;
    size_t d_available = 0;
    sc_run d_run{};
    std::vector<sc_pixel> d_pixels;
    size_t d_missing = 0; ///< pixels that the run in hand still lacks
    stream_traits d_traits;
    std::string d_last_complaint;
};

} // namespace gr::sstvconv
