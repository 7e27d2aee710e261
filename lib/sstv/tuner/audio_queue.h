// SPDX-License-Identifier: GPL-3.0-or-later
// Joins the detectors' blocks into one stream, at the rate asked for.
#pragma once

#include "sstv/tuner/window.h"

#include <stdint.h>

typedef struct sc_audio_queue sc_audio_queue;

sc_audio_queue *sc_audio_queue_create(double rate_hz, sc_error *error);
void sc_audio_queue_destroy(sc_audio_queue *queue);

/// Adds a block's hop. The queue must be empty.
void sc_audio_queue_add(sc_audio_queue *queue, const float *block);
size_t sc_audio_queue_waiting(const sc_audio_queue *queue);

/// `count` is no more than are waiting.
void sc_audio_queue_take(sc_audio_queue *queue, float *audio, size_t count);

/// How many have been taken in all.
int64_t sc_audio_queue_taken(const sc_audio_queue *queue);
