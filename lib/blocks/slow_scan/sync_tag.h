// SPDX-License-Identifier: GPL-3.0-or-later
// The tags from the sync separator to the line sampler. docs/blocks/receive.md lists their keys.
#pragma once

#include <gnuradio/tags.h>

#include <vector>

extern "C" {
#include "sstv/receive/sync_event.h"
}

namespace gr::sstvconv
{

/// One tag; but a picture's end has a tag for each of its lines before it.
///
/// `items` counts the block's own items up to and including the tagged one. With it an event's
/// time holds even if the two blocks did not start together.
std::vector<gr::tag_t> sync_tags(const sc_sync_event &event, uint64_t items);

bool is_sync_tag(const gr::tag_t &tag);

/// Turns tags back into events.
class sync_tag_reader
{
public:
    /// False for a tag that makes no sense.
    bool read(const gr::tag_t &tag, uint64_t items, sc_error *error);

    /// What the last tag said, or null if it was one of the lines that belong to the end.
    const sc_sync_event *event() const { return d_gathering ? nullptr : &d_event; }

private:
    void gather_line(bool marked_final);

    sc_sync_event d_event{};
    int d_next_number = -1;
    bool d_gathering = false;
    std::vector<sc_sstv_line> d_final_lines;
};

} // namespace gr::sstvconv
