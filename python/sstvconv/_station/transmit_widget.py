# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of the Transmit Panel: the composer, the buttons that send, and the log."""
from __future__ import annotations

import math
import time
from typing import TYPE_CHECKING, Any

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PyQt5.QtWidgets import QProgressBar, QShortcut, QSlider, QVBoxLayout

from ..sstvconv_python import _station_core as core
from . import composer, messages, pictures
from .composer import Composer
from .logbook import Contact, Logbook
from .settings import Settings
from .templates import TEMPLATES
from .widgets import Panel, Paragraph, button, check_box, clock, heading, row

if TYPE_CHECKING:
    from .transmit_panel import Playing, transmit_panel

OPTIONS = {
    "fsk_id": ("FSK ID", True, "Send your callsign after the picture, for the other program to read"),
    "morse_id": ("Morse ID", False, "Send your callsign after the picture, in Morse"),
    "keying_tones": ("VOX tones", False, "Send tones before the picture, to key a radio by VOX"),
    "full_range": ("Full range", False, "Send Robot and PD colour as QSSTV expects it, not as MMSSTV does"),
}
TUNING_HZ, TUNING_S = 1900, 30  # the middle of the picture's band, for no longer than a tuner needs
REPORTS = ((20, "595"), (14, "574"), (8, "453"), (2, "342"), (-math.inf, "231"))  # by the least SNR in dB
MOST_LEVEL = 0.7  # above it, sharp detail can clip


def suggested_report(snr_db: float | None) -> str:
    return next(report for least_db, report in REPORTS if snr_db is None or snr_db >= least_db)


