// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <memory>

/// Sees that SIGHUP and SIGTERM do not end the program before the block's stop() has saved its
/// picture or released its transmitter. A signal that the program ignores or handles is left alone.
///
/// A program that handles only SIGTERM, as GRC's do, is sent that when its terminal closes.
/// Otherwise the blocks are stopped, and the signal then kills as it would have.
void stop_before_fatal_signals(const std::shared_ptr<gr::block> &block);
