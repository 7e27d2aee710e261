// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"

#include "io/pages/teletext_file.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *output, *verify, *chip, *format;
} request;

static app_status program(const sc_teletext_carousel *pages, const request *asked)
{
    sc_error error;
    sc_eprom eprom;
    const bool written =
        sc_eprom_program(pages, asked->chip ? asked->chip : "2716", &eprom, &error) &&
        sc_eprom_write(&eprom, asked->output, asked->format, &error);
    return written ? APP_DONE : app_fail(&error);
}

static app_status verify(const sc_teletext_carousel *pages, const request *asked)
{
    sc_error error;
    sc_eprom image;
    const size_t chip_size = asked->chip ? sc_eprom_chip_size(asked->chip, &error) : 0;
    if ((asked->chip && !chip_size) || !sc_eprom_read(asked->verify, &image, &error))
        return app_fail(&error);
    if (chip_size && image.size != chip_size) {
        sc_fail(&error, "it has %zu bytes, and a %s has %zu", image.size, asked->chip, chip_size);
    } else if (sc_eprom_verify(&image, pages, &error)) {
        puts("The image matches.");
        return APP_DONE;
    }
    sc_fail(&error, "%s does not match: %s", asked->verify, error.text);
    app_fail(&error);
    return APP_NOTHING_FOUND;
}

static app_status run(int argc, char **argv)
{
    request asked = {0};
    const app_option options[] = {
        {"output", 'o', "IMAGE", "the image to write", .text = &asked.output},
        {"verify", 0, "IMAGE", "the image to compare with the page", .text = &asked.verify},
        {"chip", 'c', "TYPE", "2716 (the default), 2732, 2764 or 27128", .text = &asked.chip},
        {"format", 0, "FORMAT", "binary, or hex (the default for .hex and .ihx)",
         .text = &asked.format},
        {0},
    };
    const app_operands operands = app_parse(&app_eprom, options, argc, argv);
    sc_error error;
    if (!asked.output == !asked.verify) {
        sc_fail(&error, "eprom needs either --output IMAGE or --verify IMAGE");
        return app_fail(&error);
    }
    sc_teletext_carousel *pages = sc_teletext_read(operands.names[0], &error);
    if (!pages)
        return app_fail(&error);
    if (sc_teletext_warning(operands.names[0], pages, &error))
        fprintf(stderr, "sstvconv: %s\n", error.text);
    const app_status status = asked.output ? program(pages, &asked) : verify(pages, &asked);
    free(pages);
    return status;
}

const app_command app_eprom = {
    .name = "eprom",
    .summary = "Write a teletext page as an EPROM image, or verify one",
    .usage = "PAGE (-o IMAGE | --verify IMAGE) [OPTION]...",
    .details =
        "PAGE is plain text, a .tti file, or another image. A row takes 64 bytes and a page\n"
        "2 KB; the pages are repeated until the chip is full. If an image does not match,\n"
        "the exit status is 1.\n\n"
        "Examples:\n"
        "  sstvconv eprom card.tti -o card.bin\n"
        "  sstvconv eprom card.txt --chip 2764 -o card.hex\n"
        "  sstvconv eprom card.tti --verify read-back.bin\n",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
