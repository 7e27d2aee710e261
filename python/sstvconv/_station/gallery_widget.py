# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of the Picture Gallery: a shelf of thumbnails, and a viewer for one of them."""
from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from PyQt5.QtCore import QFile, QModelIndex, QRect, QSize, Qt, QUrl, pyqtSignal
from PyQt5.QtGui import QColor, QDesktopServices, QImage, QKeyEvent, QMouseEvent, QPainter
from PyQt5.QtWidgets import (QDialog, QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem,
                             QVBoxLayout, QWidget)

from . import messages, pictures
from .gallery_model import THUMBNAIL, GalleryModel, read_card
from .widgets import DOT, Label, Panel, PictureView, button, row

if TYPE_CHECKING:
    from .picture_gallery import Clerk

PADDING = 4


def figures(report: dict[str, Any]) -> str:
    snr = f"{round(report['snr_db'])} dB" if "snr_db" in report else ""
    return DOT.join(filter(None, (report.get("mode"), snr)))


class Tiles(QStyledItemDelegate):
    """A thumbnail, and under it the callsign with a Reply button, the time, and the figures."""

    def __init__(self, model: GalleryModel, view: QWidget) -> None:
        super().__init__(view)
        self._model, self._metrics = model, view.fontMetrics()
        self._line = self._metrics.height() + 1
        width = max(THUMBNAIL.width(), self._metrics.horizontalAdvance("2000-00-00 00:00 UTC"))
        self.size = QSize(width + 2 * PADDING, THUMBNAIL.height() + 3 * self._line + 3 * PADDING)

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex) -> QSize:
        return self.size

    def _text_line(self, tile: QRect, number: int) -> QRect:
        top = tile.top() + THUMBNAIL.height() + 2 * PADDING + number * self._line
        return QRect(tile.left() + PADDING, top, tile.width() - 2 * PADDING, self._line)

    def reply_button(self, tile: QRect) -> QRect:
        line = self._text_line(tile, 0)
        line.setLeft(line.right() - self._metrics.horizontalAdvance("Reply") - 2 * PADDING)
        return line

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex) -> None:
        tile, card = option.rect, self._model.card(index.row())
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(tile, option.palette.midlight())
        frame = tile.adjusted(PADDING, PADDING, -PADDING, 0)
        frame.setHeight(THUMBNAIL.height())
        painter.fillRect(frame, Qt.GlobalColor.black)
        if card:
            place = card.thumbnail.rect()
            place.moveCenter(frame.center())
            painter.drawImage(place, card.thumbnail)
        reply = self.reply_button(tile)
        painter.fillRect(reply, QColor("#1565c0"))
        painter.setPen(Qt.GlobalColor.white)
        painter.drawText(reply, Qt.AlignmentFlag.AlignCenter, "Reply")
        if card and card.thumbnail.isNull():
            painter.drawText(frame, Qt.AlignmentFlag.AlignCenter, "Unreadable")

        report = card.report if card else {}
        painter.setPen(option.palette.text().color())
        self._write(painter, self._text_line(tile, 1), f"{self._model.entries[index.row()].when()} UTC")
        self._write(painter, self._text_line(tile, 2), figures(report))
        font = painter.font()
        font.setBold(True)
        painter.setFont(font)
        self._write(painter, self._text_line(tile, 0).adjusted(0, 0, -reply.width(), 0),
                    report.get("station_id", ""))
        painter.restore()

    @staticmethod
    def _write(painter: QPainter, line: QRect, text: str) -> None:
        painter.drawText(line, Qt.AlignmentFlag.AlignVCenter,
                         painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, line.width()))


class Shelf(QListView):
    opened = pyqtSignal(int)
    picked = pyqtSignal(int)

    def __init__(self, model: GalleryModel) -> None:
        super().__init__()
        self.setObjectName("shelf")
        self.tiles = Tiles(model, self)
        self.setItemDelegate(self.tiles)
        self.setFlow(QListView.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(QListView.Adjust)
        self.setUniformItemSizes(True)
        self.setDragEnabled(True)
        self.setModel(model)
        self.setMinimumSize(self.tiles.size + QSize(24, 2 * self.frameWidth() + 2))

    def sizeHint(self) -> QSize:
        return QSize(4 * self.tiles.size.width() + 24, self.minimumHeight())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        index = self.indexAt(event.pos())
        if index.isValid() and event.button() == Qt.MouseButton.LeftButton:
            on_button = self.tiles.reply_button(self.visualRect(index)).contains(event.pos())
            (self.picked if on_button else self.opened).emit(index.row())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.opened.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)


