"""Every picture that a system wants, drawn from resources/icon.svg."""

import struct

from PySide6.QtCore import QBuffer, QIODevice, QRectF
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from installer import ROOT

WINDOWS_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)
MACOS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic13": 256, b"ic09": 512, b"ic10": 1024}
_MACOS_MARGIN = 0.1  # the Dock's other icons leave this much on each side


def windows_icon() -> bytes:
    pictures = [_icon(size) for size in WINDOWS_SIZES]
    header, offset = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in zip(WINDOWS_SIZES, pictures, strict=True):
        header += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    return header + b"".join(pictures)


def macos_icon() -> bytes:
    def block(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(content)) + content

    return block(b"icns", b"".join(block(kind, _icon(size, _MACOS_MARGIN)) for kind, size in MACOS_SIZES.items()))


def side_picture() -> bytes:
    """Beside the installer's first and last pages, at twice their size so that it stays sharp when scaled."""
    image = QImage(328, 628, QImage.Format.Format_RGB888)
    image.fill(QColor("#E8F1F4"))
    return _drawn(image, QRectF(68, 96, 192, 192), "BMP")


def _icon(size: int, margin: float = 0) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(0)
    return _drawn(image, QRectF(size * margin, size * margin, size * (1 - 2 * margin), size * (1 - 2 * margin)), "PNG")


def _drawn(image: QImage, place: QRectF, kind: str) -> bytes:
    painter = QPainter(image)
    QSvgRenderer((ROOT / "resources" / "icon.svg").read_bytes()).render(painter, place)
    painter.end()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, kind)  # type: ignore[call-overload]
    return bytes(buffer.data().data())
