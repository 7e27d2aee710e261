// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// The second stage of the SSTV receiver: finds pictures and their lines.
///
/// Inputs: frequency and envelope. Outputs: the same, tagged, and optionally the sync pulses.
/// Message input `control`: mode.
class SSTVCONV_API sync_separator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<sync_separator>;

    /// \param mode  a mode's name, or "auto" to find it from the signal
    /// \param plain place each line by a fixed threshold, and do not tune
    static sptr make(const std::string &mode = "auto", bool plain = false);

    /// Another mode ends the picture in progress.
    virtual void set_mode(const std::string &mode) = 0;
};

} // namespace gr::sstvconv
