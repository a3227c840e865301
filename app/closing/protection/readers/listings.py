"""Claimants and policies as a claims or policy system lists them: with names, and seldom with a segment."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import Any, ClassVar

from app.closing.protection.inputs.claimants import CLAIMANTS, state_named
from app.closing.protection.inputs.policies import POLICIES
from app.closing.protection.messages import ProtectionNotices
from app.closing.reserving.inputs.tables import SEGMENTS
from app.files.reader import Reader, Sign, known_name, prepared
from app.files.reading import UNSTATED, Reading
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import Layout, find_header
from app.files.tables.rows import table_from
from app.language import N_, _
from app.model.closing import UNIT, VALUATION_DATE, Closing
from app.model.errors import InputError
from app.model.fields import Choice, Day, Field
from app.model.parsing import cell_text, fold
from app.model.tables import SEGMENT, Declaration, Table

Rows = list[dict[str, Any]]

_SEGMENT = Field("in_segment", N_("Segment of the rows"), N_("For a list that has no column of segments."))
_INVALIDS = Field("invalids_in", N_("Segment of the invalids"), N_("By default the one on line 33."))
_PER = Choice(
    "benefits_per",
    N_("Benefits are"),
    N_("By default, as their header says."),
    options={"year": N_("Yearly"), "quarter": N_("Quarterly"), "month": N_("Monthly"), "day": N_("Daily")},
)
_CLOSED = Day(
    "closed_on",
    N_("Closed on"),
    N_("A claim that has ended by the valuation date is left out."),
    loose_names=("date de reprise", "date de clôture", "date de fin d'arrêt", "fin d'arrêt", "date de sortie"),
)
_IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "day": 365}
_PERIODS = {
    "year": r"annu|year|\ban\b",
    "quarter": r"trimest|quarter",
    "month": r"mensu|mois|month",
    "day": r"jour|daily|\bday|\bij\b",
}
_PERSONAL = re.compile(
    r"\b(?:(?:pre)?noms?|(?:sur|first|last)?names?|patronyme|assuree?|adherente?|beneficiaire|salariee?|nir|nss"
    r"|securite sociale|adresse|address|e?mail|telephone|pathologie|diagnosti\w+|motif)\b"
)
_NO_FILE_NUMBER = re.compile(
    r"\D*[^\W\d_]{3}\D*|[12](?: ?[\dAB]){12}(?: ?\d\d)?"
)  # a name, or a social security number
_BOOKED = re.compile(r"\b(?:pm|provisions?|reserves?)\b")
_SMALLEST_YEARLY = 3000  # in euros: below it, benefits that state no period may well be monthly or daily


def _period_named(header: str) -> str | None:
    return next((period for period, words in _PERIODS.items() if re.search(words, fold(header))), None)


class _PeopleReader(Reader):
    sign, is_confidential = Sign.OTHER_DATES, True
    kept: ClassVar[Declaration]
    read_only: ClassVar[tuple[Field, ...]] = ()  # columns that are read, and not kept

    def __init__(self) -> None:
        columns = (replace(SEGMENT, required=False), *self.kept.columns[1:], *self.read_only)
        super().__init__(replace(self.kept, columns=columns))

    def found(self, sheet: Sheet) -> Collection[str]:
        layout = find_header(sheet, self.declaration.columns, UNSTATED)
        return layout.columns.keys() if layout.is_complete else ()

    def are_parts(self, sheets: Sequence[Sheet]) -> bool:
        """Each then fills segments of its own, or `read` refuses it."""
        return all(self.recognises(sheet) and "segment" not in self.found(sheet) for sheet in sheets)

    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        return self.read(closing, sheet, "", reading)[self.kept]

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        sheet = prepared(sheet, reading)
        layout = find_header(sheet, self.declaration.columns, reading)
        sheet = _without_provisions(_without_names(sheet, layout, reading), layout, reading)
        read = table_from(sheet, self.declaration, reading, set(map(fold, closing.segments)))
        rows: Rows = [dict(row) for row in read.rows]
        _drop_telling_references(rows, layout, reading)
        self.convert(rows, closing, sheet, layout, reading)
        lines = [line for line, row in zip(read.lines, rows, strict=True) if row]
        rows = [row for row in rows if row]
        if "segment" in layout.columns:
            names = {name: known_name(closing, name) for name in {row["segment"] for row in rows if "segment" in row}}
            rows = [{**row, "segment": names[row["segment"]]} if "segment" in row else row for row in rows]
            return closing.with_table(Table(self.kept, tuple(rows), sheet.file, tuple(lines)))
        closing = self.place(rows, closing, sheet, reading)
        others = self._others(rows, closing, reading)
        # A message gives a row of her file, unless the table holds those of two.
        return closing.with_table(Table(self.kept, (*others, *rows), *(() if others else (sheet.file, tuple(lines)))))

    def _others(self, rows: Rows, closing: Closing, reading: Reading) -> list[Any]:
        """A list without segments replaces only the rows of its own."""
        groups = {self.group(row) for row in rows}
        earlier = {item.details["group"] for item in reading.notices if item.code == ProtectionNotices.rows_placed.code}
        for group in sorted(groups):
            if (key := f"{self.fills}.{group}") in earlier:
                text = _(
                    "Another sheet gives the rows of the same segment. Keep one of the two, or add a column of "
                    "segments."
                )
                raise InputError(text, reading.place)
            own = [row for row in rows if self.group(row) == group]
            reading.note(ProtectionNotices.rows_placed, count=len(own), name=own[0]["segment"], group=key)
        others = [row for row in closing[self.kept].rows if self.group(row) not in groups]
        if stale := sum(f"{self.fills}.{self.group(row)}" not in earlier for row in others):
            reading.note(ProtectionNotices.rows_kept, count=stale)
        return others

    def group(self, row: Mapping[str, Any]) -> str:
        return str(row.get("segment"))

    def convert(self, rows: Rows, closing: Closing, sheet: Sheet, layout: Layout, reading: Reading) -> None:
        """Brings each row to the table's own terms. One that it empties is left out."""
        raise NotImplementedError

    def place(self, rows: Rows, closing: Closing, sheet: Sheet, reading: Reading) -> Closing:
        """Gives each row its segment, and the closing any that it lacks."""
        raise NotImplementedError


