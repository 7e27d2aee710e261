// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "progress.h"

#include "base/choice.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const app_command *const commands[] = {&app_decode,    &app_encode,    &app_modes,
                                              &app_tv_encode, &app_tv_decode, &app_eprom};

static volatile sig_atomic_t interrupted;

bool app_interrupted(void)
{
    return interrupted;
}

static void note_interruption(int signal_number)
{
    (void)signal_number;
    interrupted = true;
}

static void catch_signals(void)
{
    // Without SA_RESTART, a read that waits on a pipe returns. A second Ctrl-C kills.
    const struct sigaction action = {.sa_handler = note_interruption, .sa_flags = SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    // A terminal that closes may say so twice. Under nohup the signal stays ignored.
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
        sigaction(SIGHUP, &(struct sigaction){.sa_handler = note_interruption}, NULL);
    // A closed pipe and a file size limit become errors, which can be explained and cleaned up.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static void print_help(FILE *stream)
{
    fputs("Usage: sstvconv COMMAND [OPTION]...\n\n"
          "Converts between pictures, slow-scan television (SSTV) and analogue television.\n\n"
          "Commands:\n",
          stream);
    for (size_t i = 0; i < SC_COUNT(commands); i++)
        fprintf(stream, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\n'sstvconv COMMAND --help' gives a command's options. A file named - is standard\n"
          "input or output. The exit status is 0 for done, 1 for no picture found, and 2 for\n"
          "an error.\n\n"
          "Examples:\n"
          "  sstvconv decode recording.wav -o picture.png\n"
          "  sstvconv encode photo.jpg -m martin1 -o photo.wav\n"
          "  sstvconv tv-encode recording.wav -s pal --rate 16M -o video.f32\n",
          stream);
}

static app_status dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return APP_ERROR;
    }
    if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h")) {
        print_help(stdout);
        return APP_DONE;
    }
    if (!strcmp(argv[1], "--version")) {
        puts("sstvconv " VERSION);
        return APP_DONE;
    }
    const char *names[SC_COUNT(commands)];
    for (size_t i = 0; i < SC_COUNT(commands); i++)
        names[i] = commands[i]->name;
    sc_error error;
    const int index = SC_CHOOSE("command", argv[1], names, &error);
    return index < 0 ? app_fail(&error) : commands[index]->run(argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    catch_signals();
    const app_status status = dispatch(argc, argv);
    app_progress_clear();
    if (status != APP_ERROR && (fflush(stdout) != 0 || ferror(stdout))) {
        sc_error error;
        sc_fail(&error, "cannot write to standard output: %s", strerror(errno));
        return app_fail(&error);
    }
    return status;
}
