"""Asks why a warning may stand, and keeps the answer in the closing."""

from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from app.catalogue import CATALOGUE
from app.engine.notices import Notice
from app.language import _
from app.model.acceptance import Acceptance, acceptance_of, with_accepted, without_accepted
from app.model.journal import now, user_name
from app.ui.dialogs import confirm, reporting
from app.ui.session import Session
from app.ui.widgets.basics import column, label


def toggle_acceptance(parent: QWidget, session: Session, notice: Notice) -> None:
    if acceptance_of(session.closing, notice):
        session.edit(without_accepted(session.closing, notice))
        return
    with reporting(parent):
        reason = _ask_reason(parent, CATALOGUE.describe(notice))
        session.edit(with_accepted(session.closing, Acceptance(notice, reason, user_name(), now().date())))


def _ask_reason(parent: QWidget, text: str) -> str:
    dialog = QDialog(parent)
    dialog.setWindowTitle(_("Accept a warning"))
    dialog.setMinimumWidth(600)
    reason = QLineEdit(placeholderText=_("Why the figures stand in spite of it."))
    reason.setAccessibleName(_("Reason"))
    note = _("Your reason goes to the journal and the exports. If the warning changes, it comes back.")
    body = column(label(text, "strong"), reason, label(note, "note"), margin=14, spacing=10)
    confirm(dialog, body, reason.textChanged, lambda: reason.text().strip())
    return " ".join(reason.text().split())
