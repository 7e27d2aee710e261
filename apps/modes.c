// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"

#include "sstv/header.h"

#include <stdio.h>

static void print_mode(const sc_sstv_mode *mode)
{
    static const char *const colours[] = {
        [SC_SSTV_RGB] = "RGB", [SC_SSTV_YUV] = "YUV", [SC_SSTV_GREY] = "grey"};
    static const char *const headers[] = {
        [SC_SSTV_NO_HEADER] = "none", [SC_SSTV_VIS] = "VIS", [SC_SSTV_LONG_VIS] = "VIS",
        [SC_SSTV_NARROW] = "narrow",  [SC_SSTV_AVT] = "AVT", [SC_SSTV_PHASING] = "phasing"};
    printf("%-13s %3dx%-3d  %-6s %7.1f  %s", mode->name, mode->width, mode->height,
           colours[sc_sstv_mode_colour(mode)],
           (sc_sstv_header_ms(mode) + sc_sstv_frame_ms(mode)) / 1000, headers[mode->header]);
    if (mode->code)
        printf(" %02X", mode->code);
    putchar('\n');
}

static app_status run(int argc, char **argv)
{
    const app_option options[] = {{0}};
    app_parse(&app_modes, options, argc, argv);
    puts("mode          size     colour seconds  header");
    for (int i = 0; i < SC_SSTV_MODE_COUNT; i++)
        print_mode(&sc_sstv_modes[i]);
    return APP_DONE;
}

const app_command app_modes = {
    .name = "modes",
    .summary = "List the SSTV modes",
    .usage = "",
    .details = "The seconds include the header, whose code is hexadecimal. The classic modes also\n"
               "have 240-line forms, classic-60-interlaced and classic-50-interlaced, which a\n"
               "receiver must be told to expect. These are received but not sent: robot-bw36,\n"
               "sc1-24, sc1-48, sc1-48q, sc1-96 and sc2-30.\n\n"
               "Example:\n"
               "  sstvconv modes | grep 640x496\n",
    .run = run,
};
