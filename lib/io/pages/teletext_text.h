// SPDX-License-Identifier: GPL-3.0-or-later
// Teletext pages written as text: plain, or in the .tti form that teletext editors save.
#pragma once

#include "io/pages/text_lines.h"
#include "teletext/page.h"

/// Whether any line is a .tti row or page number.
bool sc_tti_recognise(const sc_text_lines *lines);

// Rows that are short or missing are filled with spaces. An error names the line.

bool sc_tti_parse(const sc_text_lines *lines, sc_teletext_carousel *carousel, sc_error *error);

/// A line is a row, in UTF-8. A control code is an escape and a letter, as in .tti.
bool sc_teletext_parse_plain(const sc_text_lines *lines, sc_teletext_carousel *carousel,
                             sc_error *error);
