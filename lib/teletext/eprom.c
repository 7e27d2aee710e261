// SPDX-License-Identifier: GPL-3.0-or-later
#include "teletext/eprom.h"

#include "base/choice.h"

#include <string.h>

enum { PAGE_BYTES = 2048 };

static const struct {
    const char *name;
    size_t size;
} chips[] = {{"2716", 2048}, {"2732", 4096}, {"2764", 8192}, {"27128", 16384}};

static size_t address_of(int page, int row)
{
    return (size_t)page * PAGE_BYTES + (size_t)row * SC_EPROM_ROW_BYTES;
}

static int pages_in(const sc_eprom *eprom)
{
    return (int)((eprom->size + PAGE_BYTES - 1) / PAGE_BYTES);
}

static bool all_are(const uint8_t *bytes, size_t count, uint8_t value)
{
    return bytes[0] == value && memcmp(bytes, bytes + 1, count - 1) == 0;
}

static bool erased(const sc_eprom *eprom, size_t address, size_t count)
{
    return all_are(eprom->bytes + address, count, SC_EPROM_ERASED);
}

size_t sc_eprom_chip_size(const char *chip, sc_error *error)
{
    const int index = SC_CHOOSE("EPROM", chip, chips, error);
    return index < 0 ? 0 : chips[index].size;
}

bool sc_eprom_is_chip_size(size_t size)
{
    for (size_t i = 0; i < SC_COUNT(chips); i++)
        if (size == chips[i].size)
            return true;
    return false;
}

bool sc_eprom_program(const sc_teletext_carousel *carousel, const char *chip, sc_eprom *eprom,
                      sc_error *error)
{
    eprom->size = sc_eprom_chip_size(chip, error);
    if (!eprom->size)
        return false;
    if (carousel->count > pages_in(eprom))
        return sc_fail(error,
                       "there are %d pages, and a %s holds %d; the largest, a 27128, holds %d",
                       carousel->count, chip, pages_in(eprom), SC_EPROM_MAX_BYTES / PAGE_BYTES);
    memset(eprom->bytes, SC_EPROM_ERASED, sizeof eprom->bytes);
    for (int page = 0; page < pages_in(eprom); page++)
        for (int row = 0; row < SC_TELETEXT_ROWS; row++)
            memcpy(eprom->bytes + address_of(page, row),
                   carousel->pages[page % carousel->count].rows[row], SC_TELETEXT_COLUMNS);
    return true;
}

static void read_page(const sc_eprom *eprom, int number, sc_teletext_page *page)
{
    for (int row = 0; row < SC_TELETEXT_ROWS; row++) {
        const size_t address = address_of(number, row);
        for (int column = 0; column < SC_TELETEXT_COLUMNS; column++) {
            const bool blank = erased(eprom, address + column, SC_TELETEXT_COLUMNS - column);
            page->rows[row][column] = blank ? ' ' : eprom->bytes[address + column] & 0x7F;
        }
    }
}

bool sc_eprom_pages(const sc_eprom *eprom, sc_teletext_carousel *carousel, sc_error *error)
{
    sc_teletext_page *pages = carousel->pages;
    int count = 0;
    for (int page = 0; page < pages_in(eprom); page++)
        if (!erased(eprom, address_of(page, 0), PAGE_BYTES))
            read_page(eprom, page, &pages[count++]);
    if (count == 0)
        return sc_fail(error, "the EPROM is blank");
    int period = 1;
    while (memcmp(pages, pages + period, (count - period) * sizeof *pages) != 0)
        period++;
    carousel->count = period;
    carousel->cycle_s = SC_TELETEXT_USUAL_CYCLE_S;
    return true;
}

static bool verify_page(const sc_eprom *eprom, int number, const sc_teletext_page *page,
                        sc_error *error)
{
    for (int row = 0; row < SC_TELETEXT_ROWS; row++) {
        const size_t address = address_of(number, row);
        if (row == SC_TELETEXT_ROWS - 1 && erased(eprom, address, SC_TELETEXT_COLUMNS) &&
            all_are(page->rows[row], SC_TELETEXT_COLUMNS, ' '))
            continue;
        for (int column = 0; column < SC_TELETEXT_COLUMNS; column++)
            if (eprom->bytes[address + column] != page->rows[row][column])
                return sc_fail(
                    error, "address %04zX (row %d, column %d) holds %02X, and the page has %02X",
                    address + column, row, column, eprom->bytes[address + column],
                    page->rows[row][column]);
    }
    return true;
}

bool sc_eprom_verify(const sc_eprom *eprom, const sc_teletext_carousel *carousel, sc_error *error)
{
    if (carousel->count > pages_in(eprom))
        return sc_fail(error, "the image has room for %d of the %d pages", pages_in(eprom),
                       carousel->count);
    for (int page = 0; page < pages_in(eprom); page++) {
        const bool spare =
            page >= carousel->count && erased(eprom, address_of(page, 0), PAGE_BYTES);
        if (!spare && !verify_page(eprom, page, &carousel->pages[page % carousel->count], error))
            return false;
    }
    return true;
}
