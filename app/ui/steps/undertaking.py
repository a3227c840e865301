"""Step 1."""

from PySide6.QtWidgets import QCheckBox, QFrame, QLayout

from app.closing.undertaking.businesses import WRITES, in_the_data
from app.language import _
from app.ui.steps.step import StepView
from app.ui.widgets.basics import column, holder, label, line, scrolling
from app.ui.widgets.forms import SettingsForm


class UndertakingView(StepView):
    def build(self) -> QLayout:
        self._remark = label(role="strong")
        self.writes = SettingsForm(self.session, WRITES.values(), with_help=True, stacked=True)
        card = QFrame()
        card.setProperty("role", "card")
        note = _("Margelle asks only for the files that this business needs, and hides the rest.")
        heading = column(label(_("What do you write?"), "heading"), label(note, "note"), spacing=2)
        column(heading, self.writes, None, parent=card, margin=14, spacing=12)
        side = scrolling(holder(column(card, None)))
        side.setFixedWidth(420)
        self.session.edited.connect(self._show_businesses)
        self._show_businesses()
        return line((self.settings_page(self.step.settings, self._remark), 1), side, spacing=20)

    def refresh(self) -> None:
        super().refresh()
        self._remark.setText(self.step.remark(self.session.closing) if self.step.remark else "")

    def _show_businesses(self) -> None:
        """What her segments show is ticked, and cannot be unticked here."""
        closing = self.session.closing
        shown = in_the_data(closing)
        for business, flag in WRITES.items():
            box = self.writes.editors[flag.key]
            assert isinstance(box, QCheckBox)
            box.setChecked(business in shown or bool(closing[flag]))
            box.setEnabled(business not in shown)
            box.setToolTip(_("Your segments or your treaties show it.") if business in shown else "")
