"""What every exhibit of the study needs: its name, its unit, and the figures that its cells stand for."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from app.language import _
from app.model.exhibits import ChartExhibit, Column, Kind, Row, Series, TableExhibit, Term, in_unit, row
from app.model.figures import Figure


@dataclass(frozen=True)
class Exhibitor:
    figures: Mapping[str, Figure]
    unit: str
    part: str = ""

    def money(self, title: str) -> str:
        return in_unit(title, self.unit)

    def table(
        self, key: str, title: str, columns: Sequence[Column], rows: Iterable[Row | None], *notes: str
    ) -> TableExhibit:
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
        if not self.named(names):
            return None
        label, values = Term(kind.name, _(kind.labels[-1])), map(self.value, names.values())
        return row(label, *values, kind="percent" if kind.is_ratio else None, figures=self.named(names), strong=strong)

    def _name(self, key: str) -> str:
        return f"treaty.{key}.{self.part}" if self.part else f"treaty.{key}"


def line(key: str, label: str, cells: Iterable[Any], kind: Kind | None = None, **style: Any) -> Row:
    return row(Term(key, label), *cells, kind=kind, **style)


def headed(names: Iterable[str]) -> list[Column]:
    """A column of labels, then one for each name."""
    return [Column("item", "", "text"), *(Column(name, name) for name in names)]
