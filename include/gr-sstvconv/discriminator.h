// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// The first stage of the SSTV receiver: audio to frequency and envelope.
///
/// Input: audio. Outputs: frequency in Hz and envelope, both at 8000 items a second.
class SSTVCONV_API discriminator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<discriminator>;

    /// \param sample_rate of the audio, from 8 to 192 kHz
    /// \param plain       pass the frequency through a fixed video filter, as the old circuits did
    static sptr make(double sample_rate = 48000, bool plain = false);
};

} // namespace gr::sstvconv
