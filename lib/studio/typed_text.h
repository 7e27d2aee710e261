// SPDX-License-Identifier: GPL-3.0-or-later
// Text from a one-line entry box, which cannot hold a line break.
#pragma once

/// Copies `typed`, making a line break of each \n, and the two marks \n of each \\n. Any other
/// backslash stays. `text` needs as much room as `typed`, and may be the same.
void sc_typed_text_unescape(const char *typed, char *text);
