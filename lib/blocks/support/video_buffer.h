// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::sstvconv
{

/// The output buffer of a block that works at a video sample rate. GNU Radio's usual one holds
/// under a millisecond, so threads would spend their time waking each other, and a radio would run
/// dry whenever one was held up.
constexpr long video_buffer_items = 1 << 19;

} // namespace gr::sstvconv
