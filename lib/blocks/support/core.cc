// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/core.h"

#include "blocks/support/notices.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/logger.h>

namespace gr::sstvconv
{

void log_warning(gr::block &block, const std::string &text)
{
    gr::logger(block.alias()).warn("{}", text);
    post_notice({block.name(), text});
}

void log_error(gr::block &block, const std::string &text)
{
    gr::logger(block.alias()).error("{}", text);
    post_notice({block.name(), text});
}

bool input_ended(gr::block &block, int port)
{
    const auto reader = block.detail()->input(port);
    const gr::thread::scoped_lock lock(*reader->mutex());
    return reader->done() && reader->items_available() == 0;
}

} // namespace gr::sstvconv
