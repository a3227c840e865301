"""How one table is recognised in a sheet and read into a closing. A feature's own formats are subclasses."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from functools import cache
from importlib import import_module
from typing import Any, ClassVar

from app.engine.notices import Notice
from app.files import Readers
from app.files.options import COMMON_OPTIONS
from app.files.reading import Reading
from app.files.sheets.sheet import Sheet, whole_sheet, within_range
from app.files.sheets.unseen import note_unseen
from app.files.tables.columns import Layout, data_rows, find_header
from app.files.tables.rows import listing_layout, settings_from, table_from
from app.model.catalogue import Catalogue
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.exhibits import Exhibit
from app.model.feature import studies_of
from app.model.fields import Amount, Day, Field, Rate, Value
from app.model.parsing import Cell, fold
from app.model.tables import SETTINGS_TABLE, Declaration, Table, TriangleKind


class Sign(IntEnum):
    """What a reader knows its sheets by. The first prevails, and any over the mere headers of a table."""

    PUBLISHER = auto()  # whatever the sheet is called
    ROW_LABELS = auto()  # only in a sheet given alone: among a workbook's others, past years' ratios look the same
    SPECIAL_CLAIMS = auto()
    CLAIM_DATES = auto()
    OTHER_DATES = auto()
    NAMED_ROWS = auto()
    YEARS_ACROSS = auto()


@dataclass(frozen=True)
class Part:
    """What a reader keeps of one of its many files, so that the cells need not be held."""

    content: Any
    notices: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class Reader:
    """As it stands, it reads a table that has one column for each of its fields."""

    declaration: Declaration

    sign: ClassVar[Sign | None] = None  # goes with `recognises`
    options: ClassVar[tuple[Field, ...]] = ()  # its own reading options
    shown: ClassVar[tuple[str, ...]] = ()  # the keys of the options that the window adds for it
    usual_sheet: ClassVar[str | None] = None  # the one to read in its publisher's workbook
    described_by: ClassVar[tuple[Field, ...]] = ()  # settings that go when the table is replaced
    namesake: ClassVar[Declaration | None] = None  # a table whose name its sheets may bear too
    folder: ClassVar[str] = ""  # if its table is gathered from many files: the one that holds them in a closing's
    of_a_segment: ClassVar[bool] = False  # it gives triangles, and its sheet may be named after their segment
    may_fill: ClassVar[tuple[str, ...]] = ()  # goes with `also_fills`
    reads_counts = False  # its triangles hold numbers of claims, which no unit converts
    is_confidential: ClassVar[bool] = False  # no word of its rows may be remembered

    @property
    def fills(self) -> str:
        """The name of the closing's table that it replaces."""
        return self.declaration.name

    def recognises(self, sheet: Sheet) -> bool:
        return False

    def are_parts(self, sheets: Sequence[Sheet]) -> bool:
        """Whether these sheets make one table together."""
        return False

    def grid(self, sheet: Sheet, reading: Reading) -> Layout | None:
        """For a sheet that is laid out in a way of its own."""
        return None

    def could_hold(self, sheet: Sheet, reading: Reading) -> bool:
        return bool(self.grid(sheet, reading)) or self.has_columns(sheet, reading)

    def has_columns(self, sheet: Sheet, reading: Reading) -> bool:
        layout = find_header(sheet, self.declaration.columns, reading)
        return bool(layout.columns) and layout.is_complete

    def layout(self, sheet: Sheet, reading: Reading) -> Layout:
        sheet = within_range(sheet, reading)
        if grid := self.grid(sheet, reading):
            return grid
        layout = find_header(sheet, self.declaration.columns, reading)
        return replace(layout, rows=data_rows(sheet, layout)[0])

    def offered(self, sheet: Sheet, layout: Layout) -> list[str]:
        """The keys of the options that bear on this sheet."""
        kinds = {"amounts_in": Amount, "rates": Rate, "date_order": Day}
        keys = [key for key, kind in kinds.items() if any(isinstance(field, kind) for field in layout.fields)]
        return ["range", "decimal", *sheet_options(sheet), *self.shown, *keys]

    def plain_cell(self, column: Field, cell: Cell, place: Place, reading: Reading) -> Cell:
        return cell

    def table(self, closing: Closing, sheet: Sheet, reading: Reading) -> Table:
        sheet, names = prepared(sheet, reading), set(map(fold, closing.segments))
        if layout := self.grid(sheet, reading):
            return self.grid_table(sheet, layout, reading, names)
        return table_from(sheet, self.declaration, reading, names, self.plain_cell)

    def grid_table(self, sheet: Sheet, layout: Layout, reading: Reading, names: Collection[str]) -> Table:
        """Goes with `grid`. `names` are the folded names of the closing's segments."""
        raise NotImplementedError

    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        table = _with_known_names(closing, self.table(closing, sheet, reading))
        return (self.undescribed(closing) if table.name in closing.tables else closing).with_table(table)

    def part(self, sheet: Sheet, reading: Reading) -> Part:
        """Goes with `folder`. `read_parts` takes it in place of the sheet."""
        raise NotImplementedError

    def read_parts(self, closing: Closing, sheets: Iterable[Sheet | Part | InputError], reading: Reading) -> Closing:
        """Goes with `folder`. It is given the sheets that it recognises one at a time, or why a file has none."""
        raise NotImplementedError

    def replaces(self, before: Closing, after: Closing) -> bool:
        """Whether its import takes the place of rows that she had."""
        return self.fills in before.tables

    def undescribed(self, closing: Closing) -> Closing:
        return closing.with_settings(dict.fromkeys(self.described_by))

    def merged(self, before: Closing, after: Closing, reading: Reading) -> Closing:
        """When its table was imported alone: with the earlier rows that stay."""
        return after

    def with_other_tables(self, closing: Closing, sheet: Sheet, reading: Reading) -> Closing:
        """When its table was imported alone: with the sheet's columns that belong to another."""
        return closing

    def also_fills(self, reading: Reading) -> str | None:
        """A second table, whose own reader is then given the same sheet."""
        return None

    def preview(self, closing: Closing) -> list[Exhibit]:
        """What the window shows of an import, before the table that it fills."""
        return []


