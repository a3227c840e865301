"""Which table of a closing a sheet holds."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath

from app.files.claims import CLAIMS, CLAIMS_KINDS
from app.files.listings.columns import has_dated_lines
from app.files.messages import ReadingNotices
from app.files.reader import Reader, Sign, declarations, readers
from app.files.reading import UNSTATED, Reading
from app.files.recognition.hints import NOT_CLAIMS, clues, triangle_kind
from app.files.sheets.cells import is_error, is_not_available
from app.files.sheets.sheet import Sheet
from app.files.tables.columns import filled, find_header, top_rows
from app.files.tables.rows import is_listing
from app.files.triangles.entries import KIND_ALIASES, LONG_COLUMNS, is_long
from app.files.triangles.wide import block_layout, find_blocks
from app.language import _, in_every_language
from app.model.catalogue import Catalogue
from app.model.errors import InputError
from app.model.feature import study_of
from app.model.parsing import Cell, cell_text, fold, is_dash
from app.model.tables import SETTINGS_TABLE


@dataclass(frozen=True)
class Target:
    table: str  # the name of its reader
    segment: str = ""

    @property
    def name(self) -> str:
        return f"{self.table}.{self.segment}" if self.segment else self.table


def recognise(catalogue: Catalogue, sheet: Sheet, year: int | None = None) -> Target | None:
    """By what it holds, with its names as a hint. A triangle that names no segment has none in its target.

    `year` is that of the closing, for headers such as “Budget 2027”.
    """
    named, reading = named_target(catalogue, sheet), replace(UNSTATED, year=year)
    if published := _by_sign(catalogue, sheet, Sign.PUBLISHER):
        return published
    for called in filter(None, (named, _called_by_file(catalogue, sheet))):
        is_listed = called.table in catalogue.triangles and is_listing(sheet, reading)
        if not is_listed and readers(catalogue)[called.table].could_hold(sheet, reading):
            return called
    return _by_sign(catalogue, sheet, Sign.ROW_LABELS) or by_content(catalogue, sheet, reading) or named


def _called_by_file(catalogue: Catalogue, sheet: Sheet) -> Target | None:
    return target_called(catalogue, PurePath(sheet.file).stem) if len(sheet.workbook) == 1 else None


def _by_sign(catalogue: Catalogue, sheet: Sheet, *signs: Sign) -> Target | None:
    ranked = (one for sign in signs for one in readers(catalogue).items() if one[1].sign is sign)
    return next((Target(name) for name, reader in ranked if reader.recognises(sheet)), None)


def named_target(catalogue: Catalogue, sheet: Sheet) -> Target | None:
    for row in top_rows(sheet, 5):
        first = cell_text(next(iter(filled(sheet.cells[row]).values())))
        if title := re.fullmatch(rf"({'|'.join(catalogue.triangles)})\.(.+)", first, re.DOTALL):
            return Target(title[1], title[2].strip())
    called = target_called(catalogue, sheet.name)
    for name, reader in readers(catalogue).items():
        if reader.namesake and called == Target(reader.namesake.name) and reader.recognises(sheet):
            return Target(name)
    return called


def target_called(catalogue: Catalogue, name: str) -> Target | None:
    name = re.sub(r"^\d{1,2}[-._ ]+", "", cell_text(name))
    for one in declarations(catalogue).values():
        if fold(name) in map(fold, (one.name, *one.aliases, *in_every_language(one.label))):
            return Target(one.name)
    # Only under their exact names: a sheet called Recoveries may be a working for claims that are already net.
    table, dot, segment = name.partition(".")
    reader = readers(catalogue).get(table := table.lower())
    if dot and reader and reader.of_a_segment and table not in CLAIMS_KINDS:
        return Target(table, segment.strip())
    # The longest beginning first, so that “Paid claims” is not the paid triangle of a segment called claims.
    for end in reversed([match.end() for match in re.finditer(r"[^\W_]+", name)]):
        start = re.sub(r"^triangles? (?:des? )?", "", fold(name[:end]))
        for kind in CLAIMS_KINDS:
            dotted = name.lower().startswith(f"{kind}.")
            names = (kind,) if dotted else (kind, *KIND_ALIASES[kind], *in_every_language(CLAIMS_KINDS[kind]))
            if start in map(fold, names):
                return Target(kind, name[end + 1 :].strip() if dotted else name[end:].strip(" ._-–:"))
    return None


def by_content(catalogue: Catalogue, sheet: Sheet, reading: Reading = UNSTATED) -> Target | None:
    if target := _by_sign(catalogue, sheet, *(sign for sign in Sign if sign is not Sign.ROW_LABELS)):
        return target
    if is_long(sheet, UNSTATED):
        columns = find_header(sheet, LONG_COLUMNS, UNSTATED).columns
        is_incurred = "incurred" in columns or triangle_kind(sheet) == "incurred"
        return Target("incurred" if is_incurred and "paid" not in columns else "paid")
    scores = {}
    for declaration in (*catalogue.tables.values(), SETTINGS_TABLE):
        layout = find_header(sheet, declaration.columns, reading)
        if layout.is_complete and len(layout.columns) > max(1, len(layout.headers) // 2):
            scores[declaration.name] = len(layout.columns)
    best = [name for name, score in scores.items() if score == max(scores.values())]
    best = [name for name in best if not study_of(catalogue, name)] or best  # a study takes no table from the closing
    # A reader that knows its own sheets has already said no to this one.
    best = [name for name in best if readers(catalogue)[name].sign is None] or best
    if len(best) == 1:
        return Target(best[0])
    return _as_triangle(catalogue, sheet)


def _as_triangle(catalogue: Catalogue, sheet: Sheet) -> Target | None:
    """Any table by year and by month has such labels. A triangle's rows also shorten, or its titles say what it is."""
    blocks, kind = find_blocks(sheet), triangle_kind(sheet)
    if not blocks or kind == NOT_CLAIMS:
        return None
    rows = block_layout(sheet, blocks[0]).rows
    cells = ([sheet.cell(row, column) for column in blocks[0].columns] for row in rows)
    lengths = {sum(map(_is_known, own)) for own in cells}
    shortens = len(lengths - {0}) >= min(max(len(rows), 2), len(blocks[0].columns), 3)
    is_called_so = re.search(r"triangle|cadence", fold(" ".join(clues(sheet)))) and len(rows) > 1
    if not shortens and not is_called_so:
        return None
    return Target(kind if kind and kind in catalogue.triangles else "paid")


