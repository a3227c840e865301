"""What every exhibit of the study needs: its name, its unit, and the figures that its cells stand for."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from app.language import _
from app.model.exhibits import ChartExhibit, Column, Kind, Row, Series, TableExhibit, Term, in_unit, row
from app.model.figures import Figure

Rows = Iterable[Row | None]


@dataclass(frozen=True)
class Exhibitor:
    figures: Mapping[str, Figure]
    unit: str
    part: str = ""

    def money(self, title: str) -> str:
        return in_unit(title, self.unit)

    def table(self, key: str, title: str, columns: Sequence[Column], rows: Rows, *notes: str) -> TableExhibit:
        """Without the rows and the columns that hold nothing."""
        kept = [one for one in rows if one and (one.strong or any(cell is not None for cell in one.cells[1:]))]
        filled = {index for one in kept for index, cell in enumerate(one.cells) if cell not in (None, "")}
        shown = sorted({0, *filled})

        def narrowed(one: Row) -> Row:
            figures = {new: one.figures[old] for new, old in enumerate(shown) if old in one.figures}
            struck = frozenset(new for new, old in enumerate(shown) if old in one.struck)
            return replace(one, cells=[one.cells[index] for index in shown], figures=figures, struck=struck)

        note = " ".join(filter(None, notes))
        return TableExhibit(self._name(key), title, [columns[index] for index in shown], [*map(narrowed, kept)], note)

    def amounts(self, key: str, title: str, columns: Sequence[Column], rows: Rows, *notes: str) -> TableExhibit:
        """A table whose title gives the unit."""
        return self.table(key, self.money(title), columns, rows, *notes)

    def chart(self, key: str, title: str, x: Any, series: Sequence[Series], *axes: Any, **more: Any) -> ChartExhibit:
        """`axes` are the arguments of `ChartExhibit` that follow its series."""
        positions = x.tolist() if hasattr(x, "tolist") else x
        positions = [float(f"{one:.7g}") if isinstance(one, float) else one for one in positions]
        return ChartExhibit(self._name(key), title, positions, series, *axes, **more)

    def value(self, name: str) -> float | None:
        return self.figures[name].value if name in self.figures else None

    def named(self, by_column: Mapping[int, str]) -> dict[int, str]:
        return {column: name for column, name in by_column.items() if name in self.figures}

    def across(self, kind: Figure, prefixes: Sequence[str], strong: bool = False) -> Row | None:
        """One figure, for several treaties or programmes."""
        names = dict(enumerate((f"{prefix}.{kind.name}" for prefix in prefixes), start=1))
        if not (named := self.named(names)):
            return None
        label, shown_as = heading(kind)
        return line(kind.name, label, map(self.value, names.values()), shown_as, figures=named, strong=strong)

    def _name(self, key: str) -> str:
        return f"treaty.{key}.{self.part}" if self.part else f"treaty.{key}"


def heading(figure: Figure) -> tuple[str, Kind | None]:
    return _(figure.labels[-1]), "percent" if figure.is_ratio else None


def line(key: str, label: str, cells: Iterable[Any], kind: Kind | None = None, **style: Any) -> Row:
    return row(Term(key, label), *cells, kind=kind, **style)
