// SPDX-License-Identifier: GPL-3.0-or-later
// What is sent around a picture: keying tones, headers and the station ID, as steady tones.
#pragma once

#include "sstv/mode.h"

/// VIS: leader, break, leader, a start bit, the code with its lowest bit first, a stop bit.
#define SC_VIS_LEADER_HZ 1900.0
#define SC_VIS_LEADER_MS 300.0
#define SC_VIS_BREAK_MS 10.0
#define SC_VIS_FRAMING_HZ 1200.0 ///< the break, the start bit and the stop bit
#define SC_VIS_ONE_HZ 1100.0
#define SC_VIS_ZERO_HZ 1300.0
#define SC_VIS_BIT_MS 30.0
#define SC_VIS_BITS 8
#define SC_LONG_VIS_BITS 16

/// FSK: a guard tone at the zero frequency, a one as start bit, then symbols, lowest bit first.
#define SC_FSK_LEADER_MS 300.0
#define SC_FSK_GUARD_MS 100.0
#define SC_FSK_ONE_HZ 1900.0
#define SC_FSK_ZERO_HZ 2100.0
#define SC_FSK_BIT_MS 22.0
#define SC_FSK_SYMBOL_BITS 6

/// A narrow mode's symbols: START, KEY, its code, and its code XOR KEY.
#define SC_FSK_NARROW_START 0x2Du
#define SC_FSK_NARROW_KEY 0x15u

/// A station ID's symbols: START, each character less OFFSET, END, and the XOR of those between.
#define SC_FSK_ID_LEADER_HZ 1500.0 ///< but a narrow mode stays in its band
#define SC_FSK_ID_START 0x2Au
#define SC_FSK_ID_END 0x01u
#define SC_FSK_ID_OFFSET 0x20u
#define SC_STATION_ID_MAX_LENGTH 32

/// AVT's countdown: words of a start bit at the leader frequency and 16 bits, highest first.
#define SC_AVT_VIS_COUNT 3
#define SC_AVT_WORD_COUNT 32
#define SC_AVT_WORD_BITS 17
#define SC_AVT_FIRST_WORD 0x5FA0u
#define SC_AVT_ONE_HZ 1600.0
#define SC_AVT_ZERO_HZ 2200.0
#define SC_AVT_BIT_MS 9.765625

/// Fax: so many cycles of white and black, then white lines.
#define SC_FAX_START_CYCLES 1220
#define SC_FAX_START_HALF_CYCLE_MS 2.05
#define SC_FAX_PHASING_LINES 20

typedef struct {
    double hz;
    double ms;
} sc_sstv_tone;

/// Holds the keying tones with the longest header, which is fax's, or the longest station ID.
typedef struct {
    int count;
    sc_sstv_tone tone[2500];
} sc_sstv_tones;

/// These append to a list, and are sent in this order with the picture before the last.
void sc_sstv_add_keying_tones(sc_sstv_tones *tones);
void sc_sstv_add_header(sc_sstv_tones *tones, const sc_sstv_mode *mode);
void sc_sstv_add_lead_sync(sc_sstv_tones *tones, const sc_sstv_mode *mode);
void sc_sstv_add_station_id(sc_sstv_tones *tones, const sc_sstv_mode *mode, const char *id);

/// Whether the FSK alphabet can spell an ID. Lower case is sent as upper case.
bool sc_sstv_check_station_id(const char *id, sc_error *error);

double sc_sstv_tones_ms(const sc_sstv_tones *tones);
double sc_sstv_header_ms(const sc_sstv_mode *mode);
