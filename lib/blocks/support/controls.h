// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <functional>
#include <map>
#include <string>

namespace gr::sstvconv
{

/// A block's `control` message port. A message is a pair (name . value), a dictionary of those,
/// or the name of an action alone. Anything else is logged and ignored.
class controls
{
public:
    explicit controls(gr::block &owner);
    controls(const controls &) = delete;
    controls &operator=(const controls &) = delete;

    void number(const std::string &name, const std::function<void(double)> &set);
    void integer(const std::string &name, const std::function<void(int)> &set);
    /// Takes a boolean, 0 or 1.
    void flag(const std::string &name, const std::function<void(bool)> &set);
    void text(const std::string &name, const std::function<void(const std::string &)> &set);
    /// Takes any value but false and 0, which a push button sends on release.
    void action(const std::string &name, const std::function<void()> &act);

private:
    struct control {
        const char *takes;
        std::function<bool(const pmt::pmt_t &)> apply; ///< false if the value is of another kind
    };

    void handle(const pmt::pmt_t &message);
    void apply(const pmt::pmt_t &name, const pmt::pmt_t &value);

    gr::block &d_owner;
    std::map<std::string, control> d_controls;
};

} // namespace gr::sstvconv
