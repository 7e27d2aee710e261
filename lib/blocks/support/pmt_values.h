// SPDX-License-Identifier: GPL-3.0-or-later
// Reading PMTs that anyone may have made: each gives nothing, and never throws, for the wrong kind.
#pragma once

#include <pmt/pmt.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gr::sstvconv
{

std::optional<double> as_number(const pmt::pmt_t &value);
std::optional<int> as_integer(const pmt::pmt_t &value);
std::optional<bool> as_flag(const pmt::pmt_t &value);
std::optional<std::string> as_text(const pmt::pmt_t &value);

/// The entries of a dictionary whose keys are all symbols, oldest first.
std::optional<std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>>> as_entries(const pmt::pmt_t &value);

} // namespace gr::sstvconv
