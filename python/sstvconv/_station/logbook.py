# SPDX-License-Identifier: GPL-3.0-or-later
"""Follows the contact in progress, and keeps its record in the log true."""
from __future__ import annotations

import dataclasses
import os
import time
from pathlib import Path

from . import adif
from .settings import reason

STALE_S = 900  # after this long with nothing sent or heard, the same station is a new contact


@dataclasses.dataclass
class Contact:
    call: str
    began: float
    ended: float
    own_call: str = ""
    report_sent: str = ""
    report_received: str = ""
    frequency_hz: float | None = None
    mode: str = ""
    written: bytes = b""  # its record, as it stands in the log
    struck_out: bool = False  # by the operator, so only the operator logs it again

    def record(self) -> bytes:
        began, ended = time.gmtime(self.began), time.gmtime(self.ended)
        mhz = (self.frequency_hz or 0) / 1e6
        return adif.record({
            "CALL": self.call, "QSO_DATE": time.strftime("%Y%m%d", began),
            "TIME_ON": time.strftime("%H%M%S", began), "QSO_DATE_OFF": time.strftime("%Y%m%d", ended),
            "TIME_OFF": time.strftime("%H%M%S", ended), "MODE": "SSTV", "BAND": adif.band(mhz),
            "FREQ": f"{mhz:.6f}" if mhz else "", "RST_SENT": self.report_sent,
            "RST_RCVD": self.report_received, "STATION_CALLSIGN": self.own_call, "COMMENT": self.mode})


class Logbook:
    """A contact is logged when we send 73, or hear a station that we have sent a picture to."""

    def __init__(self, path: str) -> None:
        self.path = Path(os.path.expanduser(path)) if path else None
        self.problem = ""
        self._contact: Contact | None = None

    def contact_with(self, call: str) -> Contact | None:
        contact = self._contact
        current = contact and contact.call == call and time.time() - contact.ended < STALE_S
        return contact if current else None

    def is_logged(self, call: str) -> bool:
        contact = self.contact_with(call)
        return bool(contact and contact.written)

    def awaits(self, call: str) -> bool:
        """Whether we have sent to this station, and have not finished with it."""
        contact = self.contact_with(call)
        return bool(contact and not contact.written and not contact.struck_out)

    def called_cq(self) -> None:
        self._contact = None

    def sent(self, over: Contact, closing: bool) -> None:
        """Takes a whole picture that was addressed to a station."""
        if before := self.contact_with(over.call):
            over = dataclasses.replace(over, began=before.began, written=before.written,
                                       struck_out=before.struck_out,
                                       report_sent=over.report_sent or before.report_sent)
        self._contact = over
        if over.written or (closing and not over.struck_out):
            self._write(over, over.record())

    def heard(self, call: str) -> None:
        if contact := self.contact_with(call):
            contact.ended = time.time()
            if not contact.struck_out:
                self._write(contact, contact.record())

    def note_report(self, call: str, report: str) -> None:
        """Their report is read from their picture, so it may be typed after the contact has been logged."""
        if contact := self.contact_with(call):
            contact.report_received = report
            if contact.written:
                self._write(contact, contact.record())

    def log(self, shown: Contact) -> None:
        self._contact = self.contact_with(shown.call) or shown
        self._contact.struck_out = False
        self._write(self._contact, self._contact.record())

    def strike_out(self) -> None:
        if self._contact:
            self._contact.struck_out = True
            self._write(self._contact, b"")

    def _write(self, contact: Contact, record: bytes) -> None:
        if self.path and record != contact.written:
            try:
                adif.write(self.path, record, in_place_of=contact.written)
                contact.written, self.problem = record, ""
            except OSError as error:
                self.problem = f"Cannot write {contact.call} to the log {self.path}: {reason(error)}"
