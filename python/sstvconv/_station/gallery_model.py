# SPDX-License-Identifier: GPL-3.0-or-later
"""The pictures in a folder. Only those in view are read, and never on the window's thread."""
from __future__ import annotations

import collections
import contextlib
import os
import queue
import re
import threading
import time
from typing import Any, Iterable, NamedTuple

from PyQt5.QtCore import QAbstractListModel, QMimeData, QModelIndex, QRectF, QSize, Qt, QUrl
from PyQt5.QtGui import QImage, QImageReader

from . import messages
from .pictures import MODES
from .settings import reason
from .widgets import fitted

THUMBNAIL = QSize(136, 102)
MOST_THUMBNAILS = 200  # 11 MB, and more than a large screen shows
ENDINGS = (".png", ".jpg", ".jpeg", ".bmp")
NOTES = ("mode", "station_id", "range", "faults")
STAMP = re.compile(r"\d{4}-\d\d-\d\dT\d\d-\d\d-\d\dZ")  # as the Picture Sink begins a name


class Entry(NamedTuple):
    stamp: str
    file: str

    @staticmethod
    def of(file: str) -> Entry:
        """The name is asked first, because copying a folder changes the times of its files."""
        named = STAMP.match(os.path.basename(file))
        return Entry(named[0] if named else
                     time.strftime("%Y-%m-%dT%H-%M-%SZ", time.gmtime(os.path.getmtime(file))), file)

    def when(self) -> str:
        return f"{self.stamp[:10]} {self.stamp[11:13]}:{self.stamp[14:16]}"


class Card(NamedTuple):
    thumbnail: QImage  # null if the file cannot be read
    report: dict[str, Any]


def read_card(file: str) -> Card:
    reader = QImageReader(file)
    reader.setAutoTransform(True)
    image = reader.read()
    report: dict[str, Any] = {key: image.text(key) for key in NOTES if image.text(key)}
    if (snr_db := messages.number({"snr_db": image.text("snr_db")}, "snr_db")) is not None:
        report["snr_db"] = snr_db
    if not image.isNull():
        mode = MODES.get(image.text("mode"))
        place = fitted(QRectF(0, 0, THUMBNAIL.width(), THUMBNAIL.height()),
                       mode.aspect if mode else image.width() / image.height())
        image = image.scaled(place.size().toSize(), transformMode=Qt.TransformationMode.SmoothTransformation)
    return Card(image, {**report, "file": file})


class GalleryModel(QAbstractListModel):
    def __init__(self, folder: str) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self.problem = ""
        self._cards: collections.OrderedDict[str, Card] = collections.OrderedDict()
        self._asked: set[str] = set()
        self._wanted: queue.LifoQueue[str] = queue.LifoQueue()  # what was scrolled past can wait
        self._listed: collections.deque[list[Entry]] = collections.deque()
        self._read: collections.deque[Card] = collections.deque()
        threading.Thread(target=self._work, args=(folder,), name="gallery", daemon=True).start()

    def rowCount(self, parent: QModelIndex = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self.entries[index.row()].when() if role == Qt.ItemDataRole.AccessibleTextRole else None

    def flags(self, index: QModelIndex) -> Qt.ItemFlags:
        return super().flags(index) | Qt.ItemFlag.ItemIsDragEnabled

    def mimeData(self, indexes: Iterable[QModelIndex]) -> QMimeData:
        """A picture is dragged as its file, to the Transmit Panel or to another program."""
        dragged = QMimeData()
        dragged.setUrls([QUrl.fromLocalFile(self.entries[index.row()].file) for index in indexes])
        return dragged

    def card(self, row: int) -> Card | None:
        """None until it has been read."""
        file = self.entries[row].file
        if file in self._cards:
            self._cards.move_to_end(file)
        elif file not in self._asked:
            self._asked.add(file)
            self._wanted.put(file)
        return self._cards.get(file)

    def add(self, file: str) -> None:
        self._cards.pop(file, None)  # a picture that was cut short by a restart may have gone on
        with contextlib.suppress(OSError):
            if (entry := Entry.of(file)) not in self.entries:
                self.beginInsertRows(QModelIndex(), 0, 0)
                self.entries.insert(0, entry)
                self.endInsertRows()

    def remove(self, entry: Entry) -> None:
        row = self.entries.index(entry)
        self.beginRemoveRows(QModelIndex(), row, row)
        del self.entries[row]
        self.endRemoveRows()

    def collect(self) -> bool:
        """Takes in what the reading thread has done. False if that is nothing."""
        news = bool(self._listed or self._read)
        if self._listed:
            self.beginResetModel()
            self.entries = sorted({*self.entries, *self._listed.pop()}, reverse=True)
            self.endResetModel()
        while self._read:
            card = self._read.popleft()
            self._asked.discard(card.report["file"])
            self._cards[card.report["file"]] = card
            if len(self._cards) > MOST_THUMBNAILS:
                self._cards.popitem(last=False)
        return news

    def _work(self, folder: str) -> None:
        entries = []
        try:
            os.makedirs(folder, exist_ok=True)
            for name in os.listdir(folder):
                if name.lower().endswith(ENDINGS) and not name.startswith(".") and name.isprintable():
                    with contextlib.suppress(OSError):
                        entries.append(Entry.of(folder + name))
            if not os.access(folder, os.W_OK):
                self.problem = f"Cannot save pictures in {folder}: it is read-only"
        except OSError as error:
            self.problem = f"Cannot save pictures in {folder}: {reason(error)}"
        self._listed.append(entries)
        while True:
            self._read.append(read_card(self._wanted.get()))
