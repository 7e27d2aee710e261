// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/header.h"

#include "base/choice.h"

#include <string.h>

static void add(sc_sstv_tones *tones, double hz, double ms)
{
    if ((size_t)tones->count < SC_COUNT(tones->tone))
        tones->tone[tones->count++] = (sc_sstv_tone){.hz = hz, .ms = ms};
}

static void add_vis(sc_sstv_tones *tones, unsigned code, unsigned bits)
{
    add(tones, SC_VIS_LEADER_HZ, SC_VIS_LEADER_MS);
    add(tones, SC_VIS_FRAMING_HZ, SC_VIS_BREAK_MS);
    add(tones, SC_VIS_LEADER_HZ, SC_VIS_LEADER_MS);
    add(tones, SC_VIS_FRAMING_HZ, SC_VIS_BIT_MS);
    for (unsigned bit = 0; bit < bits; bit++)
        add(tones, code >> bit & 1u ? SC_VIS_ONE_HZ : SC_VIS_ZERO_HZ, SC_VIS_BIT_MS);
    add(tones, SC_VIS_FRAMING_HZ, SC_VIS_BIT_MS);
}

static void add_fsk_start(sc_sstv_tones *tones, double leader_hz)
{
    add(tones, leader_hz, SC_FSK_LEADER_MS);
    add(tones, SC_FSK_ZERO_HZ, SC_FSK_GUARD_MS);
    add(tones, SC_FSK_ONE_HZ, SC_FSK_BIT_MS);
}

static void add_symbol(sc_sstv_tones *tones, unsigned symbol)
{
    for (unsigned bit = 0; bit < SC_FSK_SYMBOL_BITS; bit++)
        add(tones, symbol >> bit & 1u ? SC_FSK_ONE_HZ : SC_FSK_ZERO_HZ, SC_FSK_BIT_MS);
}

static void add_narrow_header(sc_sstv_tones *tones, unsigned code)
{
    add_fsk_start(tones, SC_FSK_ONE_HZ);
    add_symbol(tones, SC_FSK_NARROW_START);
    add_symbol(tones, SC_FSK_NARROW_KEY);
    add_symbol(tones, code);
    add_symbol(tones, code ^ SC_FSK_NARROW_KEY);
}

static void add_avt_header(sc_sstv_tones *tones, unsigned code)
{
    for (int i = 0; i < SC_AVT_VIS_COUNT; i++)
        add_vis(tones, code, SC_VIS_BITS);
    for (unsigned count = 0; count < SC_AVT_WORD_COUNT; count++) {
        // The high byte counts down while the low byte counts up.
        const unsigned word = SC_AVT_FIRST_WORD - (count << 8u) + count;
        add(tones, SC_VIS_LEADER_HZ, SC_AVT_BIT_MS);
        for (unsigned mask = 0x8000; mask; mask >>= 1u)
            add(tones, word & mask ? SC_AVT_ONE_HZ : SC_AVT_ZERO_HZ, SC_AVT_BIT_MS);
    }
}

static void add_fax_header(sc_sstv_tones *tones, const sc_sstv_mode *mode)
{
    const sc_sstv_band *band = mode->band;
    for (int i = 0; i < SC_FAX_START_CYCLES; i++) {
        add(tones, band->white, SC_FAX_START_HALF_CYCLE_MS);
        add(tones, band->black, SC_FAX_START_HALF_CYCLE_MS);
    }
    for (int line = 0; line < SC_FAX_PHASING_LINES; line++)
        for (int i = 0; i < mode->segment_count; i++)
            add(tones, mode->segments[i].kind == SC_SSTV_SYNC ? band->sync : band->white,
                mode->segments[i].ms);
}

void sc_sstv_add_keying_tones(sc_sstv_tones *tones)
{
    static const double keying_hz[] = {1900, 1500, 1900, 1500, 2300, 1500, 2300, 1500};
    for (size_t i = 0; i < SC_COUNT(keying_hz); i++)
        add(tones, keying_hz[i], 100);
}

void sc_sstv_add_header(sc_sstv_tones *tones, const sc_sstv_mode *mode)
{
    switch (mode->header) {
    case SC_SSTV_VIS:
        add_vis(tones, mode->code, SC_VIS_BITS);
        break;
    case SC_SSTV_LONG_VIS:
        add_vis(tones, mode->code, SC_LONG_VIS_BITS);
        break;
    case SC_SSTV_NARROW:
        add_narrow_header(tones, mode->code);
        break;
    case SC_SSTV_AVT:
        add_avt_header(tones, mode->code);
        break;
    case SC_SSTV_PHASING:
        add_fax_header(tones, mode);
        break;
    case SC_SSTV_NO_HEADER:
        break;
    }
}

void sc_sstv_add_lead_sync(sc_sstv_tones *tones, const sc_sstv_mode *mode)
{
    if (mode->lead_sync_ms > 0)
        add(tones, mode->band->sync, mode->lead_sync_ms);
}

// Not toupper(), which follows the locale.
static unsigned upper_case(char character)
{
    const unsigned code = (unsigned char)character;
    return code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code;
}

void sc_sstv_add_station_id(sc_sstv_tones *tones, const sc_sstv_mode *mode, const char *id)
{
    add_fsk_start(tones, mode->header == SC_SSTV_NARROW ? SC_FSK_ONE_HZ : SC_FSK_ID_LEADER_HZ);
    add_symbol(tones, SC_FSK_ID_START);
    unsigned check = 0;
    for (; *id; id++) {
        const unsigned symbol = upper_case(*id) - SC_FSK_ID_OFFSET;
        add_symbol(tones, symbol);
        check ^= symbol;
    }
    add_symbol(tones, SC_FSK_ID_END);
    add_symbol(tones, check);
}

bool sc_sstv_check_station_id(const char *id, sc_error *error)
{
    if (strlen(id) > SC_STATION_ID_MAX_LENGTH)
        return sc_fail(error, "a station ID has at most %d characters", SC_STATION_ID_MAX_LENGTH);
    for (size_t i = 0; id[i]; i++) {
        const unsigned symbol = upper_case(id[i]) - SC_FSK_ID_OFFSET;
        if (symbol >= 1u << SC_FSK_SYMBOL_BITS || symbol == SC_FSK_ID_END) {
            return sc_fail(error,
                           "character %zu of the station ID cannot be sent; use A to Z, 0 to 9, "
                           "spaces and ASCII punctuation other than ! ` { | } ~",
                           i + 1);
        }
    }
    return true;
}

double sc_sstv_tones_ms(const sc_sstv_tones *tones)
{
    double ms = 0;
    for (int i = 0; i < tones->count; i++)
        ms += tones->tone[i].ms;
    return ms;
}

double sc_sstv_header_ms(const sc_sstv_mode *mode)
{
    sc_sstv_tones tones = {0};
    sc_sstv_add_header(&tones, mode);
    return sc_sstv_tones_ms(&tones);
}
