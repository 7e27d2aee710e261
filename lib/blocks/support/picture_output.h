// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/stream_traits.h"

#include <gnuradio/block.h>

#include <vector>

extern "C" {
#include "picture/run.h"
}

namespace gr::sstvconv
{

/// Sends runs from one output port, each under its tag, as room appears.
class picture_output
{
public:
    /// For a block that cannot know the size of its pictures in advance.
    static constexpr sc_raster usual_raster = {720, 576, 4.0 / 3};

    /// The port's buffer is made to hold two pictures of the `typical` size.
    explicit picture_output(gr::block &owner, sc_raster typical = usual_raster, int port = 0);

    /// Whether part of a run is still to be sent.
    bool busy() const { return d_sent < d_pixels.size(); }

    /// Takes a copy of the run to send. The port must not be busy.
    void start(const sc_run &run, stream_traits traits = {});

    /// Sends what fits between item `produced` and item `room` of the port's buffer, and returns
    /// the new count of items produced in this general_work().
    int send(void *items, int produced, int room);

private:
    gr::block &d_owner;
    const int d_port;
    pmt::pmt_t d_tag_value;
    std::vector<sc_pixel> d_pixels;
    size_t d_sent = 0;
};

} // namespace gr::sstvconv