def _is_known(cell: Cell) -> bool:
    """The unknown half is empty, or filled with zeros, dashes or errors."""
    return bool(cell_text(cell).strip("0.,")) and not (is_dash(cell) or is_error(cell) or is_not_available(cell))


def likeliest(catalogue: Catalogue, sheet: Sheet, year: int | None = None) -> Target | None:
    """For a sheet that is not recognised: the table whose lacking column is worth telling her about, if any."""
    reading, words = replace(UNSTATED, year=year), f" {fold(' '.join(clues(sheet)))} "
    scores = {}
    for name, one in declarations(catalogue).items():
        if columns := find_header(sheet, one.columns, reading).columns:
            names = (name, *one.aliases, *in_every_language(one.label))
            scores[name] = len(columns) + any(f" {fold(called)} " in words for called in names)
    best = max(scores, key=lambda name: scores[name], default="")
    if scores.get(best, 0) > 1:
        return Target(best)
    return Target(CLAIMS.name) if has_dated_lines(sheet, reading) and not find_blocks(sheet) else None


def sheet_for(sheets: list[Sheet], target: Target, reading: Reading, reader: Reader | None = None) -> Sheet:
    """The stated sheet of a workbook; else the only one that is named after the table, or that could hold it."""
    if not sheets:
        raise InputError(_("There is nothing to read. Check the file, the sheet and the range."), reading.place)
    if not sheets[0].workbook:
        return sheets[0]
    candidates = {sheet.name: sheet for sheet in sheets}
    reader = reader or readers(reading.catalogue)[target.table]
    if reading.stated("sheet") is None:
        used = [sheet for sheet in sheets if not sheet.is_empty] or sheets[:1]
        fitting = [sheet for sheet in used if reader.could_hold(sheet, reading)] if used[1:] else used
        named = [
            one for one in fitting if one.name == reader.usual_sheet or _is_named_after(one, target, reading.catalogue)
        ]
        candidates = {sheet.name: sheet for sheet in named or fitting or used}
        if len(candidates) == 1 < len(used) and reader.usual_sheet not in candidates:
            reading.note(ReadingNotices.sheet_chosen, sheet=next(iter(candidates)))
    return candidates[reading.choice("sheet", candidates, _("Several sheets could hold the table. Choose one."))]


def _is_named_after(sheet: Sheet, target: Target, catalogue: Catalogue) -> bool:
    named = named_target(catalogue, sheet)
    if named is None:
        return fold(sheet.name) == fold(target.segment or target.table)
    return named.table == target.table and (not target.segment or fold(named.segment) == fold(target.segment))
