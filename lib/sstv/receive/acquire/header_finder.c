// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/header_finder.h"

#include "base/choice.h"
#include "base/number.h"
#include "dsp/median.h"
#include "kernels/support/multiversion.h"

#include <limits.h>
#include <math.h>

enum {
    SETTLE_MS = 30, ///< the wait for a better reading of a header
    /// Of a bit's length each. Only the end of the second leader is asked for: the rest is often
    /// lost to a late squelch.
    LEADER_WINDOWS = 8,
    NARROW_BITS = 1 + 4 * SC_FSK_SYMBOL_BITS, ///< the start bit and the symbols
    BITS_TO_A_FAINT_ONE = 12,
    /// The middle of the leader and of a bit, which are sure to hold nothing else.
    TUNED_LEADER_MS = 200,
    LEADER_MARGIN_MS = 20,
    TUNED_BIT_MS = 20,
};

/// So close together that a header's last bit is still under its window. The outer ones are 44.1
/// kHz taken for 48, and the reverse.
static const double speeds[] = {1, 0.975, 1.025, 0.95, 1.05, 44.1 / 48, 48 / 44.1};
static const double most_speed_error = 0.02;

/// A reading's score is multiplied by these, so that the likelier of two like ones is taken.
static const double odd_speed_handicap = 0.97, unknown_code_handicap = 0.9;

/// Where a tone should be absent, the most that it may have of its amplitude where it is present.
static const double most_leak = 0.5;

static int vis_bits(sc_sstv_header_kind kind)
{
    return kind == SC_SSTV_LONG_VIS ? SC_LONG_VIS_BITS : SC_VIS_BITS;
}

static double after_leader_ms(sc_sstv_header_kind kind, double speed)
{
    return (kind == SC_SSTV_NARROW ? SC_FSK_GUARD_MS + NARROW_BITS * SC_FSK_BIT_MS
                                   : (vis_bits(kind) + 2) * SC_VIS_BIT_MS) /
           speed;
}

static bool read_vis(sc_bit_reader *r, sc_sstv_header_kind kind, unsigned *code)
{
    const int bits = vis_bits(kind);
    r->bit_ms = SC_VIS_BIT_MS / r->tuning.speed;
    r->ms -= (bits + 2) * r->bit_ms;
    if (sc_peek_bit(r, SC_VIS_FRAMING_HZ) < SC_FAINT_BIT)
        return false;
    r->ms -= LEADER_WINDOWS * r->bit_ms;
    sc_read_tone(r, SC_VIS_LEADER_HZ, LEADER_WINDOWS);
    r->faint = 0;
    sc_read_tone(r, SC_VIS_FRAMING_HZ, 1);
    *code = sc_read_bits(r, bits, SC_VIS_ONE_HZ, SC_VIS_ZERO_HZ);
    if (sc_peek_bit(r, SC_VIS_FRAMING_HZ) < SC_FAINT_BIT)
        return false;
    sc_read_tone(r, SC_VIS_FRAMING_HZ, 1);
    return true;
}

static bool read_narrow(sc_bit_reader *r, unsigned *code)
{
    r->bit_ms = SC_FSK_BIT_MS / r->tuning.speed;
    r->ms -= (SC_GUARD_BITS + NARROW_BITS) * r->bit_ms;
    if (!sc_read_fsk_start(r, SC_FSK_NARROW_START) || sc_read_symbol(r) != SC_FSK_NARROW_KEY)
        return false;
    *code = sc_read_symbol(r);
    return sc_read_symbol(r) == (*code ^ SC_FSK_NARROW_KEY);
}

static const sc_sstv_mode *nearest_mode(sc_sstv_header_kind kind, unsigned code)
{
    const sc_sstv_mode *nearest = NULL;
    int fewest = INT_MAX;
    for (int i = 0; i < SC_SSTV_RECEIVED_COUNT; i++) {
        const sc_sstv_mode *mode = sc_sstv_received_mode(i);
        const int differing = __builtin_popcount(mode->code ^ code);
        if (mode->header == kind && differing < fewest) {
            fewest = differing;
            nearest = mode;
        }
    }
    return nearest;
}

