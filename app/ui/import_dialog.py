"""One table at a time: the raw cells beside what Margelle understood of them."""

import re
from contextlib import suppress
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSplitter, QWidget

from app.closing.display import as_text
from app.closing.document import TRIANGLE_KINDS, Closing
from app.closing.errors import Ambiguity, InputError
from app.closing.parsing import cell_text, fold
from app.closing.tables import SETTINGS_TABLE, TABLES, TRIANGLE_LABELS
from app.files.importing import Imported, Layout, Sheet, Target, import_sheet, recognise, understand
from app.language import _
from app.ui.preferences import Preferences
from app.ui.targets import TargetChooser
from app.ui.widgets.basics import column, holder, label, line, scrolling
from app.ui.widgets.notice_list import NoticeList
from app.ui.workers import Job, Progress, Runner


class ImportDialog(QDialog):
    pass
