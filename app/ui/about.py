"""The About box."""

import platform

from PySide6 import __version__ as qt_version
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from app import __version__
from app.bundled import RESOURCES
from app.language import _
from app.ui.preferences import Preferences
from app.ui.widgets.basics import button, column, label, line

_LICENCES = RESOURCES / "licences.txt"  # only a bundle has it


class About(QDialog):
    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("About Margelle"))
        self.setFixedWidth(560)
        icon = label()
        icon.setPixmap(QApplication.windowIcon().pixmap(72, 72))
        icon.setAlignment(Qt.AlignmentFlag.AlignTop)
        folder = _("Preferences, recovery copies and the error log are in {folder}.").format(folder=preferences.folder)
        system = label(
            f"{platform.platform(terse=True)} · Python {platform.python_version()} · Qt {qt_version}\n{folder}", "note"
        )
        system.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        text = column(
            label(f"Margelle {__version__}", "title"),
            label(
                _("The Solvency II closing of a small mutual. Articles are those of Delegated Regulation (EU) 2015/35.")
            ),
            label(_("It never uses the network. The figures that you sign remain your responsibility.")),
            label(
                _("It uses Qt under the LGPL, legal texts of the European Union, and EIOPA's template codes."), "note"
            ),
            system,
            spacing=10,
        )
        licences = button(_("Licences"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(_LICENCES)))
        if not _LICENCES.is_file():
            licences.hide()
        buttons = line(button(_("About Qt"), QApplication.aboutQt), licences, None, button(_("Close"), self.close))
        column(line(icon, (text, 1), spacing=16), buttons, parent=self, margin=16, spacing=14)
