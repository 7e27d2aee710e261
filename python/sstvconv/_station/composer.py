# SPDX-License-Identifier: GPL-3.0-or-later
"""The half of the Transmit Panel that makes the picture. Whatever is typed is in the preview at once."""
from __future__ import annotations

import functools
from typing import Any

from PyQt5.QtCore import QMimeData, QSize, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QIcon, QImage, QPixmap
from PyQt5.QtWidgets import (QApplication, QButtonGroup, QColorDialog, QFileDialog,
                             QLineEdit, QVBoxLayout, QWidget)

from . import pictures, templates
from .pictures import MODES, Picture
from .settings import Settings
from .templates import TEMPLATES
from .widgets import MORE, PictureView, button, check_box, chooser, clock, row

DEFAULTS = {"callsign": "", "picture": "", "whole": False, "colour": "#ffff00",
            **{f"{name}_{line}": getattr(template, line) for name, template in TEMPLATES.items()
               for line in ("top", "bottom")}}
WANTED = {"me": "Type your callsign", "them": "Type their callsign, or pick their picture",
          "report": "Type a report"}
SPACING = 4
LONGEST_CALLSIGN = 32  # that a station ID holds


def entry(name: str, text: str, length: int, tip: str) -> QLineEdit:
    field = QLineEdit()
    field.setObjectName(name)
    field.setMaxLength(length)
    field.setText(text)
    field.setToolTip(tip)
    field.setAcceptDrops(False)  # a file that is dropped anywhere on the panel is its picture
    return field


def callsign_in(field: QLineEdit) -> str:
    """Operators write a zero with a stroke, which neither an ID nor a log can hold."""
    return field.text().strip().upper().replace("\N{LATIN CAPITAL LETTER O WITH STROKE}", "0")


