"""The tables of a whole closing, found among the files of a folder or the sheets of a workbook."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from app.files.exported.contents import is_exported
from app.files.messages import ReadingNotices
from app.files.reader import readers
from app.files.reading import Reading
from app.files.recognition.targets import Target, by_content, named_target, sheet_for, target_called
from app.files.sheets.sheet import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, Sheet, opening, read_sheets
from app.language import _, in_every_language
from app.model.catalogue import Catalogue
from app.model.errors import InputError, Place
from app.model.feature import study_of
from app.model.parsing import fold

Found = list[tuple[Sheet, Target]]

_NOT_INPUTS = ("help", "aide", "readme", "lisez moi", "results")


def find_tables(path: Path, reading: Reading) -> tuple[Found, list[Sheet]]:
    """And the other sheets that hold something."""
    found: Found = []
    others = []
    for sheet, target in _in_folder(path, reading) if path.is_dir() else _in_file(path, reading):
        if target:
            found.append((sheet, target))
        elif fold(sheet.name) not in _NOT_INPUTS and not sheet.is_empty:
            others.append(sheet)
    named = {target.table for _sheet, target in found}
    for sheet in list(others):
        target = by_content(reading.catalogue, sheet)
        if target and _is_telling(reading.catalogue, target.table, named):
            others.remove(sheet)
            found.append((sheet, target))
            own = replace(reading, place=Place(sheet.file))
            own.note(ReadingNotices.table_from_headers, sheet=sheet.name, name=target.name)
    return found, others


def _is_telling(catalogue: Catalogue, table: str, named: set[str]) -> bool:
    """A listing kept beside the tables or the triangles that were made from it is not a second source."""
    reader = readers(catalogue)[table]
    made = catalogue.triangles if reader.of_a_segment else [reader.fills]
    return table not in catalogue.triangles and named.isdisjoint((table, *made))


def check_single(catalogue: Catalogue, found: Found) -> None:
    """Listings may be several, as long as their segments differ, and some tables come in parts."""
    seen: dict[tuple[str, str], Sheet] = {}
    for sheet, target in found:
        reader = readers(catalogue)[target.table]
        first = seen.setdefault((reader.fills, fold(target.segment)), sheet)
        if (
            first is not sheet
            and not reader.folder
            and not reader.are_parts([one for one, other in found if other.table == target.table])
        ):
            raise given_twice(first, sheet, target.name)


def given_twice(first: Sheet, second: Sheet, table: str) -> InputError:
    text = _("This table is also in {other}. Keep one of the two.")
    other = f"{first.file} ({first.name})" if first.workbook else first.file
    return InputError(text.format(other=other), Place(second.file, table))


def is_laid_out(folder: Path, catalogue: Catalogue) -> bool:
    """Whether it holds a closing or a study as Margelle writes one: each file is named after its table."""
    called = [target_called(catalogue, path.stem) for path in _her_files(folder) if may_hold_tables(path)]
    tables = {one.table for one in called if one}
    return all(called) and any(one in ("settings", "segments") or study_of(catalogue, one) for one in tables)


def input_files(path: Path, catalogue: Catalogue) -> list[Path]:
    """Those that reading this folder or this file may open."""
    if not path.is_dir():
        return [path]
    gathered = [one for files in gathered_files(path, catalogue).values() for one in files]
    return [*filter(may_hold_tables, _her_files(path)), *gathered]


def gathered_files(path: Path, catalogue: Catalogue) -> dict[str, list[Path]]:
    """By table: the files in its own folder, such as `funds`, however deep."""
    with opening(Place(path.name)):
        folders = sorted(one for one in path.iterdir() if one.is_dir()) if path.is_dir() else []
    found: dict[str, list[Path]] = {}
    for name, reader in readers(catalogue).items():
        for folder in folders if reader.folder else ():
            if fold(folder.name) in map(fold, in_every_language(reader.folder)):
                own = _her_files(folder, "**/*")
                found[name] = [*found.get(name, ()), *(one for one in own if fold(one.stem) not in _NOT_INPUTS)]
    return found


def _her_files(folder: Path, pattern: str = "*") -> list[Path]:
    with opening(Place(folder.name)):
        next(folder.iterdir(), None)  # a search passes over a folder that it may not read
        # Neither the lock files of Excel nor the hidden ones of macOS.
        paths = sorted(
            path for path in folder.glob(pattern) if path.is_file() and not path.name.startswith((".", "~$"))
        )
    return [path for path in paths if not is_exported(path)]


def may_hold_tables(path: Path) -> bool:
    return path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES) and fold(path.stem) not in _NOT_INPUTS


def _in_folder(folder: Path, reading: Reading) -> Iterator[tuple[Sheet, Target | None]]:
    for path in _her_files(folder):
        suffix, called = path.suffix.lower(), target_called(reading.catalogue, path.stem)
        own = replace(reading, place=Place(path.name))
        if not may_hold_tables(path):
            if called or target_called(reading.catalogue, path.name):
                own.note(ReadingNotices.sheet_not_recognised, sheet=path.name)
            continue
        try:
            yield from _in_file(path, reading, called)
        except InputError:
            if called or suffix in WORKBOOK_SUFFIXES:
                raise
            own.note(ReadingNotices.sheet_not_recognised, sheet=path.stem)


def _in_file(path: Path, reading: Reading, called: Target | None = None) -> Iterator[tuple[Sheet, Target | None]]:
    """`called` is the table that the file's own name gives."""
    sheets = read_sheets(path, reading.options, reading.progress)
    for name, reader in readers(reading.catalogue).items():
        if reader.folder and (parts := [one for one in sheets if reader.recognises(one)]):
            as_namesake = reader.namesake and called == Target(reader.namesake.name)
            yield from ((one, called if as_namesake else Target(name)) for one in parts)
            # Beside them, a publisher's notes are no tables.
            sheets = [one for one in sheets if not reader.recognises(one) and named_target(reading.catalogue, one)]
            called = None
        usual = (one for one in sheets if one.name == reader.usual_sheet and reader.recognises(one))
        if published := next(usual, None):
            yield published, Target(name)
            # The other sheets of a publisher's workbook are not tables, even if one is called Parameters.
            sheets = [sheet for sheet in sheets if not reader.recognises(sheet)]
    targets = [named_target(reading.catalogue, sheet) for sheet in sheets]
    one_table = called and all(one in (None, Target(called.table)) for one in targets)
    used = [sheet for sheet in sheets if not sheet.is_empty]
    if called and readers(reading.catalogue)[called.table].are_parts(used):
        yield from ((sheet, called) for sheet in used)
    elif called and one_table and sheets and sheets[0].workbook:
        own = replace(reading, place=Place(path.name, called.name), scope=called.name)
        yield sheet_for(sheets, called, own), called
    else:
        yield from zip(sheets, targets, strict=True)
