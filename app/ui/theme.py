"""The look of the window. Every colour follows the system's light or dark palette."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

WINDOW_SIZE = QSize(1360, 820)
TITLE_BAR = QSize(0, 40)  # a size leaves out the frame, which would push Back and Next under the taskbar
SMALLEST_WIZARD = QSize(1260, 600)
MANUAL_SIZE = QSize(1040, 680)


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def accent() -> QColor:
    return QColor("#6FC3DC" if is_dark() else "#17607A")


def warning() -> QColor:
    return QColor("#F2B05E" if is_dark() else "#A84B00")


def muted() -> QColor:
    return QColor("#A9B0B5" if is_dark() else "#5C666C")


def tint(colour: QColor, strength: float) -> QColor:
    """A background that text stays readable on."""
    shade = QColor(colour)
    shade.setAlphaF(strength)
    return shade


def style_sheet() -> str:
    wash = tint(accent(), 0.12).name(QColor.NameFormat.HexArgb)
    line = tint(muted(), 0.3).name(QColor.NameFormat.HexArgb)
    return f"""
        QLabel[role="brand"] {{ font-size: 34px; font-weight: 600; color: {accent().name()}; }}
        QLabel[role="title"] {{ font-size: 18px; font-weight: 600; color: {accent().name()}; }}
        QLabel[role="heading"] {{ font-size: 15px; font-weight: 600; }}
        QLabel[role="strong"] {{ font-weight: 600; }}
        QLabel[role="note"] {{ color: {muted().name()}; }}
        QLabel[role="error"] {{ color: {warning().name()}; font-weight: 600; }}
        QLabel[role="figure"] {{ font-size: 18px; font-weight: 600; }}
        QLabel[role="figure"]:disabled {{ color: {muted().name()}; }}
        QLabel[role="letter"] {{ font-weight: 600; color: {accent().name()}; }}
        QFrame[role="strip"] {{ background: palette(base); border-bottom: 1px solid {line}; }}
        QFrame[role="card"] {{ background: palette(base); border: 1px solid {line}; border-radius: 5px; }}
        QPushButton[role="tile"] {{ border: none; border-radius: 5px; }}
        QPushButton[role="tile"]:hover, QPushButton[role="tile"]:focus {{ background: {wash}; }}
        QPushButton[role="link"] {{ border: none; border-radius: 4px; padding: 4px; color: {accent().name()}; }}
        QPushButton[role="link"]:hover, QPushButton[role="link"]:focus {{ background: {wash}; }}
        QFrame[role="entry"]:hover, QFrame[role="entry"]:focus {{ background: {wash}; border-radius: 4px; }}
        QPushButton[role="large"] {{ padding: 11px 22px; text-align: left; font-size: 15px; }}
        QListWidget[role="steps"] {{ border: none; border-right: 1px solid {line}; background: {wash}; outline: 0; }}
        QListWidget[role="steps"]::item {{ padding: 0 10px; }}
        QListWidget[role="steps"]::item:selected {{ background: {accent().name()}; color: palette(base); }}
        QTabBar[role="groups"]::tab {{ padding: 5px 11px; margin-right: 3px; border-radius: 5px; background: {wash}; }}
        QTabBar[role="groups"]::tab:selected {{ background: {accent().name()}; color: palette(base); }}
        QTableView::item {{ padding: 0 4px; }}
        QHeaderView::section {{ padding: 1px 6px; }}
        QCheckBox::indicator:unchecked {{ width: 12px; height: 12px; border: 1px solid {muted().name()}; }}
        QScrollArea {{ border: none; }}
    """
