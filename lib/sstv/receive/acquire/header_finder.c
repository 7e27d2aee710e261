// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/header_finder.h"

#include <math.h>
#include <string.h>

enum {
    SETTLE_MS = 30,     ///< the wait for a better reading of a header
    LEADER_WINDOWS = 8, ///< of a bit's length each
    GUARD_BITS = 4,
    NARROW_BITS = 1 + 4 * SC_FSK_SYMBOL_BITS, ///< the start bit and the symbols
};

/// Amplitudes in the bit window, where noise gives 0.9, and a signal 5 dB under it gives 4.
static const float least_amplitude = 1.6f, least_mean_amplitude = 2.5f, bright_amplitude = 4;

/// Steps along a train of bits, adding up how well they were heard.
typedef struct {
    const sc_tone_bank *bank;
    double ms, bit_ms, offset_hz;
    double sum;
    int bits, faint, bright;
} reader;

static float amplitude(const reader *r, double hz)
{
    return sc_tone_bank_bit(r->bank, r->ms + r->bit_ms / 2, hz + r->offset_hz);
}

static void count_bit(reader *r, float heard)
{
    r->sum += heard;
    r->faint += heard < least_amplitude;
    r->bright += heard > bright_amplitude;
    r->bits++;
    r->ms += r->bit_ms;
}

static void read_tone(reader *r, double hz, int bits)
{
    for (int i = 0; i < bits; i++)
        count_bit(r, amplitude(r, hz));
}

static unsigned read_bits(reader *r, int count, double one_hz, double zero_hz)
{
    unsigned value = 0;
    for (int i = 0; i < count; i++) {
        const float one = amplitude(r, one_hz), zero = amplitude(r, zero_hz);
        value |= (unsigned)(one > zero) << i;
        count_bit(r, fmaxf(one, zero) - 0.2f * fminf(one, zero));
    }
    return value;
}

static unsigned read_symbol(reader *r)
{
    return read_bits(r, SC_FSK_SYMBOL_BITS, SC_FSK_ONE_HZ, SC_FSK_ZERO_HZ);
}

static bool clear(const reader *r)
{
    return r->faint <= r->bits / 12 && r->sum >= least_mean_amplitude * r->bits;
}

/// Reads the guard tone, the start bit and one symbol, if it is the one expected.
static bool read_fsk_start(reader *r, unsigned first_symbol)
{
    if (amplitude(r, SC_FSK_ZERO_HZ) < least_amplitude)
        return false;
    read_tone(r, SC_FSK_ZERO_HZ, GUARD_BITS);
    read_tone(r, SC_FSK_ONE_HZ, 1);
    return r->faint <= 1 && read_symbol(r) == first_symbol;
}

static int vis_bits(sc_sstv_header_kind kind)
{
    return kind == SC_SSTV_LONG_VIS ? SC_LONG_VIS_BITS : SC_VIS_BITS;
}

/// Only the end of the second leader is asked for: the rest is often lost to a late squelch.
static const sc_sstv_mode *read_vis(reader *r, sc_sstv_header_kind kind)
{
    const int bits = vis_bits(kind);
    r->bit_ms = SC_VIS_BIT_MS;
    r->ms -= (bits + 2) * r->bit_ms;
    if (amplitude(r, SC_VIS_FRAMING_HZ) < least_amplitude)
        return NULL;
    r->ms -= LEADER_WINDOWS * r->bit_ms;
    read_tone(r, SC_VIS_LEADER_HZ, LEADER_WINDOWS);
    if (r->sum < least_mean_amplitude * LEADER_WINDOWS)
        return NULL;
    r->faint = 0;
    read_tone(r, SC_VIS_FRAMING_HZ, 1);
    const unsigned code = read_bits(r, bits, SC_VIS_ONE_HZ, SC_VIS_ZERO_HZ);
    if (amplitude(r, SC_VIS_FRAMING_HZ) < least_amplitude)
        return NULL;
    read_tone(r, SC_VIS_FRAMING_HZ, 1);
    return sc_sstv_mode_with_code(kind, code);
}

static const sc_sstv_mode *read_narrow(reader *r)
{
    r->bit_ms = SC_FSK_BIT_MS;
    r->ms -= (GUARD_BITS + NARROW_BITS) * r->bit_ms;
    if (!read_fsk_start(r, SC_FSK_NARROW_START) || read_symbol(r) != SC_FSK_NARROW_KEY)
        return NULL;
    const unsigned code = read_symbol(r);
    return read_symbol(r) == (code ^ SC_FSK_NARROW_KEY)
               ? sc_sstv_mode_with_code(SC_SSTV_NARROW, code)
               : NULL;
}

static double after_leader_ms(sc_sstv_header_kind kind)
{
    return kind == SC_SSTV_NARROW ? SC_FSK_GUARD_MS + NARROW_BITS * SC_FSK_BIT_MS
                                  : (vis_bits(kind) + 2) * SC_VIS_BIT_MS;
}

