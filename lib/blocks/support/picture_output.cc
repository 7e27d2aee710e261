// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_output.h"

#include "blocks/support/picture_tag.h"

#include <gnuradio/block_detail.h>

#include <algorithm>

namespace gr::sstvconv
{

picture_output::picture_output(gr::block &owner, sc_raster typical, int port)
    : d_owner(owner), d_port(port)
{
    // Blocks take and give a frame in a burst. With room for two, neither side waits on the other.
    const size_t least = 1 << 14, most = 1 << 22;
    owner.set_min_output_buffer(
        port, static_cast<long>(std::clamp(2 * sc_raster_pixels(typical), least, most)));
    owner.set_tag_propagation_policy(gr::block::TPP_DONT);
}

void picture_output::start(const sc_run &run, stream_traits traits)
{
    // The scheduler records the buffer's size as a maximum, which would shrink it at a restart.
    d_owner.set_max_output_buffer(d_port, -1);
    d_tag_value = picture_tag_value(run);
    if (traits.live)
        d_tag_value = pmt::dict_add(d_tag_value, pmt::mp("live"), pmt::PMT_T);
    if (traits.endless)
        d_tag_value = pmt::dict_add(d_tag_value, pmt::mp("endless"), pmt::PMT_T);
    d_pixels.assign(run.pixels, run.pixels + sc_run_pixels(&run));
    d_sent = 0;
}

int picture_output::send(void *items, int produced, int room)
{
    const size_t count = std::min<size_t>(d_pixels.size() - d_sent, room - produced);
    if (count > 0 && d_sent == 0) {
        gr::tag_t tag;
        tag.offset = d_owner.nitems_written(d_port) + produced;
        tag.key = picture_tag_key();
        tag.value = d_tag_value;
        tag.srcid = d_owner.alias_pmt();
        d_owner.detail()->add_item_tag(d_port, tag);
    }
    std::copy_n(d_pixels.data() + d_sent, count, static_cast<sc_pixel *>(items) + produced);
    d_sent += count;
    return produced + static_cast<int>(count);
}

} // namespace gr::sstvconv
