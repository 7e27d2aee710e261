// SPDX-License-Identifier: GPL-3.0-or-later
// Preloaded, this gives a pseudo-terminal the RTS and DTR lines of a serial port. Each new state of
// them is appended, as a byte, to the file $MODEM_LINES.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static int lines = TIOCM_RTS | TIOCM_DTR; // as Linux raises them when a port is opened

int ioctl(int fd, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    int *bits = va_arg(rest, int *);
    va_end(rest);
    if (request == TIOCMGET) {
        *bits = lines;
        return 0;
    }
    if (request != TIOCMBIS && request != TIOCMBIC && request != TIOCMSET)
        return (int)syscall(SYS_ioctl, fd, request, bits);
    lines = request == TIOCMBIS ? lines | *bits : request == TIOCMBIC ? lines & ~*bits : *bits;
    const char *path = getenv("MODEM_LINES");
    FILE *file = path ? fopen(path, "ab") : NULL;
    if (!file)
        return -1;
    fputc(lines, file);
    return fclose(file);
}
