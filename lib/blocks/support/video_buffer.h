// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::sstvconv
{

/// The output buffer of a block that works at a video sample rate. GNU Radio's usual one holds
/// under a millisecond, so threads would spend their time waking each other, and a radio would run
/// dry whenever one was held up.
constexpr long video_buffer_items = 1 << 19;

/// Call it in the constructor and in stop(). The scheduler records a buffer's size as a maximum,
/// which would shrink the buffer at a restart.
inline void ask_for_video_buffer(gr::block &block, int port = 0)
{
    block.set_min_output_buffer(port, video_buffer_items);
    block.set_max_output_buffer(port, -1);
}

} // namespace gr::sstvconv
