// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>
#include <optional>

extern "C" {
#include "picture/run.h"
}

namespace gr::sstvconv
{

/// Holds a live block to real time when nothing downstream does. It runs a little fast and saves
/// up a little slack, so a radio or a sound card that is present sets the pace and never starves.
class pacer
{
public:
    /// Whether the next run may be sent now.
    bool due();
    void sent(const sc_run &run) { d_next_s = run.time_s + run.duration_s; }

    /// Makes the next run due at once, whatever the duration of the last.
    void restart() { d_checked.reset(); }

    /// Gives up the processor for a moment. Call it, without any lock, when nothing is due.
    static void pause();

private:
    std::optional<std::chrono::steady_clock::time_point> d_checked;
    double d_next_s = 0;    ///< the signal's time of the next run
    double d_allowed_s = 0; ///< and of the latest that may be sent
};

} // namespace gr::sstvconv
