// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// A repeater's identification: passes the programme, or steps through cards.
///
/// Inputs: the programme, then the cards, each a picture stream of any size and rate. Output:
/// picture. Message input `control`: mode, dwell_s, interval_s, identify. Message input `status`:
/// a composite_decoder's, which tells whether the programme has a signal.
class SSTVCONV_API ident_sequencer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ident_sequencer>;

    /// \param cards      1 to 7
    /// \param live       as for vision_mixer
    /// \param mode       programme; cards; or auto, for cards while the programme has no signal
    /// \param dwell_s    how long each card stays, 0.2 to 60
    /// \param interval_s time on the programme before a round of the cards cuts in; 0 for never
    static sptr make(int cards = 2, int width = 720, int height = 576, double frame_rate = 25,
                     double aspect = 4.0 / 3, bool live = false, const std::string &mode = "auto",
                     double dwell_s = 5, double interval_s = 0);

    virtual void set_mode(const std::string &mode) = 0;
    virtual void set_dwell_s(double dwell_s) = 0;
    virtual void set_interval_s(double interval_s) = 0;
    /// Starts a round of the cards now.
    virtual void identify() = 0;
};

} // namespace gr::sstvconv
