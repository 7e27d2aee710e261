// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pictures/picture_tap.h"

#include "blocks/support/picture_consumer.h"
#include "blocks/support/picture_tag.h"

extern "C" {
#include "picture/canvas.h"
}

namespace gr::sstvconv
{

class picture_tap_impl : public picture_tap, public picture_consumer
{
public:
    picture_tap_impl() : gr::block("picture_display", picture_ports(1), picture_ports(0)) {}

    std::optional<snapshot> fetch() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        const sc_run *whole = sc_canvas_whole(d_canvas.get());
        if (!d_changed || !whole)
            return std::nullopt;
        d_changed = false;
        return snapshot{{reinterpret_cast<const char *>(whole->pixels),
                         sc_run_pixels(whole) * sizeof(sc_pixel)},
                        picture_tag_value(*whole),
                        d_progress};
    }

private:
    void take(const sc_run &run) override
    {
        d_changed = attempt(*this, sc_canvas_write, d_canvas.get(), &run);
        d_progress = static_cast<double>(run.first_row + run.rows) / run.raster.height;
    }

    owned<sc_canvas> d_canvas = create(sc_canvas_create, sc_canvas_destroy, true);
    bool d_changed = false;
    double d_progress = 0;
};

std::shared_ptr<picture_tap> picture_tap::make()
{
    return gnuradio::make_block_sptr<picture_tap_impl>();
}

} // namespace gr::sstvconv
