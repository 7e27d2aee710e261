// SPDX-License-Identifier: GPL-3.0-or-later
// This is not left to Python's handlers, which run only when its main thread is free.
#include "signals.h"

#include <semaphore.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace
{

/// Ample for the largest PNG. A block that is stuck must not make the program deaf to the signal.
constexpr std::chrono::seconds longest_stop{10};

struct signal_watch {
    std::mutex mutex;
    std::vector<std::weak_ptr<gr::block>> blocks;
    sem_t caught{};
    std::atomic<int> number = 0;
    /// The one with the watching thread, which fork() does not copy.
    std::atomic<pid_t> process = 0;
};

/// Never destroyed, since the thread outlives main().
signal_watch &watch = *new signal_watch;

using signal_handler = void (*)(int);

signal_handler handler_of(int number)
{
    struct sigaction action = {};
    sigaction(number, nullptr, &action);
    return action.sa_handler;
}

void die_by(int number)
{
    std::signal(number, SIG_DFL);
    kill(getpid(), number);
}

void on_fatal_signal(int number)
{
    const int interrupted_errno = errno;
    const signal_handler on_term = handler_of(SIGTERM);
    if (watch.process != getpid()) {
        die_by(number);
    } else if (number == SIGHUP && on_term != on_fatal_signal && on_term != SIG_DFL &&
               on_term != SIG_IGN) {
        std::raise(SIGTERM); // to this thread, so that the call it was in fails only afterwards
    } else {
        watch.number = number;
        sem_post(&watch.caught);
    }
    errno = interrupted_errno;
}

void stop_blocks_and_die()
{
    while (sem_wait(&watch.caught) != 0) {
    }
    // Each has a thread, so that a stuck one does not keep the others from stopping.
    std::vector<std::future<bool>> stops;
    const std::lock_guard lock(watch.mutex);
    for (const auto &known : watch.blocks)
        if (const auto block = known.lock())
            stops.push_back(std::async(std::launch::async, [block] { return block->stop(); }));
    const auto deadline = std::chrono::steady_clock::now() + longest_stop;
    for (const auto &stop : stops)
        stop.wait_until(deadline);
    die_by(watch.number);
}

void start_watching()
{
    sem_init(&watch.caught, 0, 0);
    watch.process = getpid();
    std::thread(stop_blocks_and_die).detach();
    // No SA_RESTART, or Python would go back to its prompt without running its handler.
    struct sigaction action = {};
    action.sa_handler = on_fatal_signal;
    for (const int number : {SIGHUP, SIGTERM})
        if (handler_of(number) == SIG_DFL)
            sigaction(number, &action, nullptr);
}

} // namespace

void stop_before_fatal_signals(const std::shared_ptr<gr::block> &block)
{
    const std::lock_guard lock(watch.mutex);
    auto &blocks = watch.blocks;
    if (watch.process != getpid()) {
        blocks.clear(); // those of a parent process are its own to stop
        start_watching();
    }
    blocks.erase(std::remove_if(blocks.begin(), blocks.end(),
                                [](const auto &known) { return known.expired(); }),
                 blocks.end());
    blocks.push_back(block);
}
