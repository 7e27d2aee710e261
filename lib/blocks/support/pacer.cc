// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/pacer.h"

#include <algorithm>
#include <cmath>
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

bool pacer::due()
{
    const auto now = std::chrono::steady_clock::now();
    const double passed_s =
        d_checked ? std::chrono::duration<double>(now - *d_checked).count() : INFINITY;
    d_allowed_s = std::min(d_allowed_s + speed * passed_s, d_next_s + slack_s);
    d_checked = now;
    return d_next_s <= d_allowed_s;
}

void pacer::pause()
{
    std::this_thread::sleep_for(std::chrono::milliseconds(4));
}

} // namespace gr::sstvconv
