// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// The last stage of the SSTV receiver: rough rows as they arrive, then the finished picture.
///
/// Inputs: frequency and envelope, from a sync_separator. Output: picture.
/// Message input `control`: restore, combine, full_range,
/// studio_range. Message output: `report`.
class SSTVCONV_API line_sampler : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<line_sampler>;

    /// The parameters are those of sstv_receiver.
    /// \param studio_range take them to span 16 to 235; with neither, the picture decides
    static sptr make(bool restore = true, bool combine = false, bool full_range = false,
                     bool plain = false, bool studio_range = false);

    virtual void set_restore(bool restore) = 0;
    virtual void set_combine(bool combine) = 0;
    virtual void set_full_range(bool full_range) = 0;
    virtual void set_studio_range(bool studio_range) = 0;
};

} // namespace gr::sstvconv