class ClaimantsReader(_PeopleReader):
    kept, read_only = CLAIMANTS, (_CLOSED,)
    options, shown = (_SEGMENT, _INVALIDS, _PER), (_SEGMENT.key, _INVALIDS.key, _PER.key)

    def recognises(self, sheet: Sheet) -> bool:
        return not {"stop_date", "invalid_since"}.isdisjoint(self.found(sheet))

    def group(self, row: Mapping[str, Any]) -> str:
        return f"{row.get('segment')}.{_state(row)}"

    def convert(self, rows: Rows, closing: Closing, sheet: Sheet, layout: Layout, reading: Reading) -> None:
        day, closed = closing[VALUATION_DATE], 0
        for row in rows:
            if (ended := row.pop(_CLOSED.key, None)) and (day is None or ended <= day):
                row.clear()
                closed += 1
        if closed:
            reading.note(ProtectionNotices.closed_claims_dropped, count=closed, column=layout.title(_CLOSED.key))
        header = layout.title("amount")
        period = reading.option(_PER) or _period_named(header)
        amounts = [row["amount"] for row in rows if row.get("amount")]
        unclear = period is None and header != "amount" and not reading.stated("amounts_in")
        if unclear and amounts and median(amounts) * closing[UNIT] < _SMALLEST_YEARLY:
            raise reading.question(_PER, _("These benefits are small for a year. Say what period they are for."))
        _to_yearly(rows, "amount", period, layout, reading)
        if "invalidity_amount" in layout.columns:
            _to_yearly(rows, "invalidity_amount", _period_named(layout.title("invalidity_amount")), layout, reading)
        all_invalid = not {"state", "invalid_since"} & layout.columns.keys() and state_named(sheet.name) == "invalidity"
        for row in filter(None, rows):
            if all_invalid:
                row["state"] = "invalidity"
            # With a column for each benefit, an invalid's is in the second.
            if (
                _state(row) == "invalidity"
                and row.get("invalidity_amount")
                and (period == "day" or not row.get("amount"))
            ):
                row["amount"] = row["invalidity_amount"]

    def place(self, rows: Rows, closing: Closing, sheet: Sheet, reading: Reading) -> Closing:
        states, names = {_state(row) for row in rows}, {}
        if "incapacity" in states:
            closing, names["incapacity"] = _segment_for(
                closing, _SEGMENT, (2, 3, 14, 15, 29), sheet, _("Incapacity"), reading
            )
        if "invalidity" in states:
            parent = names.get("incapacity") or reading.option(_SEGMENT)
            covers = [
                row
                for row in closing[SEGMENTS].rows
                if row.get("segment") == parent or (not parent and row.get("lob") in (2, 3))
            ]
            cover = covers[0] if len(covers) == 1 else {}
            if cover.get("lob") in (29, 33) and not reading.option(_INVALIDS):
                names["invalidity"] = str(cover["segment"])
            else:
                like = {key: cover[key] for key in ("ceded_share", "claims_expense_ratio") if key in cover}
                closing, names["invalidity"] = _segment_for(
                    closing, _INVALIDS, (33,), sheet, _("Invalidity"), reading, like
                )
        for row in rows:
            row["segment"] = names[_state(row)]
        return closing


