// SPDX-License-Identifier: GPL-3.0-or-later
// What the blocks have logged, kept for a window to show: whoever watches one does not read the
// log.
#pragma once

#include <gr-sstvconv/api.h>

#include <string>
#include <vector>

namespace gr::sstvconv
{

struct notice {
    std::string block; ///< its name
    std::string text;
};

void post_notice(notice latest);

/// The latest few that have been posted since the last call, oldest first.
SSTVCONV_API std::vector<notice> take_notices();

} // namespace gr::sstvconv