class TransmitWidget(Panel):
    def __init__(self, block: transmit_panel, callsign: str, mode: str, log: str, settings: str) -> None:
        if mode.lower() not in pictures.MODES:
            raise ValueError(f"no mode is called '{mode}'; choose from {', '.join(pictures.MODES)}")
        super().__init__("transmit_panel")
        self._block, self._logbook = block, Logbook(log)
        self._settings = Settings(settings, "transmit", {
            **composer.DEFAULTS, "mode": mode.lower(), "level": 0.5,
            **{name: default for name, (_, default, _) in OPTIONS.items()}})
        if callsign:
            self._settings.override(callsign=callsign)
        self._playing: Playing | None = None
        self._over: Contact | None = None  # what the log is to know of the picture being sent
        self._ready: Any = None  # the transmission of the preview
        self._unsendable = ""  # or why there is none
        self._news, self._alarm = "", False
        self._addressee = ""
        self._chosen_by_hand = False  # their callsign, which a station that is merely heard then leaves alone

        self._composer = Composer(self._settings)
        self._options = {name: check_box(label, name, self._settings[name], tip)
                         for name, (label, _, tip) in OPTIONS.items()}
        self._level = QSlider(Qt.Orientation.Horizontal)
        self._level.setObjectName("output_level")
        self._level.setToolTip("Set it so that the radio shows little or no ALC")
        self._level.setRange(1, round(100 * MOST_LEVEL))
        self._level.setMinimumWidth(80)
        self._level.setValue(round(100 * max(0, min(MOST_LEVEL, self._settings["level"]))))
        self._send = button("Send", "send", self._send_picture, "Once. On the air you need a licence.")
        self._send.setStyleSheet("font-weight: bold")
        self._stop = button("Stop", "stop", self._stop_sending, "Esc")
        self._tune = button("Tune", "tune", self._send_tone, f"Send {TUNING_HZ} Hz, for {TUNING_S} s at most")
        self._progress = QProgressBar()
        self._progress.setObjectName("progress")
        self._progress.setMaximum(1000)
        self._received = composer.entry("report_received", "", 8, "The report in their picture, for the log")
        self._received.setMaximumWidth(self._composer.report.maximumWidth())
        self._log = button("Log", "log", self._log_or_strike_out, "Log this contact, or take it out")
        self._status = Paragraph("transmit_status")
        self._lay_out()

        self._composer.changed.connect(self._prepare)
        self._composer.theirs.textEdited.connect(self._note_typing)
        for box in self._options.values():
            box.toggled.connect(self._prepare)
        self._level.valueChanged.connect(self._set_level)
        self._received.textEdited.connect(self._note_report)
        QShortcut(QKeySequence("Esc"), self).activated.connect(self._stop_sending)
        QShortcut(QKeySequence.Paste, self).activated.connect(self._paste)
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # a text field would keep Ctrl-V for itself
        self._set_level()
        self._prepare()
        self.poll(self._look, 100)

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.setSpacing(composer.SPACING)
        layout.addWidget(heading("To send"))
        layout.addWidget(self._composer, 1)
        layout.addLayout(row(*self._options.values()))
        layout.addLayout(row("Mode", self._composer.modes, "Level", self._level, stretch=self._level))
        layout.addLayout(row(self._send, self._progress, self._stop, self._tune, stretch=self._progress))
        if self._logbook.path:
            logging = row("Their report", self._received, self._log)
            logging.insertStretch(0)
            layout.addLayout(logging)
        layout.addWidget(self._status)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self._playing and (event.mimeData().hasUrls() or event.mimeData().hasImage()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self._composer.take(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)  # never a move, after which the file would be deleted
        event.accept()

    def _paste(self) -> None:
        if not self._playing:
            self._composer.paste()

    def _set_level(self) -> None:
        self._block._level = self._level.value() / 100
        self._settings.update(level=self._block._level)

    def _note_typing(self, text: str) -> None:
        self._chosen_by_hand = bool(text.strip())

    def _note_report(self, text: str) -> None:
        self._logbook.note_report(self._addressee, text.strip())

    def _prepare(self) -> None:
        """Makes ready the audio of the preview, so that Send can send nothing else."""
        options = {name: box.isChecked() for name, box in self._options.items()}
        self._settings.update(**options)
        fields = self._composer.fields()
        if fields["them"] != self._addressee:
            self._addressee = fields["them"]
            self._received.clear()
        self._ready, self._unsendable = None, self._composer.wanted()
        self._news, self._alarm = "", False
        try:
            self._ready = core.Transmission.of_picture(
                self._block._rate_hz, pictures.to_still(self._composer.picture), self._composer.mode.name,
                fields["me"] * options["fsk_id"], fields["me"] * options["morse_id"],
                options["keying_tones"], options["full_range"])
        except ValueError as error:
            self._unsendable = self._news = f"Your callsign: {error}"
            self._alarm = True
        self._show()

    def _as_shown(self) -> Contact:
        fields, now = self._composer.fields(), time.time()
        return Contact(fields["them"], now, now, fields["me"], fields["report"],
                       self._received.text().strip(), self._block._frequency_hz, self._composer.mode.name)

    def _send_picture(self) -> None:
        self._over = self._as_shown()
        self._start(self._ready)

    def _send_tone(self) -> None:
        self._over = None
        self._start(core.Transmission.of_tone(self._block._rate_hz, TUNING_HZ, TUNING_S))

    def _start(self, transmission: Any) -> None:
        self._composer.problem, self._news, self._alarm = "", "", False
        self._playing = self._block._play(transmission)
        self._show()
        self._stop.setFocus()

    def _stop_sending(self) -> None:
        if self._playing:
            self._playing.stop()

    def _finish(self, playing: Playing) -> None:
        self._playing = None
        if self._stop.hasFocus():  # it would pass to Tune, which the space bar would then press
            self.setFocus()
        if self._over and not playing.stopped:
            self._tell_logbook(self._over)
        self._prepare()
        if playing.fault:
            self._news, self._alarm = f"Not sent. {playing.fault}", True
        elif self._over:
            self._news = "Stopped" if playing.stopped else time.strftime("Sent at %H:%M UTC", time.gmtime())

    def _tell_logbook(self, over: Contact) -> None:
        used = self._composer.fields_used()
        if "them" in used:
            over.ended, over.report_received = time.time(), self._received.text().strip()
            over.report_sent *= "report" in used
            self._logbook.sent(over, TEMPLATES[self._composer.template].closing)
            self._chosen_by_hand = False
        elif self._composer.template == "cq":
            self._logbook.called_cq()
            self._chosen_by_hand = False
            self._composer.theirs.clear()
            self._composer.set_inset(None)

    def _log_or_strike_out(self) -> None:
        if self._logbook.is_logged(self._addressee):
            self._logbook.strike_out()
        else:
            self._logbook.log(self._as_shown())
            self._chosen_by_hand = False
        self._show()

    def _hear(self, report: dict[str, Any], picked: bool) -> None:
        """A picture that the operator did not pick must not take the place of the station being worked."""
        call, fields = messages.text(report, "station_id").strip().upper(), self._composer.fields()
        if not report or (call and call == fields["me"] and not picked):
            return
        busy = self._chosen_by_hand or self._logbook.awaits(fields["them"])
        if not picked:
            self._logbook.heard(call)
            if busy and call not in ("", fields["them"]):
                return
        if picked or not busy:
            self._chosen_by_hand = picked and bool(call)
            self._composer.theirs.setText(call)
        if not self._logbook.contact_with(self._addressee) and not (self._chosen_by_hand and not picked):
            self._composer.report.setText(suggested_report(messages.number(report, "snr_db")))
        try:
            inset = pictures.load(messages.text(report, "file"), messages.text(report, "mode"))
        except ValueError:  # a receiver's own report names no file
            inset = None
        self._composer.set_inset(inset)
        if picked:
            self._composer.choose_template("reply")

    def _look(self) -> None:
        if self._playing and self._playing.over:
            self._finish(self._playing)
        while self._block._inbox and not self._playing:
            self._hear(*self._block._inbox.popleft())
        self._show()

    def _hindrance(self) -> str:
        limit_s = self._block._limit_s
        if not self._unsendable and limit_s and self._ready.seconds() > limit_s:
            return f"This is longer than the radio's time limit of {clock(limit_s)}"
        return self._unsendable

    def _show(self) -> None:
        playing, logged = self._playing, self._logbook.is_logged(self._addressee)
        for control in (self._composer, self._composer.modes, self._tune, *self._options.values()):
            control.setEnabled(not playing)
        self._send.setEnabled(not playing and not self._hindrance())
        self._stop.setEnabled(bool(playing))
        self._log.setEnabled(bool(self._addressee))
        self._log.setText("Unlog" if logged else "Log")

        seconds = playing.seconds if playing else self._ready.seconds() if self._ready else 0
        done = playing.elapsed_s() / seconds if playing and not playing.stopped else 0
        self._progress.setValue(round(1000 * done))
        self._progress.setFormat((f"{clock(done * seconds)} of " if playing else "") + clock(seconds))
        rows_sent = min(done * seconds / self._composer.mode.seconds, 1)
        self._composer.preview.show_progress(rows_sent if done and self._over else 1)

        problem = self._composer.problem or self._logbook.problem or self._settings.problem
        if playing:
            self._status.say("Stopping" if playing.stopped else "Sending" if self._over else "Tuning")
        elif self._alarm or problem:
            self._status.say(self._news if self._alarm else problem, alarm=True)
        else:
            self._status.say(self._hindrance() or ". ".join(filter(None, (
                self._news, f"{self._addressee} is in the log" * logged))) or "Ready")
