// SPDX-License-Identifier: GPL-3.0-or-later
// Checks every version of every kernel against the plain one, or times them.
#include "kernels/support/qa_trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum {
    SHORT_COUNTS = 68, // past four of the widest vectors
    ALIGNMENTS = 16,
    TIMED_COUNT = 1024,
    TIMED_PASSES = 60,
    VOLK = SC_VERSIONS, // its column of times
};
static const size_t LONG_COUNTS[] = {127, 256, 721, 1031};
static const char *const VERSION_NAMES[SC_VERSIONS] = {"plain", "SSE4", "AVX2", "AVX-512", "NEON"};

static sc_check_entry *entries; ///< in order of name

void sc_check_register(sc_check_entry *entry)
{
    sc_check_entry **place = &entries;
    while (*place && strcmp((*place)->name, entry->name) < 0)
        place = &(*place)->next;
    entry->next = *place;
    *place = entry;
}

static bool can_run(sc_version version)
{
    const sc_version best = sc_version_best();
    return best == SC_NEON ? version == SC_PLAIN || version == SC_NEON : version <= best;
}

static bool passes(const sc_check_entry *entry, sc_version version, sc_trial trial)
{
    char difference[SC_TRIAL_TEXT];
    if (sc_trial_compare(entry, version, trial, difference))
        return true;
    printf("FAILED: %s, %s, with count %zu, alignment %zu and seed %llu: %s\n", entry->name,
           VERSION_NAMES[version], trial.count, trial.alignment, (unsigned long long)trial.seed,
           difference);
    return false;
}

static bool check_version(const sc_check_entry *entry, sc_version version, uint64_t seed)
{
    for (size_t count = 0; count < SHORT_COUNTS; count++)
        for (size_t alignment = 0; alignment < ALIGNMENTS; alignment++)
            if (!passes(entry, version, (sc_trial){seed, count, alignment}))
                return false;
    for (size_t i = 0; i < sizeof LONG_COUNTS / sizeof *LONG_COUNTS; i++)
        if (!passes(entry, version, (sc_trial){seed, LONG_COUNTS[i], i}))
            return false;
    return true;
}

static bool check_kernel(const sc_check_entry *entry, uint64_t seed)
{
    bool good = true;
    // A machine with no tuned version still has the plain one's guards checked.
    for (sc_version version = sc_version_best() != SC_PLAIN; version < SC_VERSIONS; version++)
        if (can_run(version) && !check_version(entry, version, seed))
            good = false;
    if (good)
        printf("ok %s\n", entry->name);
    return good;
}

/// The choice is read from VOLK's kernels, which a later VOLK may change. Its machines have names
/// such as "avx2_64_mmx_orc", which start with their best instructions.
static bool choice_suits_machine(void)
{
    static const struct {
        const char *start;
        sc_version least;
    } machines[] = {{"sse4_1", SC_SSE4}, {"sse4_2", SC_SSE4}, {"avx", SC_SSE4},
                    {"avx2", SC_AVX2},   {"avx512", SC_AVX2}, {"neon", SC_NEON}};
    const char *name = volk_get_machine();
    for (size_t i = 0; i < sizeof machines / sizeof *machines; i++)
        if (strstr(name, machines[i].start) == name && sc_version_best() < machines[i].least) {
            printf("FAILED: VOLK's machine is %s, which could run better versions\n", name);
            return false;
        }
    return true;
}

static void print_heading(void)
{
    printf("| kernel |");
    for (sc_version version = SC_PLAIN; version < SC_VERSIONS; version++)
        if (can_run(version))
            printf(" %s |", VERSION_NAMES[version]);
    printf(" gain | VOLK |\n|---|");
    for (sc_version version = SC_PLAIN; version < SC_VERSIONS; version++)
        if (can_run(version))
            printf("--:|");
    printf("--:|--:|\n");
}

/// A shared processor's speed changes from second to second, so the whole table is gone through
/// many times, and each least time counts.
static void time_kernels(const char *part)
{
    for (int pass = 0; pass < TIMED_PASSES; pass++)
        for (sc_check_entry *entry = entries; entry; entry = entry->next)
            for (int column = 0; column <= VOLK && strstr(entry->name, part); column++) {
                const sc_version version = column == VOLK ? SC_PLAIN : (sc_version)column;
                if (!can_run(version))
                    continue;
                const double ns = sc_trial_time(entry, version, column == VOLK, TIMED_COUNT);
                if (pass == 0 || ns < entry->least_ns[column])
                    entry->least_ns[column] = ns;
            }
}

static void print_times(const sc_check_entry *entry)
{
    const double *ns = entry->least_ns;
    printf("| `%s` |", entry->name);
    for (sc_version version = SC_PLAIN; version < SC_VERSIONS; version++)
        if (can_run(version))
            printf(" %.3f |", ns[version]);
    printf(" %.1f |", ns[SC_PLAIN] / ns[sc_version_best()]);
    if (ns[VOLK] > 0)
        printf(" %.3f", ns[VOLK]);
    printf(" |\n");
}

int main(int argc, char **argv)
{
    bool timing = false, good = choice_suits_machine() && sc_trial_finds_faults(), found = false;
    uint64_t seed = 0;
    const char *part = "";
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--time") == 0) {
            timing = true;
        } else if (strcmp(argv[i], "--seed") == 0 && i + 1 < argc) {
            seed = strtoull(argv[++i], NULL, 10);
        } else if (argv[i][0] != '-') {
            part = argv[i];
        } else {
            fprintf(stderr, "usage: check_kernels [--time] [--seed N] [PART OF A NAME]\n"
                            "--time prints the nanoseconds that each version takes for an item.\n");
            return 2;
        }
    }
    if (timing) {
        time_kernels(part);
        print_heading();
    } else {
        printf("versions up to %s; %s in use\n", VERSION_NAMES[sc_version_best()],
               VERSION_NAMES[sc_version_choose()]);
    }
    for (const sc_check_entry *entry = entries; entry; entry = entry->next) {
        if (!strstr(entry->name, part))
            continue;
        found = true;
        if (timing)
            print_times(entry);
        else if (!check_kernel(entry, seed))
            good = false;
    }
    if (!found)
        fprintf(stderr, "no kernel's name contains '%s'\n", part);
    return good && found ? EXIT_SUCCESS : EXIT_FAILURE;
}
