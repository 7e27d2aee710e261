// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::sstvconv
{

/// What a picture's tag says of its source. Only the blocks need it, so it is no part of sc_run.
struct stream_traits {
    /// It keeps real time and never ends, so a pause is no sign of a busy machine.
    bool live = false;
    /// It is a pattern or a page that is drawn for ever, whether or not it changes.
    bool endless = false;
};

} // namespace gr::sstvconv
