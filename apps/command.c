// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"

#include "progress.h"

#include "io/path.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_OPTIONS = 32, FIRST_LONG_CODE = 256 };

app_status app_fail(const sc_error *error)
{
    app_progress_clear();
    fprintf(stderr, "sstvconv: %s\n", error->text);
    return APP_ERROR;
}

static void print_help(const app_command *command, const app_option *options)
{
    printf("Usage: sstvconv %s %s\n\n%s.\n\nOptions:\n", command->name, command->usage,
           command->summary);
    for (const app_option *option = options; option->name; option++) {
        char letter[] = {'-', option->letter, ',', 0}, form[64];
        snprintf(form, sizeof form, "--%s %s", option->name,
                 option->flag ? "" : option->value_name);
        printf("  %3s %-22s %s\n", option->letter ? letter : "", form, option->help);
    }
    printf("  -h, %-22s show this help\n\n%s", "--help", command->details);
}

static bool parse_number(const app_option *option, const char *text, sc_error *error)
{
    static const char prefixes[] = "kKMG";
    static const double scales[] = {1e3, 1e3, 1e6, 1e9};
    char *end;
    *option->number = strtod(text, &end);
    const char *prefix = end != text && *end ? strchr(prefixes, *end) : NULL;
    if (prefix) {
        *option->number *= scales[prefix - prefixes];
        end++;
    }
    if (end != text && !*end && isfinite(*option->number))
        return true;
    return sc_fail(error, "--%s takes a number such as 2.5, 48k, 16M or 16e6, not '%s'",
                   option->name, text);
}

static int code_of(const app_option *options, int index)
{
    return options[index].letter ? options[index].letter : FIRST_LONG_CODE + index;
}

/// Writes the table out as getopt_long() wants it, and returns its length.
static int describe(const app_option *options, struct option *long_forms, char *letters)
{
    int count = 0;
    letters = stpcpy(letters, ":h");
    for (; options[count].name; count++) {
        const app_option *option = &options[count];
        long_forms[count] =
            (struct option){option->name, option->flag ? no_argument : required_argument, NULL,
                            code_of(options, count)};
        if (option->letter) {
            *letters++ = option->letter;
            letters = stpcpy(letters, option->flag ? "" : ":");
        }
    }
    long_forms[count] = (struct option){"help", no_argument, NULL, 'h'};
    return count;
}

/// Explains why getopt_long() gave a code that is no option's.
static bool refuse_option(const app_command *command, int code, const char *word, sc_error *error)
{
    const char letter[] = {'-', (char)optopt, 0};
    const bool is_letter = optopt > 0 && optopt < FIRST_LONG_CODE;
    const char *fault = code == ':' ? "needs a value" : "is unknown";
    if (code == '?' && optopt >= FIRST_LONG_CODE)
        fault = "takes no value";
    return sc_fail(error, "the option '%s' %s; see 'sstvconv %s --help'",
                   code == '?' && is_letter ? letter : word, fault, command->name);
}

/// getopt_long() takes --ra for --raw, until the day that there is a --rate too. A script must not
/// come to rely on that.
static bool check_spelt_out(const char *name, char **argv, sc_error *error)
{
    const char *word = argv[optind - (optarg == argv[optind - 1] ? 2 : 1)];
    const int length = (int)strcspn(word, "=");
    return length == 2 + (int)strlen(name) ||
           sc_fail(error, "the option '%.*s' is unknown; did you mean --%s?", length, word, name);
}

static bool read_options(const app_command *command, const app_option *options, int argc,
                         char **argv, sc_error *error)
{
    struct option long_forms[MOST_OPTIONS + 2] = {0};
    char letters[2 * MOST_OPTIONS + 3];
    bool given[MOST_OPTIONS] = {0};
    const int count = describe(options, long_forms, letters);
    for (;;) {
        int long_index = -1;
        const int code = getopt_long(argc, argv, letters, long_forms, &long_index);
        if (code == -1)
            break;
        if (code == 'h') {
            print_help(command, options);
            exit(APP_DONE);
        }
        int index = 0;
        while (index < count && code_of(options, index) != code)
            index++;
        if (index == count)
            return refuse_option(command, code, argv[optind - 1], error);
        if (long_index >= 0 && !check_spelt_out(options[index].name, argv, error))
            return false;
        given[index] = true;
        if (options[index].flag)
            *options[index].flag = true;
        else if (options[index].text)
            *options[index].text = optarg;
        else if (!parse_number(&options[index], optarg, error))
            return false;
    }
    for (int index = 0; index < count; index++)
        if (options[index].required && !given[index])
            return sc_fail(error, "%s needs --%s %s: %s", command->name, options[index].name,
                           options[index].value_name, options[index].help);
    return true;
}

static bool check_operands(const app_command *command, const app_option *options,
                           app_operands operands, sc_error *error)
{
    if (operands.count < command->least_operands || operands.count > command->most_operands)
        return sc_fail(error, "too %s arguments; usage: sstvconv %s %s",
                       operands.count < command->least_operands ? "few" : "many", command->name,
                       command->usage);
    for (const app_option *option = options; option->name; option++)
        for (int i = 0; option->letter == 'o' && *option->text && i < operands.count; i++)
            if (sc_path_is_same_file(*option->text, operands.names[i]))
                return sc_fail(error,
                               "the output would replace the input '%s'; give it another name",
                               operands.names[i]);
    return true;
}

app_operands app_parse(const app_command *command, const app_option *options, int argc, char **argv)
{
    sc_error error;
    if (!read_options(command, options, argc, argv, &error))
        exit(app_fail(&error));
    const app_operands operands = {argv + optind, argc - optind};
    if (!check_operands(command, options, operands, &error))
        exit(app_fail(&error));
    return operands;
}
