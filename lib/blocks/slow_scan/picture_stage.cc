// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/picture_stage.h"

#include "blocks/slow_scan/stage.h"
#include "blocks/support/picture_tag.h"

#include <algorithm>
#include <system_error>

namespace gr::sstvconv
{

namespace
{

/// Longer than the slowest final pass on a small computer. Beyond it the input has to wait.
constexpr double longest_backlog_s = 30;

/// Bounds one call of general_work() to a few milliseconds while it catches up.
constexpr int most_steps = 100;

/// How often the final pass is looked in on when no input comes.
constexpr std::chrono::milliseconds final_pass_poll{2};

} // namespace

picture_stage::picture_stage()
{
    set_tag_propagation_policy(TPP_DONT);
    message_port_register_out(d_report_port);
}

void picture_stage::await_final_pass()
{
    if (d_final_pass.valid())
        d_final_pass.get();
}

void picture_stage::forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required)
{
    const int required = d_idle && !any_input_ended(*this) ? 1 : 0;
    std::fill(ninput_items_required.begin(), ninput_items_required.end(), required);
}

bool picture_stage::advance()
{
    sc_run run{};
    if (!d_configured) {
        configure();
        d_configured = true;
    }
    if (give(run)) {
        d_output.start(run);
        if (run.finished)
            message_port_pub(d_report_port, report_dictionary(run.report));
    } else if (is_waiting()) {
        try {
            d_final_pass = std::async(std::launch::async, [this] { run_final_pass(); });
        } catch (const std::system_error &) { // no thread to be had
            run_final_pass();
        }
    } else if (feed()) {
        d_finished = false;
    } else if (!d_finished && any_input_ended(*this)) {
        finish();
        d_finished = true;
    } else {
        return false;
    }
    return true;
}

int picture_stage::general_work(int noutput_items, gr_vector_int &ninput_items,
                                gr_vector_const_void_star &input_items,
                                gr_vector_void_star &output_items)
{
    int count = *std::min_element(ninput_items.begin(), ninput_items.end());
    if (d_final_pass.valid()) {
        const bool has_work = count > 0 && backlog_s() < longest_backlog_s;
        if (d_final_pass.wait_for(final_pass_poll * (has_work ? 0 : 1)) ==
            std::future_status::ready)
            await_final_pass();
        count = has_work ? count : 0;
    } else if (backlog_s() > 0) {
        count = 0;
    }
    const gr::thread::scoped_lock lock(d_setlock);
    add_to_backlog(input_items, count);
    consume_each(count);

    int produced = 0;
    d_idle = false;
    for (int step = 0;
         step < most_steps && produced < noutput_items && !d_final_pass.valid() && !d_idle;
         step++) {
        if (d_output.busy())
            produced = d_output.send(output_items[0], produced, noutput_items);
        else
            d_idle = !advance();
    }
    return produced == 0 && d_idle && d_finished && any_input_ended(*this) ? WORK_DONE : produced;
}

} // namespace gr::sstvconv
