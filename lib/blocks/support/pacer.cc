// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/pacer.h"

#include <algorithm>
#include <thread>

namespace gr::sstvconv
{

namespace
{
constexpr double speed = 1.001; // faster than any crystal errs

/// More than the buffers between a block and a radio hold, so they fill at once. With less they
/// would fill over minutes, and the delay would grow meanwhile.
constexpr double slack_s = 0.5;
} // namespace

bool pacer::due(double time_s)
{
    const auto now = std::chrono::steady_clock::now();
    const double passed_s = std::chrono::duration<double>(now - d_checked).count();
    const double furthest_s = time_s + slack_s;
    d_allowed_s = d_started ? std::min(d_allowed_s + speed * passed_s, furthest_s) : furthest_s;
    d_checked = now;
    d_started = true;
    return time_s <= d_allowed_s;
}

void pacer::pause()
{
    std::this_thread::sleep_for(std::chrono::milliseconds(4));
}

} // namespace gr::sstvconv
