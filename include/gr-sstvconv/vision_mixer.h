// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>
#include <vector>

namespace gr::sstvconv
{

/// Chooses among up to eight picture streams of any size and rate, and switches between frames.
/// Inputs are numbered from 0. One that stops keeps its last picture.
///
/// Outputs: the programme, and optionally the preview. Message input `control`: programme, preview,
/// take, transition, transition_s, inset, key, black, request, release. Message output `tally`: a
/// dictionary of programme, preview and on_air, at the start and at each change.
class SSTVCONV_API vision_mixer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<vision_mixer>;

    /// \param live         never wait for an input, and never end; otherwise follow the signal's
    ///                     time, and end with the longest input
    /// \param transition   cut, dissolve or wipe
    /// \param transition_s the length of a dissolve, a wipe, and the fade to black
    /// \param inset        the input for picture in picture, or -1
    /// \param key          an input to lay over the programme, or -1
    static sptr make(int inputs = 2, int width = 720, int height = 576, double frame_rate = 25,
                     double aspect = 4.0 / 3, bool live = false, int programme = 0, int preview = 0,
                     const std::string &transition = "cut", double transition_s = 1, int inset = -1,
                     int key = -1, bool black = false, const std::vector<int> &requests = {});

    /// Goes to this input by the transition.
    virtual void set_programme(int programme) = 0;
    virtual void set_preview(int preview) = 0;
    /// Exchanges programme and preview.
    virtual void take() = 0;
    virtual void set_transition(const std::string &transition) = 0;
    virtual void set_transition_s(double transition_s) = 0;
    virtual void set_inset(int inset) = 0;
    virtual void set_key(int key) = 0;
    /// Fades to black, or back up.
    virtual void set_black(bool black) = 0;

    /// The priority selector. The highest of these inputs takes the programme's place.
    virtual void set_requests(const std::vector<int> &requests) = 0;
    virtual void request(int input) = 0;
    virtual void release(int input) = 0;
};

} // namespace gr::sstvconv
