// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/bit_reader.h"

#include <math.h>

/// A bit counts for less by this share of its other tone, which favours the right timing.
static const float rival_share = 0.2f;

float sc_peek_bit(const sc_bit_reader *reader, double hz)
{

    return sc_tone_bank_bit(reader->bank, reader->ms + reader->bit_ms / 2,
                            sc_bank_hz(reader->tuning, hz));
}

static void count_bit(sc_bit_reader *r, float heard)
{
    r->sum += heard;
    r->faint += heard < SC_FAINT_BIT;
    r->bright += heard > SC_BRIGHT_BIT;
    r->bits++;
    r->ms += r->bit_ms;
}

void sc_read_tone(sc_bit_reader *reader, double hz, int bits)
{
    for (int i = 0; i < bits; i++)
        count_bit(reader, sc_peek_bit(reader, hz));
}

unsigned sc_read_bits(sc_bit_reader *reader, int count, double one_hz, double zero_hz)
{
    unsigned value = 0;
    for (int i = 0; i < count; i++) {
        const float one = sc_peek_bit(reader, one_hz), zero = sc_peek_bit(reader, zero_hz);
        value |= (unsigned)(one > zero) << i;
        count_bit(reader, fmaxf(one, zero) - rival_share * fminf(one, zero));
    }
    return value;
}

unsigned sc_read_symbol(sc_bit_reader *reader)
{
    return sc_read_bits(reader, SC_FSK_SYMBOL_BITS, SC_FSK_ONE_HZ, SC_FSK_ZERO_HZ);
}

bool sc_read_fsk_start(sc_bit_reader *reader, unsigned first_symbol)
{
    if (sc_peek_bit(reader, SC_FSK_ZERO_HZ) < SC_FAINT_BIT)
        return false;
    sc_read_tone(reader, SC_FSK_ZERO_HZ, SC_GUARD_BITS);
    sc_read_tone(reader, SC_FSK_ONE_HZ, 1);
    return reader->faint <= 1 && sc_read_symbol(reader) == first_symbol;
}
