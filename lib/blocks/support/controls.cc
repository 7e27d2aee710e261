// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/controls.h"

#include "blocks/support/core.h"
#include "blocks/support/pmt_values.h"

namespace gr::sstvconv
{

namespace
{

template <class Value, class Setter>
auto converting(std::optional<Value> (*convert)(const pmt::pmt_t &), const Setter &set)
{
    return [convert, set](const pmt::pmt_t &value) {
        const std::optional<Value> converted = convert(value);
        if (converted)
            set(*converted);
        return converted.has_value();
    };
}

} // namespace

controls::controls(gr::block &owner) : d_owner(owner)
{
    const pmt::pmt_t port = pmt::mp("control");
    owner.message_port_register_in(port);
    owner.set_msg_handler(port, [this](const pmt::pmt_t &message) { handle(message); });
}

void controls::number(const std::string &name, const std::function<void(double)> &set)
{
    d_controls[name] = {"a number", converting(as_number, set)};
}

void controls::integer(const std::string &name, const std::function<void(int)> &set)
{
    d_controls[name] = {"a whole number", converting(as_integer, set)};
}

void controls::flag(const std::string &name, const std::function<void(bool)> &set)
{
    d_controls[name] = {"true or false", converting(as_flag, set)};
}

void controls::text(const std::string &name, const std::function<void(const std::string &)> &set)
{
    d_controls[name] = {"text", converting(as_text, set)};
}

void controls::action(const std::string &name, const std::function<void()> &act)
{
    d_controls[name] = {"anything", [act](const pmt::pmt_t &value) {
                            if (as_flag(value).value_or(true))
                                act();
                            return true;
                        }};
}

void controls::handle(const pmt::pmt_t &message)
{
    if (pmt::is_symbol(message)) {
        apply(message, pmt::PMT_NIL);
    } else if (pmt::is_pair(message) && pmt::is_symbol(pmt::car(message))) {
        apply(pmt::car(message), pmt::cdr(message));
    } else if (const auto entries = as_entries(message)) {
        for (const auto &[name, value] : *entries)
            apply(name, value);
    } else {
        log_warning(d_owner, "ignored a control message that is neither a (name . value) pair "
                             "nor a dictionary");
    }
}

void controls::apply(const pmt::pmt_t &name, const pmt::pmt_t &value)
{
    const std::string word = pmt::symbol_to_string(name);
    const auto found = d_controls.find(word);
    if (found == d_controls.end()) {
        std::string names;
        for (const auto &entry : d_controls)
            names += (names.empty() ? "" : ", ") + entry.first;
        log_warning(d_owner, "unknown control '" + word.substr(0, 80) + "'; choose from " + names);
    } else if (!found->second.apply(value)) {
        log_warning(d_owner, "the control '" + word + "' takes " + found->second.takes);
    }
}

} // namespace gr::sstvconv