class PoliciesReader(_PeopleReader):
    kept = POLICIES
    options, shown = (_SEGMENT,), (_SEGMENT.key,)

    def recognises(self, sheet: Sheet) -> bool:
        return not {"age", "birth_date"}.isdisjoint(self.found(sheet))

    def convert(self, rows: Rows, closing: Closing, sheet: Sheet, layout: Layout, reading: Reading) -> None:
        if "premium" in layout.columns:
            _to_yearly(rows, "premium", _period_named(layout.title("premium")), layout, reading)
        for key in ("sum_assured", "premium", "surrender_value", "expense") if "count" in layout.columns else ():
            if key in layout.columns and _is_total(layout.title(key)):
                reading.note(ProtectionNotices.totals_divided, column=layout.title(key))
                for row in (row for row in rows if key in row and row.get("count")):
                    row[key] /= row["count"]

    def place(self, rows: Rows, closing: Closing, sheet: Sheet, reading: Reading) -> Closing:
        name = sheet.name if fold(sheet.name) not in ("", POLICIES.name) else _("Funeral")
        closing, name = _segment_for(closing, _SEGMENT, (32, 30, 31, 29), sheet, name, reading)
        for row in rows:
            row["segment"] = name
        return closing


def _is_total(header: str) -> bool:
    text = fold(header)
    return bool(re.search(r"\btota|\bcapitaux\b", text)) and not re.search(r"moyen|unitaire|average", text)


def _state(row: Mapping[str, Any]) -> str:
    return str(row.get("state") or ("invalidity" if "invalid_since" in row else "incapacity"))


def _to_yearly(rows: Rows, key: str, period: str | None, layout: Layout, reading: Reading) -> None:
    if (factor := _IN_A_YEAR[period or "year"]) != 1:
        reading.note(ProtectionNotices.made_yearly, column=layout.title(key), factor=factor)
        for row in (row for row in rows if key in row):
            row[key] *= factor


def _without_names(sheet: Sheet, layout: Layout, reading: Reading) -> Sheet:
    """Before anything is read, so that no message can quote one."""
    unused = {column: text for column, text in layout.headers.items() if column not in layout.columns.values()}
    top = (layout.header_row or 0) + 1
    dropped = {
        column: text
        for column, text in unused.items()
        if _PERSONAL.search(fold(text)) and not re.search(r"\b(?:date|capital|montant|nombre|nb|age)\b", fold(text))
    }
    if not dropped:
        return sheet
    reading.note(ProtectionNotices.names_dropped, columns=tuple(dropped.values()))

    def cleared(row: Sequence[Any]) -> list[Any]:
        is_total = fold(cell_text(row[0] if row else "")).startswith(("total", "sous total"))
        return [None if column in dropped and (column or not is_total) else cell for column, cell in enumerate(row)]

    return replace(sheet, cells=[*sheet.cells[:top], *map(cleared, sheet.cells[top:])])


def _without_provisions(sheet: Sheet, layout: Layout, reading: Reading) -> Sheet:
    """Those that she booked are a result, so nothing is lost with them."""
    used, top = layout.columns.values(), (layout.header_row or 0) + 1
    booked = {column: one for column, one in layout.headers.items() if column not in used and _BOOKED.search(fold(one))}
    if not booked:
        return sheet
    reading.note(ProtectionNotices.booked_provisions_aside, columns=tuple(booked.values()))
    rows = ([None if column in booked else cell for column, cell in enumerate(row)] for row in sheet.cells[top:])
    return replace(sheet, cells=[*sheet.cells[:top], *rows])


def _drop_telling_references(rows: Rows, layout: Layout, reading: Reading) -> None:
    references = [row["reference"] for row in rows if "reference" in row]
    if references and 2 * sum(bool(_NO_FILE_NUMBER.fullmatch(one)) for one in references) > len(references):
        reading.note(ProtectionNotices.names_dropped, columns=(layout.title("reference"),))
        for row in rows:
            row.pop("reference", None)


def _segment_for(
    closing: Closing,
    option: Field,
    lines: Sequence[int],
    sheet: Sheet,
    new: str,
    reading: Reading,
    like: Mapping[str, Any] = {},
) -> tuple[Closing, str]:
    """The one that she states; else the only one on these lines, or the one that the sheet names; else a new one."""
    rows = [row for row in closing[SEGMENTS].rows if "segment" in row]
    candidates = [str(row["segment"]) for row in rows if row.get("lob") in lines]
    if not (name := reading.option(option)):
        heading = fold(
            " ".join(cell_text(cell) for row in sheet.cells[:3] for cell in row if len(list(filter(None, row))) == 1)
        )
        unplaced = [str(row["segment"]) for row in rows if "lob" not in row and option is _SEGMENT]
        for text in (fold(sheet.name), heading):
            if len(named := [one for one in (*candidates, *unplaced) if f" {fold(one)} " in f" {text} "]) == 1:
                return closing, named[0]
        if candidates:
            return closing, reading.choice(option, candidates, _("Several segments could hold these rows. Choose one."))
    if (name := known_name(closing, name or new)) not in closing.segments:
        reading.note(ProtectionNotices.segment_added, name=name, line=lines[0])
        closing = closing.with_row(SEGMENTS, {"segment": name}, {"lob": lines[0], **like})
    return closing, name
