"""The tables of a whole closing, found among the files of a folder or the sheets of a workbook."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from app.files.eiopa import BASIC, is_eiopa
from app.files.messages import ReadingNotices
from app.files.mortality import MORTALITY, are_both_sexes
from app.files.reading import Reading
from app.files.sheets import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, Sheet, opening, read_sheets
from app.files.targets import LISTINGS, Target, by_content, named_target, sheet_for, target_called
from app.language import _
from app.model.errors import InputError, Place
from app.model.parsing import fold
from app.studies.mortality.inputs import EXPOSURES, MEMBERS
from app.wiring import wired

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
        target = by_content(sheet)
        if target and target.table not in (*named, *wired().triangles) and _is_telling(target, named):
            others.remove(sheet)
            found.append((sheet, target))
            replace(reading, place=Place(sheet.file)).note(
                ReadingNotices.table_from_headers, sheet=sheet.name, name=target.name
            )
    return found, others


def _is_telling(target: Target, named: set[str]) -> bool:
    """A listing kept beside the triangles that were made from it is not a second source."""
    if target.table == MEMBERS.name:
        return EXPOSURES.name not in named
    return target.table not in LISTINGS or not named & set(wired().triangles)


def check_single(found: Found) -> None:
    """Listings may be several, as long as their segments differ, and each sex may have its mortality table."""
    by_sex = are_both_sexes([sheet for sheet, target in found if target.table == MORTALITY])
    seen: dict[tuple[str, str], Sheet] = {}
    for sheet, target in found:
        first = seen.setdefault(
            (EXPOSURES.name if target.table == MEMBERS.name else target.table, fold(target.segment)), sheet
        )
        if first is not sheet and not (by_sex and target.table == MORTALITY):
            raise given_twice(first, sheet, target.name)


def given_twice(first: Sheet, second: Sheet, table: str) -> InputError:
    text = _("This table is also in {other}. Keep one of the two.")
    other = f"{first.file} ({first.name})" if first.workbook else first.file
    return InputError(text.format(other=other), Place(second.file, table))


def _in_folder(folder: Path, reading: Reading) -> Iterator[tuple[Sheet, Target | None]]:
    with opening(Place(folder.name)):
        # Neither the lock files of Excel nor the hidden ones of macOS.
        paths = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith((".", "~$")))
    for path in paths:
        suffix, called = path.suffix.lower(), target_called(path.stem)
        own = replace(reading, place=Place(path.name))
        if suffix not in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES) or fold(path.stem) in _NOT_INPUTS:
            if called or target_called(path.name):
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
    if published := next((sheet for sheet in sheets if sheet.name == BASIC and is_eiopa(sheet)), None):
        yield published, Target("curve")
        # The other sheets of EIOPA's workbook are not tables, even if one is called Parameters.
        whole = "Main_Menu" in published.workbook
        sheets = [] if whole else [sheet for sheet in sheets if not is_eiopa(sheet)]
    targets = [named_target(sheet) for sheet in sheets]
    one_table = called and all(one in (None, Target(called.table)) for one in targets)
    used = [sheet for sheet in sheets if not sheet.is_empty]
    if called == Target(MORTALITY) and are_both_sexes(used):
        yield from ((sheet, called) for sheet in used)
    elif called and one_table and sheets and sheets[0].workbook:
        own = replace(reading, place=Place(path.name, called.name), scope=called.name)
        yield sheet_for(sheets, called, own), called
    else:
        yield from zip(sheets, targets, strict=True)