class Viewer(QDialog):
    def __init__(self, model: GalleryModel, clerk: Clerk, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("viewer")
        self._model, self._clerk = model, clerk
        self._report: dict[str, Any] = {}
        self._view = PictureView("enlarged", QSize(720, 560))
        self._caption = Label(name="caption", elastic=True)
        buttons = (button("Newer", "newer", lambda: self._step(-1)),
                   button("Older", "older", lambda: self._step(1)),
                   button("Move to trash", "trash", self._trash),
                   button("Reply", "viewer_reply", self._reply), button("Close", "close", self.reject))
        layout = QVBoxLayout(self)
        layout.addWidget(self._view, 1)
        layout.addWidget(self._caption)
        layout.addLayout(row(*buttons))
        for control, key in zip(buttons, ("Left", "Right")):
            control.setShortcut(key)

    def show_row(self, number: int) -> None:
        self._entry = self._model.entries[number]
        self._report = read_card(self._entry.file).report
        self.setWindowTitle(os.path.basename(self._entry.file))
        try:
            self._view.show_picture(*pictures.load(self._entry.file, self._report.get("mode", "")))
            parts = (self._report.get("station_id"), f"{self._entry.when()} UTC", figures(self._report),
                     messages.remarks(self._report))
            self._caption.say(DOT.join(filter(None, parts)))
        except ValueError as error:
            self._view.show_picture(QImage(), 1)
            self._caption.say(str(error), alarm=True)
        self.show()
        self.raise_()

    def _step(self, by: int) -> None:
        entries = self._model.entries
        self.show_row(min(max(entries.index(self._entry) + by, 0), len(entries) - 1))

    def _trash(self) -> None:
        file, number = QFile(self._entry.file), self._model.entries.index(self._entry)
        if file.exists() and not file.moveToTrash():
            self._caption.say(f"Cannot move it to the trash: {file.errorString()}", alarm=True)
            return
        self._model.remove(self._entry)
        if self._model.entries:
            self.show_row(min(number, len(self._model.entries) - 1))
        else:
            self.close()

    def _reply(self) -> None:
        self._clerk.publish("picked", self._report)
        self.close()


class GalleryWidget(Panel):
    def __init__(self, clerk: Clerk, folder: str, name: str) -> None:
        super().__init__("picture_gallery")
        self._clerk, self._folder, self._name = clerk, folder, name
        self._model = GalleryModel(folder)
        self._shelf, self._viewer = Shelf(self._model), Viewer(self._model, clerk, self)
        self._status = Label(name="gallery_status", elastic=True)
        show_folder = button("Folder", "folder", self._show_folder, "Open it in the file manager")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.setSpacing(2)
        layout.addLayout(row(self._status, show_folder, stretch=self._status))
        layout.addWidget(self._shelf)
        self._shelf.opened.connect(self._viewer.show_row)
        self._shelf.picked.connect(self._pick)
        self.poll(self._look, 100)

    def _show_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._folder))

    def _pick(self, number: int) -> None:
        self._clerk.publish("picked", read_card(self._model.entries[number].file).report)

    def _look(self) -> None:
        while self._clerk.arrived:
            self._model.add(self._clerk.arrived.popleft())
        if self._model.collect():
            self._shelf.viewport().update()
        count, home = len(self._model.entries), os.path.expanduser("~/")
        place = "~/" + self._folder[len(home):] if self._folder.startswith(home) else self._folder
        summary = f"{count or 'No'} picture{'s' * (count != 1)} in {place}"
        self._status.say(self._model.problem or DOT.join(filter(None, (self._name, summary))),
                         alarm=bool(self._model.problem))
