// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/picture_block.h"

extern "C" {
#include "video/cadence.h"
}

namespace gr::sstvconv
{

/// A block that draws its own pictures, and sends them as a video or as a still.
class generator_block : public picture_block
{
public:
    /// GNU Radio may empty its buffers at a restart or an unlock, and a live still with them.
    bool start() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        changed();
        return true;
    }

protected:
    generator_block(sc_raster raster, const sc_cadence &cadence)
        : picture_block(raster, cadence.live), d_cadence(cadence)
    {
        require(sc_cadence_check, &cadence);
    }

    /// Called with d_setlock held.
    virtual const sc_picture *draw(double time_s) = 0;

    /// Call with d_setlock held, after a setting has changed.
    void changed() { d_cadence.changed = true; }

    /// Calls a core setter under the lock. If that succeeds, a live still is sent again.
    template <class Function, class... Arguments>
    void change(Function function, Arguments... arguments)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (attempt(*this, function, arguments...))
            changed();
    }

private:
    bool give(sc_run &run) override
    {
        double time_s = 0;
        if (!sc_cadence_due(&d_cadence, &time_s))
            return false;
        run = sc_cadence_send(&d_cadence, draw(time_s));
        return true;
    }

    bool exhausted() override { return sc_cadence_ended(&d_cadence); }
    bool endless() const override { return d_cadence.frames == 0 && d_cadence.frame_rate_hz > 0; }

    sc_cadence d_cadence;
};

} // namespace gr::sstvconv
