// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gr-sstvconv/api.h>

#include <string>
#include <vector>

namespace gr::sstvconv
{

/// Makes a standard's sync pulses and black-and-burst, free-running or locked to an input.
///
/// Input, only under genlock: composite. Outputs: one float stream for each name in `outputs`.
class SSTVCONV_API sync_generator : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<sync_generator>;

    /// \param outputs any of sync, blanking, line-drive, field-drive, burst-gate, clamp and ident,
    ///                which are 1 during the pulse; and black-and-burst, which is in volts
    /// \param genlock follow the lines, fields, subcarrier and ident of the input
    static sptr make(const std::string &standard = "pal", double sample_rate = 16e6,
                     const std::vector<std::string> &outputs = {"black-and-burst"},
                     bool genlock = false);
};

} // namespace gr::sstvconv
