// SPDX-License-Identifier: GPL-3.0-or-later
// The tag at the head of each run of the picture stream. docs/picture-stream.md lists its keys.
#pragma once

#include <pmt/pmt.h>

extern "C" {
#include "picture/run.h"
}

namespace gr::sstvconv
{

pmt::pmt_t picture_tag_key();
pmt::pmt_t picture_tag_value(const sc_run &run);

/// Fills all of `run` but its pixels, if the value describes a possible run.
bool parse_picture_tag(const pmt::pmt_t &value, sc_run *run, sc_error *error);

/// The report as a dictionary, for a message port. The tag holds the same keys.
pmt::pmt_t report_dictionary(const sc_report &report);

} // namespace gr::sstvconv
