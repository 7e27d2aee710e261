// SPDX-License-Identifier: GPL-3.0-or-later
// What a subcommand of sstvconv is, and how it reads its options.
#pragma once

#include "base/error.h"

typedef enum { APP_DONE = 0, APP_NOTHING_FOUND = 1, APP_ERROR = 2 } app_status;

typedef struct {
    const char *name;
    const char *summary; ///< one line
    const char *usage;   ///< what follows the name
    const char *details; ///< ends the help: notes and examples
    int least_operands, most_operands;
    app_status (*run)(int argc, char **argv);
} app_command;

/// Exactly one of `text`, `number` and `flag` is set. A table ends with an entry with no name.
typedef struct {
    const char *name;
    char letter;
    const char *value_name;
    const char *help;
    bool required;
    const char **text;
    double *number; ///< 16e6, 16M and 16000000 are the same
    bool *flag;
} app_option;

typedef struct {
    char **names;
    int count;
} app_operands;

/// Stores the options and returns the operands. Exits after --help, or a mistake, such as
/// an -o that names one of the operands.
app_operands app_parse(const app_command *command, const app_option *options, int argc,
                       char **argv);

/// Prints the error's line, and returns APP_ERROR.
app_status app_fail(const sc_error *error);

/// Whether Ctrl-C, SIGTERM or SIGHUP has come. A command then saves what it has and returns.
bool app_interrupted(void);

extern const app_command app_decode, app_encode, app_modes, app_tv_encode, app_tv_decode, app_eprom;
