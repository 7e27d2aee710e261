// SPDX-License-Identifier: GPL-3.0-or-later
// The tags from the sync separator to the line sampler. docs/blocks/receive.md lists their keys.
#pragma once

#include <gnuradio/tags.h>

extern "C" {
#include "sstv/receive/sync_event.h"
}

namespace gr::sstvconv
{

/// `items` counts the block's own items up to and including the tagged one. With it an event's
/// time holds even if the two blocks did not start together.
gr::tag_t sync_tag(const sc_sync_event &event, uint64_t items);

bool is_sync_tag(const gr::tag_t &tag);

bool parse_sync_tag(const gr::tag_t &tag, uint64_t items, sc_sync_event *event, sc_error *error);

} // namespace gr::sstvconv