/// A picture's tones come round again with each line. A header's leader and its bits take turns.
static bool takes_turns(const sc_tone_bank *bank, sc_sstv_header_kind kind, double end_ms,
                        sc_tuning tuning)
{
    static const double bit_hz[] = {SC_VIS_ONE_HZ, SC_VIS_FRAMING_HZ, SC_VIS_ZERO_HZ};
    const int bits = vis_bits(kind) + 2;
    double leader[2] = {0}, others[2] = {0}; // the mean in the leader's time, and in the bits'
    for (int i = -LEADER_WINDOWS; i < bits; i++) {
        const double ms = end_ms + (i + 0.5 - bits) * SC_VIS_BIT_MS / tuning.speed;
        const int windows = i < 0 ? LEADER_WINDOWS : bits;
        float most = 0;
        for (size_t k = 0; k < SC_COUNT(bit_hz); k++)
            most = fmaxf(most, sc_tone_bank_bit(bank, ms, sc_bank_hz(tuning, bit_hz[k])));
        others[i >= 0] += most / windows;
        leader[i >= 0] +=
            sc_tone_bank_bit(bank, ms, sc_bank_hz(tuning, SC_VIS_LEADER_HZ)) / windows;
    }
    return leader[1] < most_leak * fmin(leader[0], others[1]) && others[0] < most_leak * others[1];
}

static void try_header(sc_header *best, const sc_tone_bank *bank, sc_sstv_header_kind kind,
                       double end_ms, sc_tuning tuning)
{
    sc_bit_reader r = {bank, tuning, .ms = end_ms};
    unsigned code = 0;
    if (!sc_offset_is_sought(sc_heard_hz(tuning, SC_VIS_FRAMING_HZ) - SC_VIS_FRAMING_HZ,
                             tuning.mirrored) ||
        !(kind == SC_SSTV_NARROW ? read_narrow(&r, &code) : read_vis(&r, kind, &code)) ||
        r.faint > r.bits / BITS_TO_A_FAINT_ONE || r.sum < SC_LEAST_MEAN_BIT * r.bits)
        return;
    const sc_sstv_mode *mode = sc_sstv_mode_with_code(kind, code);
    // Each oddity widens the search, so it must be made up for.
    const int oddities = !mode + tuning.mirrored + (tuning.speed != 1);
    const bool bright = 4 * r.bright >= 3 * r.bits;
    if ((oddities > 1 && !bright) ||
        (oddities > 0 && kind != SC_SSTV_NARROW && !takes_turns(bank, kind, end_ms, tuning)))
        return;
    const double score =
        r.sum * (tuning.speed == 1 ? 1 : odd_speed_handicap) * (mode ? 1 : unknown_code_handicap);
    if (score > best->score)
        *best = (sc_header){mode ? mode : nearest_mode(kind, code),
                            code,
                            end_ms,
                            tuning,
                            score,
                            .doubtful = !mode || !bright};
}

static uint8_t *leader_at(sc_header_finder *finder, double end_ms)
{
    return &finder->leader[(uint64_t)(int64_t)(end_ms / SC_BIT_HOP_MS + 0.5) % SC_LEADER_HISTORY];
}

/// Nearly always there is none, which spares all the reading.
static SC_MULTIVERSION(uint8_t, find_leader, (const sc_tone_bank *bank, double end_ms),
                       (bank, end_ms))
{
    uint16_t sum[SC_FINE_TONES] = {0}, most = 0;
    for (int window = 0; window < LEADER_WINDOWS; window++) {
        const uint8_t *amplitude = sc_tone_bank_bits(bank, end_ms - (window + 0.5) * SC_VIS_BIT_MS);
        for (int tone = 0; tone < SC_FINE_TONES; tone++)
            sum[tone] += amplitude[tone];
    }
    for (int tone = 0; tone < SC_FINE_TONES; tone++)
        most = sum[tone] > most ? sum[tone] : most;
    if (most < SC_LEAST_MEAN_BIT * SC_TONE_UNIT * LEADER_WINDOWS)
        return 0;
    uint8_t tone = 0;
    while (sum[tone] < most)
        tone++;
    return tone;
}

