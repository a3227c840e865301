"""The manual, read offline from the pages of docs/."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import (
    QFontMetrics,
    QKeySequence,
    QShortcut,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextOption,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidgetItem, QTextBrowser, QWidget

from app.bundled import RESOURCES
from app.language import _, language
from app.ui import theme
from app.ui.widgets.basics import button, column, label, line, list_box

FOLDER = RESOURCES / "manual" if (RESOURCES / "manual").is_dir() else RESOURCES.parent / "docs"
GUIDE = "first-closing"
CONTENTS = "contents"


def page_path(name: str) -> Path:
    """In her language, where the page exists in it."""
    translated = FOLDER / language() / f"{name}.md"
    return translated if translated.is_file() else FOLDER / f"{name}.md"


def contents() -> list[tuple[str, str]]:
    """The titles of the contents page in its order, each with the name of its page. A part of the manual has none."""
    text = page_path(CONTENTS).read_text("utf-8")
    found = re.findall(r"^## (.+)|^\| \[(.+?)\]\((.+?)\.md\)", text, re.MULTILINE)
    return [(_("Contents"), CONTENTS), *((part or title, name) for part, title, name in found)]


def _linked(name: str, link: str) -> str:
    """The page that a link of page `name` leads to. A French page may lead up to one that is in English only."""
    target = posixpath.normpath(posixpath.join(posixpath.dirname(name), link)) if link else name
    return target.removeprefix("../").removesuffix(".md")


def slug(heading: str) -> str:
    """As Markdown links name a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual"))
        self.resize(self.screen().availableSize().boundedTo(theme.MANUAL_SIZE))
        entries = contents()
        self._names = [name for _title, name in entries]
        self._trail: list[tuple[str, int]] = []  # the pages that she left by a link, and how far down
        self.name = ""
        self.contents = list_box(_("Contents"), [title for title, _name in entries], spacing=1)
        for row, name in enumerate(self._names):
            if not name:
                _as_heading(self.contents.item(row))
        self.contents.setWordWrap(True)
        self.contents.setFixedWidth(230)
        self.contents.currentRowChanged.connect(lambda row: self.show_page(self._names[row]))
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName(_("Manual"))
        self.text.setWordWrapMode(QTextOption.WrapMode.WordWrap)  # or a narrow column cuts its words
        self.text.anchorClicked.connect(self._follow)
        self._search = QLineEdit(placeholderText=_("Find in this page"))
        self._search.setAccessibleName(_("Find in this page"))
        self._search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self._search.setFocus)
        self._back, self._note = button(_("Back"), self._go_back), label(role="note")
        footer = line(self._back, (self._search, 1), (self._note, 2), button(_("Close"), self.close))
        column((line(self.contents, (self.text, 1)), 1), footer, parent=self, margin=10)

    def show_page(self, name: str, anchor: str = "") -> None:
        """`anchor` is the beginning of a heading's slug."""
        path, self.name = page_path(name), name
        self.text.setMarkdown(re.sub(r"<!--.*?-->", "", path.read_text("utf-8")))
        _space_out(self.text.document())
        self._note.setText(_("This page is in English only.") if language() != "en" and path.parent == FOLDER else "")
        self._back.setEnabled(bool(self._trail))
        with QSignalBlocker(self.contents):
            listed = name.partition("/")[0]  # a page of inputs/ goes under its index
            self.contents.setCurrentRow(self._names.index(listed) if listed in self._names else -1)
        headings = (block for block in _blocks(self.text.document()) if block.blockFormat().headingLevel())
        if anchor and (found := next((one for one in headings if slug(one.text()).startswith(anchor)), None)):
            # From the end, so that the heading comes to the top of the view.
            self.text.moveCursor(QTextCursor.MoveOperation.End)
            self.text.setTextCursor(QTextCursor(found))

    def _follow(self, link: QUrl) -> None:
        name = _linked(self.name, link.path())
        if link.isRelative() and page_path(name).is_file():
            self._trail.append((self.name, self.text.verticalScrollBar().value()))
            self.show_page(name, link.fragment())

    def _go_back(self) -> None:
        name, position = self._trail.pop()
        self.show_page(name)
        self.text.verticalScrollBar().setValue(position)

    def _find(self) -> None:
        if not self.text.find(self._search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self._search.text())


def _as_heading(item: QListWidgetItem) -> None:
    font = item.font()
    font.setBold(True)
    item.setFont(font)
    item.setForeground(theme.muted())
    item.setSizeHint(QSize(0, QFontMetrics(font).height() * 3 // 2))
    item.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
    item.setFlags(Qt.ItemFlag.NoItemFlags)


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def _space_out(document: QTextDocument) -> None:
    """Qt sets Markdown tightly, its tables bare, and its links in a blue that a dark theme hides."""
    document.setDocumentMargin(14)
    link = QTextCharFormat()
    link.setForeground(theme.accent())
    link.setFontUnderline(True)
    for block in _blocks(document):
        if (form := block.blockFormat()).headingLevel():
            form.setTopMargin(16)
            form.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(form)
        parts: list[Any] = block.textFormats()  # PySide's stubs lack the fields of a FormatRange
        for part in parts:
            if part.format.isAnchor():
                cursor = QTextCursor(block)
                cursor.setPosition(block.position() + part.start)
                cursor.setPosition(block.position() + part.start + part.length, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(link)
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            grid = table.format()
            grid.setCellPadding(4)
            grid.setBorderCollapse(True)
            grid.setBorder(1)
            grid.setBorderBrush(theme.tint(theme.muted(), 0.4))
            table.setFormat(grid)
