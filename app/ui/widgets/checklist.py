"""The inputs of the closing in their groups: those that have arrived, and who has the others."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate

from app.closing.undertaking.checklist import ChecklistItem
from app.files.recognition.targets import Target
from app.language import _
from app.model.display import show_number
from app.model.needs import GROUPS
from app.ui import theme
from app.ui.dialogs import tooltip
from app.ui.widgets.grid import Index, Role, StyleOption, styled
from app.ui.widgets.icons import state_icon

_ICONS = {"given": "done", "missing": "to_do", "awaited": "attention", "optional": "optional", "waived": "accepted"}
_REMARK, _IS_URGENT = Role.UserRole, Role.UserRole + 1


def target_of(item: ChecklistItem) -> Target:
    return Target(item.declared.name, item.segment)


class Checklist(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self._targets: list[Target | None] = []  # None for the title of a group
        self.setAccessibleName(_("Tables"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setIconSize(QSize(14, 14))
        self.setItemDelegate(_Rows(self))

    @property
    def target(self) -> Target | None:
        return self._targets[self.currentRow()] if self.currentRow() >= 0 else None

    def choose(self, target: Target) -> bool:
        if target in self._targets:
            self.setCurrentRow(self._targets.index(target))
        return target in self._targets

    def show_items(self, items: Sequence[ChecklistItem], checks: Mapping[Target, str]) -> None:
        """`checks` are the pages that follow the inputs. What was chosen stays so, if it is still listed."""
        chosen, position = self.target, self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            self._targets = []
            for group, title in GROUPS.items():
                if group == "other":
                    self._add_checks(checks)
                if own := [one for one in items if one.need.group == group]:
                    self._add_title(_(title))
                for item in own:
                    self._add_item(item)
            self.doItemsLayout()
            self.verticalScrollBar().setValue(position)
            if chosen:
                self.choose(chosen)

    def _add(self, text: str, target: Target | None) -> QListWidgetItem:
        self._targets.append(target)
        return QListWidgetItem(text, self)

    def _add_title(self, text: str) -> None:
        self._add(text, None).setFlags(Qt.ItemFlag.NoItemFlags)

    def _add_checks(self, checks: Mapping[Target, str]) -> None:
        self._add_title(_("Checks"))
        for target, title in checks.items():
            self._add(title, target).setIcon(state_icon("note"))

    def _add_item(self, item: ChecklistItem) -> None:
        title = " · ".join(filter(None, (item.segment, _(item.declared.label))))
        holder = _(item.need.holder) if item.need.holder else ""
        remarks = {
            "given": show_number(item.rows, 0),
            "missing": holder,
            "awaited": _("To renew"),
            "optional": _("Optional"),
            "waived": _("Not applicable"),
        }
        row = self._add(title, target_of(item))
        row.setIcon(state_icon(_ICONS[item.standing]))
        row.setData(_REMARK, remarks[item.standing])
        row.setData(_IS_URGENT, item.standing in ("missing", "awaited"))
        row.setData(Role.AccessibleDescriptionRole, remarks[item.standing])
        row.setToolTip(tooltip(f"{title}\n{held_by(item)}".strip()))


def held_by(item: ChecklistItem) -> str:
    return _("Usually held by: {holder}.").format(holder=_(item.need.holder)) if item.need.holder else ""


class _Rows(QStyledItemDelegate):
    """A title in bold, or an input with its remark at the right."""

    def sizeHint(self, option: StyleOption, index: Index) -> QSize:
        is_title = not index.flags() & Qt.ItemFlag.ItemIsEnabled
        return QSize(0, option.fontMetrics.height() + (9 if is_title else 5))

    def paint(self, painter: QPainter, option: StyleOption, index: Index) -> None:
        area, centre = option.rect.adjusted(6, 0, -6, 0), Qt.AlignmentFlag.AlignVCenter
        painter.save()
        if not index.flags() & Qt.ItemFlag.ItemIsEnabled:
            painter.setFont(styled(bold=True))
            painter.setPen(theme.accent())
            painter.drawText(area.adjusted(0, 4, 0, 0), centre, index.data())
        else:
            if option.state & QStyle.StateFlag.State_Selected:
                painter.fillRect(option.rect, theme.tint(theme.accent(), 0.22))
            index.data(Role.DecorationRole).paint(painter, area.left(), area.center().y() - 6, 14, 14)
            remark, metrics = index.data(_REMARK) or "", option.fontMetrics
            painter.setPen(theme.warning() if index.data(_IS_URGENT) else theme.muted())
            painter.drawText(area, centre | Qt.AlignmentFlag.AlignRight, remark)
            area.adjust(20, 0, -metrics.horizontalAdvance(remark) - 8, 0)
            painter.setPen(option.palette.text().color())
            painter.drawText(area, centre, metrics.elidedText(index.data(), Qt.TextElideMode.ElideMiddle, area.width()))
        painter.restore()
