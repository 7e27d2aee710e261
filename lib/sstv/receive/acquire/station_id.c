// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/station_id.h"

#include <string.h>

enum {
    /// After the picture: the leader, and as long again as some programs pause.
    LATEST_GUARD_MS = (int)SC_FSK_LEADER_MS + 200,
    SEARCH_STEP_MS = 2, ///< a tenth of a bit
};

static bool has_symbol(const sc_bit_reader *r)
{
    return r->ms + SC_FSK_SYMBOL_BITS * r->bit_ms + SC_BIT_HOP_MS <=
           (double)sc_tone_bank_now_ms(r->bank);
}

/// Reads characters up to the check symbol. False if that lies in the future.
static bool read_characters(sc_bit_reader *r, char *id)
{
    char text[SC_STATION_ID_MAX_LENGTH + 1] = "";
    unsigned check = 0;
    for (int length = 0; length <= SC_STATION_ID_MAX_LENGTH; length++) {
        r->faint = 0;
        if (!has_symbol(r))
            return false;
        const unsigned symbol = sc_read_symbol(r);
        if (symbol == SC_FSK_ID_END && !has_symbol(r))
            return false;
        if (symbol == SC_FSK_ID_END && sc_read_symbol(r) == check)
            memcpy(id, text, sizeof text);
        if (symbol == SC_FSK_ID_END || r->faint > SC_FSK_SYMBOL_BITS / 2)
            break;
        text[length] = (char)(symbol + SC_FSK_ID_OFFSET);
        check ^= symbol;
    }
    return true;
}

bool sc_station_id_read(const sc_tone_bank *bank, double end_ms, sc_tuning tuning,
                        char id[SC_STATION_ID_MAX_LENGTH + 1])
{
    id[0] = '\0';
    if (end_ms + SC_STATION_ID_WAIT_MS > (double)sc_tone_bank_now_ms(bank))
        return false;
    sc_bit_reader best = {0};
    for (int gap_ms = 0; gap_ms <= LATEST_GUARD_MS; gap_ms += SEARCH_STEP_MS) {
        sc_bit_reader r = {bank, tuning, .ms = end_ms + gap_ms,
                           .bit_ms = SC_FSK_BIT_MS / tuning.speed};
        if (sc_read_fsk_start(&r, SC_FSK_ID_START) && r.sum > best.sum)
            best = r;
    }
    return best.sum <= SC_LEAST_MEAN_BIT * best.bits || read_characters(&best, id);
}
