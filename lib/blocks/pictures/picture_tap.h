// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <optional>

namespace gr::sstvconv
{

/// The streaming half of the Python picture_display: it keeps the picture for the widget to
/// fetch, so that a busy window never holds up the flowgraph. It is not a public block.
class SSTVCONV_API picture_tap : virtual public gr::block
{
public:
    struct snapshot {
        std::string rgba;
        pmt::pmt_t tag;  ///< as for a run of the whole picture
        double progress; ///< the fraction of the rows that have come
    };

    static std::shared_ptr<picture_tap> make();

    /// The picture, if it has changed since the last call.
    virtual std::optional<snapshot> fetch() = 0;
};

} // namespace gr::sstvconv
