// SPDX-License-Identifier: GPL-3.0-or-later
// A kernel is one source compiled for each instruction set. As in VOLK, its name is a pointer to
// the version that suits the machine, set once when the program loads, and is called as a function.
#pragma once

typedef enum { SC_PLAIN, SC_SSE4, SC_AVX2, SC_AVX512, SC_NEON, SC_VERSIONS } sc_version;

/// The best version for the machine that VOLK reports.
sc_version sc_version_best(void);

/// The version to run: the best, or the plain one if VOLK_GENERIC is set.
sc_version sc_version_choose(void);

#if defined(__x86_64__)
#define SC_EACH_VERSION(X, name)                                                                   \
    X(name, plain, SC_PLAIN)                                                                       \
    X(name, sse4, SC_SSE4) X(name, avx2, SC_AVX2) X(name, avx512, SC_AVX512)
#elif defined(__aarch64__) || defined(__ARM_PCS_VFP)
#define SC_EACH_VERSION(X, name) X(name, plain, SC_PLAIN) X(name, neon, SC_NEON)
#else
#define SC_EACH_VERSION(X, name) X(name, plain, SC_PLAIN)
#endif

#define SC_VERSION_PROTOTYPE(name, suffix, version) name##_fn name##_##suffix;
#define SC_VERSION_ENTRY(name, suffix, version) [version] = name##_##suffix,

/// Declares a kernel, in its header: SC_KERNEL(void, sc_halve, float *samples, size_t count);
#define SC_KERNEL(result, name, ...)                                                               \
    typedef result name##_fn(__VA_ARGS__);                                                         \
    SC_EACH_VERSION(SC_VERSION_PROTOTYPE, name)                                                    \
    extern name##_fn *const name##_versions[SC_VERSIONS], *name

/// Whether the version being compiled may use instructions that portable C cannot ask for.
#if defined(SC_COMPILING_SSE4) || defined(SC_COMPILING_AVX2) || defined(SC_COMPILING_AVX512) ||    \
    defined(SC_COMPILING_NEON)
#define SC_TUNED 1
#else
#define SC_TUNED 0
#endif

/// Begins a kernel's definition, with the same arguments as SC_KERNEL.
#if defined(SC_COMPILING_SSE4)
#define SC_DEFINE_KERNEL(result, name, ...) result name##_sse4(__VA_ARGS__)
#elif defined(SC_COMPILING_AVX2)
#define SC_DEFINE_KERNEL(result, name, ...) result name##_avx2(__VA_ARGS__)
#elif defined(SC_COMPILING_AVX512)
#define SC_DEFINE_KERNEL(result, name, ...) result name##_avx512(__VA_ARGS__)
#elif defined(SC_COMPILING_NEON)
#define SC_DEFINE_KERNEL(result, name, ...) result name##_neon(__VA_ARGS__)
#else
#define SC_DEFINE_KERNEL(result, name, ...)                                                        \
    name##_fn *const name##_versions[SC_VERSIONS] = {SC_EACH_VERSION(SC_VERSION_ENTRY, name)};     \
    name##_fn *(name) = name##_plain;                                                              \
    __attribute__((constructor)) static void name##_choose(void)                                   \
    {                                                                                              \
        (name) = name##_versions[sc_version_choose()];                                             \
    }                                                                                              \
    result name##_plain(__VA_ARGS__)
#endif
