// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>

namespace gr::sstvconv
{

/// Holds a live block to real time when nothing downstream does. It runs a little fast and saves
/// up a little slack, so a radio or a sound card that is present sets the pace and never starves.
class pacer
{
public:
    /// Whether what belongs at this signal time may be sent now.
    bool due(double time_s);

    /// Gives up the processor for a moment. Call it, without any lock, when nothing is due.
    static void pause();

private:
    std::chrono::steady_clock::time_point d_checked;
    bool d_started = false;
    double d_allowed_s = 0;
};

} // namespace gr::sstvconv
