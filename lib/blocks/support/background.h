// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

extern "C" {
#include "io/patience.h"
}

namespace gr::sstvconv
{

/// A thread for reads that may wait on a pipe, a camera or ffmpeg. The scheduler's thread must not:
/// it also handles messages, holds the block's lock, and is what stop() waits for.
///
/// Declare it after whatever its jobs use, so that it ends first.
class background
{
public:
    background();
    ~background();
    background(const background &) = delete;
    background &operator=(const background &) = delete;

    /// For what a job reads from. It runs out when this is destroyed.
    sc_patience patience();

    /// Starts `job`, unless the last is still to be collected, and waits a moment for it. True if
    /// it has ended, and then the next call starts another.
    bool finishes(std::function<void()> job);

private:
    void serve();

    enum class stage { idle, working, done };

    std::mutex d_mutex;
    std::condition_variable d_changed;
    std::function<void()> d_job;
    stage d_stage = stage::idle;
    std::atomic<bool> d_ending = false;
    std::thread d_thread;
};

} // namespace gr::sstvconv
