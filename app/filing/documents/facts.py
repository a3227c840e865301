"""What the documents may say of a closing: its figures, those of the previous one and of 2027, and its exhibits."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from app.closing.periods.calculate.comparison import Comparison
from app.closing.solvency.valuation import Valuation
from app.filing.documents import wording
from app.filing.templates.calculate.filing import Filing, fill_templates
from app.language import _
from app.model.closing import UNDERTAKING, UNIT
from app.model.exhibits import Section, TableExhibit, Term
from app.model.figures import Figure
from app.model.fingerprint import whole_fingerprint
from app.model.results import Results
from app.model.summaries import figure_text

Record = dict[str, Any]  # a row of an exhibit by its columns' keys, with its own `key` and `label`

# In a drafted sentence a citation stands between two private characters, so that no name of hers can pass for one.
_OPENS, _CLOSES = "\ue000", "\ue001"
_DRAFTED = re.compile(f"{_OPENS}([^{_CLOSES}]*){_CLOSES}")
_COVERAGES = ("coverage", ".lowest", ".managed", ".stressed")  # in the name of a ratio
_ORSA_TARGET = "orsa.target"


class Facts:
    """Amounts are in thousands of euros. A figure's name may start with `previous.`, `change.` or `2027.`."""

    def __init__(self, results: Results, sections: Mapping[str, Section]) -> None:
        self.results, self.closing, self.figures = results, results.closing, results.figures()
        self.valuation, self.comparison = results[Valuation], results.get(Comparison)
        self.exhibits = {one.name: one for section in sections.values() for one in section.exhibits}
        self.scale = self.closing[UNIT] / 1000
        self.day = wording.long_date(self.closing.valuation_date)
        self.earlier = self.comparison.before if self.comparison else None
        self.earlier_day = wording.long_date(self.earlier.closing.valuation_date) if self.earlier else ""
        self.is_before_2027 = self.valuation.compared.rules.name == "2027"

    @cached_property
    def fingerprint(self) -> str:
        return whole_fingerprint(self.closing)

    @cached_property
    def filing(self) -> Filing:
        return fill_templates(self.results)

    @cached_property
    def earlier_filing(self) -> Filing | None:
        """Only of the same day a year before, since its accounts are compared with this year's."""
        day = self.closing.valuation_date
        before = self.earlier.closing.valuation_date if self.earlier else day
        if not self.earlier or (before.year, before.month) != (day.year - 1, day.month):
            return None
        return fill_templates(self.earlier.results)

    @property
    def has_orsa(self) -> bool:
        return self.has("orsa.central.lowest")

    @property
    def target(self) -> float | None:
        """The coverage that the board wants to keep. Only an ORSA states one."""
        return float(self.closing.setting(_ORSA_TARGET)) if self.has_orsa else None

    def has(self, *names: str) -> bool:
        return all(self._found(name) for name in names)

    def __getitem__(self, name: str) -> float:
        if (found := self._found(name)) is None:
            raise KeyError(name)
        figure, scale = found
        return figure.value if figure.is_ratio or figure.unit is not None else figure.value * scale

    def get(self, name: str) -> float | None:
        return self[name] if self.has(name) else None

    def is_material(self, name: str) -> bool:
        return bool(wording.rounded(self.get(name) or 0))

    def change(self, name: str) -> int | None:
        """Of the figure as it is shown: in points for a coverage."""
        if not self.has(name, f"previous.{name}"):
            return None
        shown = wording.whole_percents if self.figures[name].is_ratio else wording.rounded
        return shown(self[name]) - shown(self[f"previous.{name}"])

    def cite(self, name: str) -> str:
        """For a drafted sentence. It stays a citation if she takes the sentence over."""
        return f"{_OPENS}{name}{_CLOSES}"

    def stated(self, name: str) -> str:
        """The figure, then the previous one and the change, where there is a previous one."""
        if not self.has(f"previous.{name}"):
            return self.cite(name)
        against = wording.coverage_against if self.figures[name].is_ratio else wording.amount_against
        before = f"previous.{name}"
        clause = against(self[name], self[before], _("at {day}").format(day=self.cite("previous.date")))
        return self.cite(name) + clause.replace(self.text_of(before) or before, self.cite(before), 1)

    def resolved(self, drafted: str) -> str:
        return _DRAFTED.sub(lambda match: self.text_of(match[1]) or "", drafted)

    def editable(self, drafted: str) -> str:
        return _DRAFTED.sub(r"{\1}", drafted)

    def text_of(self, name: str) -> str | None:
        """What a citation reads, or None if this closing has no such figure."""
        words = {
            "undertaking": self.closing[UNDERTAKING],
            "date": self.day,
            "year": str(self.closing.valuation_date.year),
            "previous.date": self.earlier_day,
        }
        if name in words:
            return words[name] or None
        if name.startswith("change."):
            return self._change_text(name.removeprefix("change."))
        if (found := self._found(name)) is None:
            return None
        figure = found[0]
        if figure.is_ratio:
            return wording.coverage(figure.value) if _is_coverage(name) else wording.percent(figure.value)
        return wording.money(self[name]) if figure.unit is None else figure_text(figure, "")

    def citations(self) -> dict[str, str]:
        """Every name that she can cite, with its label."""
        found = {"undertaking": _("Undertaking"), "date": _("Valuation date"), "year": _("Financial year")}
        found |= {name: figure.label for name, figure in self.figures.items()}
        variants = {"previous": _("previous closing"), "change": _("change"), "2027": _("2027 rules")}
        for prefix, variant in variants.items():
            found |= {f"{prefix}.{name}": f"{figure.label} ({variant})" for name, figure in self.figures.items()}
        return {name: label for name, label in found.items() if self.text_of(name)}

    def rows(self, name: str) -> list[Record]:
        """Of that table, if the closing has it."""
        table = self.exhibits.get(name)
        if not isinstance(table, TableExhibit):
            return []
        records = []
        for row in table.rows:
            first = row.cells[0]
            record: Record = {"key": first.key if isinstance(first, Term) else first, "label": str(first)}
            for index, (column, cell) in enumerate(zip(table.columns, row.cells, strict=True)):
                is_amount = isinstance(cell, int | float) and table.kind(row, index) == "amount"
                record.setdefault(column.key, cell * self.scale if is_amount else cell)  # type: ignore[operator]
            records.append(record)
        return records

    def row(self, name: str, key: str) -> Record:
        return next((one for one in self.rows(name) if one["key"] == key), {})

    def notes(self, *codes: str) -> list[str]:
        """The text of these notices. Only those that state an assumption, and ask nothing of her, may be named."""
        return [self.closing.catalogue.describe(one) for one in self.results.notices if one.code in codes]

    def _change_text(self, name: str) -> str | None:
        if name not in self.figures or (change := self.change(name)) is None or self.figures[name].unit is not None:
            return None
        return (wording.points if self.figures[name].is_ratio else wording.money)(change, signed=True)

    def _found(self, name: str) -> tuple[Figure, float] | None:
        prefix, _dot, rest = name.partition(".")
        figures: Mapping[str, Figure] = self.figures
        scale = self.scale
        if prefix == "previous" and self.earlier:
            figures, name, scale = self.earlier.figures, rest, self.earlier.closing[UNIT] / 1000
        elif prefix == "2027":
            figures, name = self.valuation.compared_figures if self.is_before_2027 else figures, rest
        return (figures[name], scale) if name in figures else None


def _is_coverage(name: str) -> bool:
    return any(word in name for word in _COVERAGES)
