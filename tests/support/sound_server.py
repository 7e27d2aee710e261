# SPDX-License-Identifier: GPL-3.0-or-later
"""A PulseAudio server of our own, whose only device is a null sink."""
import contextlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

ALSA_CONFIGURATION = 'pcm.!default {{ type pulse server "{}" }}\n'


@contextlib.contextmanager
def null_sound_card():
    """Yields environment variables under which programs hear what is played, and see no real device."""
    with tempfile.TemporaryDirectory() as folder:
        socket = Path(folder, "socket")
        Path(folder, "alsa.conf").write_text(ALSA_CONFIGURATION.format(f"unix:{socket}"))
        variables = {"PULSE_SERVER": f"unix:{socket}", "ALSA_CONFIG_PATH": f"{folder}/alsa.conf",
                     "GR_CONF_AUDIO_AUDIO_MODULE": "alsa", "GR_CONF_AUDIO_ALSA_NPERIODS": "64"}
        server = subprocess.Popen(
            ["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
             "-L", "module-null-sink rate=48000 channels=1 norewinds=1",
             "-L", f"module-native-protocol-unix socket={socket} auth-anonymous=1"],
            env={**os.environ, "HOME": folder, "XDG_RUNTIME_DIR": folder}, stderr=subprocess.DEVNULL)
        try:
            deadline = time.monotonic() + 60
            while not socket.exists():
                assert server.poll() is None and time.monotonic() < deadline, "PulseAudio did not start"
                time.sleep(0.05)
            yield variables
        finally:
            server.terminate()
            server.wait()
