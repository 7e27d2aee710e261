// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/pmt_values.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace gr::sstvconv
{

std::optional<double> as_number(const pmt::pmt_t &value)
{
    if (pmt::is_uint64(value))
        return static_cast<double>(pmt::to_uint64(value));
    if (pmt::is_real(value) || pmt::is_integer(value))
        return pmt::to_double(value);
    return std::nullopt;
}

std::optional<int> as_integer(const pmt::pmt_t &value)
{
    const auto number = as_number(value);
    if (number && std::fabs(*number) <= INT_MAX && *number == std::floor(*number))
        return static_cast<int>(*number);
    return std::nullopt;
}

std::optional<bool> as_flag(const pmt::pmt_t &value)
{
    if (pmt::is_bool(value))
        return pmt::to_bool(value);
    const auto number = as_integer(value);
    if (number && (*number == 0 || *number == 1))
        return *number == 1;
    return std::nullopt;
}

std::optional<std::string> as_text(const pmt::pmt_t &value)
{
    if (pmt::is_symbol(value))
        return pmt::symbol_to_string(value);
    return std::nullopt;
}

std::optional<std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>>> as_entries(const pmt::pmt_t &value)
{
    std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> entries;
    pmt::pmt_t rest = value;
    for (; pmt::is_pair(rest); rest = pmt::cdr(rest)) {
        const pmt::pmt_t entry = pmt::car(rest);
        if (!pmt::is_pair(entry) || !pmt::is_symbol(pmt::car(entry)))
            return std::nullopt;
        entries.emplace_back(pmt::car(entry), pmt::cdr(entry));
    }
    if (!pmt::is_null(rest))
        return std::nullopt;
    std::reverse(entries.begin(), entries.end());
    return entries;
}

} // namespace gr::sstvconv
