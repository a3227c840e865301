"""The exhibits of the journal and of a lock."""

from collections.abc import Sequence
from contextlib import suppress

from app.closing.periods.calculate.locking import Difference
from app.closing.periods.calculate.rolling import item_name
from app.language import N_, _
from app.model.catalogue import Catalogue
from app.model.display import show_date
from app.model.errors import InputError
from app.model.exhibits import Column, Row, TableExhibit, Term, in_unit, row
from app.model.fields import Field
from app.model.records import JournalEntry
from app.model.tables import TRIANGLE_AMOUNT

_ACTIONS = {
    "changed": N_("Changed"),
    "replaced": N_("Rows replaced"),
    "locked": N_("Locked"),
    "unlocked": N_("Unlocked"),
    "rolled": N_("Rolled forward"),
    "kept": N_("Confirmed unchanged"),
    "accepted": N_("Warning accepted"),
    "withdrawn": N_("Acceptance withdrawn"),
    "exported": N_("Exported"),
    "compared": N_("Compared with"),
}


def journal_table(catalogue: Catalogue, journal: Sequence[JournalEntry]) -> TableExhibit:
    titles = {"when": _("Date"), "who": _("By"), "action": _("Action"), "what": _("Input")}
    titles |= {"before": _("Before"), "after": _("After")}
    columns = [Column(key, title, "text") for key, title in titles.items()]
    note = _("The latest first, under each person's login. An empty value is the default.")
    return TableExhibit("journal", _("Journal"), columns, [_entry(catalogue, one) for one in reversed(journal)], note)


def _entry(catalogue: Catalogue, entry: JournalEntry) -> Row:
    field, is_triangle = _field(catalogue, entry), entry.table.partition(".")[0] in catalogue.triangles
    column = _(field.label) if field and not is_triangle else entry.column
    what = " › ".join(filter(None, (entry.table and item_name(catalogue, entry.table), entry.row, column)))
    when = Term(entry.when.isoformat(), f"{show_date(entry.when.date())} {entry.when:%H:%M}")
    action = Term(entry.action, _(_ACTIONS.get(entry.action, entry.action)))
    return Row([when, entry.who, action, what, _shown(field, entry.before), _shown(field, entry.after)])


def _field(catalogue: Catalogue, entry: JournalEntry) -> Field | None:
    if entry.table == "settings":
        return catalogue.settings.get(entry.column)
    if entry.table in catalogue.tables:
        return catalogue.tables[entry.table].by_key.get(entry.column)
    return TRIANGLE_AMOUNT if entry.column else None


def _shown(field: Field | None, text: str) -> Term:
    with suppress(InputError):
        if field and text:
            return Term(text, field.show(field.parse(text, ".")))
    return Term(text, text)


def differences_table(differences: Sequence[Difference], unit: str) -> TableExhibit:
    rows = []
    for one in differences:
        figure, gap = one.figure, None if one.computed is None else one.computed - one.figure.value
        term = Term(figure.name, figure.label)
        rows.append(row(term, figure.value, one.computed, gap, kind="percent" if figure.is_ratio else None))
    columns = [
        Column("figure", _("Figure"), "text"),
        Column("locked", _("As locked")),
        Column("computed", _("Computed now")),
        Column("difference", _("Difference")),
    ]
    return TableExhibit("lock", in_unit(_("Figures that differ from those locked"), unit), columns, rows)