static void try_headers(sc_header_finder *finder, const sc_tone_bank *bank, double end_ms)
{
    *leader_at(finder, end_ms) = find_leader(bank, end_ms);
    for (sc_sstv_header_kind kind = SC_SSTV_VIS; kind <= SC_SSTV_NARROW; kind++)
        for (size_t i = 0; i < SC_COUNT(speeds); i++) {
            const int leader = *leader_at(finder, end_ms - after_leader_ms(kind, speeds[i]));
            const double offset_hz = sc_fine_tone_hz(leader) - SC_VIS_LEADER_HZ;
            for (int side = 1; leader > 0 && side >= -1; side -= 2)
                try_header(&finder->best, bank, kind, end_ms,
                           (sc_tuning){side < 0, side * offset_hz, speeds[i]});
        }
}

/// The tuning to a hertz or two from the leader, and the speed from its distance to the bits.
static sc_tuning tune(const sc_header *header, const sc_baseband *history)
{
    const sc_baseband signal = sc_baseband_view(history, header->tuning.mirrored);
    const sc_sstv_header_kind kind = header->mode->header;
    sc_tuning tuning = header->tuning;
    const double leader_end_ms = header->end_ms - after_leader_ms(kind, tuning.speed);
    const double hz = sc_heard_hz(tuning, SC_VIS_LEADER_HZ);
    const double error_hz =
        sc_baseband_tune(&signal, (leader_end_ms - LEADER_MARGIN_MS - TUNED_LEADER_MS) * SC_MS,
                         TUNED_LEADER_MS * SC_MS, hz) -
        hz;
    tuning.offset_hz += fabs(error_hz) < SC_TONE_SPACING_HZ ? error_hz : 0;
    if (kind == SC_SSTV_NARROW) // whose tones are too close together to say more
        return tuning;
    float errors[SC_VIS_BITS];
    for (int bit = 0; bit < SC_VIS_BITS; bit++) {
        const double sent_hz = header->code >> bit & 1 ? SC_VIS_ONE_HZ : SC_VIS_ZERO_HZ;
        const double middle_ms = leader_end_ms + (bit + 1.5) * SC_VIS_BIT_MS / tuning.speed;
        const double expected_hz = sc_heard_hz(tuning, sent_hz);
        const double heard_hz = sc_baseband_tune(&signal, (middle_ms - TUNED_BIT_MS / 2.0) * SC_MS,
                                                 TUNED_BIT_MS * SC_MS, expected_hz);
        errors[bit] = (float)((heard_hz - expected_hz) / (sent_hz - SC_VIS_LEADER_HZ));
    }
    tuning.speed += sc_clampf(sc_median(errors, SC_VIS_BITS), -most_speed_error, most_speed_error);
    return tuning;
}

bool sc_header_find(sc_header_finder *finder, const sc_tone_bank *bank, const sc_baseband *signal,
                    sc_header *found)
{
    const double now_ms = (double)sc_tone_bank_now_ms(bank);
    for (int age_ms = SC_BLOCK / SC_MS; age_ms > 0; age_ms -= SC_BIT_HOP_MS)
        try_headers(finder, bank, now_ms - age_ms);
    if (!finder->best.mode || now_ms < finder->best.end_ms + SETTLE_MS)
        return false;
    *found = finder->best;
    finder->best = (sc_header){0};
    // The same header, read a bit late.
    if (found->end_ms < finder->last.end_ms + SC_VIS_BITS * SC_VIS_BIT_MS &&
        found->score < finder->last.score)
        return false;
    finder->last = *found;
    found->tuning = tune(found, signal);
    return true;
}