class Composer(QWidget):
    changed = pyqtSignal()

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        self.problem = ""  # with the latest picture that was offered
        self.template = "cq"
        self._source: Picture | None = None  # or else the test card
        self._inset: Picture | None = None
        self._under: tuple[Any, QImage] = (None, QImage())  # the background, and what it was made from

        self.preview = PictureView("preview", QSize(400, 290))
        self.mine = entry("own_call", settings["callsign"], LONGEST_CALLSIGN, "Your callsign: {me}")
        self.theirs = entry("their_call", "", LONGEST_CALLSIGN, "Their callsign: {them}")
        self.report = entry("report", "595", 8, "The readability, strength and video that you give: {report}")
        tip = "{me}, {them} and {report} are filled in. Each template keeps its own lines."
        self._lines = {line: entry(line, "", 80, tip) for line in ("top", "bottom")}
        self._whole = check_box("Uncropped", "whole", settings["whole"], "Show all of it, between black bars")
        self._colour = button("", "colour", self._choose_colour, "The colour of the text")
        modes = {name: f"{name}   {mode.width} \N{MULTIPLICATION SIGN} {mode.height}   {clock(mode.seconds)}"
                 for name, mode in MODES.items()}
        self.modes = chooser("mode", modes, settings["mode"] if settings["mode"] in MODES else "martin1")
        self.modes.setMinimumWidth(self.fontMetrics().horizontalAdvance(modes["martin1"]) + 36)
        self._templates = QButtonGroup(self)
        self._lay_out()

        for field in (self.mine, self.theirs, self.report):
            field.textChanged.connect(self.redraw)
        for field in self._lines.values():
            field.textEdited.connect(self.redraw)
        self._whole.toggled.connect(self.redraw)
        self.modes.currentIndexChanged.connect(self.redraw)
        self.choose_template("cq")
        if settings["picture"]:
            self.open(settings["picture"])

    def _lay_out(self) -> None:
        for name, template in TEMPLATES.items():
            choice = button(template.label, f"template_{name}", functools.partial(self.choose_template, name))
            choice.setParent(self)
            choice.setCheckable(True)
            self._templates.addButton(choice)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(SPACING)
        layout.addWidget(self.preview, 1)
        layout.addLayout(row(button(f"Open{MORE}", "open", self._choose_file, "Or drop a picture here"),
                             button("Paste", "paste", self.paste),
                             button("Test card", "test_card", lambda: self._use(None, "")), self._whole))
        layout.addLayout(row(*self._templates.buttons()))
        layout.addLayout(row("Top", self._lines["top"], "Bottom", self._lines["bottom"], self._colour))
        self.report.setMaximumWidth(self.fontMetrics().horizontalAdvance("5950") + 20)
        layout.addLayout(row("My call", self.mine, "Their call", self.theirs, "Report", self.report))

    @property
    def mode(self) -> Any:
        return MODES[self.modes.currentData()]

    def fields(self) -> dict[str, str]:
        return {"me": callsign_in(self.mine), "them": callsign_in(self.theirs),
                "report": self.report.text().strip()}

    def fields_used(self) -> list[str]:
        return templates.FIELD.findall(" ".join(field.text() for field in self._lines.values()))

    def wanted(self) -> str:
        """What must be typed before the picture can be sent."""
        return next((hint for name, hint in WANTED.items()
                     if name in self.fields_used() and not self.fields()[name]), "")

    def choose_template(self, name: str) -> None:
        self.template = name
        self._templates.buttons()[list(TEMPLATES).index(name)].setChecked(True)
        for line, field in self._lines.items():
            field.setText(self._settings[f"{name}_{line}"])
        self.redraw()

    def set_inset(self, inset: Picture | None) -> None:
        self._inset = inset
        self.redraw()

    def open(self, path: str) -> None:
        try:
            self._use(pictures.load(path), path)
        except ValueError as error:
            self._refuse(str(error))

    def paste(self) -> None:
        self.take(QApplication.clipboard().mimeData())

    def take(self, offered: QMimeData | None) -> None:
        """From the clipboard, or a drop. A browser offers both a picture and its address."""
        files = [url.toLocalFile() for url in offered.urls() if url.isLocalFile()] if offered else []
        image = QImage(offered.imageData()) if offered and offered.hasImage() else QImage()
        if files:
            self.open(files[0])
        elif image.isNull():
            self._refuse("That is neither a picture nor a file on this computer")
        else:
            picture = pictures.from_image(image)
            kept = str(self._settings.path.with_name("pasted.png")) if self._settings.path else ""
            self._use(picture, kept)
            if kept:  # now that the folder has been made
                picture.image.scaled(round(picture.image.height() * picture.aspect), picture.image.height(),
                                     transformMode=Qt.TransformationMode.SmoothTransformation).save(kept)

    def _use(self, source: Picture | None, path: str) -> None:
        self._source, self.problem = source, ""
        self._settings.update(picture=path)
        self.redraw()

    def _refuse(self, problem: str) -> None:
        self.problem = problem
        self.changed.emit()

    def _choose_file(self) -> None:
        kinds = "Pictures (*.png *.jpg *.jpeg *.JPG *.webp *.gif *.bmp *.tif *.tiff);;All files (*)"
        path, _ = QFileDialog.getOpenFileName(self, "Picture to send", self._settings["picture"], kinds)
        if path:
            self.open(path)

    def _choose_colour(self) -> None:
        colour = QColorDialog.getColor(QColor(self._settings["colour"]), self, "Colour of the text")
        if colour.isValid():
            self._settings.update(colour=colour.name())
            self.redraw()

    def redraw(self) -> None:
        mode, fields, whole = self.mode, self.fields(), self._whole.isChecked()
        lines = {line: field.text() for line, field in self._lines.items()}
        self._settings.update(callsign=fields["me"], mode=mode.name, whole=whole,
                              **{f"{self.template}_{line}": text for line, text in lines.items()})
        made_from = (mode.name, whole, self._source.image.cacheKey() if self._source else fields["me"])
        if self._under[0] != made_from:
            source = self._source or pictures.test_card(mode, fields["me"])
            self._under = made_from, templates.background(source, mode, whole)
        top, bottom = (templates.fill(text, fields) for text in lines.values())
        self.picture = templates.compose(self._under[1], mode, top, bottom, self._settings["colour"],
                                         self._inset if TEMPLATES[self.template].inset else None)
        self.preview.show_picture(*self.picture)
        swatch = QPixmap(16, 16)
        swatch.fill(QColor(self._settings["colour"]))
        self._colour.setIcon(QIcon(swatch))
        self.changed.emit()
