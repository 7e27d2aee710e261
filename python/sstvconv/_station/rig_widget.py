# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of Rig Control: a lamp, the frequency, a line of status, and a dialog to choose the radio."""
from __future__ import annotations

import glob
from typing import TYPE_CHECKING, Any

from PyQt5.QtCore import QRegularExpression, Qt
from PyQt5.QtGui import QRegularExpressionValidator
from PyQt5.QtWidgets import QComboBox, QDialog, QDoubleSpinBox, QFormLayout, QLineEdit, QSizePolicy, QWidget

from .radio_link import known_radios
from .rig_control import RANGES, STOPPED, Phase
from .settings import Settings
from .widgets import MORE, Label, Panel, button, chooser, ok_and_cancel, row

if TYPE_CHECKING:
    from .rig_control import rig_control

RADIOS = {"none": "None: VOX, or keying by hand", "rigctld": "rigctld, on this computer or another",
          "serial": "A serial port's RTS or DTR line alone"}
KEYING = {"cat": "CAT", "data": "CAT, with sound from the data socket", "rts": "RTS line", "dtr": "DTR line"}
BAUDS = {baud: str(baud or "Its usual") for baud in (0, 1200, 4800, 9600, 19200, 38400, 57600, 115200)}
TIMES = {"lead_s": "Wait after keying", "tail_s": "Wait before release", "limit_s": "Time limit"}
MEGAHERTZ = QRegularExpression(r"\d{0,6}([.,]\d{0,6})?")
RIGCTLD_ADDRESS = "localhost:4532"


def port_box(name: str, port: str) -> QComboBox:
    """The names under by-id stay the same whichever socket an adapter is put in."""
    box = QComboBox()
    box.setObjectName(name)
    box.setEditable(True)
    for pattern in ("/dev/serial/by-id/*", "/dev/ttyUSB*", "/dev/ttyACM*", "/dev/ttyS[01]"):
        box.addItems(sorted(glob.glob(pattern)))
    box.setEditText(port)
    return box


