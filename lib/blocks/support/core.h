// SPDX-License-Identifier: GPL-3.0-or-later
// Calling the C core from a block. Each of these appends the sc_error argument itself.
#pragma once

#include <gnuradio/block.h>

#include <memory>
#include <stdexcept>
#include <string>

extern "C" {
#include "base/error.h"
}

namespace gr::sstvconv
{

/// These write to GNU Radio's log, and to the flowgraph's window if it has one.
void log_warning(gr::block &block, const std::string &text);
void log_error(gr::block &block, const std::string &text);

template <class Object>
using owned = std::unique_ptr<Object, void (*)(Object *)>;

/// Calls a core function and returns its result, or throws its error if that is false or null.
template <class Function, class... Arguments>
auto require(Function function, Arguments... arguments)
{
    sc_error error{};
    const auto result = function(arguments..., &error);
    if (!result)
        throw std::invalid_argument(error.text);
    return result;
}

/// Makes and owns a core object.
template <class Create, class Object, class... Arguments>
owned<Object> create(Create make, void (*destroy)(Object *), Arguments... arguments)
{
    return owned<Object>(require(make, arguments...), destroy);
}

/// As require(), but logs the error: a bad setting must not stop a running flowgraph.
template <class Function, class... Arguments>
auto attempt(gr::block &block, Function function, Arguments... arguments)
{
    sc_error error{};
    const auto result = function(arguments..., &error);
    if (!result)
        log_warning(block, error.text);
    return result;
}

/// Whether the block that feeds `port` has ended, and all that it sent has been consumed.
///
/// The scheduler ends a block as soon as that holds for an input that forecast() asks items of.
/// A block with output still to give asks for none, gives it, and then returns WORK_DONE.
bool input_ended(gr::block &block, int port = 0);

} // namespace gr::sstvconv