class SettingsReader(Reader):
    def read(self, closing: Closing, sheet: Sheet, segment: str, reading: Reading) -> Closing:
        return closing.with_settings(self.values_and_options(sheet, reading)[0])

    def values_and_options(self, sheet: Sheet, reading: Reading) -> tuple[dict[str, Value], dict[str, str]]:
        return settings_from(prepared(sheet, reading), reading, reading_options(reading.catalogue))


class ListingReader(Reader):
    def layout(self, sheet: Sheet, reading: Reading) -> Layout:
        return listing_layout(within_range(sheet, reading), reading, self.declaration)


SETTINGS_READER = SettingsReader(SETTINGS_TABLE)


@cache
def readers(catalogue: Catalogue) -> dict[str, Reader]:
    """By table, listing or kind of triangle, in the order in which a closing's are read."""
    own = [one for each in catalogue.provided(Readers) for one in import_module(f"{each.package}.readers").READERS]
    found = {name: Reader(one) for name, one in catalogue.tables.items()} | {one.declaration.name: one for one in own}
    listings = sorted(catalogue.listings, key=lambda name: found[name].of_a_segment)
    names = (*catalogue.tables, *listings, *catalogue.triangles)
    return {SETTINGS_TABLE.name: SETTINGS_READER, **{name: found[name] for name in names}}


@cache
def reading_options(catalogue: Catalogue) -> dict[str, Field]:
    return COMMON_OPTIONS | {field.key: field for reader in readers(catalogue).values() for field in reader.options}


def declarations(catalogue: Catalogue) -> dict[str, Declaration]:
    """Of all that a sheet can hold, but triangles."""
    return {**catalogue.tables, SETTINGS_TABLE.name: SETTINGS_TABLE, **catalogue.listings}


def sheet_options(sheet: Sheet) -> list[str]:
    """The keys of the options that only some files need."""
    return [key for key, needed in (("encoding", sheet.encoding), ("hidden_rows", sheet.traits.hidden_rows)) if needed]


def prepared(sheet: Sheet, reading: Reading, streamed: bool = False) -> Sheet:
    sheet = sheet if streamed else whole_sheet(sheet, reading)
    note_unseen(sheet, reading)
    return within_range(sheet, reading)


def known_name(closing: Closing, name: str) -> str:
    """The segment that `name` spells, whatever its case and accents, or stands for; else `name` itself."""
    # A study that has triangles of its own may hold them without a table of segments.
    studies = (one for one in studies_of(closing.catalogue).values() if TriangleKind in map(type, one.inputs))
    known = closing.segments or [segment for study in studies for segment in study.segments(closing)]
    if name in known:
        return name
    matches = {segment for segment in known if fold(segment) == fold(name) != ""}
    other = closing.imports.segments.get(fold(name))
    return matches.pop() if len(matches) == 1 else other if other and other in known else name


def _with_known_names(closing: Closing, table: Table) -> Table:
    if table.name == "segments" or not table.segments():
        return table
    names = {name: known_name(closing, str(name)) for name in {row.get("segment") for row in table.rows}}
    rows = ({**row, "segment": names[row["segment"]]} if "segment" in row else row for row in table.rows)
    return replace(table, rows=tuple(rows))
