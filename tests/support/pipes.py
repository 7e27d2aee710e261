# SPDX-License-Identifier: GPL-3.0-or-later
"""Calls that must not hang on a pipe."""
import threading


def returns(call, timeout=60):
    """Fails, and does not hang with it, if the call is stuck."""
    thread = threading.Thread(target=call, daemon=True)
    thread.start()
    thread.join(timeout)
    assert not thread.is_alive(), "the call did not return"


def stops(top):
    returns(lambda: (top.stop(), top.wait()))
