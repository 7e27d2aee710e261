// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/pacer.h"

#include <algorithm>
#include <thread>

namespace gr::sstvconv
{

namespace
{
constexpr double speed = 1.001; // faster than any crystal errs
constexpr double head_start_s = 0.1, most_saved_s = 0.5;
} // namespace

bool pacer::due(double time_s)
{
    const auto now = std::chrono::steady_clock::now();
    const double passed_s = std::chrono::duration<double>(now - d_checked).count();
    d_allowed_s = d_started ? std::min(d_allowed_s + speed * passed_s, time_s + most_saved_s)
                            : time_s + head_start_s;
    d_checked = now;
    d_started = true;
    return time_s <= d_allowed_s;
}

void pacer::pause()
{
    std::this_thread::sleep_for(std::chrono::milliseconds(4));
}

} // namespace gr::sstvconv
