"""The closing's mortality tables and those that are built in, as death rates by age."""

from collections import defaultdict

import numpy as np

from app.closing.protection.calculate import regulatory
from app.closing.protection.messages import ProtectionNotices
from app.engine.arrays import Amounts
from app.engine.notices import Notice
from app.engine.provisions.annuities import death_rates, rates_from_survivors
from app.language import _
from app.model.errors import InputError
from app.model.parsing import fold
from app.model.tables import Table

# A table that stops before this age, with people still alive, is suspected of having been cut short.
EARLIEST_END = 100


class MortalityTables:
    """A column is checked when an annuitant first needs it: a generational table has hundreds.

    A table of hers comes before the built-in one of the same name.
    """

    def __init__(self, table: Table) -> None:
        self._table = table
        self.default = ""  # the name of the table of those who name none
        self.scale, self.shifts_ages = 1.0, False
        self._rows: dict[tuple[str, object], list[int]] = defaultdict(list)
        written: dict[object, str] = {}
        for index, row in enumerate(table.rows):
            if (name := row.get("table", "")) not in written:
                written[name] = fold(str(name))
            self._rows[written[name], row.get("generation")].append(index)
        self._names = {name for name, _generation in self._rows}
        self._columns: dict[tuple[str, str | None, int], tuple[int, Amounts] | None] = {}
        self.used: dict[tuple[str, object], list[int]] = {}
        self.notices: list[Notice] = []

    def meant_by(self, name: str) -> str:
        """With a single table, its name may be left out."""
        if not (name := name or self.default) and len(self._names) == 1:
            return next(iter(self._names))
        return fold(name) if fold(name) in self._names else regulatory.named(name) or fold(name)

    def is_built_in(self, name: str) -> bool:
        return (known := self.meant_by(name)) not in self._names and regulatory.named(known) is not None

    def generations(self, name: str) -> set[object]:
        """None stands for a period table."""
        if name not in self._names and regulatory.named(name):
            return regulatory.generations(name)
        return {generation for known, generation in self._rows if known == name}

    def review(self) -> list[Notice]:
        """Of the columns that were asked for."""
        return list(self.notices)

    def column(self, name: str, sex: str | None, born: int) -> tuple[int, Amounts] | None:
        """The first age and the rates at all ages."""
        if (name, sex, born) not in self._columns:
            known = self.meant_by(name)
            key = (known, born if (known, born) in self._rows else None)
            self._columns[name, sex, born] = (
                self._built_in(known, sex, born) if self.is_built_in(name) else self._read(key, sex)
            )
        return self._columns[name, sex, born]

    def scaled(self, name: str, sex: str | None, born: int) -> tuple[int, Amounts] | None:
        """The same, after her scale. The table's last age stays where it is."""
        if (found := self.column(name, sex, born)) is None or self.scale == 1:
            return found
        return found[0], np.where(found[1] < 1, np.minimum(self.scale * found[1], 1), 1)

    def _built_in(self, name: str, sex: str | None, born: int) -> tuple[int, Amounts] | None:
        if (file := regulatory.file_of(name, sex)) is None:
            return None
        found = [ProtectionNotices.table_built_in(name=regulatory.written(name))]
        if (last := regulatory.last_generation(file)) and born > last:
            found.append(ProtectionNotices.generation_extended(year=last))
        shifted = self.shifts_ages and regulatory.has_shifts(file)
        found += [ProtectionNotices.ages_shifted()] if shifted else []
        self.notices += [item for item in found if item not in self.notices]
        return regulatory.mortality(file, min(born, last) if last else 0, shifted)

    def _read(self, key: tuple[str, object], sex: str | None) -> tuple[int, Amounts] | None:
        rows = self._table.rows
        for column in (sex, "unisex") if sex else ("unisex",):
            cells = sorted((rows[i]["age"], rows[i][column], i) for i in self._rows.get(key, ()) if column in rows[i])
            if cells:
                self.used[key] = self._rows[key]
                return self._rates(np.array(cells, dtype=float), column)
        return None

    def _rates(self, cells: Amounts, column: str) -> tuple[int, Amounts]:
        def refuse(text: str, position: int, column: str = column) -> InputError:
            return InputError(text, self._table.place(int(cells[position, 2]), column))

        # Old generations are printed with zeros before their first age, and any table may be after its last.
        if not len(given := np.flatnonzero(cells[:, 1])):
            raise refuse(_("This column holds only zeros. Give survivors (lx) or death rates (qx)."), 0)
        are_survivors = cells[:, 1].max() > 1 or (len(given) > 1 and cells[given[0], 1] == 1)
        closed = given[-1] < len(cells) - 1 if are_survivors else cells[:, 1].max() == 1
        cells = cells[given[0] if are_survivors else 0 : given[-1] + 1]
        ages, values = cells[:, 0], cells[:, 1]
        if len(gaps := np.flatnonzero(np.diff(ages) != 1)):
            text = _("Age {age} is missing from the mortality table. Give every age, without a gap.")
            raise refuse(text.format(age=int(ages[gaps[0]]) + 1), gaps[0] + 1, "age")
        if are_survivors and len(rises := np.flatnonzero(np.diff(values) > 0)):
            text = _("Survivors (lx) cannot rise with age, and death rates (qx) cannot exceed 1. Correct the table.")
            raise refuse(text, rises[0] + 1)
        read_as = ProtectionNotices.mortality_as_survivors if are_survivors else ProtectionNotices.mortality_as_rates
        found = [read_as()]
        if ages[-1] < EARLIEST_END and not closed:
            found.append(ProtectionNotices.mortality_ends_early(age=int(ages[-1])))
        self.notices += [item for item in found if item not in self.notices]
        return int(ages[0]), death_rates(int(ages[0]), rates_from_survivors(values) if are_survivors else values)
