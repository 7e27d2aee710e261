// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/notices.h"

#include <mutex>
#include <utility>

namespace gr::sstvconv
{

namespace
{
constexpr size_t most_notices = 16; // with no window, nobody ever takes them
std::mutex notices_mutex;
std::vector<notice> waiting_notices;
} // namespace

void post_notice(notice latest)
{
    const std::lock_guard lock(notices_mutex);
    if (waiting_notices.size() == most_notices)
        waiting_notices.erase(waiting_notices.begin());
    waiting_notices.push_back(std::move(latest));
}

std::vector<notice> take_notices()
{
    const std::lock_guard lock(notices_mutex);
    return std::exchange(waiting_notices, {});
}

} // namespace gr::sstvconv
