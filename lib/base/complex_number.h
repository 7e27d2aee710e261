// SPDX-License-Identifier: GPL-3.0-or-later
// <complex.h>, with the two macros of C11 that glibc gives to GCC but not to clang.
#pragma once

#include <complex.h>

#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#define CMPLXF(re, im) __builtin_complex((float)(re), (float)(im))
#endif