class RadioDialog(QDialog):
    def __init__(self, settings: Settings, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Radio")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        form = QFormLayout(self)
        radios = dict(RADIOS)
        try:
            radios.update((str(number), name) for number, name in known_radios())
        except OSError as error:
            missing = Label()
            missing.setWordWrap(True)
            missing.say(str(error), alarm=True)
            form.addRow(missing)
        self._radio = chooser("radio", radios, settings["radio"])
        self._port = port_box("port", settings["port"])
        self._baud = chooser("baud", BAUDS, settings["baud"])
        self._ptt = chooser("ptt", KEYING, settings["ptt"])
        self._ptt_port = port_box("ptt_port", settings["ptt_port"])
        self._ptt_port.lineEdit().setPlaceholderText("The same port")
        self._options = QLineEdit(settings["options"])
        self._options.setPlaceholderText("Seldom needed: civaddr=0x94, dtr_state=ON")
        for label, field in (("Radio", self._radio), ("Port or address", self._port), ("Baud", self._baud),
                             ("Key by", self._ptt), ("Port of the keying line", self._ptt_port),
                             ("Hamlib options", self._options)):
            form.addRow(label, field)
        self._times = {name: QDoubleSpinBox() for name in TIMES}
        for name, box in self._times.items():
            box.setObjectName(name)
            box.setRange(*RANGES[name])
            box.setDecimals(0 if name == "limit_s" else 2)
            box.setSingleStep(30 if name == "limit_s" else 0.05)
            box.setSuffix(" s")
            box.setValue(settings[name])
            form.addRow(TIMES[name], box)
        form.addRow(ok_and_cancel(self))
        self._radio.currentIndexChanged.connect(self._suggest)
        self._ptt.currentIndexChanged.connect(self._enable)
        self._enable()

    def _suggest(self) -> None:
        radio, port = self._radio.currentData(), self._port.currentText()
        if radio == "rigctld" and ":" not in port:
            self._port.setEditText(RIGCTLD_ADDRESS)
        elif radio != "rigctld" and port == RIGCTLD_ADDRESS:
            self._port.setEditText("")
        by_line = self._by_line()
        if radio in ("serial", "rigctld") and by_line != (radio == "serial"):
            self._ptt.setCurrentIndex(self._ptt.findData("cat" if by_line else "rts"))
        self._enable()

    def _enable(self) -> None:
        radio = self._radio.currentData()
        for field in (self._port, self._ptt, self._options):
            field.setEnabled(radio != "none")
        self._baud.setEnabled(radio not in RADIOS)
        self._ptt_port.setEnabled(radio not in ("none", "serial") and self._by_line())

    def _by_line(self) -> bool:
        return self._ptt.currentData() in ("rts", "dtr")

    def values(self) -> dict[str, Any]:
        return {"radio": self._radio.currentData(), "port": self._port.currentText().strip(),
                "baud": self._baud.currentData(), "ptt": self._ptt.currentData(),
                "ptt_port": self._ptt_port.currentText().strip(), "options": self._options.text(),
                **{name: box.value() for name, box in self._times.items()}}


class RigWidget(Panel):
    def __init__(self, block: rig_control) -> None:
        super().__init__("rig_control")
        self._block = block
        self._lamp = Label(name="lamp")
        self._lamp.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._lamp.setFixedWidth(self.fontMetrics().horizontalAdvance("Receiving") + 24)
        self._frequency = QLineEdit()
        self._frequency.setObjectName("frequency")
        self._frequency.setToolTip("The frequency for the log. Type it, if the radio cannot be asked.")
        self._frequency.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._frequency.setValidator(QRegularExpressionValidator(MEGAHERTZ))
        self._frequency.setFixedWidth(self.fontMetrics().horizontalAdvance("00000.000000") + 12)
        self._frequency.textEdited.connect(self._type_frequency)
        self._status = Label(name="rig_status", elastic=True)
        self._choice = button(f"Radio{MORE}", "choose_radio", self._choose)
        layout = row(self._lamp, self._frequency, "MHz", self._status, self._choice, stretch=self._status)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.insertSpacing(3, 12)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Preferred, QSizePolicy.Fixed)
        self._look()
        self.poll(self._look, 100)

    def _type_frequency(self, text: str) -> None:
        self._block._type_frequency(float("0" + text.replace(",", ".")) * 1e6)

    def _choose(self) -> None:
        dialog = RadioDialog(self._block._settings, self)
        dialog.accepted.connect(lambda: self._block._configure(**dialog.values()))
        dialog.open()

    def _look(self) -> None:
        block = self._block
        state, settings = block._link.state, block._settings
        on_air = block._phase is Phase.SENDING or state.keyed
        lamp = "ON AIR" if on_air else "ON AIR?" if state.maybe_keyed else ""
        self._lamp.say(lamp or ("Stopped" if block._stopped else "Receiving"), alarm=bool(lamp))
        self._choice.setEnabled(block._phase is Phase.LISTENING)  # a change would cut the picture off
        if state.frequency_hz:
            self._frequency.setText(f"{state.frequency_hz / 1e6:.6f}")
        elif self._frequency.isReadOnly():
            self._frequency.clear()
            block._type_frequency(None)
        self._frequency.setReadOnly(bool(state.frequency_hz))

        if block._release_is_overdue():
            self._status.say("The radio has not answered the release. It may still be transmitting!", True)
        elif error := state.error or block._fault or settings.problem:
            self._status.say(error, alarm=True)
        elif block._stopped:
            self._status.say(STOPPED)
        elif settings["radio"] == "none":
            self._status.say("No radio is chosen: key it by VOX or by hand")
        else:
            self._status.say(f"Connected to {settings['port'] or 'the dummy radio'}" if state.connected
                             else f"Connecting to {settings['port']}")
