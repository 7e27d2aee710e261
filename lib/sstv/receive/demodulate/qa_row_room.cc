// SPDX-License-Identifier: GPL-3.0-or-later
// The receiver's steps keep a scan in arrays of SC_ROW_ROOM on the stack, so a mode that is added
// to a table must fit them.
#include <boost/test/unit_test.hpp>

extern "C" {
#include "sstv/receive/demodulate/scan.h"
}

BOOST_AUTO_TEST_SUITE(row_room)

template <size_t count>
static void check_that_scans_fit(const sc_sstv_mode (&table)[count])
{
    for (const sc_sstv_mode &mode : table)
        for (int i = 0; i < mode.segment_count; i++) {
            if (mode.segments[i].kind != SC_SSTV_SCAN)
                continue;
            sc_pixel_filter filter;
            sc_pixel_filter_init(&filter, mode.width, mode.segments[i].ms,
                                 mode.band->am_carrier_hz > 0);
            BOOST_TEST_INFO_SCOPE(mode.name);
            BOOST_TEST(sc_scan_samples(&filter) > mode.width);
            BOOST_TEST(sc_scan_samples(&filter) <= SC_ROW_ROOM);
        }
}

BOOST_AUTO_TEST_CASE(every_scan_of_every_mode_fits_with_a_sample_for_each_pixel)
{
    check_that_scans_fit(sc_sstv_modes);
    check_that_scans_fit(sc_sstv_rare_modes);
    check_that_scans_fit(sc_sstv_variants);
    check_that_scans_fit(sc_sstv_dialects);
}

BOOST_AUTO_TEST_SUITE_END()
