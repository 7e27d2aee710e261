# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that convert between slow-scan and ordinary analogue television."""
from .sstvconv_python import *  # noqa: F401,F403
from ._display import picture_display  # noqa: F401
from ._station.picture_gallery import picture_gallery  # noqa: F401
from ._station.rig_control import rig_control  # noqa: F401
from ._station.signal_display import signal_display  # noqa: F401
from ._station.transmit_panel import transmit_panel  # noqa: F401
from ._lesson import lesson_panel  # noqa: F401
from ._monitor import audio_monitor  # noqa: F401
from ._sdr.sink import sdr_sink  # noqa: F401
from ._sdr.source import sdr_source  # noqa: F401