/// Reads a header as ending at each hop of the newest block.
static void try_header(sc_header *best, const sc_tone_bank *bank, sc_sstv_header_kind kind,
                       double offset_hz)
{
    for (int age_ms = SC_BLOCK / SC_MS; age_ms > 0; age_ms -= SC_BIT_HOP_MS) {
        const double end_ms = (double)(sc_tone_bank_now_ms(bank) - age_ms);
        reader r = {.bank = bank, .ms = end_ms, .offset_hz = offset_hz};
        const sc_sstv_mode *mode = kind == SC_SSTV_NARROW ? read_narrow(&r) : read_vis(&r, kind);
        if (mode && clear(&r) && r.sum > best->score)
            *best =
                (sc_header){mode, end_ms, offset_hz, r.sum, .doubtful = 4 * r.bright < 3 * r.bits};
    }
}

/// A quick look for a leader, and for the tone that follows it, spares nearly all the reading.
static void try_tunings(sc_header *best, const sc_tone_bank *bank, sc_sstv_header_kind kind)
{
    enum { REACH = SC_MOST_OFFSET_HZ / SC_TONE_SPACING_HZ };
    const double leader_end_ms = (double)sc_tone_bank_now_ms(bank) - after_leader_ms(kind);
    const int leader = sc_tone_at(SC_VIS_LEADER_HZ);
    const int next = sc_tone_at(kind == SC_SSTV_NARROW ? SC_FSK_ZERO_HZ : SC_VIS_FRAMING_HZ);
    const uint8_t *early = sc_tone_bank_bits(bank, leader_end_ms - 150) + leader;
    const uint8_t *late = sc_tone_bank_bits(bank, leader_end_ms - 60) + leader;
    const double next_ms = kind == SC_SSTV_NARROW ? SC_FSK_GUARD_MS : SC_VIS_BIT_MS;
    const double mean_age_ms = ((double)SC_BLOCK / SC_MS + SC_BIT_HOP_MS) / 2;
    const uint8_t *after =
        sc_tone_bank_bits(bank, leader_end_ms - mean_age_ms + next_ms / 2) + next;
    const int least = (int)(least_amplitude * SC_TONE_UNIT);
    for (int step = -REACH; step <= REACH; step++)
        if (early[step] + late[step] > 2 * least && after[step] > 3 * least / 4)
            try_header(best, bank, kind, step * SC_TONE_SPACING_HZ);
}

/// The tuning to a hertz or two, from the last leader.
static double tune(const sc_header *header, const sc_baseband *signal)
{
    const double start_ms = header->end_ms - after_leader_ms(header->mode->header) - 220;
    const double hz = SC_VIS_LEADER_HZ + header->offset_hz;
    const double error_hz = sc_baseband_tune(signal, start_ms * SC_MS, 200 * SC_MS, hz) - hz;
    return header->offset_hz + (fabs(error_hz) < SC_TONE_SPACING_HZ ? error_hz : 0);
}

bool sc_header_find(sc_header *best, const sc_tone_bank *bank, const sc_baseband *signal,
                    sc_header *found)
{
    const double now_ms = (double)sc_tone_bank_now_ms(bank);
    for (sc_sstv_header_kind kind = SC_SSTV_VIS; kind <= SC_SSTV_NARROW; kind++)
        try_tunings(best, bank, kind);
    if (!best->mode || now_ms < best->end_ms + SETTLE_MS)
        return false;
    *found = *best;
    found->offset_hz = tune(best, signal);
    *best = (sc_header){0};
    return true;
}

/// Reads characters up to the check symbol. False if that lies in the future.
static bool read_characters(reader *r, char *id)
{
    char text[SC_STATION_ID_MAX_LENGTH + 1] = "";
    unsigned check = 0;
    for (int length = 0; length <= SC_STATION_ID_MAX_LENGTH; length++) {
        const double pair_ms = 2 * SC_FSK_SYMBOL_BITS * r->bit_ms;
        if (r->ms + pair_ms + SC_BIT_HOP_MS > (double)sc_tone_bank_now_ms(r->bank))
            return false;
        r->faint = 0;
        const unsigned symbol = read_symbol(r);
        if (symbol == SC_FSK_ID_END && read_symbol(r) == check)
            memcpy(id, text, sizeof text);
        if (symbol == SC_FSK_ID_END || r->faint > SC_FSK_SYMBOL_BITS / 2)
            break;
        text[length] = (char)(symbol + SC_FSK_ID_OFFSET);
        check ^= symbol;
    }
    return true;
}

bool sc_station_id_read(const sc_tone_bank *bank, double end_ms, double offset_hz, double stretch,
                        char id[SC_STATION_ID_MAX_LENGTH + 1])
{
    const int latest_guard_ms = (int)SC_FSK_LEADER_MS + 200;
    const double start_ms = (GUARD_BITS + 2 + SC_FSK_SYMBOL_BITS) * SC_FSK_BIT_MS;
    id[0] = '\0';
    if (end_ms + latest_guard_ms + start_ms > (double)sc_tone_bank_now_ms(bank))
        return false;
    reader best = {0};
    for (int gap_ms = 0; gap_ms <= latest_guard_ms; gap_ms += 2) {
        reader r = {.bank = bank,
                    .ms = end_ms + gap_ms,
                    .bit_ms = SC_FSK_BIT_MS * stretch,
                    .offset_hz = offset_hz};
        if (read_fsk_start(&r, SC_FSK_ID_START) && r.sum > best.sum)
            best = r;
    }
    return best.sum <= least_mean_amplitude * best.bits || read_characters(&best, id);
}
