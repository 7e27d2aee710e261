// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/background.h"

#include <chrono>

namespace gr::sstvconv
{

background::background() : d_thread([this] { serve(); }) {}

background::~background()
{
    {
        const std::lock_guard lock(d_mutex);
        d_ending = true;
    }
    d_changed.notify_all();
    d_thread.join();
}

sc_patience background::patience()
{
    return {[](void *self, double) -> bool { return static_cast<background *>(self)->d_ending; },
            this};
}

bool background::finishes(std::function<void()> job)
{
    constexpr std::chrono::milliseconds moment(20); // for which a setter may have to wait
    std::unique_lock lock(d_mutex);
    if (d_stage == stage::idle) {
        d_job = std::move(job);
        d_stage = stage::working;
        d_changed.notify_all();
    }
    if (!d_changed.wait_for(lock, moment, [this] { return d_stage == stage::done; }))
        return false;
    d_stage = stage::idle;
    return true;
}

void background::serve()
{
    std::unique_lock lock(d_mutex);
    for (;;) {
        d_changed.wait(lock, [this] { return d_ending || d_stage == stage::working; });
        if (d_ending)
            return;
        lock.unlock();
        d_job();
        lock.lock();
        d_stage = stage::done;
        d_changed.notify_all();
    }
}

} // namespace gr::sstvconv
