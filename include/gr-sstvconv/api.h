// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/attributes.h>

#ifdef gnuradio_sstvconv_EXPORTS
#define SSTVCONV_API __GR_ATTR_EXPORT
#else
#define SSTVCONV_API __GR_ATTR_IMPORT
#endif
