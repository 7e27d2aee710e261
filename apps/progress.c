// SPDX-License-Identifier: GPL-3.0-or-later
#include "progress.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const char erase_line[] = "\r\033[K";
static bool shown;

void app_progress(const char *label, double fraction)
{
    static const char bar[] = "##############################";
    static const int width = sizeof bar - 1;
    static double drawn_s = -1;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const double now_s = (double)now.tv_sec + (double)now.tv_nsec / 1e9;
    if (now_s - drawn_s < 0.1)
        return;
    drawn_s = now_s;
    if (!isatty(STDERR_FILENO))
        return;
    fprintf(stderr, "%s%.40s ", erase_line, label);
    if (fraction >= 0)
        fprintf(stderr, "[%-*.*s] %3.0f%%", width, (int)(width * fmin(fraction, 1)), bar,
                100 * fmin(fraction, 1));
    else
        fputc("|/-\\"[(long long)(5 * now_s) % 4], stderr);
    shown = true;
}

void app_progress_clear(void)
{
    if (shown)
        fputs(erase_line, stderr);
    shown = false;
}
